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
import { type Unit, Units } from '../base/units'
import type { MapName, ViewSpec } from '../case/view'

export const COLOUR_MAPS: Record<MapName, { label: string; at: (t: number) => string }> = {
  viridis: { label: 'Viridis', at: interpolateViridis },
  inferno: { label: 'Inferno', at: interpolateInferno },
  cividis: { label: 'Cividis', at: interpolateCividis },
  turbo: { label: 'Turbo', at: interpolateTurbo },
  'blue-red': { label: 'Blue to red', at: (t: number) => interpolateRdBu(1 - t) },
  grey: { label: 'Grey', at: (t: number) => interpolateGreys(1 - t) },
}

/** Red, green, blue and alpha of 256 even steps. */
export function colourTable(name: MapName): Uint8Array {
  const colours = Array.from({ length: 256 }, (_, i) => rgb(COLOUR_MAPS[name].at(i / 255)))
  return Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255]))
}

export interface Colours {
  label: string
  map: MapName
  range: Range
  log: boolean
  unit: Unit
}

/** How far a logarithmic scale reaches below its top, if the values go down to zero or below. */
const LOG_DEPTH = 1e-4

/** Under what name the view locks the range of its field. */
export function rangeKey({ field = 'density' }: ViewSpec, isDifference = false): string {
  return isDifference ? `${field}_difference` : field
}

/** A field that does go both ways gets a diverging map with zero in its middle; any other a perceptually uniform one. */
export function colouring(
  field: Field,
  extent: Range,
  view: ViewSpec,
  isDifference = false,
  units = Units.NONE,
): Colours {
  const locked = view.ranges?.[rangeKey(view, isDifference)]
  const [low, high] = locked ?? ((!isDifference && field.range) || extent)
  const log = view.log === true && high > 0 && !isDifference
  const diverges = !log && (isDifference || (field.signed === true && low < 0 && high > 0))
  const reach = Math.max(-low, high)
  const unit = units.across(field.quantity, [low, high])
  return {
    label: isDifference ? `Difference: ${field.label}` : field.label,
    map: view.map ?? (diverges ? 'blue-red' : (field.map ?? 'viridis')),
    range: log && low <= 0 ? [LOG_DEPTH * high, high] : diverges && !locked ? [-reach, reach] : [low, high],
    log,
    unit: isDifference ? { ...unit, offset: 0 } : unit,
  }
}

/** From a value to its RGBA as one word. What has no value is clear. */
export function painterOf({ map, range: [low, high], log }: Colours): (value: number) => number {
  const table = new Uint32Array(colourTable(map).buffer)
  const width = log ? Math.log(high / low) : high - low
  return (value) => {
    const place = (log ? Math.log(Math.max(value, low) / low) : value - low) / width
    return Number.isNaN(place) ? 0 : table[Math.round(255 * Math.max(0, Math.min(1, place)))]
  }
}
