// A boundary's value that follows a table, in time or along the boundary.
import { attempt, type KeyPath } from '../base/errors'
import { headingOf, readUnit } from '../base/read-quantity'
import { type Quantity, toSI } from '../base/units'
import { formatNumber, listOf, quote, suggest } from '../base/wording'
import { faultAt } from './parse'
import { quantityAt } from './quantities'
import type { TableValue } from './schema'

export interface ValueTable {
  along: 't' | 'x' | 'y'
  /** Rising. One that is there twice is a jump. */
  places: number[]
  values: number[]
}

function alongOf(header: string): ValueTable['along'] | undefined {
  const names = (['time', 'length'] as const).map((quantity) => headingOf(header, quantity).name.toLowerCase())
  return /^t(ime)?$/.test(names[0]) ? 't' : (['x', 'y'] as const).find((axis) => axis === names[1])
}

/** The table's first column, and the others. An object lists keys that are whole numbers before the rest. */
export function headersOf(table: Record<string, unknown>): { first: string; others: string[] } {
  const headers = Object.keys(table)
  const first = headers.find((header) => !/^\d+$/.test(header)) ?? ''
  return { first, others: headers.filter((header) => header !== first) }
}

/** Units in the header count only in a case that has units. */
export function valueTable(path: KeyPath, { table, column }: TableValue, hasUnits: boolean): ValueTable {
  if (typeof table === 'string') throw faultAt(path, 'names a table that has not been read; open the case again.')
  const { first, others } = headersOf(table)
  const [along, quantity] = [alongOf(first), quantityAt(path)]
  if (!along)
    throw faultAt(
      path,
      `has a table whose first column is headed ${quote(first)}; head it t, x or y, in the first line.`,
    )
  const columns = table
  const header = chooseColumn(path, others, column, quantity)

  function inSI(header: string, quantity?: Quantity): (number | null)[] {
    const { symbol } = headingOf(header, quantity)
    if (!hasUnits || !quantity || symbol === undefined) return columns[header]
    const { value: unit, fault } = attempt(() => readUnit(symbol, quantity))
    if (fault) throw faultAt(path, `has a column ${quote(header)} that ${fault.message}`)
    return columns[header].map((value) => (value === null ? null : toSI(value, unit)))
  }
  const [places, values] = [inSI(first, along === 't' ? 'time' : 'length'), inSI(header, quantity)]
  const rows = places.flatMap((place, i) => {
    const value = values[i] ?? null
    return place === null || value === null ? [] : { place, value }
  })
  if (rows.length < 2) throw faultAt(path, `has fewer than two values in the column ${quote(header)}; add rows.`)
  if (rows[0].place > rows[rows.length - 1].place) rows.reverse()
  const turn = rows.find(({ place }, i) => i > 0 && place < rows[i - 1].place)
  if (turn) throw faultAt(path, `has a table that turns back at ${along} = ${formatNumber(turn.place)}; sort its rows.`)
  return { along, places: rows.map(({ place }) => place), values: rows.map(({ value }) => value) }
}

function chooseColumn(path: KeyPath, headers: string[], column: string | undefined, quantity?: Quantity): string {
  if (headers.length === 0) throw faultAt(path, 'has a table of one column; add a column of values.')
  if (column === undefined) {
    if (headers.length === 1) return headers[0]
    throw faultAt(path, `has a table of several columns; add "column", with ${listOf(headers, 'or')}.`)
  }
  const ways = [
    (header: string) => header === column,
    (header: string) => headingOf(header, quantity).name === column.trim(),
    (header: string) => header.toLowerCase() === column.trim().toLowerCase(),
    (header: string) => headingOf(header, quantity).name.toLowerCase() === column.trim().toLowerCase(),
  ]
  const found = ways.map((matches) => headers.filter(matches)).find(({ length }) => length === 1)
  if (!found) throw faultAt(path, `has a table with no column ${quote(column)}; ${suggest(column, headers)}`)
  return found[0]
}

/** Straight between the rows, and level beyond the ends. */
export function interpolate({ places, values }: ValueTable, place: number): number {
  let [low, high] = [0, places.length - 1]
  if (place < places[low]) return values[low]
  if (place >= places[high]) return values[high]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (places[middle] <= place) low = middle
    else high = middle
  }
  return values[low] + ((values[high] - values[low]) * (place - places[low])) / (places[high] - places[low])
}
