/** An ideal gas. */
export interface Gas {
  gamma: number
  gasConstant: number
}

/** The gas at one point. In 1D `velocityY` is 0. */
export interface Primitive {
  density: number
  velocityX: number
  velocityY: number
  pressure: number
}

export function primitive(density = NaN, velocityX = NaN, velocityY = NaN, pressure = NaN): Primitive {
  return { density, velocityX, velocityY, pressure }
}

/** `energy` is the internal energy per volume, as everywhere in the solver. */
export function pressureOf(gas: Gas, energy: number): number {
  return (gas.gamma - 1) * energy
}

export function energyOf(gas: Gas, pressure: number): number {
  return pressure / (gas.gamma - 1)
}

export function soundSpeed(gas: Gas, density: number, pressure: number): number {
  return Math.sqrt((gas.gamma * pressure) / density)
}

export function speedSquared(state: Primitive): number {
  return state.velocityX * state.velocityX + state.velocityY * state.velocityY
}

export function speedOf(state: Primitive): number {
  return Math.sqrt(speedSquared(state))
}

export function totalEnergy(gas: Gas, state: Primitive): number {
  return energyOf(gas, state.pressure) + 0.5 * state.density * speedSquared(state)
}

export function machNumber(gas: Gas, state: Primitive): number {
  return speedOf(state) / soundSpeed(gas, state.density, state.pressure)
}

export function temperatureOf(gas: Gas, { density, pressure }: Primitive): number {
  return pressure / (density * gas.gasConstant)
}

/** T₀ / T: how much the gas would warm if it were brought to rest. */
function stagnationRatio(gas: Gas, state: Primitive): number {
  return 1 + ((gas.gamma - 1) / 2) * machNumber(gas, state) ** 2
}

export function totalTemperature(gas: Gas, state: Primitive): number {
  return temperatureOf(gas, state) * stagnationRatio(gas, state)
}

export function totalPressure(gas: Gas, state: Primitive): number {
  return state.pressure * stagnationRatio(gas, state) ** (gas.gamma / (gas.gamma - 1))
}

/** |u| + c */
export function fastestWave(gas: Gas, state: Primitive): number {
  return speedOf(state) + soundSpeed(gas, state.density, state.pressure)
}

/** False for NaN and infinity as well. */
export function isPositive(value: number): boolean {
  return value > 0 && value < Infinity
}
