// A state of plain numbers, from either way of writing it to the other.
import { attempt } from '../base/errors'
import { type Gas, type Primitive, primitive, soundIn, temperatureOf } from '../solver/gas'
import type { BoundaryState, Case, StateSpec } from './schema'
import { Scope } from './scope'
import { readState } from './states'

/** Nothing, if the state has a formula or a fault. */
export function numericState(state: BoundaryState, { units, gas, gases, initial }: Case): Primitive | undefined {
  const isNumeric = ({ gas, shock, velocity = [], ...rest }: BoundaryState): boolean =>
    [rest.density, rest.temperature, rest.pressure, rest.altitude, rest.mach, rest.angle, ...velocity]
      .concat(Object.values({ ...shock, ...(typeof gas === 'object' && gas) }))
      .every((value) => value === undefined || typeof value === 'number')
  if (!isNumeric(state) || (state.shock && !isNumeric(initial[0]))) return undefined
  const values = primitive()
  const dimension = (state.shock ? initial[0] : state).velocity?.length || 2
  const { fault } = attempt(() =>
    readState(new Scope({ units, gas, gases, initial }, dimension), [], state).read(values),
  )
  return !fault && Number.isFinite(values.density + values.velocityX + values.velocityY + values.pressure)
    ? values
    : undefined
}

/** Enough digits to change nothing that matters, and few enough to hide the rounding. */
const tidy = (value: number): number => Number(value.toPrecision(12))

export function asVelocity({ density, velocityX, velocityY, pressure }: Primitive, dimension: number): StateSpec {
  const speed = Math.hypot(velocityX, velocityY)
  const velocity = [velocityX, velocityY]
    .slice(0, dimension)
    .map((component) => (Math.abs(component) < 1e-11 * speed ? 0 : Number(component.toPrecision(10))))
  return { density: tidy(density), velocity, pressure }
}

export function asStream(state: Primitive, gas: Gas, dimension: number): StateSpec {
  const { velocityX, velocityY, pressure } = state
  const mach = tidy((dimension === 1 ? velocityX : Math.hypot(velocityX, velocityY)) / soundIn(gas, state))
  const angle = dimension === 1 ? undefined : tidy((Math.atan2(velocityY, velocityX) * 180) / Math.PI)
  return { mach, angle, pressure, temperature: tidy(temperatureOf(gas, state)) }
}
