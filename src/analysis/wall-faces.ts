// Tells a wall's upper surface from its lower.
import { extentOf } from './sampling'
import type { WallPoint } from './wall'

export interface Face {
  points: WallPoint[]
  /** Upper and lower along x; along y, right and left. There is none where the wall has only one face. */
  side?: 'high' | 'low'
}

/** Two runs of wall face each other if they share this part of the shorter one's extent. */
const LEAST_OVERLAP = 0.5

/** A piece that turns back, as an airfoil's outline does, is cut at its nose and its tail. */
export function facesOf(wall: WallPoint[], axis: 'x' | 'y'): Face[] {
  const spanOf = (points: WallPoint[]): number[] => extentOf(points.map((point) => point[axis]))
  function heightOf(points: WallPoint[]): number {
    const steps = points.slice(1).map((point, i) => Math.abs(point[axis] - points[i][axis]))
    const area = steps.reduce((sum, step, i) => sum + step * points[i + 1][axis === 'x' ? 'y' : 'x'], 0)
    return area / steps.reduce((sum, step) => sum + step, 0)
  }
  function paired(one: WallPoint[], other: WallPoint[]): Face[] | undefined {
    const [[a, b], [c, d]] = [spanOf(one), spanOf(other)]
    const shorter = Math.min(b - a, d - c)
    if (shorter < Math.max(b - a, d - c) / 10 || Math.min(b, d) - Math.max(a, c) <= LEAST_OVERLAP * shorter)
      return undefined
    // The two faces of a thin wall are equally high. The gas is on the left, so the upper one runs forwards.
    const gap = heightOf(one) - heightOf(other)
    const runsForwards = one[one.length - 1][axis] > one[0][axis] === (axis === 'x')
    const isHigh = Math.abs(gap) > 1e-3 * shorter ? gap > 0 : runsForwards
    return [
      { points: isHigh ? one : other, side: 'high' },
      { points: isHigh ? other : one, side: 'low' },
    ]
  }
  function halves(points: WallPoint[]): Face[] {
    const [first, second] = spanOf(points)
      .map((end) => points.findIndex((point) => point[axis] === end))
      .sort((a, b) => a - b)
    const [head, tail] = [points.slice(0, first + 1), points.slice(second)]
    const [start, end] = [points[0], points[points.length - 1]]
    const isLoop =
      Math.hypot(end.x - start.x, end.y - start.y) <=
      2 * Math.max(start.distance, end.distance - (points.at(-2)?.distance ?? 0))
    // An open piece that doubles back at both ends has three faces, and stays whole.
    const rest = isLoop ? [...tail, ...head] : head.length === 1 ? tail : tail.length === 1 ? head : undefined
    return (rest && paired(points.slice(first, second + 1), rest)) ?? [{ points }]
  }

  const pieces = [...new Set(wall.map(({ piece }) => piece))].map((piece) =>
    wall.filter((point) => point.piece === piece),
  )
  const faces = pieces.flatMap(halves)
  const whole = faces.filter(({ side }) => side === undefined)
  const pair = whole.length === 2 && paired(whole[0].points, whole[1].points)
  return pair ? [...faces.filter(({ side }) => side !== undefined), ...pair] : faces
}
