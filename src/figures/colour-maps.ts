import { rgb } from 'd3-color'
import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic'
import type { Field, Range } from '../analysis/fields'

const maps = {
  viridis: { label: 'Viridis', at: interpolateViridis },
  inferno: { label: 'Inferno', at: interpolateInferno },
  cividis: { label: 'Cividis', at: interpolateCividis },
  turbo: { label: 'Turbo', at: interpolateTurbo },
  'blue-red': { label: 'Blue to red', at: (t: number) => interpolateRdBu(1 - t) },
  grey: { label: 'Grey', at: (t: number) => interpolateGreys(1 - t) },
}

export type ColourMapName = keyof typeof maps
export const COLOUR_MAPS: Record<ColourMapName, { label: string; at: (t: number) => string }> = maps

/** Red, green, blue and alpha of 256 even steps. */
export function colourTable(name: ColourMapName): Uint8Array {
  const colours = Array.from({ length: 256 }, (_, i) => rgb(COLOUR_MAPS[name].at(i / 255)))
  return Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255]))
}

/** A field that does go both ways gets a diverging map with zero in its middle; any other a perceptually uniform one. */
export function defaultColouring(field: Field, [low, high]: Range): { map: ColourMapName; range: Range } {
  const reach = Math.max(-low, high)
  return field.signed && low < 0 && high > 0
    ? { map: 'blue-red', range: [-reach, reach] }
    : { map: 'viridis', range: [low, high] }
}
