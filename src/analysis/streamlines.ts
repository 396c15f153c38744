// Arrows and streamlines, as loose segments of four coordinates each. They are spread over what is in view.
import { locatorOf } from '../mesh/locate'
import type { Box } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { CellSampler } from '../solver/elements/sampler'
import { primitive, soundSpeed } from '../solver/gas'
import type { Solution } from './solution'

/** Slower than this part of the speed of sound, a gas has no direction worth drawing. */
const AT_REST = 1e-6
/** Steps for each spacing between streamlines, and the most that one line takes. */
const [STEPS_PER_SPACING, MOST_STEPS] = [6, 2000]

/** The velocity at a point, if there is gas there and it moves. */
function velocityOf({ space, gas, state }: Solution): (point: Point) => Point | undefined {
  const [locator, sampler, here] = [locatorOf(space.mesh), new CellSampler(space, gas), primitive()]
  return ([x, y]) => {
    const location = locator.locate(x, y)
    if (!location) return undefined
    sampler.load(state, location.cell)
    const { density, pressure, velocityX, velocityY } = sampler.atPlace(location.barycentric, here)
    return Math.hypot(velocityX, velocityY) > AT_REST * soundSpeed(gas, density, pressure)
      ? [velocityX, velocityY]
      : undefined
  }
}

/** A grid that stays where it is as the view pans. */
function gridIn({ min, max }: Box, spacing: number): Point[] {
  const [xs, ys] = [0, 1].map((axis) => {
    const first = Math.ceil(min[axis] / spacing - 0.5) + 0.5
    return Array.from(
      { length: Math.max(0, Math.floor(max[axis] / spacing - first) + 1) },
      (_, i) => (first + i) * spacing,
    )
  })
  return xs.flatMap((x) => ys.map((y): Point => [x, y]))
}

/** The two barbs of an arrow that points along `dx`, `dy` and has a head that long. */
function barbs([x, y]: Point, dx: number, dy: number): number[] {
  return [x - dx + 0.45 * dy, y - dy - 0.45 * dx, x, y, x, y, x - dx - 0.45 * dy, y - dy + 0.45 * dx]
}

/** Centred on a grid, with lengths in proportion to the speed. The fastest nearly spans the spacing. */
export function arrows(solution: Solution, box: Box, spacing: number): Float64Array {
  const velocityAt = velocityOf(solution)
  const found = gridIn(box, spacing).flatMap((point) => {
    const velocity = velocityAt(point)
    return velocity ? { point, velocity, speed: Math.hypot(...velocity) } : []
  })
  const fastest = found.reduce((most, { speed }) => Math.max(most, speed), 0)
  return Float64Array.from(
    found.flatMap(({ point: [x, y], velocity, speed }) => {
      if (speed < fastest / 20) return []
      const [dx, dy] = velocity.map((component) => (0.42 * spacing * component) / fastest)
      return [x - dx, y - dy, x + dx, y + dy, ...barbs([x + dx, y + dy], 0.55 * dx, 0.55 * dy)]
    }),
  )
}

/**
 * Lines along the velocity, about `spacing` apart. Each is followed both ways from its seed, by the midpoint rule, until
 * it leaves, comes near another, or closes (after Jobard and Lefer, 1997).
 */
export function streamlines(solution: Solution, box: Box, spacing: number): Point[][] {
  const velocityAt = velocityOf(solution)
  const step = spacing / STEPS_PER_SPACING
  /** The points of finished lines, in squares as wide as the spacing. */
  const squares = new Map<number, Point[]>()
  const squareOf = ([x, y]: Point): number =>
    Math.floor((x - box.min[0]) / spacing) + 4096 * Math.floor((y - box.min[1]) / spacing)
  const isNear = (point: Point, reach: number): boolean =>
    [-4097, -4096, -4095, -1, 0, 1, 4095, 4096, 4097].some((shift) =>
      squares.get(squareOf(point) + shift)?.some(([x, y]) => (x - point[0]) ** 2 + (y - point[1]) ** 2 < reach * reach),
    )
  const isInView = (point: Point): boolean =>
    point.every((value, axis) => value >= box.min[axis] - step && value <= box.max[axis] + step)
  const moved = ([x, y]: Point, [u, v]: Point, length: number): Point => {
    const scale = length / Math.hypot(u, v)
    return [x + scale * u, y + scale * v]
  }

  function follow(seed: Point, length: number): Point[] {
    const line: Point[] = []
    for (let point = seed, velocity = velocityAt(seed); velocity && line.length < MOST_STEPS;) {
      const halfway = velocityAt(moved(point, velocity, length / 2))
      // At a stagnation point the direction turns about.
      if (!halfway || halfway[0] * velocity[0] + halfway[1] * velocity[1] <= 0) break
      point = moved(point, halfway, length)
      velocity = velocityAt(point)
      if (!velocity || !isInView(point) || isNear(point, 0.4 * spacing)) break
      line.push(point)
      if (line.length > STEPS_PER_SPACING && Math.hypot(point[0] - seed[0], point[1] - seed[1]) < step)
        return [...line, seed]
    }
    return line
  }

  const lines: Point[][] = []
  for (const seed of gridIn(box, spacing / 2)) {
    if (isNear(seed, 0.95 * spacing)) continue
    const ahead = follow(seed, step)
    const line = [...(ahead.at(-1) === seed ? [] : follow(seed, -step).reverse()), seed, ...ahead]
    if (line.length < 2 * STEPS_PER_SPACING) continue
    lines.push(line)
    for (const point of line) squares.set(squareOf(point), [...(squares.get(squareOf(point)) ?? []), point])
  }
  return lines
}

/** The lines as segments, each with an arrowhead halfway along. */
export function withArrowheads(lines: Point[][]): Float64Array {
  return Float64Array.from(
    lines.flatMap((line) => {
      const [before, middle] = line.slice((line.length >> 1) - 1)
      return [
        ...line.slice(1).flatMap((point, i) => [...line[i], ...point]),
        ...barbs(middle, 1.3 * (middle[0] - before[0]), 1.3 * (middle[1] - before[1])),
      ]
    }),
  )
}
