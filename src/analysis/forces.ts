import { vertexPoint } from '../mesh/mesh'
import { WALL } from '../solver/boundary-kinds'
import type { Discretization } from '../solver/discretization'
import { measureSide } from '../solver/elements/geometry'
import { type Primitive, primitive, speedSquared } from '../solver/gas'
import type { Totals } from './conservation'

/** The force of the gas on a wall, per depth. With a far field, also its coefficients across and along the stream. */
export interface Force {
  x: number
  y: number
  lift?: number
  drag?: number
}

/** The state of the first boundary of this type, if there is one and it moves. */
function freeStream(
  { mesh, patches }: Discretization,
  time: number,
  type: 'farfield' | 'inflow',
): Primitive | undefined {
  for (const { condition, sides } of patches) {
    if (condition.type !== type || sides.length === 0) continue
    const stream = primitive()
    const [x, y = 0] = vertexPoint(mesh, mesh.cells[sides[0]])
    condition.flow(x, y, time, stream)
    return speedSquared(stream) > 0 ? stream : undefined
  }
  return undefined
}

/** The force on each boundary that is a wall throughout: ∮ f^m, from an engine's `boundaryFluxes`. */
export function wallForces(
  problem: Discretization,
  fluxes: Float64Array,
  time: number,
  length = 1,
): Record<string, Force> {
  const { mesh, boundary } = problem
  const faceOf = new Map(Array.from(boundary.sides, (side, face) => [side, face]))
  const stream = freeStream(problem, time, 'farfield')
  const walls = mesh.boundaries.flatMap(({ name, sides }): [string, Force][] => {
    const faces = Array.from(sides, (side) => faceOf.get(side) ?? -1)
    if (faces.some((face) => boundary.kinds[face] !== WALL)) return []
    const [x, y] = [1, 2].map((k) => faces.reduce((sum, face) => sum + fluxes[4 * face + k], 0))
    if (!stream) return [[name, { x, y }]]

    // Coefficients count pressure from the stream's, which matters for a wall that is not a closed body.
    const shapes = Array.from(sides, (side) => measureSide(mesh, side))
    const ambient = (normal: 'normalX' | 'normalY'): number =>
      stream.pressure * shapes.reduce((sum, shape) => sum + shape.length * shape[normal], 0)
    const [excessX, excessY] = [x - ambient('normalX'), y - ambient('normalY')]
    const scale = 0.5 * length * stream.density * speedSquared(stream) ** 1.5
    const lift = (excessY * stream.velocityX - excessX * stream.velocityY) / scale
    const drag = (excessX * stream.velocityX + excessY * stream.velocityY) / scale
    return [[name, { x, y, lift, drag }]]
  })
  return Object.fromEntries(walls)
}

/** The mass that leaves per time through each boundary that is not a wall. */
export function massFlows({ patches, boundary }: Discretization, fluxes: Float64Array): Record<string, number> {
  const flows = new Map<string, number>()
  boundary.patchOf.forEach((patch, face) => {
    const { name } = patches[patch]
    if (boundary.kinds[face] !== WALL) flows.set(name, (flows.get(name) ?? 0) + fluxes[4 * face])
  })
  return Object.fromEntries(flows)
}

/** What leaves per time through each of the mesh's boundaries. A periodic one has no fluxes of its own. */
export function fluxesByBoundary({ mesh, boundary }: Discretization, fluxes: Float64Array): (Totals | null)[] {
  const faceOf = new Map(Array.from(boundary.sides, (side, face) => [side, face]))
  return mesh.boundaries.map(({ sides }) => {
    const faces = Array.from(sides).flatMap((side) => faceOf.get(side) ?? [])
    const sum = (k: number): number => faces.reduce((total, face) => total + fluxes[4 * face + k], 0)
    return faces.length > 0 ? [sum(0), sum(1), sum(2), sum(3)] : null
  })
}

/** What pressure coefficients refer to: the far field, or else an inflow. */
export function referenceStream(problem: Discretization): Primitive | undefined {
  return freeStream(problem, 0, 'farfield') ?? freeStream(problem, 0, 'inflow')
}
