// A polygon's sides, straight or curved, as the case gives them.
import { InputError, type KeyPath } from '../base/errors'
import { countOf, formatNumber, formatPlace } from '../base/wording'
import {
  arcPoints,
  endsOf,
  graphPath,
  graphPlaces,
  lengthOf,
  type Path,
  pointsOf,
  stretched,
  sweepThrough,
  tablePath,
} from '../mesh/mesher/curves'
import { distance, type Point } from '../mesh/mesher/shapes'
import { compileFormula } from './formula'
import type { ShapeSpec, SideSpec } from './mesh-schema'
import { faultAt } from './parse'

/** As parts of a curve's length: a miss that is only rounding, and the most by which a corner is moved onto the curve. */
const [ROUNDING, NEAR_MISS] = [1e-5, 1e-3]
/** A table whose curve bulges by more than this part of its length is too coarse to leave its shape in no doubt. */
const NOTABLE_BULGE = 0.003

export function cornersOf({ rectangle, polygon = [] }: ShapeSpec): Point[] {
  if (rectangle)
    return [rectangle[0], [rectangle[1][0], rectangle[0][1]], rectangle[1], [rectangle[0][0], rectangle[1][1]]]
  // People often close a polygon by repeating its first corner.
  return String(polygon[0]) === String(polygon.at(-1)) ? polygon.slice(0, -1) : polygon
}

/** The case counts sides from 1, and the code from 0. */
export function sideOf({ sides }: ShapeSpec, index: number): SideSpec {
  return sides?.[index + 1] ?? {}
}

export function heightOf(formula: string | number): (x: number) => number {
  const [program, variables] = [compileFormula(formula, ['x']), new Float64Array(1)]
  return (x) => program.evaluate(variables.fill(x))
}

/** In radians, anticlockwise. */
export function sweepOf({ arc, radius }: SideSpec, from: Point, to: Point, path: KeyPath = []): number {
  if (arc) {
    const sweep = sweepThrough(from, arc, to)
    if (Math.abs(sweep) < 2 * Math.PI - 1e-3 && distance(from, arc) > 0 && distance(arc, to) > 0) return sweep
    throw faultAt(
      [...path, 'arc'],
      'is on no arc between the side’s corners; give a point part of the way along the arc.',
    )
  }
  if (radius === undefined) return 0
  const half = distance(from, to) / 2
  if (half > Math.abs(radius) * (1 + ROUNDING))
    throw faultAt(
      [...path, 'radius'],
      `is too small to join the side’s corners; give at least ${formatNumber(half, 6)}.`,
    )
  return 2 * Math.asin(Math.max(-1, Math.min(1, half / radius)))
}

/** A side as it is given, which may end elsewhere than at its corners. It runs from the first of them to the second. */
export function curveOf(side: SideSpec, from: Point, to: Point, path: KeyPath = [], notes?: Set<string>): Path {
  const { y, points, smooth = true } = side
  if (y !== undefined) return formulaPath(y, from[0], to[0], [...path, 'y'])
  if (points === undefined) return [arcPoints(from, to, sweepOf(side, from, to, path))]
  if (typeof points === 'string')
    throw faultAt([...path, 'points'], 'names a file that has not been read; open the case again.')
  const length = lengthOf(points)
  if (length === 0) throw faultAt([...path, 'points'], 'has only one place; give at least two.')
  const table = tablePath(runningFrom(points, from, to), smooth)
  if (table.bulge > NOTABLE_BULGE * length) {
    notes?.add(
      `The table from ${formatPlace(from)} to ${formatPlace(to)} has few points, and the curve through them is up to ` +
        `${formatNumber(table.bulge, 2)} from the straight lines between them. Give more points, or "smooth": false.`,
    )
  }
  return table.path
}

/** The table, in the direction that suits these corners. */
export function runningFrom(points: Point[], from: Point, to: Point): Point[] {
  const [first, last] = endsOf([points])
  const agreement = (last[0] - first[0]) * (to[0] - from[0]) + (last[1] - first[1]) * (to[1] - from[1])
  return agreement < 0 ? [...points].reverse() : points
}

function formulaPath(formula: string | number, from: number, to: number, path: KeyPath): Path {
  if (from === to)
    throw faultAt(path, 'is on a side whose corners have the same x; choose another side, or use "points".')
  const given = blamed(path, () => heightOf(formula))
  function height(x: number): number {
    // At the very end of its range, a root may be taken of a rounding error below zero.
    const y = [x, x + 1e-13 * (from + to - 2 * x)].map(given).find(Number.isFinite)
    if (y !== undefined) return y
    throw faultAt(path, `has no value at x = ${formatNumber(x)}; correct the formula, or move the side’s corners.`)
  }
  const places = graphPlaces(from, to)
  const jump = places
    .slice(1)
    .map((x, i) => jumpBetween(height, places[i], x, 1e-4 * Math.abs(to - from)))
    .find((x) => x !== undefined)
  if (jump !== undefined)
    throw faultAt(path, `jumps at x = ${formatNumber(jump)}; make its parts meet, or give the step a side of its own.`)
  return graphPath(height, from, to)
}

/** Follows the steeper half of the interval. What is left of the rise when it cannot be halved again is a jump. */
function jumpBetween(height: (x: number) => number, from: number, to: number, least: number): number | undefined {
  let [first, last] = [height(from), height(to)]
  for (let halvings = 0; Math.abs(last - first) > least; halvings++) {
    const middle = (from + to) / 2
    if (halvings === 50) return middle
    const y = height(middle)
    if (Math.abs(y - first) > Math.abs(last - y)) [to, last] = [middle, y]
    else [from, first] = [middle, y]
  }
  return undefined
}

function blamed<T>(path: KeyPath, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof InputError ? faultAt(path, `cannot be used: ${error.message}`) : error
  }
}

/** Whether a curve's end is too far from its corner for the two to be the same place. */
export function misses(curve: Path, end: Point, corner: Point): boolean {
  return distance(end, corner) > NEAR_MISS * lengthOf(pointsOf(curve))
}

/** Each side, joined to the next. A corner that was rounded when it was typed gives way to its curve. */
export function sidePaths(shape: ShapeSpec, path: KeyPath, notes: Set<string>): Path[] {
  const given = cornersOf(shape)
  const stray = Object.keys(shape.sides ?? {}).find((number) => Number(number) > given.length)
  if (stray !== undefined) {
    throw faultAt(
      [...path, 'sides', stray],
      `is not a side of this shape, which has ${countOf(given.length, 'side')}; side 1 runs from the first corner to the second.`,
    )
  }
  const next = (i: number): number => (i + 1) % given.length
  const corners = [...given]
  const curves = given.map((from, i) => {
    const [side, key] = [sideOf(shape, i), [...path, 'sides', String(i + 1)]]
    const curve = curveOf(side, from, given[next(i)], key, notes)
    endsOf(curve).forEach((end, k) => {
      const corner = k === 0 ? i : next(i)
      const place = `(${end.map((value) => formatNumber(value, 7)).join(', ')})`
      if (misses(curve, end, given[corner])) {
        throw faultAt(
          [...key, side.y === undefined ? 'points' : 'y'],
          `ends at ${place}, but corner ${corner + 1} is at ${formatPlace(given[corner])}; move the corner there, or correct the curve.`,
        )
      }
      if (distance(end, corners[corner]) <= ROUNDING * lengthOf(pointsOf(curve))) return
      corners[corner] = end
      notes.add(`The corner at ${formatPlace(given[corner])} was moved to ${place}, where its curve ends.`)
    })
    return curve
  })
  return curves.map((curve, i) => stretched(curve, corners[i], corners[next(i)]))
}
