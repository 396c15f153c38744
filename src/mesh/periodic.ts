import Flatbush from 'flatbush'
import { InputError } from '../base/errors'
import { compactIds, Merger } from '../base/groups'
import { countOf, formatPlace, quote } from '../base/wording'
import { type Boundary, type Mesh, sideVertices, vertexCount, vertexPoint } from './mesh'

/** A mesh's connections once its periodic seams are closed. */
export interface Connectivity {
  /** As `Mesh.opposite`, but also across the seams. */
  opposite: Int32Array
  /** The vertex at each corner, where the two sides of a seam share their vertices. */
  vertices: Int32Array
  vertexCount: number
}

/** Partners may miss each other by this part of an edge's length: mesh files round their coordinates. */
const TOLERANCE = 1e-4

export function closeSeams(mesh: Mesh, seams: [Boundary, Boundary][]): Connectivity {
  if (seams.length === 0) return { opposite: mesh.opposite, vertices: mesh.cells, vertexCount: vertexCount(mesh) }
  const opposite = mesh.opposite.slice()
  const merger = new Merger(vertexCount(mesh))
  for (const [first, second] of seams) {
    matchByTranslation(mesh, first, second).forEach((partner, i) => {
      const side = first.sides[i]
      opposite[side] = partner
      opposite[partner] = side
      const partnerVertices = sideVertices(mesh, partner).reverse()
      sideVertices(mesh, side).forEach((vertex, end) => merger.merge(vertex, partnerVertices[end]))
    })
  }
  const { ids, count } = compactIds(
    mesh.cells.map((vertex) => merger.root(vertex)),
    vertexCount(mesh),
  )
  return { opposite, vertices: ids, vertexCount: count }
}

/** For each side of `first`, the side of `second` that it lands on when the one is slid onto the other. */
function matchByTranslation(mesh: Mesh, first: Boundary, second: Boundary): number[] {
  const refuse = (cause: string): InputError =>
    new InputError(
      `${quote(first.name)} and ${quote(second.name)} cannot be periodic, because ${cause}; ` +
        'mesh one as a translated copy of the other.',
    )
  if (first.sides.length !== second.sides.length) {
    throw refuse(`they have ${countOf(first.sides.length, 'edge')} and ${countOf(second.sides.length, 'edge')}`)
  }
  if (mesh.dimension === 1) return [...second.sides]

  const endsOf = (side: number): number[][] => sideVertices(mesh, side).map((vertex) => vertexPoint(mesh, vertex))
  const [sources, targets] = [first, second].map(({ sides }) => Array.from(sides, endsOf))
  const centre = (edges: number[][][], axis: number): number =>
    edges.reduce((sum, [from, to]) => sum + from[axis] + to[axis], 0) / (2 * edges.length)
  const shift = [0, 1].map((axis) => centre(targets, axis) - centre(sources, axis))

  const index = new Flatbush(targets.length)
  for (const [, [x, y]] of targets) index.add(x, y, x, y)
  index.finish()

  // Neighbours run along their common edge in opposite directions.
  return sources.map(([from, to]) => {
    const reach = TOLERANCE * Math.hypot(to[0] - from[0], to[1] - from[1])
    const [x, y] = [from[0] + shift[0], from[1] + shift[1]]
    const match = index.search(x - reach, y - reach, x + reach, y + reach).find((i) => {
      const [start] = targets[i]
      return Math.hypot(to[0] + shift[0] - start[0], to[1] + shift[1] - start[1]) <= reach
    })
    if (match === undefined) throw refuse(`the edge at ${formatPlace(from)} has no partner`)
    return second.sides[match]
  })
}
