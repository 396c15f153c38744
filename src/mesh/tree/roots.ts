import { bulgesOf } from '../bending'
import { type Mesh, nextCorner, NO_SIDE, vertexPoint } from '../mesh'
import type { Connectivity } from '../periodic'
import { boundarySides } from '../topology'

/** The user's mesh, with all else that it takes to make a finer one from a tree of splits. */
export interface Roots {
  mesh: Mesh
  connectivity: Connectivity
  /** For each side, the one that is always cut with it: across an edge, a periodic seam or a thin wall. */
  twins: Int32Array
  /** For each side, how far its middle moves in x and y when it is cut. Empty if all edges stay straight. */
  bulges: Float64Array
}

/** `flattened` counts the curved edges whose cells are too thin to follow the curve. */
export function rootsOf(
  mesh: Mesh,
  connectivity: Connectivity,
  curvatures: Map<number, number>,
  hasAxis: boolean,
): { roots: Roots; flattened: number } {
  const uncut = acrossThinWalls(mesh)
  const twins = connectivity.opposite.map((other, side) => (other === NO_SIDE ? uncut[side] : other))
  const { bulges: bySide, flattened } = bulgesOf({ ...mesh, opposite: uncut }, curvatures)
  const bulges = new Float64Array(bySide.size > 0 ? 2 * twins.length : 0)
  for (const [side, [x, y]] of bySide) {
    // A wall that meets the axis at a sharp tip must not dip below it.
    const reach = Math.max(...[side, nextCorner(side)].map((corner) => mesh.points[2 * mesh.cells[corner] + 1])) / 8
    const share = hasAxis && y < -reach ? -reach / y : 1
    bulges.set([share * x, share * y], 2 * side)
  }
  return { roots: { mesh, connectivity, twins, bulges }, flattened }
}

/** As `Mesh.opposite`, but also between boundary edges that lie back to back. */
function acrossThinWalls(mesh: Mesh): Int32Array {
  const keyOf = (from: number, to: number): string => [from, to].map((at) => vertexPoint(mesh, mesh.cells[at])).join()
  const sides = new Map(boundarySides(mesh.opposite).map((side) => [keyOf(side, nextCorner(side)), side]))
  const opposite = mesh.opposite.slice()
  for (const side of sides.values()) opposite[side] = sides.get(keyOf(nextCorner(side), side)) ?? NO_SIDE
  return opposite
}
