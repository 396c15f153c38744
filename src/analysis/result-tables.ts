// A run's results in words and rows, as the window and the report show them.
import { fromSI, labelled, NO_UNIT, type Quantity, shownValue, type Unit, Units } from '../base/units'
import { capitalized, formatNumber, listOf } from '../base/wording'
import type { Point } from '../mesh/mesher/shapes'
import { coefficientNames, type Force, type Reference } from './forces'
import type { Results } from './results'

export interface ResultTable {
  caption: string
  header: string[]
  rows: string[][]
}

/** Both coordinates to the same decimal place, so that a nose that misses the axis by a hair reads as on it. */
export function formatReferencePoint([x, y]: Point, length: number, units = Units.NONE): string {
  const unit = units.across('length', [x, y, length])
  const scale = fromSI(Math.min(length, Math.max(Math.abs(x), Math.abs(y))), unit) || 1
  const step = 10 ** (Math.floor(Math.log10(scale)) - 3)
  const rounded = [x, y].map((coordinate) => formatNumber(step * Math.round(fromSI(coordinate, unit) / step), 10))
  return `(${rounded.join(', ')}) ${unit.symbol}`.trimEnd()
}

export function describeReference({ length, point, area }: Reference, units = Units.NONE): string {
  if (area !== undefined) return `area ${units.format('area', area, 6)}`
  const centre = point ? `, moments about ${formatReferencePoint(point, length, units)}` : ''
  return `length ${units.format('length', length, 6)}${centre}`
}

/** A heading, and then its values. */
function column(title: string, values: number[], unit: Unit, digits?: number): string[] {
  return [labelled(title, unit), ...values.map((value) => formatNumber(shownValue(value, unit), digits))]
}

function tableOf(caption: string, columns: string[][]): ResultTable {
  const [header, ...rows] = columns[0].map((_, row) => columns.map((entries) => entries[row]))
  return { caption, header, rows }
}

function forceTable({ forces, body, reference, revolution }: Results, units: Units): ResultTable {
  const rows: [string, Force][] = Object.entries(forces)
  const hasCoefficients = rows.some(([, { lift }]) => lift !== undefined)
  // A body that is one whole wall has its row already.
  const isListed = rows.some(([, { x, y }]) => x === body?.x && y === body.y)
  if (body && hasCoefficients && !isListed) rows.unshift(['Body', body])
  const isTube = !revolution && units.per === 'm²'
  const axes = revolution || isTube ? (['x'] as const) : (['x', 'y'] as const)
  const coefficients = hasCoefficients ? coefficientNames(revolution) : []
  const valuesOf = (key: keyof Force): number[] => rows.map(([, force]) => force[key] ?? NaN)
  const unit = units.across('force', axes.flatMap(valuesOf))
  const kind = !revolution
    ? `Forces per unit ${isTube ? 'area' : 'depth'}`
    : revolution === 'axisymmetric'
      ? 'Forces on the whole body of revolution'
      : 'Outward forces on the walls'
  const ofBody = body && hasCoefficients && rows.length > 1 ? ` The body is made of ${listOf(body.walls)}.` : ''
  return tableOf(
    `${kind}${hasCoefficients ? `, and their coefficients: reference ${describeReference(reference, units)}` : ''}.${ofBody}`,
    [
      ['Wall', ...rows.map(([name]) => name)],
      ...axes.map((axis) => column(`Force ${axis}`, valuesOf(axis), unit)),
      ...coefficients.map((name) => column(capitalized(name), valuesOf(name), NO_UNIT)),
    ],
  )
}

function openingTable({ massFlow, averages }: Results, units: Units): ResultTable {
  const [names, means] = [Object.keys(averages), Object.values(averages)]
  const measured = (title: string, quantity: Quantity, values: number[]): string[] =>
    column(title, values, units.across(quantity, values), 5)
  return tableOf('The flow through the open boundaries. Averages are weighted by mass flow.', [
    ['Boundary', ...names],
    measured(
      'Mass out',
      'massFlow',
      names.map((name) => massFlow[name]),
    ),
    measured(
      'Total p',
      'pressure',
      means.map(({ totalPressure }) => totalPressure),
    ),
    measured(
      'Total T',
      'temperature',
      means.map(({ totalTemperature }) => totalTemperature),
    ),
    column(
      'Mach',
      means.map(({ mach }) => mach),
      NO_UNIT,
    ),
    ['Angle, °', ...means.map(({ angle }) => String(Number(angle.toFixed(2))))],
  ])
}

function thrustTable({ thrust, reference: { pressure = 0 }, revolution }: Results, units: Units): ResultTable {
  const caption = `The thrust of a jet that leaves along x, ${revolution ? 'for the whole body of revolution' : 'per unit depth and for the part that is meshed'}.`
  if (thrust === undefined) return { caption, header: [], rows: [] }
  return tableOf(caption, [
    ['', 'Nozzle'],
    column('Thrust', [thrust], units.of('force', thrust), 5),
    column('Ambient pressure', [pressure], units.of('pressure', pressure), 6),
  ])
}

export function resultTables(results: Results, units = Units.NONE): ResultTable[] {
  return [thrustTable, forceTable, openingTable]
    .map((table) => table(results, units))
    .filter(({ rows }) => rows.length > 0)
}
