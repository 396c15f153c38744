import { GIVEN, RESERVOIR, WALL } from '../boundary-kinds'
import { type Primitive, primitive, soundSpeed } from '../gas'
import { normalVelocity } from '../riemann/flux'
import type { Cell } from './cell'

/** The state beyond a point of a boundary face. `given` is the point's part of `BoundaryValues.states`. */
export function ghostState(
  kind: number,
  given: Float64Array,
  cell: Cell,
  inner: Primitive,
  normalX: number,
  normalY: number,
): Primitive {
  const [density, velocityX, velocityY, pressure] = given
  if (kind === GIVEN) return { density, velocityX, velocityY, pressure }
  if (kind === RESERVOIR) {
    // The reservoir's gas, expanded isentropically to the speed at which it enters, up to that of sound.
    const { gamma } = cell.gas
    const sound = soundSpeed(cell.gas, density, pressure)
    const speed = Math.max(0, Math.min(sound * Math.sqrt(2 / (gamma + 1)), -normalVelocity(inner, normalX, normalY)))
    const cooling = 1 - ((gamma - 1) / 2) * (speed / sound) ** 2
    const thinning = cooling ** (1 / (gamma - 1))
    return primitive(density * thinning, -speed * normalX, -speed * normalY, pressure * thinning * cooling)
  }
  const ghost = { ...inner }
  if (kind === WALL) {
    const twice = 2 * normalVelocity(inner, normalX, normalY)
    ghost.velocityX -= twice * normalX
    ghost.velocityY -= twice * normalY
    return ghost
  }
  // An outflow's pressure cannot be felt against a supersonic stream.
  cell.mean(ghost)
  const subsonic = normalVelocity(ghost, normalX, normalY) < soundSpeed(cell.gas, ghost.density, ghost.pressure)
  if (pressure > 0 && subsonic) ghost.pressure = pressure
  return ghost
}
