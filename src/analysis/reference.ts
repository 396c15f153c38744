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
const AXIS = /^(x|y|xc|r|radius|distance|time|steps?)$/
/** Columns of Staggerflow's own tables that are neither an axis nor a quantity. */
const BOOKKEEPING = /^(z|size|piece|line|point)$/

function bare(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]/g, '')
    .replace(/[^\p{L}\d]/gu, '')
}

export interface ReferenceData {
  /** What the data are given against. */
  along: 'time' | 'x' | 'y' | 'distance'
  columns: { label: string; x: number[]; y: number[] }[]
}

/** The columns that are headed as this quantity. If no heading names any, all of them are taken to be it. */
export function referenceFor({ name, columns }: Reference, quantity: Quantity, takesUnnamed = true): ReferenceData {
  const isAxis = (column: Reference['columns'][number]): boolean => AXIS.test(bare(column.name))
  // Anywhere but in the first column, a T is a temperature.
  const first = bare(columns[0].name) === 't' ? columns[0] : (columns.find(isAxis) ?? columns[0])
  const rest = columns.filter((column) => column !== first)
  const heading = bare(first.name)
  const along = /^(t|time|steps?)$/.test(heading)
    ? 'time'
    : /^xc?$/.test(heading)
      ? 'x'
      : heading === 'y'
        ? 'y'
        : 'distance'
  const data = rest.filter((column) => !isAxis(column) && !BOOKKEEPING.test(bare(column.name)))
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
