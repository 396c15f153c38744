import Constrainautor from '@kninnug/constrainautor'
import Delaunator from 'delaunator'
import { InputError } from '../../base/errors'
import { boundingBox, nextCorner, NO_SIDE } from '../mesh'
import { SideIndex } from '../topology'
import type { Track } from './boundary'

/** An edge of the boundary, with the gas on its left. */
export interface Segment {
  from: number
  to: number
  track: Track
  /** Its ends' places along the track. */
  start: number
  end: number
}

/** Counter-clockwise triangles that fill the region and nothing else. */
export interface Triangulation {
  cells: Int32Array
  opposite: Int32Array
  segmentOn: Map<number, Segment>
}

export function tangled(): InputError {
  return new InputError(
    'two outlines come too close for the sizes given; use a smaller size there, or move the shapes apart or into one another.',
  )
}

/** The constrained Delaunay triangulation of the points. */
export function triangulate(points: number[], segments: Segment[]): Triangulation {
  // The libraries expect sizes near 1, and do best with no straight run of points on the hull: so scale, and add a frame.
  const { min, max } = boundingBox({ dimension: 2, points })
  const width = Math.max(max[0] - min[0], max[1] - min[1])
  const unit = 2 ** Math.round(Math.log2(width))
  const frame = [
    min[0] - width,
    min[1] - width,
    max[0] + width,
    min[1] - width,
    max[0] + width,
    max[1] + width,
    min[0] - width,
    max[1] + width,
  ]
  const framed = Float64Array.from(points.concat(frame), (coordinate) => coordinate / unit)
  const delaunay = new Delaunator(framed)
  const vertexCount = framed.length / 2

  // Most segments are Delaunay edges already.
  const given = new SideIndex(Int32Array.from(delaunay.triangles), vertexCount)
  if (segments.some(({ from, to }) => given.find(from, to) === NO_SIDE)) {
    try {
      new Constrainautor(
        delaunay,
        segments.map(({ from, to }) => [from, to]),
      )
    } catch {
      throw tangled()
    }
  }

  // Delaunator's triangles are clockwise when y points up.
  const all = Int32Array.from(delaunay.triangles, (_, corner) => delaunay.triangles[corner + [0, 1, -1][corner % 3]])
  const cells = keepInside(all, vertexCount, segments)
  const index = new SideIndex(cells, vertexCount)
  return {
    cells,
    opposite: index.pairUp().opposite,
    segmentOn: new Map(segments.map((segment) => [index.find(segment.from, segment.to), segment])),
  }
}

/** Floods the triangles from the left of each segment, without crossing any. */
function keepInside(cells: Int32Array, vertexCount: number, segments: Segment[]): Int32Array {
  const index = new SideIndex(cells, vertexCount)
  const walls = new Set(segments.map(({ from, to }) => index.find(from, to)))
  const isInside = new Uint8Array(cells.length / 3)
  const waiting = [...walls]
  for (let side = waiting.pop(); side !== undefined; side = waiting.pop()) {
    if (side === NO_SIDE) throw tangled()
    const cell = Math.floor(side / 3)
    if (isInside[cell]) continue
    isInside[cell] = 1
    for (let own = 3 * cell; own < 3 * cell + 3; own++)
      if (!walls.has(own)) waiting.push(index.find(cells[nextCorner(own)], cells[own]))
  }
  return cells.filter((_, corner) => isInside[Math.floor(corner / 3)])
}
