// How much each cell needs a finer mesh. `docs/method.md` has the terms, which are all dimensionless.
import { nextCorner } from '../../mesh/mesh'
import { type BoundaryValues, mixtureAt } from '../boundary'
import { GIVEN, HELD_OUTFLOW, OUTFLOW, WALL } from '../boundary-kinds'
import type { Discretization } from '../discretization'
import { measureSide } from '../elements/geometry'
import { CellSampler } from '../elements/sampler'
import { pressureCoefficients, type State } from '../elements/space'
import { fastestWave, type Primitive, primitive } from '../gas'
import { ghostState } from '../reference/ghost'
import { normalVelocity } from '../riemann/flux'

/** Weak shocks have tiny jumps, and show by their compression. */
const COMPRESSION_GAIN = 0.25

const contrast = (a: number, b: number): number => Math.abs(a - b) / (a + b)

export class Indicator {
  /** By cell: η, and η^p, which is the part that comes from pressure waves. */
  readonly roughness: Float64Array
  readonly waves: Float64Array
  /** By cell: the mean velocity and speed of sound. The latter is raised to cover a wave that the boundary sends in. */
  readonly velocities: Float64Array
  readonly sounds: Float64Array
  /** By cell: s. */
  private readonly speeds: Float64Array

  constructor(
    private readonly problem: Discretization,
    private readonly state: State,
  ) {
    const { cellCount, gas } = problem
    this.roughness = new Float64Array(cellCount)
    this.waves = new Float64Array(cellCount)
    this.velocities = new Float64Array(2 * cellCount)
    this.sounds = new Float64Array(cellCount)
    this.speeds = new Float64Array(cellCount)
    this.measureSounds()
    this.measureVelocities()
    // In one gas, the energy tells as much as the pressure.
    this.addJumps(state.composition ? pressureCoefficients(gas, state) : state.energy, undefined, this.waves)
    this.addJumps(state.density, undefined, this.roughness)
    for (const partial of state.composition?.partialDensities ?? []) {
      const fractions = partial.map((value, i) => value / state.density[i])
      this.addJumps(fractions, 2, this.roughness)
    }
    for (let cell = 0; cell < cellCount; cell++) this.raise(cell, 0, 0)
  }

  /** The scheme's time step, once the present boundary values have been added. */
  timeStep(): number {
    const { crossingLength, scheme, cellCount } = this.problem
    let least = Infinity
    for (let cell = 0; cell < cellCount; cell++) least = Math.min(least, crossingLength(cell) / this.speeds[cell])
    return scheme.cfl * least
  }

  /**
   * Adds what is about to enter: how the gas in the middle of each boundary face differs from its ghost. Only the waves of
   * the present count for the speeds, as they do for the time step.
   */
  addBoundary(values: BoundaryValues, isPresent: boolean): void {
    const { boundary, space, gas, mesh } = this.problem
    const sampler = new CellSampler(space, gas)
    const middles = sampler.element.velocity
      .nodes()
      .slice(3)
      .map((barycentric) => sampler.element.tabulate({ barycentric, weight: 1 }))
    const [trace, given] = [primitive(), new Float64Array(4)]
    boundary.sides.forEach((side, face) => {
      const kind = boundary.kinds[face]
      if (kind === OUTFLOW || kind === HELD_OUTFLOW) return
      const cell = Math.floor(side / 3)
      const { normalX, normalY } = measureSide(mesh, side)
      sampler.load(this.state, cell)
      sampler.at(middles[side % 3], trace)
      const outward = normalVelocity(trace, normalX, normalY)
      // A given state need not be that of the gas which leaves through it.
      if (kind === GIVEN && outward > 0) return
      // The mean of its two points'.
      for (let k = 0; k < 4; k++) given[k] = (values[8 * face + k] + values[8 * face + 4 + k]) / 2
      const ghost = ghostState(gas, kind, given, trace, trace, normalX, normalY, mixtureAt(gas, values, 2 * face))
      const push = Math.abs(outward - normalVelocity(ghost, normalX, normalY)) / (2 * this.speeds[cell])
      this.raise(cell, Math.max(push, contrast(trace.pressure, ghost.pressure)), contactBetween(trace, ghost))
      if (isPresent && kind !== WALL) this.admit(cell, fastestWave(gas, ghost))
    })
  }

  private raise(cell: number, wave: number, contact: number): void {
    this.waves[cell] = Math.max(this.waves[cell], wave)
    this.roughness[cell] = Math.max(this.roughness[cell], this.waves[cell], contact)
  }

  private admit(cell: number, speed: number): void {
    this.sounds[cell] += Math.max(0, speed - this.speeds[cell])
    this.speeds[cell] = Math.max(this.speeds[cell], speed)
  }

  private measureSounds(): void {
    const { density, energy, composition } = this.state
    const { sounds, speeds } = this
    const plainCapacity = 1 / (this.problem.gas.gamma - 1)
    for (let cell = 0; cell < sounds.length; cell++) {
      let mass = 0
      let stiffness = 0
      let most = 0
      for (let i = 3 * cell; i < 3 * cell + 3; i++) {
        const capacity = composition ? composition.capacity[i] : plainCapacity
        // γ p
        const own = ((capacity + 1) * energy[i]) / (capacity * capacity)
        mass += density[i]
        stiffness += own
        most = Math.max(most, own / density[i])
      }
      sounds[cell] = Math.sqrt(stiffness / mass)
      speeds[cell] = Math.sqrt(most)
    }
  }

  /** The velocity has no jumps. A slip line shows by its curvature along the edges. */
  private measureVelocities(): void {
    const { space, mesh, geometry, revolution } = this.problem
    const { cellNodes } = space
    const { points, cells } = mesh
    const { velocity } = this.state
    for (let cell = 0; cell < this.sounds.length; cell++) {
      let sumX = 0
      let sumY = 0
      let fastest = 0
      let bend = 0
      let outflow = 0
      let radius = 0
      for (let i = 0; i < 3; i++) {
        const j = i === 2 ? 0 : i + 1
        const from = 2 * cellNodes[6 * cell + i]
        const to = 2 * cellNodes[6 * cell + j]
        const edge = 2 * cellNodes[6 * cell + 3 + i]
        const edgeX = velocity[edge]
        const edgeY = velocity[edge + 1]
        const endsX = velocity[from] + velocity[to]
        const endsY = velocity[from + 1] + velocity[to + 1]
        const start = 2 * cells[3 * cell + i]
        const end = 2 * cells[3 * cell + j]
        sumX += velocity[from] + edgeX
        sumY += velocity[from + 1] + edgeY
        fastest = Math.max(fastest, velocity[from] ** 2 + velocity[from + 1] ** 2, edgeX * edgeX + edgeY * edgeY)
        bend = Math.max(bend, (edgeX - endsX / 2) ** 2 + (edgeY - endsY / 2) ** 2)
        outflow +=
          (endsX + edgeX) * (points[end + 1] - points[start + 1]) - (endsY + edgeY) * (points[end] - points[start])
        radius += points[start + 1] / 3
      }
      const area = geometry.size[cell]
      const divergence = outflow / (3 * area) + (revolution ? sumY / (6 * radius) : 0)
      this.velocities[2 * cell] = sumX / 6
      this.velocities[2 * cell + 1] = sumY / 6
      this.speeds[cell] += Math.sqrt(fastest)
      this.waves[cell] = Math.max(0, (-COMPRESSION_GAIN * Math.sqrt(area) * divergence) / this.sounds[cell])
      this.roughness[cell] = Math.sqrt(bend) / this.speeds[cell]
    }
  }

  /** The jumps at both ends of each interior face, over a scale: by default, the sum of the two cells' means. */
  private addJumps(field: Float64Array, scale: number | undefined, out: Float64Array): void {
    const { opposite } = this.problem.connectivity
    for (let side = 0; side < opposite.length; side++) {
      const other = opposite[side]
      if (other < side) continue
      const own = (side / 3) | 0
      const beyond = (other / 3) | 0
      const jump = Math.max(
        Math.abs(field[side] - field[nextCorner(other)]),
        Math.abs(field[nextCorner(side)] - field[other]),
      )
      const term = jump / (scale ?? (sumIn(field, own) + sumIn(field, beyond)) / 3)
      if (term > out[own]) out[own] = term
      if (term > out[beyond]) out[beyond] = term
    }
  }
}

function sumIn(field: Float64Array, cell: number): number {
  return field[3 * cell] + field[3 * cell + 1] + field[3 * cell + 2]
}

function contactBetween(trace: Primitive, ghost: Primitive): number {
  const gaps = trace.mixture?.fractions.map((own, k) => Math.abs(own - (ghost.mixture?.fractions[k] ?? own)) / 2)
  return Math.max(contrast(trace.density, ghost.density), ...(gaps ?? []))
}
