import type { Discretization } from '../discretization'
import { meanOf } from '../elements/bernstein'
import type { State } from '../elements/space'
import { pressureOf, soundSpeed } from '../gas'

/** In these units a flow's numbers are near 1, so that single precision holds them and one norm suits all four equations. */
export interface Units {
  density: number
  speed: number
  length: number
}

export function unitsOf({ gas, geometry }: Discretization, state: State): Units {
  const [density, energy, length] = [state.density, state.energy, geometry.longestEdge].map((values) =>
    meanOf(values, 0, values.length),
  )
  return { density, speed: soundSpeed(gas, density, pressureOf(gas, energy)), length }
}

/** Of density, both momentum components and energy. */
export function conservedUnits({ density, speed }: Units): number[] {
  return [density, density * speed, density * speed, density * speed ** 2]
}
