// Places where cells touch without sharing an edge. Read as they are, these would be walls in the middle of the gas.
import Flatbush from 'flatbush'
import { InputError } from '../../base/errors'
import { Merger } from '../../base/groups'
import { distanceBetween, nextCorner, signedArea } from '../mesh'
import { placeOfVertex, type Triangles } from './triangles'

/** Points closer than this part of the local edge length are taken to coincide. */
const TOLERANCE = 1e-6

/** Calls `visit` with each of `sides` and every other one that starts in or near its bounding box. */
function forNearbySides(
  { points, cells }: Triangles,
  sides: number[],
  visit: (side: number, other: number, reach: number) => void,
): void {
  if (sides.length === 0) return
  const starts = new Flatbush(sides.length)
  for (const side of sides) starts.add(points[2 * cells[side]], points[2 * cells[side] + 1])
  starts.finish()
  for (const side of sides) {
    const [from, to] = [cells[side], cells[nextCorner(side)]]
    const length = distanceBetween(points, from, to)
    const height = (2 * signedArea(points, from, to, cells[nextCorner(nextCorner(side))])) / length
    const reach = TOLERANCE * Math.min(length, 1e3 * height)
    const [xs, ys] = [0, 1].map((axis) => [points[2 * from + axis], points[2 * to + axis]])
    const found = starts.search(
      Math.min(...xs) - reach,
      Math.min(...ys) - reach,
      Math.max(...xs) + reach,
      Math.max(...ys) + reach,
    )
    for (const i of found) if (sides[i] !== side) visit(side, sides[i], reach)
  }
}

/** Merges the ends of those of `sides` that lie on one another. Returns nothing if there are none. */
export function findDoubledNodes(triangles: Triangles, sides: number[]): Merger | undefined {
  const { points, cells } = triangles
  let merger: Merger | undefined
  forNearbySides(triangles, sides, (side, other, reach) => {
    const pairs = [
      [cells[side], cells[nextCorner(other)]],
      [cells[nextCorner(side)], cells[other]],
    ]
    if (pairs.some(([a, b]) => distanceBetween(points, a, b) > reach)) return
    merger ??= new Merger(points.length / 2)
    for (const [a, b] of pairs) merger.merge(a, b)
  })
  return merger
}

export function refuseHangingNodes(triangles: Triangles, sides: number[], isTagged: (side: number) => boolean): void {
  const { points, cells, labels } = triangles
  forNearbySides(triangles, sides, (side, other, reach) => {
    // The two faces of a thin wall need not have the same nodes.
    if (isTagged(side) && isTagged(other)) return
    const [from, to, node] = [cells[side], cells[nextCorner(side)], cells[other]]
    const length = distanceBetween(points, from, to)
    const nearerEnd = Math.min(distanceBetween(points, from, node), distanceBetween(points, to, node))
    const offLine = Math.abs(2 * signedArea(points, from, to, node)) / length
    if (offLine > reach || nearerEnd <= 2 * reach) return
    throw new InputError(
      `a hanging node at ${placeOfVertex(points, node)} lies on an edge of cell ${labels[Math.floor(side / 3)]}; ` +
        'make the mesh conforming, so that neighbours share whole edges.',
    )
  })
}
