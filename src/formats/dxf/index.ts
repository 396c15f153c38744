// The closed outlines of an ASCII DXF drawing, as the shapes of a geometry.
import { attempt, InputError } from '../../base/errors'
import { countOf, formatPlace, shortListOf } from '../../base/wording'
import { endsOf, sweepThrough } from '../../mesh/mesher/curves'
import { areaOf, between, distance, type Point, turnAt } from '../../mesh/mesher/shapes'
import { extentOf, loopsOf } from './loops'
import { type Piece, piecesOf } from './pieces'
import { readRecords } from './records'

interface DrawnShape {
  name?: string
  disc?: Point
  radius?: number
  polygon?: Point[]
  names?: string[]
  sides?: Record<string, { arc: Point } | { points: Point[] }>
}

/** By the value of $INSUNITS. */
const UNITS = { 1: 'in', 2: 'ft', 4: 'mm', 5: 'cm', 6: 'm', 7: 'km', 9: 'mil', 10: 'yd', 13: 'µm', 14: 'dm' } as const

export interface Drawing {
  outer: DrawnShape[]
  inner: DrawnShape[]
  unit?: (typeof UNITS)[keyof typeof UNITS]
  notes: string[]
}

/** Where an outline on no named layer turns by this much, a new boundary starts. */
const CORNER = (40 * Math.PI) / 180

export function readDxf(bytes: Uint8Array): Drawing {
  const records = readRecords(bytes)
  const { pieces, hidden, unread } = piecesOf(records)
  if (pieces.length === 0 && unread.length > 0)
    throw new InputError(
      `the drawing has only ${shortListOf(unread)}; explode it into lines and curves, or export a flat sketch.`,
    )
  const { loops, notes } = withoutGuides(pieces)
  if (hidden.length > 0) notes.push(`Left out the layers that are off or frozen: ${shortListOf(hidden)}.`)
  if (unread.length > 0) notes.push(`Left out ${shortListOf(unread)}, which must be exploded into curves to be read.`)

  const decimals = Math.max(0, Math.min(100, 11 - Math.ceil(Math.log10(extentOf(loops.flat())))))
  const round = (value: number): number => Number(value.toFixed(decimals)) + 0
  const { outer, inner } = nested(loops)
  return {
    outer: outer.map((loop) => shapeOf(loop, round, (run) => `side-${run}`)),
    inner: inner.map((loop) => shapeOf(loop, round)),
    unit: UNITS[records.unitCode as keyof typeof UNITS],
    notes,
  }
}

/** A centre line does count where the outline needs it to close, as half a nozzle does. */
function withoutGuides(pieces: Piece[]): ReturnType<typeof loopsOf> {
  const [solid, guides] = [false, true].map((isGuide) => pieces.filter((piece) => piece.isGuide === isGuide))
  if (guides.length === 0) return loopsOf(pieces)
  const tolerance = 1e-4 * extentOf(pieces)
  const ends = solid.flatMap(({ points }) => endsOf([points]))
  const isLoose = (place: Point): boolean => ends.filter((end) => distance(end, place) <= tolerance).length === 1
  const closing = guides.filter(({ points }) => solid.length === 0 || endsOf([points]).every(isLoose))
  const found = attempt(() => loopsOf(solid)).value
  const { loops, notes } = found ?? loopsOf([...solid, ...closing])
  const left = guides.filter((guide) => found || !closing.includes(guide))
  const layers = shortListOf([...new Set(left.map(({ layer }) => layer))])
  if (left.length > 0) notes.push(`Left out ${countOf(left.length, 'dashed or construction line')}, on ${layers}.`)
  return { loops, notes }
}

function isInside([x, y]: Point, ring: Point[]): boolean {
  return ring.reduce((inside, [ax, ay], i) => {
    const [bx, by] = ring[(i + 1) % ring.length]
    return inside !== (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay))
  }, false)
}

/** A loop that reaches into a larger one is a hole in it. */
function nested(loops: Piece[][]): { outer: Piece[][]; inner: Piece[][] } {
  const all = loops.map((loop) => {
    const ring = loop.flatMap(({ points }) => points.slice(1))
    const probes = loop.flatMap(({ points, middle }) => [points[0], middle])
    return {
      loop,
      ring,
      probes: probes.filter((_, i) => i % Math.ceil(probes.length / 64) === 0),
      area: Math.abs(areaOf(ring)),
    }
  })
  const inner = all.filter(({ probes, area }) =>
    all.some((other) => other.area > area && probes.some((point) => isInside(point, other.ring))),
  )
  const island = inner.find(({ probes, area }) =>
    inner.some((other) => other.area > area && probes.every((point) => isInside(point, other.ring))),
  )
  if (island) {
    throw new InputError(
      `the outline at ${formatPlace(island.probes[0])} lies inside a hole; remove it, or the frame around the drawing if there is one.`,
    )
  }
  return {
    outer: all.filter((each) => !inner.includes(each)).map(({ loop }) => loop),
    inner: inner.map(({ loop }) => loop),
  }
}

/** `nameOfRun` names the stretches from corner to corner that are on the layer 0. */
function shapeOf(given: Piece[], round: (value: number) => number, nameOfRun?: (run: number) => string): DrawnShape {
  const rounded = ([x, y]: Point): Point => [round(x), round(y)]
  const isOnOneLayer = given.every(({ layer }) => layer === given[0].layer)
  const name = isOnOneLayer && given[0].layer !== '0' ? { name: given[0].layer } : {}
  const [from, to] = endsOf([given[0].points])
  const isHalfCircle = ({ kind, points, middle }: Piece): boolean =>
    kind === 'arc' && Math.abs(Math.abs(sweepThrough(points[0], middle, points[points.length - 1])) - Math.PI) < 1e-9
  if (given.length === 2 && isOnOneLayer && given.every(isHalfCircle))
    return { ...name, disc: rounded(between(from, to, 0.5)), radius: round(distance(from, to) / 2) }

  const startsRun = (loop: Piece[], i: number): boolean => {
    const [before, { points, layer }] = [loop[(i + loop.length - 1) % loop.length], loop[i]]
    return before.layer !== layer || turnAt(before.points[before.points.length - 2], points[0], points[1]) >= CORNER
  }
  const first = Math.max(
    0,
    given.findIndex((_, i) => startsRun(given, i)),
  )
  const loop = [...given.slice(first), ...given.slice(0, first)]
  let run = 0
  const names = loop.map(({ layer }, i) => {
    if (layer === '0' && (i === 0 || startsRun(loop, i))) run++
    return layer === '0' ? (nameOfRun?.(run) ?? 'body') : layer
  })
  const sides = loop.flatMap(({ kind, points, middle }, i) =>
    kind === 'line'
      ? []
      : [[i + 1, kind === 'arc' ? { arc: rounded(middle) } : { points: points.map(rounded) }] as const],
  )
  return {
    ...name,
    polygon: loop.map(({ points }) => rounded(points[0])),
    ...(!name.name && (nameOfRun || !isOnOneLayer) && { names }),
    ...(sides.length > 0 && { sides: Object.fromEntries(sides) }),
  }
}
