// A run's results in words and rows, as the window and the report show them.
import { formatNumber, listOf } from '../base/wording'
import type { Point } from '../mesh/mesher/shapes'
import { COEFFICIENT_NAMES, type Force, type Reference } from './forces'
import type { Results } from './results'

export interface ResultTable {
  caption: string
  header: string[]
  rows: string[][]
}

/** Both coordinates to the same decimal place, so that a nose that misses the axis by a hair reads as on it. */
export function formatReferencePoint([x, y]: Point, length: number): string {
  const scale = Math.min(length, Math.max(Math.abs(x), Math.abs(y))) || 1
  const step = 10 ** (Math.floor(Math.log10(scale)) - 3)
  return `(${[x, y].map((coordinate) => formatNumber(step * Math.round(coordinate / step), 10)).join(', ')})`
}

export function describeReference({ length, point }: Reference): string {
  return `length ${formatNumber(length, 6)}${point ? `, moments about ${formatReferencePoint(point, length)}` : ''}`
}

function forceTable({ forces, body, reference }: Results): ResultTable {
  const rows: [string, Force][] = Object.entries(forces)
  const hasCoefficients = rows.some(([, { lift }]) => lift !== undefined)
  // A body that is one whole wall has its row already.
  const isListed = rows.some(([, { x, y }]) => x === body?.x && y === body.y)
  if (body && hasCoefficients && !isListed) rows.unshift(['Body', body])
  const keys = ['x', 'y', ...(hasCoefficients ? COEFFICIENT_NAMES : [])] as const
  const ofBody = body && hasCoefficients && rows.length > 1 ? ` The body is made of ${listOf(body.walls)}.` : ''
  return {
    caption: `Forces per unit depth${hasCoefficients ? `, and their coefficients: reference ${describeReference(reference)}` : ''}.${ofBody}`,
    header: ['Wall', 'Force x', 'Force y', ...(hasCoefficients ? ['Lift', 'Drag', 'Moment'] : [])],
    rows: rows.map(([name, force]) => [name, ...keys.map((key) => formatNumber(force[key] ?? NaN))]),
  }
}

function openingTable({ massFlow, averages }: Results): ResultTable {
  return {
    caption: 'The flow through the open boundaries. Averages are weighted by mass flow.',
    header: ['Boundary', 'Mass out', 'Total p', 'Total T', 'Mach', 'Angle, °'],
    rows: Object.entries(averages).map(([name, { totalPressure, totalTemperature, mach, angle }]) => [
      name,
      ...[massFlow[name], totalPressure, totalTemperature].map((value) => formatNumber(value, 5)),
      formatNumber(mach),
      String(Number(angle.toFixed(2))),
    ]),
  }
}

export function resultTables(results: Results): ResultTable[] {
  return [forceTable(results), openingTable(results)].filter(({ rows }) => rows.length > 0)
}
