// The curves that a polygon's side can follow.
import { between, CURVE_POINTS, distance, distanceToEdge, type Point, signedTurnAt, turnAt } from './shapes'

/** A side as its smooth pieces, from kink to kink. Each has both its ends. */
export type Path = Point[][]

/** Between two points of a finely cut curve, in radians. */
const FINE_TURN = (2 * Math.PI) / CURVE_POINTS
/** A table that turns by this much at one point has a corner there. */
const TABLE_CORNER = (25 * Math.PI) / 180
/** So has any curve where it turns this many times as much as at the points beside, unless the turn is slight. */
const [KINK_RATIO, SLIGHT_TURN] = [12, 0.02]
/** A step of a table that is this many times as long as the next is a straight line, given by its ends. */
const LONG_STEP = 5

export function endsOf(path: Path): [Point, Point] {
  const last = path[path.length - 1]
  return [path[0][0], last[last.length - 1]]
}

export function pointsOf(path: Path): Point[] {
  return [path[0][0], ...path.flatMap((piece) => piece.slice(1))]
}

export function lengthOf(points: Point[]): number {
  return points.slice(1).reduce((sum, point, i) => sum + distance(points[i], point), 0)
}

/** The point at this part of the length, and the number of the step that it is on. */
export function partWay(points: Point[], part: number): { point: Point; step: number } {
  let [left, step] = [part * lengthOf(points), 0]
  while (step < points.length - 2 && left > distance(points[step], points[step + 1]))
    left -= distance(points[step], points[++step])
  return { point: between(points[step], points[step + 1], left / distance(points[step], points[step + 1]) || 0), step }
}

/** The path with its ends at these places. Each point moves with the ends, by how near it is to them. */
export function stretched(path: Path, from: Point, to: Point): Path {
  const [[start, end], length] = [endsOf(path), lengthOf(pointsOf(path))]
  let along = 0
  return path.map((piece) =>
    piece.map((point, i): Point => {
      if (i > 0) along += distance(piece[i - 1], point)
      if (along === 0) return from
      if (point === end) return to
      const [dx, dy] = between(
        [from[0] - start[0], from[1] - start[1]],
        [to[0] - end[0], to[1] - end[1]],
        along / length,
      )
      return [point[0] + dx, point[1] + dy]
    }),
  )
}

/** A point of the arc that turns anticlockwise by `sweep` radians, at this part of its length. */
export function onArc(from: Point, to: Point, sweep: number, part: number): Point {
  if (part === 1) return to
  const reach = sweep === 0 ? part : Math.sin((part * sweep) / 2) / Math.sin(sweep / 2)
  const [cos, sin] = [Math.cos(((part - 1) * sweep) / 2), Math.sin(((part - 1) * sweep) / 2)]
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
  return [from[0] + reach * (cos * dx - sin * dy), from[1] + reach * (sin * dx + cos * dy)]
}

export function sweepThrough(from: Point, through: Point, to: Point): number {
  return 2 * signedTurnAt(from, through, to)
}

export function arcPoints(from: Point, to: Point, sweep: number): Point[] {
  const steps = Math.abs(sweep) < 1e-9 ? 1 : 2 * Math.max(128, Math.ceil(Math.abs(sweep) / FINE_TURN / 2))
  return Array.from({ length: steps + 1 }, (_, i) => onArc(from, to, sweep, i / steps))
}

/** Points of a smooth curve at these parameters, and between them until it turns by at most `turn` at each. */
export function sampled(curve: (t: number) => Point, parameters: number[], turn: number): Point[] {
  const points = [curve(parameters[0])]
  function divide(from: number, to: number, end: Point, depth: number): void {
    const middle = curve((from + to) / 2)
    if (depth === 0 || turnAt(points[points.length - 1], middle, end) <= turn / 2) return void points.push(end)
    divide(from, (from + to) / 2, middle, depth - 1)
    divide((from + to) / 2, to, end, depth - 1)
  }
  parameters.slice(1).forEach((to, i) => divide(parameters[i], to, curve(to), 5))
  return points
}

/** Closer together at the ends, where a curve such as a round nose may stand upright. */
export function graphPlaces(from: number, to: number): number[] {
  return Array.from({ length: CURVE_POINTS + 1 }, (_, i) =>
    i === CURVE_POINTS ? to : from + (to - from) * Math.sin((Math.PI * i) / CURVE_POINTS / 2) ** 2,
  )
}

/** The graph of a continuous function. */
export function graphPath(height: (x: number) => number, from: number, to: number): Path {
  const curve = (x: number): Point => [x, height(x)]
  const places = graphPlaces(from, to)
  const points = places.map(curve)
  const turns = turnsOf(points).map(Math.abs)
  const slope = (i: number): number => (points[i + 1][1] - points[i][1]) / (places[i + 1] - places[i])
  const pieces = [[from]]
  for (let i = 1; i < places.length; i++) {
    const [piece, turn] = [pieces[pieces.length - 1], turns[i] + turns[i + 1]]
    const isInside = i > 2 && i < places.length - 4
    if (isInside && turn > SLIGHT_TURN && turn > KINK_RATIO * Math.max(turns[i - 1], turns[i + 2])) {
      // The kink is on the step from this point, where the steps before and after it would meet.
      const part = (slope(i) - slope(i + 1)) / (slope(i - 1) - slope(i + 1))
      const kink = places[i] + Math.max(0, Math.min(1, part || 0)) * (places[i + 1] - places[i])
      piece.push(kink)
      pieces.push([kink])
      i++
    } else piece.push(places[i])
  }
  return pieces.map((piece) => sampled(curve, piece, 2 * FINE_TURN))
}

function turnsOf(points: Point[]): number[] {
  return points.map((point, i) =>
    points[i - 1] && points[i + 1] ? signedTurnAt(points[i - 1], point, points[i + 1]) : 0,
  )
}

/**
 * A curve through a table's points that keeps its corners and its straight runs. A spline would swing out beside those.
 * `bulge` is the furthest that it gets from the straight steps.
 */
export function tablePath(given: Point[], isSmooth: boolean): { path: Path; bulge: number } {
  const distinct = given.filter((point, i) => i === 0 || distance(point, given[i - 1]) > 0)
  if (!isSmooth) return { path: distinct.slice(1).map((point, i) => [distinct[i], point]), bulge: 0 }
  const points = withoutRoundingSteps(distinct)
  const turns = turnsOf(points)
  const lengths = points.slice(1).map((point, i) => distance(points[i], point))
  const gentle = turns.map((turn) => (Math.abs(turn) < TABLE_CORNER ? Math.abs(turn) : 0))
  const isCorner = turns.map(
    (turn, i) =>
      i === 0 ||
      i === lengths.length ||
      Math.abs(turn) >= TABLE_CORNER ||
      Math.abs(turn) > Math.max(SLIGHT_TURN, KINK_RATIO * Math.max(gentle[i - 1], gentle[i + 1])),
  )
  const isStraight = lengths.map((length, i) =>
    [i, i + 1].some((end) => !isCorner[end] && (gentle[end] < 1e-9 || length > LONG_STEP * lengths[2 * end - i - 1])),
  )
  /** The angle between a step and the curve at one of its ends. The two steps there share the turn as on a circle. */
  function angleAt(step: number, end: number): number | undefined {
    if (isStraight[step]) return 0
    if (isCorner[end]) return undefined
    const other = 2 * end - step - 1
    return isStraight[other] ? turns[end] : (turns[end] * lengths[step]) / (lengths[step] + lengths[other])
  }

  const path: Path = []
  let bulge = 0
  lengths.forEach((_, i) => {
    const [from, to, first, last] = [points[i], points[i + 1], angleAt(i, i), angleAt(i, i + 1)]
    if (isCorner[i]) path.push([from])
    const steps = Math.ceil(CURVE_POINTS / lengths.length)
    for (const point of bentStep(from, to, first ?? last ?? 0, last ?? first ?? 0, steps)) {
      path[path.length - 1].push(point)
      bulge = Math.max(bulge, distanceToEdge(point, from, to))
    }
  })
  return { path, bulge }
}

/** A cubic that leaves and meets the straight step at these angles, without its first point. Equal angles give an arc. */
function bentStep(from: Point, to: Point, first: number, last: number, steps: number): Point[] {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
  const reach = 1 / (3 * Math.cos((first + last) / 4) ** 2)
  return Array.from({ length: steps }, (_, i): Point => {
    if (i === steps - 1) return to
    const t = (i + 1) / steps
    const [near, far] = [3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t)]
    const along = near * reach * Math.cos(first) + far * (1 - reach * Math.cos(last)) + t ** 3
    const left = -reach * (near * Math.sin(first) + far * Math.sin(last))
    return [from[0] + along * dx - left * dy, from[1] + along * dy + left * dx]
  })
}

/** A long table with few decimals is a staircase, which would pass for tight bends. Points that add only that are left out. */
function withoutRoundingSteps(points: Point[]): Point[] {
  const length = lengthOf(points)
  const isMultiple = (unit: number): boolean =>
    points.every(([, y]) => Math.abs(y / unit - Math.round(y / unit)) < 1e-6)
  const rounding = [3, 4, 5, 6].map((digits) => 10 ** (Math.floor(Math.log10(length)) - digits + 1)).find(isMultiple)
  if (points.length < 50 || rounding === undefined || rounding > length / 500) return points
  const kept = [0]
  for (let i = 1; i < points.length - 1; i++) {
    const last = kept[kept.length - 1]
    const isNeeded =
      distance(points[last], points[i + 1]) > 2 * Math.sqrt(rounding * length) ||
      points.slice(last + 1, i + 1).some((point) => distanceToEdge(point, points[last], points[i + 1]) > rounding)
    if (isNeeded) kept.push(i)
  }
  return [...kept, points.length - 1].map((i) => points[i])
}
