// The ways in which an Abaqus file moves its nodes from where it lists them.

export type Vector = [number, number, number]
export type Placement = (point: Vector) => Vector

export const IN_PLACE: Placement = (point) => point

const RADIANS = Math.PI / 180

const vector = (component: (k: number) => number): Vector => [component(0), component(1), component(2)]
const part = (line: number[], first: number): Vector => vector((k) => line[first + k] ?? 0)
const difference = (a: Vector, b: Vector): Vector => vector((k) => a[k] - b[k])
const cross = (a: Vector, b: Vector): Vector =>
  vector((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
const unit = (a: Vector): Vector => vector((k) => a[k] / Math.hypot(...a))

/** An instance's lines: a translation, and then two points of an axis and an angle, by Rodrigues' formula. */
export function instancePlacement([shift = [], turn = []]: number[][]): Placement {
  const [origin, angle] = [part(turn, 0), (turn[6] ?? 0) * RADIANS]
  const axis = unit(difference(part(turn, 3), origin))
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return (point) => {
    const moved = vector((k) => point[k] + (shift[k] ?? 0))
    if (turn.length < 7) return moved
    const arm = difference(moved, origin)
    const [along, across] = [axis.reduce((sum, component, k) => sum + component * arm[k], 0), cross(axis, arm)]
    return vector((k) => origin[k] + arm[k] * cos + across[k] * sin + axis[k] * along * (1 - cos))
  }
}

/** The lines of a *System: its origin, perhaps a point on its x axis, and perhaps one in its x–y plane. */
export function localSystem([first = [], second]: number[][]): Placement {
  const origin = part(first, 0)
  const towards = first.length > 3 ? difference(part(first, 3), origin) : ([1, 0, 0] as Vector)
  // Without the third point, z keeps its direction.
  const x = unit(second ? towards : [towards[0], towards[1], 0])
  const z: Vector = second ? unit(cross(x, difference(part(second, 0), origin))) : [0, 0, 1]
  const y = cross(z, x)
  return ([a, b, c]) => vector((k) => origin[k] + a * x[k] + b * y[k] + c * z[k])
}

/** By the `system` of a *Node: rectangular, cylindrical or spherical. */
export const COORDINATES = new Map<string, Placement>([
  ['r', IN_PLACE],
  ['c', ([r, theta, z]) => [r * Math.cos(theta * RADIANS), r * Math.sin(theta * RADIANS), z]],
  [
    's',
    ([r, theta, phi]) => [
      r * Math.cos(phi * RADIANS) * Math.cos(theta * RADIANS),
      r * Math.cos(phi * RADIANS) * Math.sin(theta * RADIANS),
      r * Math.sin(phi * RADIANS),
    ],
  ],
])
