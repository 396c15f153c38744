import { InputError } from '../../base/errors'
import { MOST_TABLE_VALUES } from '../../base/limits'
import { formatCount } from '../../base/wording'

export interface Column {
  name: string
  /** A gap is null. */
  values: (number | null)[]
}

export interface DataTable {
  columns: Column[]
  /** Given if the rows are of several curves, one after another. */
  series?: { name: string; rows: number }[]
}

export const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i
export const GAP = /^(|nan|na|n\/a|#n\/a|-+)$/i

export function checkSize(values: number): void {
  if (values > MOST_TABLE_VALUES)
    throw new InputError(`the table has more than ${formatCount(MOST_TABLE_VALUES)} values; keep fewer rows.`)
}

/** Each cell is a number or a gap. A column of nothing but gaps is left out. */
export function columnsOf(names: string[], rows: string[][]): Column[] {
  const columns = names.flatMap((name, k) => {
    const values = rows.map((cells) =>
      GAP.test(cells[k] ?? '') ? null : Number(cells[k].replace(',', '.').replace(/d/i, 'e')),
    )
    if (values.some((value) => !Number.isFinite(value ?? 0)))
      throw new InputError(`column ${k + 1} has a number that is too large; correct it.`)
    return values.every((value) => value === null) ? [] : { name: name || `column ${k + 1}`, values }
  })
  if (columns.length < 2) throw noTable()
  return columns
}

export function noTable(): InputError {
  return new InputError(
    'there is no table of numbers here; save two or more columns of plain numbers, with commas, semicolons or tabs between them.',
  )
}
