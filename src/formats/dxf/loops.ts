// Joins pieces, in any order and direction, into closed loops.
import Flatbush from 'flatbush'
import { InputError } from '../../base/errors'
import { countOf, formatNumber, formatPlace, quote } from '../../base/wording'
import { boundingBox } from '../../mesh/mesh'
import { endsOf, lengthOf, stretched } from '../../mesh/mesher/curves'
import { distance, type Point } from '../../mesh/mesher/shapes'
import type { Piece } from './pieces'

/** As parts of the drawing's size: ends that are one place, and the widest gap that is closed. */
const [SAME, WIDEST_GAP] = [1e-8, 1e-4]

export function extentOf(pieces: Piece[]): number {
  const { min, max } = boundingBox({ dimension: 2, points: pieces.flatMap(({ points }) => points.flat()) })
  return distance([min[0], min[1]], [max[0], max[1]])
}

/** Gives the numbers of the points within a distance of a place, nearest first. */
function finder(points: Point[]): (place: Point, within: number) => number[] {
  const index = new Flatbush(points.length)
  for (const [x, y] of points) index.add(x, y, x, y)
  index.finish()
  return ([x, y], within) => index.neighbors(x, y, 16, within)
}

function reversed(piece: Piece): Piece {
  return { ...piece, points: [...piece.points].reverse() }
}

/** Of two that lie on one another, the one on a named layer stays. */
function withoutRepeats(given: Piece[], tolerance: number): Piece[] {
  const pieces = [...given].sort((a, b) => Number(a.layer === '0') - Number(b.layer === '0'))
  const near = finder(pieces.map(({ middle }) => middle))
  return pieces.filter(({ points, middle }, i) => {
    const [[from, to], within] = [endsOf([points]), Math.min(tolerance, lengthOf(points) / 100)]
    const isSame = ([a, b]: Point[]): boolean => distance(a, from) <= within && distance(b, to) <= within
    const isCopyOf = (other: Piece): boolean => [other, reversed(other)].some((each) => isSame(endsOf([each.points])))
    return !near(middle, within).some((k) => k < i && isCopyOf(pieces[k]))
  })
}

export function loopsOf(given: Piece[]): { loops: Piece[][]; notes: string[] } {
  const extent = given.length > 0 ? extentOf(given) : 0
  const real = given.filter(({ points }) => lengthOf(points) > SAME * extent)
  if (real.length === 0)
    throw new InputError(
      'the drawing has no lines, arcs or curves in its model; draw the outline there, on a layer that is on.',
    )
  const pieces = withoutRepeats(real, WIDEST_GAP * extent)
  // Ends 2i and 2i + 1 are those of piece i.
  const ends = pieces.flatMap(({ points }) => endsOf([points]))
  const { partners, gaps } = pairEnds(ends, extent, (end) => pieces[end >> 1].layer)

  const loops: Piece[][] = []
  const used = new Set<number>()
  pieces.forEach((_, first) => {
    const loop: Piece[] = []
    for (let end = 2 * first; !used.has(end >> 1); end = partners[end ^ 1]) {
      used.add(end >> 1)
      loop.push(end % 2 === 0 ? pieces[end >> 1] : reversed(pieces[end >> 1]))
    }
    if (loop.length > 0) loops.push(closed(loop))
  })

  const widest = gaps.reduce((a, b) => Math.max(a, b), 0)
  const notes = [
    ...(pieces.length < real.length ? [`Left out ${countOf(real.length - pieces.length, 'repeated piece')}.`] : []),
    ...(widest > 1e-6 * extent ? [`Closed ${countOf(gaps.length, 'gap')} of up to ${formatNumber(widest, 2)}.`] : []),
  ]
  return { loops, notes }
}

/** Only loose ends reach across a gap, so that pieces which are shorter than one stay as they are. */
function pairEnds(
  ends: Point[],
  extent: number,
  layerOf: (end: number) => string,
): { partners: number[]; gaps: number[] } {
  const near = finder(ends)
  const branching = (end: number): InputError =>
    new InputError(
      `the outline branches at ${formatPlace(ends[end])}, on the layer ${quote(layerOf(end))}; remove the extra piece, or switch its layer off.`,
    )
  const partners = ends.map((place, end) => {
    const others = near(place, SAME * extent).filter((other) => other !== end)
    if (others.length > 1) throw branching(end)
    return others[0] ?? -1
  })
  const loose = partners.flatMap((partner, end) => (partner < 0 ? [end] : []))
  if (loose.length === 0) return { partners, gaps: [] }
  const nearLoose = finder(loose.map((end) => ends[end]))
  const nearest = (end: number): number | undefined =>
    nearLoose(ends[end], Infinity)
      .map((k) => loose[k])
      .find((other) => other >> 1 !== end >> 1)
  const gaps = loose.flatMap((end) => {
    const other = nearest(end)
    const gap = other === undefined ? Infinity : distance(ends[end], ends[other])
    if (other === undefined || gap > WIDEST_GAP * extent) {
      const across =
        other === undefined ? '' : `, ${formatNumber(gap, 3)} from the next loose end at ${formatPlace(ends[other])}`
      throw new InputError(
        `the outline is open at ${formatPlace(ends[end])} on the layer ${quote(layerOf(end))}${across}; close the gap, or trim or remove the piece.`,
      )
    }
    if (nearest(other) !== end) throw branching(end)
    partners[end] = other
    return end < other ? [gap] : []
  })
  return { partners, gaps }
}

/** At a gap, a curve gives way to a line, which may be an axis. */
function closed(loop: Piece[]): Piece[] {
  const corners = loop.map(({ points }, i) => {
    const before = loop[(i + loop.length - 1) % loop.length]
    const [from, to] = endsOf([before.points])
    return before.kind === 'line' && (loop[i].kind !== 'line' || from[1] === to[1]) ? to : points[0]
  })
  return loop.map((piece, i) => ({
    ...piece,
    points: stretched([piece.points], corners[i], corners[(i + 1) % loop.length])[0],
  }))
}
