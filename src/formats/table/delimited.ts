// A table of numbers as people save it: from a spreadsheet in any locale, a plotting program, or a text editor.
import Papa from 'papaparse'
import { InputError } from '../../base/errors'
import { countOf, quote } from '../../base/wording'
import { checkSize, type Column, columnsOf, GAP, noTable, NUMBER } from './cells'

const COMMENT = /^\s*(#(?!n\/a)|%|!|\/\/)+/i
/** One that follows a row's last number. */
const REMARK = /(?<=\d)\s+(#(?!n\/a)|!|\/\/|% ).*/i
/** A column of these is meant as numbers, and must not be passed over as text. */
const THOUSANDS = /^[+-]?\d{1,3}([\s.,'’]\d{3})+([.,]\d*)?$/
const AXIS = /^(x|y|r|t|time|distance|x\/c)\s*([[(].*)?$/i
/** How far down the numbers may start. */
const MOST_TITLE_LINES = 200
const MOST_CELL_LINES = 10

/** In order of trust: a comma may be a decimal sign, and a space part of a heading. */
const SEPARATORS = ['\t', ';', ',', ' ']

interface Row {
  line: number
  cells: string[]
}

function split(line: string, separator: string): string[] {
  // A unit in brackets belongs to the heading before it.
  const text = separator === ' ' ? line.trim().replace(/("[^"]*")|\s+(?![[(])/g, (_, quoted = '\t') => quoted) : line
  const [cells = []] = Papa.parse<string[]>(text, { delimiter: separator === ' ' ? '\t' : separator }).data
  return cells.map((cell) =>
    cell
      .replace(/[０-９．－]/g, (wide) => wide.normalize('NFKC'))
      .replaceAll('−', '-')
      .trim(),
  )
}

const isNumber = (cell: string): boolean => NUMBER.test(cell)
const isText = (cell = ''): boolean => !NUMBER.test(cell) && !GAP.test(cell)

function notANumber(line: number, cell: string): InputError {
  return new InputError(
    `line ${line}: ${quote(cell)} is not a number; write it plainly, with no separator for thousands.`,
  )
}

/** A spreadsheet's cell may have line ends within its quotes. The lines that it ran over are left empty. */
function withWholeRows(given: string[]): string[] {
  const lines = [...given]
  lines.forEach((line, i) => {
    if (!/(^|[,;\t])"[^"]*$/.test(line) || line.split('"').length % 2 === 1 || COMMENT.test(line)) return
    const more = lines.slice(i + 1, i + MOST_CELL_LINES).findIndex((next) => next.split('"').length % 2 === 0) + 1
    lines[i] = lines.slice(i, i + more + 1).join(' ')
    lines.fill('', i + 1, i + more + 1)
  })
  return lines
}

export function readDelimited(given: string[], withUnits = false): Column[] {
  const lines = withWholeRows(given)
  const content = lines.flatMap((text, i) =>
    COMMENT.test(text) || /^[\s,;]*$/.test(text) ? [] : { line: i + 1, text: text.replace(REMARK, '') },
  )
  checkSize(content.length)
  const separator = separatorOf(content.map(({ text }) => text))
  const all = content.map(({ line, text }) => ({ line, cells: split(text, separator) }))
  if (separator === ' ') joinLastWords(all)
  const start = startOfData(all)
  const above = lines.slice(0, all[start].line - 1).map((text, i) => ({
    line: i + 1,
    isComment: COMMENT.test(text),
    cells: split(text.replace(COMMENT, '').replace(/^ +/, ''), separator),
  }))
  const rows = all.slice(start)
  if (separator === '\t' && isAligned(rows, above))
    for (const row of [...rows, ...above]) row.cells = row.cells.filter(Boolean)
  checkSize(rows.reduce((sum, { cells }) => sum + cells.length, 0))

  const numeric = withoutText(rows)
  const width = numeric.reduce((most, { cells }) => Math.max(most, usedWidth(cells)), 0)
  const fullWidth = rows.reduce((most, { cells }) => Math.max(most, usedWidth(cells)), 0)
  refuseMixedDecimals(numeric)
  const { line, headings } = readHeadings(above, separator, width, fullWidth)
  const units = withUnits ? unitsIn(above.slice(line), separator) : []
  return columnsOf(
    headings.map((heading, k) => (units[k] ? `${heading} (${units[k]})` : heading)),
    numeric.map(({ cells }) => cells),
  )
}

/** The first that parts most lines into numbers. A title may have any of them. */
function separatorOf(lines: string[]): string {
  const sample = lines.slice(0, 2 * MOST_TITLE_LINES)
  const scores = SEPARATORS.map(
    (separator) => sample.filter((line) => split(line, separator).filter(isNumber).length >= 2).length,
  )
  const best = Math.max(...scores)
  if (best === 0) throw noTable()
  const isWhole = (separator: string): boolean => !split(sample[sample.length - 1], separator).some(isText)
  const likely = SEPARATORS.filter((_, i) => scores[i] > best / 2)
  // "0,5 1,25 7" has numbers between its commas too.
  return likely[0] === ',' && likely.includes(' ') && !isWhole(',') && isWhole(' ') ? ' ' : likely[0]
}

/** The first row with two numbers that has text only where most later rows have it too. */
function startOfData(rows: Row[]): number {
  const counted = rows.filter(({ cells }) => cells.filter(isNumber).length >= 2)
  const shares: number[] = []
  const isTextColumn = (k: number): boolean =>
    (shares[k] ??= counted.filter(({ cells }) => isText(cells[k])).length / counted.length) > 0.5
  const hasNumbers = (k: number): boolean =>
    counted.slice(-MOST_TITLE_LINES).some(({ cells }) => isNumber(cells[k] ?? ''))
  const fits = ({ cells }: Row): boolean =>
    cells.some(isNumber) &&
    cells.length >= 2 &&
    cells.every((cell, k) => !isText(cell) || isTextColumn(k) || (counted.length > 1 && !hasNumbers(k)))
  let start = rows.slice(0, MOST_TITLE_LINES).findIndex((row) => row.cells.filter(isNumber).length >= 2 && fits(row))
  if (start < 0) throw noTable()
  // The first rows may be mostly gaps.
  while (start > 0 && fits(rows[start - 1])) start--
  return start
}

/** Whether tabs are repeated to line the columns up, and not to leave a cell empty. */
function isAligned(rows: Row[], above: Row[]): boolean {
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length
  const heading = above.filter((row) => filled(row) > 1).at(-1)
  if (rows.some((row) => filled(row) !== filled(rows[0]))) return false
  return heading ? filled(heading) === filled(rows[0]) : rows.some(({ cells }) => cells.length !== rows[0].cells.length)
}

/** With blanks between the columns, a last column of text falls into its words. This puts them together again. */
function joinLastWords(all: Row[]): void {
  const leading = ({ cells }: Row): number => [...cells, 'end'].findIndex(isText)
  const rows = all.filter((row) => leading(row) >= 2)
  if (
    rows.some((row) => leading(row) !== leading(rows[0])) ||
    rows.every(({ cells }) => cells.length === rows[0].cells.length)
  )
    return
  for (const row of rows) row.cells.splice(leading(row), Infinity, row.cells.slice(leading(row)).join(' '))
}

function usedWidth(cells: string[]): number {
  return cells.reduce((width, cell, i) => (cell === '' ? width : i + 1), 0)
}

/** Empties the columns that have no number. A word among numbers is a fault, and so is a row of another length. */
function withoutText(rows: Row[]): Row[] {
  const numeric = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, k) => (isNumber(cell) ? [k] : []))))
  const last = [...numeric].reduce((a, b) => Math.max(a, b))
  const kept = rows.map(({ line, cells }) => {
    const stray = cells.find(
      (cell, k) => isText(cell) && (numeric.has(k) || THOUSANDS.test(cell) || cell.split(/\s+/).every(isNumber)),
    )
    if (stray !== undefined) throw notANumber(line, stray)
    return { line, cells: cells.slice(0, last + 1).map((cell, k) => (numeric.has(k) ? cell : '')) }
  })
  const [{ cells: expected, line: firstLine }] = kept
  for (const { line, cells } of kept) {
    if (cells.length === expected.length || usedWidth(cells) === usedWidth(expected)) continue
    throw new InputError(
      `line ${line} has ${countOf(cells.length, 'value')}, and line ${firstLine} has ${expected.length}; give every row the same columns.`,
    )
  }
  return kept
}

/**
 * The last line above the numbers, unless it only gives units, or an earlier one names an axis. One with a single cell
 * is a title. A comment counts only if it has a word for each column:
 * `width` up to the last of numbers, or `fullWidth` with those of text.
 */
function readHeadings(
  above: (Row & { isComment: boolean })[],
  separator: string,
  width: number,
  fullWidth: number,
): { line: number; headings: string[] } {
  const fills = (cells: string[]): boolean => usedWidth(cells) >= width && usedWidth(cells) <= fullWidth
  const candidates = above
    .filter(({ cells }) => !cells.every((cell) => /^(|[-=]+|\[.*\]|\(.*\))$/.test(cell)))
    .map((row) => (row.isComment && !fills(row.cells) ? { ...row, cells: split(row.cells.join(' '), ' ') } : row))
    .filter(
      ({ isComment, cells }) =>
        !isComment || (fills(cells) && !cells.some((cell) => isNumber(cell) || /=|:$/.test(cell))),
    )
  const likely = [
    candidates.filter(({ cells }) => fills(cells) && cells.some((cell) => AXIS.test(cell))),
    candidates.filter(({ isComment, cells }) => !isComment && fills(cells)),
    candidates,
  ]
  const chosen = likely.find(({ length }) => length > 0)?.at(-1) ?? { line: 0, cells: [''] }
  // A first row with a fault in it must not be passed over.
  const faulty = candidates.find(
    ({ line, cells }) =>
      line > chosen.line && cells.some(isNumber) && usedWidth(cells) >= 2 && usedWidth(cells) <= fullWidth + 1,
  )
  if (faulty) throw notANumber(faulty.line, faulty.cells.find(isText) ?? faulty.cells.join(' '))
  const { line, cells } = chosen
  const count = usedWidth(cells)
  const isTitle = count < 2 || (separator === ' ' && (!fills(cells) || cells.includes('=')))
  if (!isTitle && (count < width || cells.some(isNumber))) {
    throw new InputError(
      count < width
        ? `line ${line} has ${countOf(count, 'heading')} for ${countOf(width, 'column')}; if commas are decimal signs here, put semicolons between the columns.`
        : `line ${line} has both numbers and text; give every column a heading in words, and only numbers below it.`,
    )
  }
  return { line, headings: Array.from({ length: width }, (_, k) => (isTitle ? '' : cells[k])) }
}

/** From the rows between the headings and the numbers. */
function unitsIn(rows: (Row & { isComment: boolean })[], separator: string): string[] {
  const { cells = [] } =
    rows.find(({ cells, isComment }) => cells.some((cell) => (isComment ? /^[[(]/ : /\p{L}/u).test(cell))) ?? {}
  const apart = separator === ' ' ? cells.flatMap((cell) => cell.split(/(?<=[\])])\s+/)) : cells
  return apart.map((cell) => cell.replace(/^[[(](.*)[\])]$/, '$1'))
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
