// The curves of one entity, in its own coordinates.
import { onArc, sampled } from '../../mesh/mesher/curves'
import { between, distance, type Point, spline } from '../../mesh/mesher/shapes'
import type { DxfRecord } from './records'

/** It is smooth, and its ends are apart. */
export interface Curve {
  kind: 'line' | 'arc' | 'free'
  /** From 0 to 1. */
  at: (part: number) => Point
  /** How many equal steps are sure to catch its every bend. */
  steps: number
}

/** From one point of a curve's table to the next, in radians. */
const TURN = 0.05

export function tableOf({ at, steps }: Curve): Point[] {
  return sampled(
    at,
    Array.from({ length: steps + 1 }, (_, i) => i / steps),
    TURN,
  )
}

/** `vertices` are those that follow a POLYLINE. */
export function curvesOf(entity: DxfRecord, vertices: DxfRecord[]): Curve[] {
  switch (entity.type) {
    case 'LINE':
      return [segment(entity.point(10), entity.point(11))]
    case 'CIRCLE':
    case 'ARC': {
      const [from, to] = entity.type === 'ARC' ? [entity.number(50), entity.number(51)] : [0, 360]
      if (from === to) return []
      return conic('arc', entity.point(10), [entity.number(40), 0], 1, (from * Math.PI) / 180, (to * Math.PI) / 180)
    }
    case 'ELLIPSE': {
      // Its centre and axis are in the world's coordinates, so seen from behind it only runs the other way.
      const ratio = entity.number(40) * Math.sign(entity.number(230, 1))
      return conic('free', entity.point(10), entity.point(11), ratio, entity.number(41, 0), entity.number(42, 0))
    }
    case 'SPLINE':
      return entity.points(10).length > 0 ? nurbs(entity) : fittedSpline(entity)
    case 'LWPOLYLINE': {
      const bulges: number[] = []
      for (const { code, value } of entity.groups) {
        if (code === 10) bulges.push(0)
        if (code === 42) bulges[bulges.length - 1] = Number(value)
      }
      if (!bulges.every(Number.isFinite)) throw entity.damaged()
      return polyline(entity, entity.points(10), bulges)
    }
    default: {
      // A smoothed polyline lists its frame too.
      const own = vertices.filter((vertex) => !(vertex.number(70, 0) & 16))
      return polyline(
        entity,
        own.map((vertex) => vertex.point(10)),
        own.map((vertex) => vertex.number(42, 0)),
      )
    }
  }
}

const isClosed = (entity: DxfRecord): boolean => (entity.number(70, 0) & 1) === 1

/** A bulge is the tangent of a quarter of the arc's angle. */
function segment(from: Point, to: Point, bulge = 0): Curve {
  if (Math.abs(bulge) < 1e-9) return { kind: 'line', at: (part) => between(from, to, part), steps: 1 }
  return { kind: 'arc', at: (part) => onArc(from, to, 4 * Math.atan(bulge), part), steps: 16 }
}

function polyline(entity: DxfRecord, points: Point[], bulges: number[]): Curve[] {
  return points
    .slice(0, isClosed(entity) ? undefined : -1)
    .map((from, i) => segment(from, points[(i + 1) % points.length], bulges[i]))
}

/** One that may close on itself comes in halves. */
function halves({ kind, at, steps }: Curve): Curve[] {
  return [0, 1].map((half) => ({ kind, at: (part) => at((half + part) / 2), steps: Math.ceil(steps / 2) }))
}

function whole(curve: Curve): Curve[] {
  const [start, middle, end] = [0, 0.5, 1].map(curve.at)
  return distance(start, end) < distance(start, middle) / 2 ? halves(curve) : [curve]
}

function conic(kind: Curve['kind'], [x, y]: Point, [dx, dy]: Point, ratio: number, from: number, to: number): Curve[] {
  const turn = 2 * Math.PI
  const rest = (((to - from) % turn) + turn) % turn
  // Some programs write 2π with few digits.
  const sweep = Math.min(rest, turn - rest) < 1e-5 && (Math.abs(to - from) > 1 || to === from) ? turn : rest
  function at(part: number): Point {
    const [cos, sin] = [Math.cos(from + part * sweep), ratio * Math.sin(from + part * sweep)]
    return [x + cos * dx - sin * dy, y + cos * dy + sin * dx]
  }
  return whole({ kind, at, steps: 32 })
}

function nurbs(entity: DxfRecord): Curve[] {
  const [degree, knots, weights, points] = [
    entity.number(71),
    entity.numbers(40),
    entity.numbers(41),
    entity.points(10),
  ]
  const isSound =
    degree >= 1 &&
    degree <= 25 &&
    points.length > degree &&
    knots.length === points.length + degree + 1 &&
    knots.every((knot, i) => i === 0 || knot >= knots[i - 1]) &&
    [0, points.length].includes(weights.length) &&
    weights.every((weight) => weight > 0)
  if (!isSound) throw entity.damaged()
  const weighted = points.map((point, i) => [...point, 1].map((value) => value * (weights[i] ?? 1)))

  /** De Boor's algorithm. */
  function pointIn(span: number, t: number): Point {
    const row = weighted.slice(span - degree, span + 1)
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [low, high] = [knots[span - degree + j], knots[span + 1 + j - level]]
        row[j] = row[j].map((value, k) => row[j - 1][k] + ((t - low) / (high - low)) * (value - row[j - 1][k]))
      }
    }
    const [x, y, weight] = row[degree]
    return [x / weight, y / weight]
  }

  // A knot that is repeated as often as the degree may be a corner.
  const runs: number[][] = []
  for (let span = degree; span < points.length; span++) {
    if (knots[span + 1] === knots[span]) continue
    if (runs.length === 0 || knots[span - degree + 1] === knots[span]) runs.push([])
    runs[runs.length - 1].push(span)
  }
  return runs.flatMap((spans) => {
    function at(part: number): Point {
      const i = Math.min(spans.length - 1, Math.floor(part * spans.length))
      const span = spans[i]
      return pointIn(span, knots[span] + (part * spans.length - i) * (knots[span + 1] - knots[span]))
    }
    return whole(degree === 1 ? segment(at(0), at(1)) : { kind: 'free', at, steps: Math.max(48, 4 * spans.length) })
  })
}

/** Without control points, a spline is the cubic one through its fit points, as CAD programs draw it. */
function fittedSpline(entity: DxfRecord): Curve[] {
  const given = entity.points(11).filter((point, i, all) => i === 0 || distance(point, all[i - 1]) > 0)
  if (given.length < 2) throw entity.damaged()
  const fine = 1024
  let points: Point[]
  if (isClosed(entity)) {
    const ring = distance(given[0], given[given.length - 1]) === 0 ? given.slice(0, -1) : given
    // So many points away, the free ends no longer show.
    const lead = 16
    const wound = Array.from(
      { length: ring.length + 2 * lead + 1 },
      (_, i) => ring[(i + (ring.length - 1) * lead) % ring.length],
    )
    points = spline(wound, fine).slice(lead * fine, (lead + ring.length) * fine + 1)
  } else {
    const [start, end] = [12, 13].map((code): Point | undefined => {
      const [[x, y] = [0, 0]] = entity.points(code)
      return x || y ? [x / Math.hypot(x, y), y / Math.hypot(x, y)] : undefined
    })
    points = [...spline(given, fine, start, end), given[given.length - 1]]
  }
  const steps = points.length - 1
  function at(part: number): Point {
    const i = Math.min(steps - 1, Math.floor(part * steps))
    return between(points[i], points[i + 1], part * steps - i)
  }
  return whole({ kind: 'free', at, steps: Math.max(48, (4 * steps) / fine) })
}
