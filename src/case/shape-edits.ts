// Changes to a shape that keep its names and its curved sides in step with its corners.
import { attempt, type KeyPath } from '../base/errors'
import { endsOf, lengthOf, onArc, partWay, pointsOf, stretched } from '../mesh/mesher/curves'
import { between, distance, type Point } from '../mesh/mesher/shapes'
import { usualSideName } from './geometry'
import type { ShapeSpec, SideSpec } from './mesh-schema'
import { isObject } from './schema-parts'
import { cornersOf, curveOf, heightOf, runningFrom, sideOf, sweepOf } from './sides'

export type SideKind = 'straight' | 'arc' | 'formula' | 'points'

export function kindOfSide({ arc, radius, y, points }: SideSpec): SideKind {
  if (arc !== undefined || radius !== undefined) return 'arc'
  return y !== undefined ? 'formula' : points !== undefined ? 'points' : 'straight'
}

/** Without the digits that are only the rounding of numbers as large as `size`. */
export function tidy(value: number, size = value): number {
  return Number(value.toFixed(Math.max(0, Math.min(100, 11 - Math.ceil(Math.log10(Math.abs(size))))))) + 0
}

function tidyPoint([x, y]: Point, size = 0): Point {
  const most = Math.max(Math.abs(x), Math.abs(y), size)
  return [tidy(x, most), tidy(y, most)]
}

function sidesOf(shape: ShapeSpec): SideSpec[] {
  return cornersOf(shape).map((_, i) => sideOf(shape, i))
}

function withSides(shape: ShapeSpec, sides: SideSpec[]): ShapeSpec {
  const given = sides.flatMap((side, i) =>
    Object.values(side).some((value) => value !== undefined) ? [[i + 1, side] as const] : [],
  )
  return { ...shape, sides: given.length > 0 ? Object.fromEntries(given) : undefined }
}

function cornersOfSide(shape: ShapeSpec, index: number): [Point, Point] {
  const corners = cornersOf(shape)
  return [corners[index], corners[(index + 1) % corners.length]]
}

/** Nothing if the side has a fault, or is in a file. */
export function pointsOfSide(shape: ShapeSpec, index: number): Point[] | undefined {
  return attempt(() => pointsOf(curveOf(sideOf(shape, index), ...cornersOfSide(shape, index)))).value
}

export function middleOfSide(shape: ShapeSpec, index: number): Point | undefined {
  return halvesOf(shape, index)?.middle
}

function halvesOf(shape: ShapeSpec, index: number): { middle: Point; halves: SideSpec[] } | undefined {
  const [side, [from, to]] = [sideOf(shape, index), cornersOfSide(shape, index)]
  const { y, points, size } = side
  if (typeof points === 'string') return undefined
  if (points && points.length > 2) {
    const table = runningFrom(points, from, to)
    const cut = Math.max(1, partWay(table, 0.5).step)
    return {
      middle: table[cut],
      halves: [table.slice(0, cut + 1), table.slice(cut)].map((half) => ({ ...side, points: half })),
    }
  }
  const sweep = attempt(() => sweepOf(side, from, to)).value ?? 0
  const at = (part: number): Point => tidyPoint(onArc(from, to, sweep, part), distance(from, to))
  if (y !== undefined) return { middle: onFormula(y, at(0.5)), halves: [side, side] }
  return { middle: at(0.5), halves: [0.25, 0.75].map((part) => ({ arc: sweep === 0 ? undefined : at(part), size })) }
}

function onFormula(formula: string | number, [x, y]: Point): Point {
  const height = attempt(() => heightOf(formula)(x)).value ?? NaN
  return [x, Number.isFinite(height) ? tidy(height, Math.max(Math.abs(x), Math.abs(height))) : y]
}

/** The window does not have what a file holds, and so cannot move it. */
export function isInFile({ points }: SideSpec): boolean {
  return typeof points === 'string'
}

export function moved(shape: ShapeSpec, [dx, dy]: Point): ShapeSpec {
  const shift = ([x, y]: Point): Point => tidyPoint([x + dx, y + dy], Math.hypot(dx, dy))
  const { disc, rectangle, polygon, at = [0, 0] } = shape
  if (disc) return { ...shape, disc: shift(disc) }
  if (!rectangle && !polygon) return { ...shape, at: shift(at) }
  const term = (value: number): string => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`
  function shifted(formula: string | number): string {
    const along = dx === 0 ? String(formula) : String(formula).replace(/\bx\b/g, `(x ${term(-dx)})`)
    return dy === 0 ? along : `(${along}) ${term(dy)}`
  }
  const sides = sidesOf(shape).map(({ arc, y, points, ...rest }) => ({
    ...rest,
    arc: arc && shift(arc),
    y: y === undefined ? y : shifted(y),
    points: Array.isArray(points) ? points.map(shift) : points,
  }))
  return withSides(
    { ...shape, rectangle: rectangle && [shift(rectangle[0]), shift(rectangle[1])], polygon: polygon?.map(shift) },
    sides,
  )
}

/**
 * A rectangle stays one, an arc keeps its angle, a table is stretched, and a formula's corner slides along it. Nothing,
 * if two corners would meet.
 */
export function withCornerAt(shape: ShapeSpec, index: number, wanted: Point): ShapeSpec | undefined {
  const [old, sides] = [cornersOf(shape), sidesOf(shape)]
  const formula = sides[index].y ?? sides.at(index - 1)?.y
  const place = formula === undefined ? wanted : onFormula(formula, wanted)
  const [xs, ys] = [0, 1].map((axis) => [place[axis], old[(index + 2) % old.length][axis]].sort((a, b) => a - b))
  const next: ShapeSpec = shape.rectangle
    ? {
        ...shape,
        rectangle: [
          [xs[0], ys[0]],
          [xs[1], ys[1]],
        ],
      }
    : { ...shape, polygon: old.map((corner, i) => (i === index ? place : corner)) }
  const corners = cornersOf(next)
  if (new Set(corners.map(String)).size < new Set(old.map(String)).size) return undefined
  return withSides(
    next,
    sides.map((side, i) => {
      const [before, [from, to]] = [cornersOfSide(shape, i), cornersOfSide(next, i)]
      if (String(before) === String([from, to])) return side
      const rounded = (point: Point): Point => tidyPoint(point, distance(from, to))
      if (Array.isArray(side.points))
        return { ...side, points: stretched([runningFrom(side.points, ...before)], from, to)[0].map(rounded) }
      const sweep = attempt(() => sweepOf(side, ...before)).value
      return sweep ? { arc: rounded(onArc(from, to, sweep, 0.5)), size: side.size } : side
    }),
  )
}

/** The domain's usual names go by the corners' numbers, so they are written out before those change. */
function asPolygon(shape: ShapeSpec, isDomain: boolean): ShapeSpec & { polygon: Point[] } {
  const polygon = cornersOf(shape)
  const usual = isDomain && shape.name === undefined ? polygon.map((_, i) => usualSideName(shape, i)) : undefined
  return { ...shape, rectangle: undefined, polygon, names: shape.names ?? usual }
}

function replaced<T>(list: T[], index: number, ...entries: T[]): T[] {
  return [...list.slice(0, index), ...entries, ...list.slice(index + 1)]
}

/** Halves a side. Both halves keep its name and its curve. */
export function withNewCorner(given: ShapeSpec, side: number, isDomain: boolean): ShapeSpec {
  const [shape, cut] = [asPolygon(given, isDomain), halvesOf(given, side)]
  if (!cut) return given
  const { polygon, names } = shape
  return withSides(
    {
      ...shape,
      polygon: replaced(polygon, side, polygon[side], cut.middle),
      names: names && replaced(names, side, names[side], names[side]),
    },
    replaced(sidesOf(shape), side, ...cut.halves),
  )
}

/** The two sides become one, with the longer one's name. It is straight, unless both were on the same curve. */
export function withoutCorner(given: ShapeSpec, index: number, isDomain: boolean): ShapeSpec {
  const shape = asPolygon(given, isDomain)
  const { polygon, names } = shape
  if (polygon.length <= 3) return given
  const before = (index + polygon.length - 1) % polygon.length
  const [sides, [from, corner], [, to]] = [sidesOf(shape), cornersOfSide(shape, before), cornersOfSide(shape, index)]
  const [first, second] = [sides[before], sides[index]]
  const longer = distance(from, corner) >= distance(corner, to) ? before : index
  function joined(): SideSpec {
    if (first.y !== undefined && first.y === second.y) return first
    if (Array.isArray(first.points) && Array.isArray(second.points))
      return {
        ...first,
        points: [...runningFrom(first.points, from, corner), ...runningFrom(second.points, corner, to).slice(1)],
      }
    return {
      arc: [first, second].every((side) => kindOfSide(side) === 'arc') ? corner : undefined,
      size: sides[longer].size,
    }
  }
  return withSides(
    {
      ...shape,
      polygon: replaced(polygon, index),
      names: names && replaced(replaced(names, before, names[longer]), index),
    },
    replaced(replaced(sides, before, joined()), index),
  )
}

export function withSide(shape: ShapeSpec, index: number, side: SideSpec): ShapeSpec {
  const sides = sidesOf(shape)
  return withSides(shape, replaced(sides, index, { ...side, size: sides[index].size }))
}

/** What a side starts as: an arc that bends a little to its left, or the formula of the straight line. */
export function firstSide(shape: ShapeSpec, index: number, kind: Exclude<SideKind, 'points'>): SideSpec {
  const [from, to] = cornersOfSide(shape, index)
  const [[x, y], dx, dy] = [between(from, to, 0.5), to[0] - from[0], to[1] - from[1]]
  if (kind === 'straight') return {}
  if (kind === 'arc') return { arc: tidyPoint([x - dy / 20, y + dx / 20], distance(from, to)) }
  const slope = Number((dy / dx).toPrecision(8))
  const run = from[0] === 0 ? 'x' : `(x ${from[0] < 0 ? '+' : '-'} ${Math.abs(from[0])})`
  return { y: dy === 0 ? String(from[1]) : `${from[1]} ${slope < 0 ? '-' : '+'} ${Math.abs(slope)}*${run}` }
}

/** Moves a side's corners to the ends of its curve. A straight inlet or outlet that stood upright there stays so. */
export function withCornersOnCurve(given: ShapeSpec, index: number, isDomain: boolean): ShapeSpec {
  const curve = pointsOfSide(given, index)
  if (!curve) return given
  const shape = given.rectangle ? asPolygon(given, isDomain) : given
  const old = cornersOf(shape)
  const [polygon, count] = [[...old], old.length]
  endsOf([curve]).forEach((end, k) => {
    const [corner, beyond] = [(index + k) % count, (index + 3 * k - 1 + count) % count]
    const isUpright = count > 3 && old[beyond][0] === old[corner][0]
    polygon[corner] = tidyPoint(end, lengthOf(curve))
    if (isUpright && kindOfSide(sideOf(shape, k === 0 ? beyond : corner)) === 'straight')
      polygon[beyond] = [polygon[corner][0], old[beyond][1]]
  })
  return { ...shape, polygon }
}

/** With all its lengths multiplied. It is for a drawing's outlines, which have no formulas. */
export function enlarged(shape: ShapeSpec, factor: number): ShapeSpec {
  const times = (value: unknown): unknown => {
    if (typeof value === 'number') return tidy(value * factor)
    if (Array.isArray(value)) return value.map(times)
    return isObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, times(entry)]))
      : value
  }
  return times(shape) as ShapeSpec
}

/** The fewest edits that turn one value into another, so that the rest keeps its comments and its units. */
export function changesBetween(path: KeyPath, old: unknown, next: unknown): [KeyPath, unknown][] {
  if (JSON.stringify(old) === JSON.stringify(next)) return []
  // Each edit reads the whole text, so a long list is written at once.
  if (Array.isArray(old) && Array.isArray(next) && old.length === next.length && old.length <= 16)
    return next.flatMap((entry, i) => changesBetween([...path, i], old[i], entry))
  if (!isObject(old) || !isObject(next)) return [[path, next]]
  // New keys come first, so that the object is never left empty.
  const keys = [...new Set([...Object.keys(next), ...Object.keys(old)])]
  return keys
    .sort((a, b) => Number(next[a] === undefined) - Number(next[b] === undefined))
    .flatMap((key) => changesBetween([...path, key], old[key], next[key]))
}
