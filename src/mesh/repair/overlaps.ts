// All triangles turn the same way, so the number of them that cover a point is the number of times that the outline
// winds around it. Cells overlap just if the outline crosses itself, or winds twice around a point beside it.
import { InputError } from '../../base/errors'
import { formatPlace } from '../../base/wording'
import { nextBoundarySide } from '../chains'
import { nextCorner, signedArea } from '../mesh'
import { type Point, turnAt } from '../mesher/shapes'
import type { OpenSide, Outline } from './outline'

/** A sharper turn is a corner, and no part of a curve. */
const SMOOTH_TURN = Math.PI / 3
/** Where along a side it is tested: no other node of a regular mesh is likely to be there. */
const GOLDEN = 0.381966

export function refuseOverlaps(outline: Outline, opposite: Int32Array): void {
  const { points } = outline.triangles
  const bulgeOf = bulgesIn(outline, opposite)
  const insets = new Map(outline.sides.map((side) => [side, 2 * side.across]))
  function checkPair(side: OpenSide, other: OpenSide): void {
    // The two faces of a curved thin wall may have different nodes, and then their chords cut into one another.
    const bulge = side.isTagged && other.isTagged ? Math.max(bulgeOf(side), bulgeOf(other)) : 0
    const slack = Math.max(side.across, other.across, bulge)
    for (const each of [side, other]) insets.set(each, Math.max(insets.get(each) ?? 0, 2 * slack))
    const straddles = (a: OpenSide, b: OpenSide): boolean => {
      const [start, end] = [outline.offsetOf(a.from, b), outline.offsetOf(a.to, b)]
      return Math.min(start, end) < -slack && Math.max(start, end) > slack
    }
    if (!straddles(side, other) || !straddles(other, side)) return
    const [start, end] = [outline.offsetOf(side.from, other), outline.offsetOf(side.to, other)]
    throw overlapAt(pointBeside(points, side, start / (start - end), 0), [
      outline.labelOf(side),
      outline.labelOf(other),
    ])
  }
  outline.forNeighbours(checkPair, bulgeOf)

  const probes = [...insets].map(([side, inset]) => pointBeside(points, side, GOLDEN, inset))
  const covered = probes[windingNumbers(points, outline.sides, probes).findIndex((winding) => winding > 1)]
  if (covered) throw overlapAt(covered, labelsAt(outline, covered))
}

function overlapAt(place: Point, [first, second]: number[]): InputError {
  return new InputError(
    `${second === undefined ? 'cells' : `cells ${first} and ${second}`} overlap at ${formatPlace(place)}; if one surface lies on another, subtract it from that one and mesh again.`,
  )
}

function pointBeside(points: Float64Array, { from, to, length }: OpenSide, part: number, inset: number): Point {
  const [dx, dy] = [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]]
  return [
    points[2 * from] + part * dx - (inset * dy) / length,
    points[2 * from + 1] + part * dy + (inset * dx) / length,
  ]
}

/** Twice the distance between a side and the curve that it stands for. */
function bulgesIn({ sides, triangles: { points, cells } }: Outline, opposite: Int32Array): (side: OpenSide) => number {
  const at = (vertex: number): Point => [points[2 * vertex], points[2 * vertex + 1]]
  const turns = new Map<number, number>()
  for (const { side, from, to } of sides) {
    const next = nextBoundarySide({ opposite }, side)
    const turn = turnAt(at(from), at(to), at(cells[nextCorner(next)]))
    if (turn < SMOOTH_TURN) for (const each of [side, next]) turns.set(each, Math.max(turns.get(each) ?? 0, turn))
  }
  return ({ side, length }) => (length * (turns.get(side) ?? 0)) / 4
}

/**
 * Counts the sides above each probe, by direction. The probes are halved by x again and again. Sides that span a whole
 * group do not cross, so they can be sorted from the bottom up and searched. That takes O(b log² b) for b sides.
 */
function windingNumbers(points: Float64Array, sides: OpenSide[], probes: Point[]): Int32Array {
  const windings = new Int32Array(probes.length)
  const heightOf = ({ from, to }: OpenSide, x: number): number =>
    points[2 * from + 1] +
    ((x - points[2 * from]) / (points[2 * to] - points[2 * from])) * (points[2 * to + 1] - points[2 * from + 1])

  function count(group: number[], candidates: OpenSide[]): void {
    const [left, right] = [probes[group[0]][0], probes[group[group.length - 1]][0]]
    const [spanning, partial]: OpenSide[][] = [[], []]
    for (const side of candidates) {
      const low = Math.min(points[2 * side.from], points[2 * side.to])
      const high = Math.max(points[2 * side.from], points[2 * side.to])
      if (low <= left && right < high) spanning.push(side)
      else if (low <= right && left < high) partial.push(side)
    }
    spanning.sort((a, b) => heightOf(a, (left + right) / 2) - heightOf(b, (left + right) / 2))
    const above = new Int32Array(spanning.length + 1)
    for (let i = spanning.length - 1; i >= 0; i--)
      above[i] = above[i + 1] + Math.sign(points[2 * spanning[i].from] - points[2 * spanning[i].to])
    for (const probe of spanning.length > 0 ? group : []) {
      let [low, high] = [0, spanning.length]
      while (low < high) {
        const middle = (low + high) >> 1
        if (heightOf(spanning[middle], probes[probe][0]) > probes[probe][1]) high = middle
        else low = middle + 1
      }
      windings[probe] += above[low]
    }
    if (partial.length === 0) return
    count(group.slice(0, group.length >> 1), partial)
    count(group.slice(group.length >> 1), partial)
  }
  if (probes.length > 0)
    count(
      [...probes.keys()].sort((a, b) => probes[a][0] - probes[b][0]),
      sides,
    )
  return windings
}

function labelsAt({ triangles: { points, cells, labels } }: Outline, place: Point): number[] {
  const all = new Float64Array(points.length + 2)
  all.set(points)
  all.set(place, points.length)
  const isLeftOf = (side: number): boolean =>
    signedArea(all, cells[side], cells[nextCorner(side)], points.length / 2) >= 0
  return [...labels.filter((_, cell) => isLeftOf(3 * cell) && isLeftOf(3 * cell + 1) && isLeftOf(3 * cell + 2))]
}
