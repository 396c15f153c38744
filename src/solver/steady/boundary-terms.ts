// The boundary's part of J. It differentiates the scheme's own flux, ghost state and all, so every condition has one.
import { nextCorner } from '../../mesh/mesh'
import { type BoundaryValues, valuesAt } from '../boundary'
import { MASS_FLOW, WALL } from '../boundary-kinds'
import type { Discretization } from '../discretization'
import { measureSide, type SideShape } from '../elements/geometry'
import { type Primitive, primitive, soundSpeed, totalEnergy } from '../gas'
import { ghostState } from '../reference/ghost'
import { RIEMANN_SOLVERS } from '../riemann'
import { createFlux, eulerFlux } from '../riemann/flux'
import { slotOf, type VertexGraph } from './graph'
import type { Jacobian } from './jacobian'
import { conservedUnits, type Units } from './units'

/** Of the central differences, as a part of the density, the speed of sound and the pressure. */
const NUDGE = 1e-7

/** One end of a boundary edge. */
interface End extends SideShape {
  kind: number
  given: Float64Array
  row: number
  /** Of the blocks by which this end's state acts on its own row, and on the other end's. */
  ownSlot: number
  otherSlot: number
}

export class BoundaryTerms {
  private readonly ends: End[]
  private readonly solved = createFlux()
  private readonly own = createFlux()

  constructor(
    private readonly problem: Discretization,
    { rows, pattern }: VertexGraph,
    values: BoundaryValues,
    private readonly units: Units,
  ) {
    const { mesh, boundary, element } = problem
    this.ends = Array.from(boundary.sides).flatMap((side, face) => {
      const [kind, shape] = [boundary.kinds[face], measureSide(mesh, side)]
      const corners = [side, nextCorner(side)]
      return corners.map((corner, end) => {
        const [row, other] = [rows[corner], rows[corners[1 - end]]]
        const nearest = element.sidePoints[side % 3].findIndex(({ barycentric }) => barycentric[corner % 3] > 1 / 2)
        // A curved wall counts as straight.
        const given =
          kind === WALL
            ? Float64Array.of(0, shape.normalX, shape.normalY, 0)
            : valuesAt(values, face * element.pointsPerSide + nearest)
        return {
          ...shape,
          kind,
          given,
          row,
          ownSlot: slotOf(pattern, row, row),
          otherSlot: slotOf(pattern, other, row),
        }
      })
    })
  }

  addTo({ blocks }: Jacobian, states: Float32Array): void {
    for (const end of this.ends) {
      const block = this.derivative(end, states.subarray(4 * end.row, 4 * end.row + 4))
      const length = end.length / this.units.length
      for (let k = 0; k < 16; k++) {
        blocks[16 * end.ownSlot + k] += (length * block[k]) / 3
        blocks[16 * end.otherSlot + k] += (length * block[k]) / 6
      }
    }
  }

  /** T: the derivative, by the trace's conserved variables, of the scheme's flux less the trace's own. */
  private derivative(end: End, [density, u, v, pressure]: Float32Array): number[] {
    const { gas } = this.problem
    const { speed } = this.units
    const scales = conservedUnits(this.units)
    const state = primitive(density * scales[0], u * speed, v * speed, pressure * scales[3])
    const sound = soundSpeed(gas, density, pressure)
    const byPrimitive = (key: keyof Primitive, size: number, unit: number): number[] => {
      const more = this.excessFlux(end, { ...state, [key]: state[key] + NUDGE * size * unit }, state)
      const less = this.excessFlux(end, { ...state, [key]: state[key] - NUDGE * size * unit }, state)
      return more.map((flux, k) => (flux - less[k]) / (2 * NUDGE * size * speed * scales[k]))
    }
    const byDensity = byPrimitive('density', density, scales[0])
    const byU = byPrimitive('velocityX', sound, speed)
    const byV = byPrimitive('velocityY', sound, speed)
    const byEnergy = byPrimitive('pressure', pressure, scales[3]).map((slope) => (gas.gamma - 1) * slope)
    return [
      ...byDensity.map((slope, k) => slope - (u * byU[k] + v * byV[k]) / density + ((u * u + v * v) / 2) * byEnergy[k]),
      ...byU.map((slope, k) => slope / density - u * byEnergy[k]),
      ...byV.map((slope, k) => slope / density - v * byEnergy[k]),
      ...byEnergy,
    ]
  }

  private excessFlux({ kind, given, normalX, normalY }: End, trace: Primitive, mean: Primitive): number[] {
    const { problem, solved, own } = this
    const { gas } = problem
    const ghost = ghostState(gas, kind, given, trace, mean, normalX, normalY)
    RIEMANN_SOLVERS[problem.scheme.flux](gas, trace, ghost, normalX, normalY, solved)
    // A mass-flow inlet has its ghost's own flux. Here its momentum keeps the Riemann solver's, or a slow inlet rattles.
    if (kind === MASS_FLOW) {
      eulerFlux(ghost, totalEnergy(gas, ghost), normalX, normalY, own)
      solved.mass = own.mass
      solved.energy = own.energy
    }
    eulerFlux(trace, totalEnergy(gas, trace), normalX, normalY, own)
    return [
      solved.mass - own.mass,
      solved.momentumX - own.momentumX,
      solved.momentumY - own.momentumY,
      solved.energy - own.energy,
    ]
  }
}
