// Finds, in the user's own table, what belongs on a chart.
import { headingOf } from '../base/read-quantity'
import { unitNamed } from '../base/typed-number'
import { toSI } from '../base/units'
import type { FieldName, Reference } from '../case/view'

type Quantity = FieldName | 'cp'

/** Headings, less their units, spaces and punctuation. */
const HEADINGS: Partial<Record<Quantity, RegExp>> = {
  density: /^(density|rho|ρ)$/,
  pressure: /^((static)?pressure|p)$/,
  speed: /^(speed|velocitymagnitude|umag)$/,
  velocity_x: /^(velocity[x0]?|xvelocity|u[x0]?|vx)$/,
  velocity_y: /^(velocity[y1]|yvelocity|v|u[y1]|vy)$/,
  mach: /^(mach(number)?|ma?)$/,
  temperature: /^((static)?temperature|temp|t)$/,
  total_pressure: /^((total|stagnation)pressure|pressurestagnation|p0)$/,
  total_temperature: /^((total|stagnation)temperature|temperaturestagnation|t0)$/,
  internal_energy: /^((internal)?energy|e)$/,
  entropy: /^(entropy|s)$/,
  vorticity: /^(vorticity|omega|ω)$/,
  cp: /^(cp|pressurecoefficient|coefpressure|csubpsub)$/,
}
const AXIS = /^(x|y|xc|r|radius|distance|position|arclength|curvelength|time|steps?)$/
/** Columns of solvers' tables that are neither an axis nor a quantity. */
const BOOKKEEPING = /^(z|size|piece|line|point|pointid|nodenumber|cellnumber)$/

function bare(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]/g, '')
    .replace(/[^\p{L}\d]/gu, '')
    .replace(/^coordinate([xyz])$|^([xyz])coordinate$/, '$1$2')
    .replace(/^points([012])$/, (_, axis: string) => 'xyz'[Number(axis)])
}

export function isHeadingOf(quantity: Quantity, heading: string): boolean {
  return HEADINGS[quantity]?.test(bare(heading)) ?? false
}

export interface ReferenceData {
  /** What the data are given against. Fluent's `position` is a coordinate, and does not say which. */
  along: 'time' | 'x' | 'y' | 'position' | 'distance'
  columns: { label: string; x: number[]; y: number[] }[]
}

/** For a case in SI: the columns whose headings give a unit, such as "p (bar)", in SI too. */
export function referenceInSI(reference: Reference): Reference {
  const columns = reference.columns.map(({ name, values }) => {
    const { symbol } = headingOf(name)
    const unit = symbol === undefined ? undefined : unitNamed(symbol)?.unit
    return { name, values: unit ? values.map((value) => (value === null ? null : toSI(value, unit))) : values }
  })
  return { ...reference, columns }
}

/** The columns that are headed as this quantity. If no heading names any, all of them are taken to be it. */
export function referenceFor(
  { name, columns, series }: Reference,
  quantity: Quantity,
  takesUnnamed = true,
): ReferenceData {
  const isAxis = (column: Reference['columns'][number]): boolean => AXIS.test(bare(column.name))
  // Anywhere but in the first column, a T is a temperature.
  const first = bare(columns[0].name) === 't' ? columns[0] : (columns.find(isAxis) ?? columns[0])
  const rest = columns.filter((column) => column !== first)
  const heading = bare(first.name)
  const along = /^(t|time|steps?)$/.test(heading)
    ? 'time'
    : /^xc?$/.test(heading)
      ? 'x'
      : heading === 'y' || heading === 'position'
        ? heading
        : 'distance'
  const data = rest.filter((column) => !isAxis(column) && !BOOKKEEPING.test(bare(column.name)))
  const isNamed = data.some((column) => Object.values(HEADINGS).some((known) => known?.test(bare(column.name))))
  const chosen = isNamed
    ? data.filter((column) => isHeadingOf(quantity, column.name))
    : takesUnnamed
      ? data.length > 0
        ? data
        : rest
      : []
  let end = 0
  const curves = (series ?? [{ name: '', rows: first.values.length }]).flatMap((part) => {
    const start = end
    end += part.rows
    const numbers = ({ values }: Reference['columns'][number]): number[] =>
      values.slice(start, end).map((value) => value ?? NaN)
    return chosen.map((column) => {
      const details = [part.name, chosen.length > 1 ? column.name : ''].filter(Boolean).join(', ')
      return { label: details ? `${name}: ${details}` : name, x: numbers(first), y: numbers(column) }
    })
  })
  return { along, columns: curves }
}
