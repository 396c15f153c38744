// A table of numbers as people save it: from a spreadsheet in any locale, a plotting program, or a text editor.
import Papa from 'papaparse'
import { decodeText } from '../base/encoding'
import { InputError } from '../base/errors'
import { MOST_TABLE_VALUES } from '../base/limits'
import { countOf, formatCount, quote } from '../base/wording'

export interface Column {
  name: string
  /** A gap is null. */
  values: (number | null)[]
}

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i
const GAP = /^(|nan|na|n\/a|#n\/a|-)$/i
const COMMENT = /^[#%](?!n\/a)/i
/** How far down the numbers may start. */
const MOST_TITLE_LINES = 200

/** In order of trust: a comma may be a decimal sign, and a space part of a heading. */
const SEPARATORS = ['\t', ';', ',', ' ']

function split(line: string, separator: string): string[] {
  const text = separator === ' ' ? line.trim().replace(/\s+(?![[(])/g, '\t') : line
  const [cells = []] = Papa.parse<string[]>(text, { delimiter: separator === ' ' ? '\t' : separator }).data
  return cells.map((cell) => cell.trim().replaceAll('−', '-'))
}

function isData(cells: string[]): boolean {
  return (
    cells.length >= 2 &&
    cells.some((cell) => NUMBER.test(cell)) &&
    cells.every((cell) => NUMBER.test(cell) || GAP.test(cell))
  )
}

export function readTable(bytes: Uint8Array): Column[] {
  const lines = decodeText(bytes).split(/\r\n?|\n/)
  const starts = SEPARATORS.map((separator) => ({
    separator,
    start: lines.slice(0, MOST_TITLE_LINES).findIndex((line) => {
      const cells = split(line, separator)
      return isData(cells) && cells.filter((cell) => cell !== '').length >= 2
    }),
  }))
  const found = starts.find(({ start }) => start >= 0)
  if (!found) {
    throw new InputError(
      'there is no table of numbers here; save two or more columns of plain numbers, with commas, semicolons or tabs between them.',
    )
  }
  const { separator } = found
  let { start } = found
  // The first rows may be mostly gaps.
  while (start > 0 && isData(split(lines[start - 1], separator))) start--

  const rows = readRows(lines, start, separator)
  const width = rows.reduce((most, { cells }) => Math.max(most, usedWidth(cells)), 0)
  const names = readHeadings(lines.slice(0, start), separator, width)
  refuseMixedDecimals(rows)
  return names.flatMap((name, k) => {
    const values = rows.map(({ cells }) =>
      GAP.test(cells[k] ?? '') ? null : Number(cells[k].replace(',', '.').replace(/d/i, 'e')),
    )
    if (values.some((value) => !Number.isFinite(value ?? 0)))
      throw new InputError(`column ${k + 1} has a number that is too large; correct it.`)
    return values.every((value) => value === null) ? [] : { name, values }
  })
}

interface Row {
  line: number
  cells: string[]
}

function usedWidth(cells: string[]): number {
  return cells.reduce((width, cell, i) => (cell === '' ? width : i + 1), 0)
}

function readRows(lines: string[], start: number, separator: string): Row[] {
  const rows: Row[] = []
  for (let i = start, count = 0; i < lines.length; i++) {
    const cells = COMMENT.test(lines[i].trim()) ? [] : split(lines[i], separator)
    if (usedWidth(cells) === 0) continue
    const stray = cells.find((cell) => !NUMBER.test(cell) && !GAP.test(cell))
    if (stray !== undefined)
      throw new InputError(
        `line ${i + 1}: ${quote(stray)} is not a number; write it plainly, with no separator for thousands.`,
      )
    const expected = rows[0]?.cells ?? cells
    if (cells.length !== expected.length && usedWidth(cells) !== usedWidth(expected)) {
      throw new InputError(
        `line ${i + 1} has ${countOf(cells.length, 'value')}, and line ${rows[0].line} has ${expected.length}; give every row the same columns.`,
      )
    }
    if ((count += cells.length) > MOST_TABLE_VALUES)
      throw new InputError(`the table has more than ${formatCount(MOST_TABLE_VALUES)} values; keep fewer rows.`)
    rows.push({ line: i + 1, cells })
  }
  return rows
}

/** The last line above the numbers, unless it only gives units. One with a single cell is a title. */
function readHeadings(above: string[], separator: string, width: number): string[] {
  const candidates = above
    .map((line, i) => ({ line: i + 1, cells: split(line.replace(/^\s*[#%]/, ''), separator) }))
    .filter(({ cells }) => !cells.every((cell) => /^(|-+|\[.*\]|\(.*\))$/.test(cell)))
  const { line, cells } = candidates.at(-1) ?? { line: 0, cells: [] }
  const count = usedWidth(cells)
  const isTitle = count < 2 || (separator === ' ' && count !== width)
  if (!isTitle && (count < width || cells.some((cell) => NUMBER.test(cell)))) {
    throw new InputError(
      count < width
        ? `line ${line} has ${countOf(count, 'heading')} for ${countOf(width, 'column')}; if commas are decimal signs here, put semicolons between the columns.`
        : `line ${line} has both numbers and text; give every column a heading in words, and only numbers below it.`,
    )
  }
  return Array.from({ length: width }, (_, k) => (!isTitle && cells[k]) || `column ${k + 1}`)
}

/** Beside a 0.5, a 1,250 may well be over a thousand. */
function refuseMixedDecimals(rows: Row[]): void {
  const [point, comma] = ['.', ','].map((sign) => rows.find(({ cells }) => cells.some((cell) => cell.includes(sign))))
  if (point && comma) {
    throw new InputError(
      `line ${point.line} has a point in a number and line ${comma.line} a comma; use one decimal sign, and no separator for thousands.`,
    )
  }
}
