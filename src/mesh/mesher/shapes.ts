// Every shape becomes a closed polyline, so finely cut where it is curved that the mesher can take it for the curve.

export type Point = [number, number]

/** A smooth stretch of a shape's outline, from one corner to the next, which belongs to one boundary. */
export interface Stretch {
  name: string
  /** The mesh's edge length along it, unless its curvature or a neighbour asks for less. */
  size: number
  /** Without the last point, which is the next stretch's first. */
  points: Point[]
}

export type Outline = Stretch[]

export const CURVE_POINTS = 2880

export function discOutline([x, y]: Point, radius: number, name: string, size: number): Outline {
  const points = Array.from({ length: CURVE_POINTS }, (_, i): Point => {
    // Exact on the axes, where a disc is most often cut or touched.
    const [cos, sin] = [Math.cos, Math.sin]
      .map((f) => f((2 * Math.PI * i) / CURVE_POINTS))
      .map((value) => (Math.abs(value) < 1e-15 ? 0 : value))
    return [x + radius * cos, y + radius * sin]
  })
  return [{ name, size, points }]
}

/** A NACA 4-digit section of unit chord, with the closed trailing edge, in Selig's order. */
export function nacaSection(digits: string): Point[] {
  const [camber, crest, thickness] = [Number(digits[0]) / 100, Number(digits[1]) / 10, Number(digits.slice(2)) / 100]
  const count = 400
  return Array.from({ length: count + 1 }, (_, i): Point => {
    const x = (1 + Math.cos((2 * Math.PI * i) / count)) / 2
    const half =
      x === 1
        ? 0
        : Math.sign(count / 2 - i) *
          5 *
          thickness *
          (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4)
    const reach = x < crest ? crest : 1 - crest
    const slope = Math.atan((2 * camber * (crest - x)) / reach ** 2)
    return [x - half * Math.sin(slope), camber * (1 - ((x - crest) / reach) ** 2) + half * Math.cos(slope)]
  })
}

export interface Placement {
  /** Of the leading edge. */
  at: Point
  chord: number
  /** Nose up, in degrees. */
  angle: number
}

/** A gap at the trailing edge of less than this part of the chord is closed: it would only ruin the time step. */
const SHARP_GAP = 1e-4

/** A smooth curve through a section's points, scaled to the chord and turned about the leading edge. */
export function airfoilOutline(section: Point[], { at, chord, angle }: Placement, name: string, size: number): Outline {
  const nose = section.reduce((least, [x]) => Math.min(least, x), Infinity)
  const length = section.reduce((most, [x]) => Math.max(most, x), -Infinity) - nose
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)].map(
    (value) => (value * chord) / length,
  )
  const points = section
    .filter((point, i) => i === 0 || distance(point, section[i - 1]) > 1e-9 * length)
    .map(([x, y]): Point => [at[0] + cos * (x - nose) + sin * y, at[1] - sin * (x - nose) + cos * y])
  const last = points[points.length - 1]
  const isSharp = distance(points[0], last) < SHARP_GAP * chord
  if (isSharp) points[points.length - 1] = points[0]

  // A wedge or a flat-sided section has corners of its own, which must not be rounded off.
  const corners = points.flatMap((_, i) => (i === 0 || i === points.length - 1 || isKink(points, i) ? [i] : []))
  const stretches = corners.slice(1).map((end, k) => ({
    name,
    size,
    points: spline(points.slice(corners[k], end + 1), Math.ceil(CURVE_POINTS / points.length)),
  }))
  return isSharp ? stretches : [...stretches, { name, size, points: [last] }]
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1])
}

export function between(a: Point, b: Point, part: number): Point {
  return [a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])]
}

/** Positive if the ring runs counter-clockwise. */
export function areaOf(ring: Point[]): number {
  const [x0, y0] = ring[0]
  return (
    ring.reduce(
      (sum, [x, y], i) =>
        sum + ((x - x0) * (ring[(i + 1) % ring.length][1] - y0) - (ring[(i + 1) % ring.length][0] - x0) * (y - y0)),
      0,
    ) / 2
  )
}

/** The angle by which a path turns at `b`, in radians, anticlockwise. */
export function signedTurnAt(a: Point, b: Point, c: Point): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]]
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy)
}

/** The same, whichever way. */
export function turnAt(a: Point, b: Point, c: Point): number {
  return Math.abs(signedTurnAt(a, b, c))
}

/** A turn that is far sharper than those on either side of it. A coarsely given round nose is not one. */
function isKink(points: Point[], i: number): boolean {
  const turn = (k: number): number =>
    points[k - 1] && points[k + 1] ? turnAt(points[k - 1], points[k], points[k + 1]) : 0
  return turn(i) > 0.05 && turn(i) > 12 * Math.max(turn(i - 1), turn(i + 1))
}

/**
 * The cubic spline through the points, by chord length, at `steps` places between each two. Without the last. An end is
 * free unless its direction is given.
 */
export function spline(points: Point[], steps: number, start?: Point, end?: Point): Point[] {
  const lengths = points.slice(1).map((point, i) => distance(points[i], point))
  const [xs, ys] = [0, 1].map((axis) => {
    // The second derivatives solve a tridiagonal system.
    const slopes = lengths.map((length, i) => (points[i + 1][axis] - points[i][axis]) / length)
    const [upper, bends] = [points.map(() => 0), points.map(() => 0)]
    const last = lengths.length - 1
    if (start) [upper[0], bends[0]] = [0.5, (3 * (slopes[0] - start[axis])) / lengths[0]]
    for (let i = 1; i < lengths.length; i++) {
      const pivot = 2 * (lengths[i - 1] + lengths[i]) - lengths[i - 1] * upper[i - 1]
      upper[i] = lengths[i] / pivot
      bends[i] = (6 * (slopes[i] - slopes[i - 1]) - lengths[i - 1] * bends[i - 1]) / pivot
    }
    if (end) bends[last + 1] = ((6 * (end[axis] - slopes[last])) / lengths[last] - bends[last]) / (2 - upper[last])
    for (let i = last; i >= 0; i--) bends[i] -= upper[i] * bends[i + 1]
    return lengths.flatMap((length, i) =>
      Array.from({ length: steps }, (_, step) => {
        const [ahead, behind] = [step / steps, 1 - step / steps]
        return (
          behind * points[i][axis] +
          ahead * points[i + 1][axis] +
          (length ** 2 / 6) * ((behind ** 3 - behind) * bends[i] + (ahead ** 3 - ahead) * bends[i + 1])
        )
      }),
    )
  })
  return xs.map((x, i) => [x, ys[i]])
}

/** Where the nearest point of an edge lies, from 0 at its start to 1 at its end. */
export function partAlongEdge([x, y]: Point, from: Point, to: Point): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
  return Math.max(0, Math.min(1, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0))
}

export function distanceToEdge(point: Point, from: Point, to: Point): number {
  const along = partAlongEdge(point, from, to)
  return Math.hypot(point[0] - from[0] - along * (to[0] - from[0]), point[1] - from[1] - along * (to[1] - from[1]))
}
