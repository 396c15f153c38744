import { type Gas, gasIn, type Primitive, soundIn } from '../solver/gas'

/**
 * Changes a state to that behind a shock that has run through it, by the Rankine–Hugoniot relations. The shock's Mach
 * number is relative to the gas ahead, and its direction is in degrees from the x axis.
 */
export function passShock(gas: Gas, state: Primitive, mach: number, degrees: number): void {
  const [{ gamma }, square, radians] = [gasIn(gas, state), mach ** 2, (degrees * Math.PI) / 180]
  const push = ((2 * soundIn(gas, state)) / (gamma + 1)) * (mach - 1 / mach)
  state.density *= ((gamma + 1) * square) / ((gamma - 1) * square + 2)
  state.pressure *= 1 + ((2 * gamma) / (gamma + 1)) * (square - 1)
  state.velocityX += push * Math.cos(radians)
  // The sine of 180° is not quite 0.
  if (degrees % 180 !== 0) state.velocityY += push * Math.sin(radians)
}
