import { SENSOR_GAIN } from './constants'

/**
 * λ, from 0 in smooth flow to 1 at a shock. `compression` is the fall in velocity across a cell, in sound speeds, and
 * `pressureJump` the largest |p_L − p_R| / (p_L + p_R) on its sides.
 */
export function shockSensor(compression: number, pressureJump: number, dimension: number): number {
  const raw = Math.min(1, (Math.max(0, compression) + pressureJump) / dimension)
  return raw * Math.min(1, SENSOR_GAIN * raw)
}

/** λ₁, from λ. */
export function rawSensor(sensor: number): number {
  return Math.max(sensor, Math.sqrt(sensor / SENSOR_GAIN))
}
