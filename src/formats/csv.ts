import Papa from 'papaparse'

export interface Table {
  /** Each starts with a word of ours, so that no spreadsheet takes a user's name for a formula. */
  header: string[]
  rows: Iterable<(number | undefined)[]>
}

/** Every number with just the digits that read back to the same bits. What has no value is left empty. */
export function* csvLines({ header, rows }: Table): Generator<string> {
  yield `${Papa.unparse([header], { quotes: (name: string) => /\W/.test(name) })}\n`
  for (const row of rows) yield `${row.map((value) => (Number.isFinite(value) ? value : '')).join(',')}\n`
}
