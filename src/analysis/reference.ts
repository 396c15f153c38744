// Finds, in the user's own table, what belongs on a chart.
import type { FieldName, Reference } from '../case/view'

type Quantity = FieldName | 'cp'

/** Headings, less their units, spaces and punctuation. */
const HEADINGS: Partial<Record<Quantity, RegExp>> = {
  density: /^(density|rho|ρ)$/,
  pressure: /^((static)?pressure|p)$/,
  speed: /^(speed|velocitymagnitude|umag)$/,
  velocity_x: /^(velocityx?|xvelocity|ux?|vx)$/,
  velocity_y: /^(velocityy|yvelocity|v|uy|vy)$/,
  mach: /^(mach(number)?|ma?)$/,
  temperature: /^(temperature|temp|t)$/,
  internal_energy: /^((internal)?energy|e)$/,
  entropy: /^(entropy|s)$/,
  vorticity: /^(vorticity|omega|ω)$/,
  cp: /^(cp|pressurecoefficient)$/,
}
const ABSCISSA = /^(x|y|z|xc|r|radius|distance|time|steps?|size|piece)$/

function bare(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]/g, '')
    .replace(/[^\p{L}\d]/gu, '')
}

export interface ReferenceData {
  /** What the first column measures. */
  along: 'time' | 'x' | 'y' | 'distance'
  columns: { label: string; x: number[]; y: number[] }[]
}

/** The columns that are headed as this quantity. If no heading names any, all of them are taken to be it. */
export function referenceFor(
  { name, columns: [first, ...rest] }: Reference,
  quantity: Quantity,
  takesUnnamed = true,
): ReferenceData {
  const heading = bare(first.name)
  const along = /^(t|time|steps?)$/.test(heading)
    ? 'time'
    : /^xc?$/.test(heading)
      ? 'x'
      : heading === 'y'
        ? 'y'
        : 'distance'
  const data = rest.filter((column) => !ABSCISSA.test(bare(column.name)))
  const isNamed = data.some((column) => Object.values(HEADINGS).some((known) => known.test(bare(column.name))))
  const chosen = isNamed
    ? data.filter((column) => HEADINGS[quantity]?.test(bare(column.name)))
    : takesUnnamed
      ? data.length > 0
        ? data
        : rest
      : []
  const numbers = (values: (number | null)[]): number[] => values.map((value) => value ?? NaN)
  return {
    along,
    columns: chosen.map((column) => ({
      label: chosen.length > 1 ? `${name}: ${column.name}` : name,
      x: numbers(first.values),
      y: numbers(column.values),
    })),
  }
}
