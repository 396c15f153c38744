// Corners and wakes. Cells trade energy through the nodes that they share, and no heat flux balances that, so a thin or
// stagnant gas beside a fast stream would overheat several times over. These terms act only where the velocity within a
// cell varies by a good part of the speed of sound.
import { NO_SIDE } from '../../mesh/mesh'
import { CONDUCTION, MIXING, MOST_CONDUCTED, SHEAR_GAIN } from '../constants'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { energyIn, energyOf, gasIn, type Primitive, primitive, soundIn, speedSquared, temperatureOf } from '../gas'
import { sideWeight } from '../revolution'
import { Cell } from './cell'
import { type FacePoint, type Faces, reverse } from './faces'
import type { Residuals } from './residuals'

/** What a face needs to know of the cells beside it. */
interface Traits {
  /** χ, and χ′, which leaves out the variation that is mere compression or expansion. */
  shear: number
  pureShear: number
  waveSpeed: number
  /**
   * Heat flows down the static and the total `warmth`, as far as the `inertia` allows. In one gas these are the enthalpies
   * and the density. Two gases at one temperature differ in enthalpy, so with several they are T, T₀ and ρ c_v.
   */
  inertia: number
  warmth: number
  totalWarmth: number
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value))
const minmod = (a: number, b: number): number => clamp(a, Math.min(0, b), Math.max(0, b))

export class Corners {
  private readonly cell: Cell
  private readonly mean = primitive()
  private readonly traits: Traits[]

  constructor(
    private readonly problem: Discretization,
    private readonly faces: Faces,
  ) {
    this.cell = new Cell(problem)
    this.traits = Array.from({ length: problem.cellCount }, () => ({
      shear: NaN,
      pureShear: NaN,
      waveSpeed: NaN,
      inertia: NaN,
      warmth: NaN,
      totalWarmth: NaN,
    }))
  }

  /** Adds mixing to the faces' fluxes, before any use of them, and conduction to F^E. */
  apply(state: State, out: Residuals): void {
    const { connectivity, element, geometry } = this.problem
    this.traits.forEach((traits, cell) => {
      this.cell.load(state, cell)
      this.measure(traits)
      out.shear[cell] = traits.shear
    })
    connectivity.opposite.forEach((other, side) => {
      if (other === NO_SIDE || other < side) return
      const inner = Math.floor(side / element.corners)
      const outer = Math.floor(other / element.corners)
      const a = this.traits[inner]
      const b = this.traits[outer]
      if (a.shear === 0 && b.shear === 0) return
      this.mix(side, other, MIXING * Math.max(a.shear, b.shear) * Math.min(a.waveSpeed, b.waveSpeed))
      const heat = geometry.sideLength[side] * sideWeight(this.problem, side) * this.conduction(a, b)
      out.energyFlux[inner] += heat
      out.energyFlux[outer] -= heat
    })
  }

  private measure(out: Traits): void {
    const { cell } = this
    const { gas, geometry, steady } = this.problem
    const mean = cell.mean(this.mean)
    let variance = 0
    for (let s = 0; s < cell.velocityX.length; s++) {
      variance +=
        ((cell.velocityX[s] - mean.velocityX) ** 2 + (cell.velocityY[s] - mean.velocityY) ** 2) / cell.velocityX.length
    }
    const scale = SHEAR_GAIN / soundIn(gas, mean) ** 2
    out.shear = out.pureShear = clamp(scale * variance - 1, 0, 1)
    if (!steady && out.shear > 0) {
      const stretching = (geometry.longestEdge[cell.cell] * cell.meanDivergence()) ** 2 / 6
      out.pureShear = clamp(scale * (variance - stretching) - 1, 0, 1)
    }
    out.waveSpeed = cell.waveSpeed()
    const enthalpy = (gasIn(gas, mean).gamma * energyIn(gas, mean)) / mean.density
    out.warmth = mean.mixture ? temperatureOf(gas, mean) : enthalpy
    out.totalWarmth = out.warmth + (speedSquared(mean) / 2) * (out.warmth / enthalpy)
    out.inertia = mean.mixture ? energyIn(gas, mean) / out.warmth : mean.density
  }

  /** Exchanges gas across a face at this speed, which keeps the cell behind a lip from emptying. */
  private mix(side: number, other: number, speed: number): void {
    const { gas, element } = this.problem
    const enthalpyOf = (state: Primitive): number => energyIn(gas, state) + state.pressure
    this.faces.points[side].forEach((here, g) => {
      const there = this.faces.points[other][element.pointsPerSide - 1 - g]
      const { trace, flux } = here
      const mass = speed * (trace.density - there.trace.density)
      flux.mass += mass
      flux.momentumX += mass * trace.velocityX
      flux.momentumY += mass * trace.velocityY
      const enthalpy = gas.components
        ? speed * (enthalpyOf(trace) - enthalpyOf(there.trace))
        : speed * gas.gamma * energyOf(gas, trace.pressure - there.trace.pressure)
      flux.energy += (mass * speedSquared(trace)) / 2 + enthalpy
      reverse(here, there)
      mixGases(here, there.trace, speed)
      mixGases(there, trace, speed)
    })
  }

  /** The heat that flows from one cell to the other, per length. A steady flow has one total enthalpy, so there that drives it. */
  private conduction(a: Traits, b: Traits): number {
    const { gas, steady } = this.problem
    const drop = a.totalWarmth - b.totalWarmth
    const difference = steady
      ? clamp(drop, -MOST_CONDUCTED * b.warmth, MOST_CONDUCTED * a.warmth)
      : minmod(a.warmth - b.warmth, drop)
    const carrier = Math.min(a.waveSpeed, b.waveSpeed) * Math.min(a.inertia, b.inertia)
    return (
      (gas.components ? CONDUCTION : CONDUCTION / gas.gamma) * Math.max(a.pureShear, b.pureShear) * carrier * difference
    )
  }
}

/**
 * The two sides swap equal volumes, each with its gases and its Γ. At one pressure the enthalpy that goes with that is p
 * times the Γ, so e and Γ change in step, and the pressure stays as it is.
 */
function mixGases(point: FacePoint, { mixture: other, density }: Primitive, speed: number): void {
  const { trace, partialFluxes } = point
  if (!trace.mixture || !other) return
  point.capacityExcess += speed * (trace.mixture.capacity - other.capacity)
  for (let k = 0; k < partialFluxes.length; k++)
    partialFluxes[k] += speed * (trace.density * trace.mixture.fractions[k + 1] - density * other.fractions[k + 1])
}
