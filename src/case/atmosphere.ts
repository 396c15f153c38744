// The International Standard Atmosphere, ISO 2533, by geopotential altitude.
export const AIR_CONSTANT = 287.05287
export const SEA_LEVEL = { pressure: 101_325, temperature: 288.15 }
export const ALTITUDES = { lowest: -2000, highest: 80_000 }

const GRAVITY = 9.80665

/** Where each layer ends, in metres, and how its temperature rises, in kelvins per metre. */
const LAYERS = [
  [11_000, -0.0065],
  [20_000, 0],
  [32_000, 0.001],
  [47_000, 0.0028],
  [51_000, 0],
  [71_000, -0.0028],
  [ALTITUDES.highest, -0.002],
]

export function atmosphereAt(altitude: number): typeof SEA_LEVEL {
  let [{ pressure, temperature }, base] = [SEA_LEVEL, 0]
  for (const [top, lapse] of LAYERS) {
    const rise = Math.min(altitude, top) - base
    const above = temperature + lapse * rise
    pressure *=
      lapse === 0
        ? Math.exp((-GRAVITY * rise) / (AIR_CONSTANT * temperature))
        : (above / temperature) ** (-GRAVITY / (AIR_CONSTANT * lapse))
    temperature = above
    if (altitude <= (base = top)) break
  }
  return { pressure, temperature }
}
