// The curve that a wall's straight edges stand for. Taken for a polygon, a smooth wall makes entropy at every vertex.
import { type Mesh, nextCorner } from '../mesh/mesh'
import { measureSide } from './elements/geometry'
import type { Problem } from './problem'

/** A wall that turns by this much or more has a corner. The margin settles a regular nonagon, whatever the rounding. */
const CORNER = (40 * Math.PI) / 180 - 1e-9
/** A smaller turn is the rounding of a straight wall's coordinates. */
const STRAIGHT = 1e-10

/** The anticlockwise angle from one side's normal to the next's. */
export function turnBetween(mesh: Mesh, side: number, next: number): number {
  const [a, b] = [measureSide(mesh, side), measureSide(mesh, next)]
  return Math.atan2(a.normalX * b.normalY - a.normalY * b.normalX, a.normalX * b.normalX + a.normalY * b.normalY)
}

export function isCorner(turn: number): boolean {
  return Math.abs(turn) >= CORNER
}

/** The curvature κ of each curved wall edge, by side. It is positive where the wall bends towards the gas. */
export function wallCurvatures({ mesh, connectivity, patches }: Problem): Map<number, number> {
  const sides = patches.flatMap(({ condition, sides }) =>
    condition.type === 'wall' && condition.curved ? [...sides] : [],
  )
  return curvaturesAlong(mesh, sides, connectivity.vertices)
}

/** `vertices` may join the mesh's own across periodic seams. */
export function curvaturesAlong(mesh: Mesh, sides: number[], vertices = mesh.cells): Map<number, number> {
  const startOf = (side: number): number => vertices[side]
  const endOf = (side: number): number => vertices[nextCorner(side)]
  const [leaving, arriving] = [sidesByVertex(sides, startOf), sidesByVertex(sides, endOf)]

  /** Nothing at a corner. */
  function atVertex(vertex: number): number | undefined {
    const [before, after] = [arriving.get(vertex), leaving.get(vertex)]
    if (before?.length !== 1 || after?.length !== 1) return undefined
    const turn = turnBetween(mesh, before[0], after[0])
    if (isCorner(turn)) return undefined
    const lengths = measureSide(mesh, before[0]).length + measureSide(mesh, after[0]).length
    return Math.abs(turn) < STRAIGHT ? 0 : (2 * turn) / lengths
  }

  return new Map(
    sides
      .map((side) => [side, edgeCurvature(atVertex(startOf(side)), atVertex(endOf(side)))] as const)
      .filter(([, curvature]) => curvature !== 0),
  )
}

function sidesByVertex(sides: number[], vertexOf: (side: number) => number): Map<number, number[]> {
  const found = new Map<number, number[]>()
  for (const side of sides) found.set(vertexOf(side), [...(found.get(vertexOf(side)) ?? []), side])
  return found
}

/** From the curvatures at its ends, limited as a slope is, so that a kink between straight sides stays sharp. */
function edgeCurvature(a: number | undefined, b: number | undefined): number {
  if (a === undefined || b === undefined) return a ?? b ?? 0
  return a * b <= 0 ? 0 : Math.sign(a) * Math.min(Math.abs(a + b) / 2, 2 * Math.abs(a), 2 * Math.abs(b))
}

/** κᵥ: the largest |κ| of the wall edges at each vertex. */
export function curvatureAtVertices({ connectivity }: Problem, curvatures: Map<number, number>): Float64Array {
  const largest = new Float64Array(connectivity.vertexCount)
  for (const [side, curvature] of curvatures) {
    for (const vertex of [connectivity.vertices[side], connectivity.vertices[nextCorner(side)]])
      largest[vertex] = Math.max(largest[vertex], Math.abs(curvature))
  }
  return largest
}
