// A report's blocks as the strips that a PDF's pages are filled with: a line of text, or a whole figure.
import { LIGHT, type Sheet } from '../../figures/svg'
import { wrapped } from '../../figures/wrapping'
import { drawRuns, drawSheet, type Pdf } from '../pdf'
import { type Face, isRightToLeft, runsOf, widthOf } from '../typesetting'
import type { Block } from './blocks'

/** In points, on A4. */
export const PAGE = { width: 595.28, height: 841.89, margin: 56 }
export const WIDTH = PAGE.width - 2 * PAGE.margin

export interface Piece {
  height: number
  /** A figure may shrink by this much, to stay on a page. */
  give?: number
  /** The space above it, unless it starts a page. */
  gap?: number
  /** It stays on the page of the next piece. */
  clings?: boolean
  /** The header of its table, which is repeated if it starts a page. */
  header?: Piece[]
  draw(pdf: Pdf, top: number, height: number): void
}

export interface Style {
  face: Face
  size: number
  colour: string
}

export const BODY: Style = { face: 'regular', size: 9.5, colour: LIGHT.ink }
const CAPTION: Style = { ...BODY, size: 8.5, colour: LIGHT.muted }
const CODE: Style = { face: 'mono', size: 7.5, colour: LIGHT.ink }
const LEADING = 1.42
const [NAME_COLUMN, COLUMN_GAP, CELL_PADDING] = [104, 12, 2.5]

export function measure(words: string, { face, size }: Style): number {
  return size * widthOf(runsOf(words, face))
}

export function linesOf(words: string, style: Style, room = WIDTH): string[] {
  return wrapped(words, room + 0.01, (part) => measure(part, style))
}

export function write(pdf: Pdf, line: string, style: Style, left: number, top: number, isReversed?: boolean): void {
  const { face, size, colour } = style
  drawRuns(pdf.fillColor(colour), runsOf(line, face, isReversed), left, top + 1.07 * size, size)
}

export function rule(pdf: Pdf, y: number, colour: string): void {
  pdf
    .moveTo(PAGE.margin, y)
    .lineTo(PAGE.margin + WIDTH, y)
    .lineWidth(0.5)
    .stroke(colour)
}

export function clinging(pieces: Piece[]): Piece[] {
  return pieces.map((piece) => ({ ...piece, clings: true }))
}

/** No page starts or ends with fewer of these pieces than `least`. */
function held(pieces: Piece[], gap: number, least: number): Piece[] {
  return pieces.map((piece, i) => ({
    ...piece,
    gap: i === 0 ? gap : piece.gap,
    clings: i < pieces.length - 1 && (piece.clings || i < least - 1 || i >= pieces.length - least),
  }))
}

export function paragraph(words: string, style: Style, gap: number, isCentred = false): Piece[] {
  const [lines, isReversed] = [linesOf(words, style), isRightToLeft(words)]
  const share = isCentred && lines.length === 1 ? 0.5 : Number(isReversed)
  const pieces = lines.map((line): Piece => ({
    height: LEADING * style.size,
    draw: (pdf, top) => write(pdf, line, style, PAGE.margin + share * (WIDTH - measure(line, style)), top, isReversed),
  }))
  return held(pieces, gap, 2)
}

function figure({ size, ...sheet }: Sheet, caption: string): Piece[] {
  const full = size.height * Math.min(WIDTH / size.width, 360 / size.height, 0.64)
  function draw(pdf: Pdf, top: number, height: number): void {
    const width = (height * size.width) / size.height
    drawSheet(pdf, { ...sheet, size }, PAGE.margin + (WIDTH - width) / 2, top, width)
  }
  return [{ height: full, give: 0.22 * full, gap: 11, clings: true, draw }, ...paragraph(caption, CAPTION, 2, true)]
}

function listing(code: string, whole?: string): Piece[] {
  const inset = 6
  const lines = linesOf(code, CODE, WIDTH - 2 * inset)
  const pieces = lines.map((line, i): Piece => {
    const [above, below] = [i === 0 ? inset : 0, i === lines.length - 1 ? inset : 0]
    return {
      height: above + LEADING * CODE.size + below,
      draw(pdf, top, height) {
        pdf.rect(PAGE.margin, top, WIDTH, height + 0.5).fill('#f6f7f9')
        write(pdf, line, CODE, PAGE.margin + inset, top + above, false)
        if (i === 0 && whole) pdf.file(Buffer.from(whole), { name: 'case.json', type: 'application/json' })
      },
    }
  })
  return held(pieces, 8, 14)
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0)

function table(rows: string[][], header?: string[]): Piece[] {
  const count = (header ?? rows[0]).length
  const size = count > 5 ? 8.5 : 9
  const styleOf = (column: number, isHeader: boolean): Style =>
    isHeader ? { ...BODY, size, face: 'bold' } : { ...BODY, size, colour: column === 0 ? LIGHT.muted : LIGHT.ink }
  const widest = (column: number, partsOf: (cell: string, isHeader: boolean) => string[]): number =>
    [...(header ? [header] : []), ...rows].reduce((most, row) => {
      const style = styleOf(column, row === header)
      return partsOf(row[column] ?? '', row === header).reduce(
        (wide, part) => Math.max(wide, measure(part, style)),
        most,
      )
    }, 0)
  const columns = Array.from({ length: count }, (_, column) => column)
  // A number stays on the line of its unit, and only headers and sentences are broken.
  const least = columns.map(
    (column) =>
      COLUMN_GAP +
      Math.min(
        120,
        widest(column, (cell, isHeader) => (isHeader || cell.length > 24 ? cell.split(' ') : [cell])),
      ),
  )
  // A table that is too wide goes on below, with its first column again.
  const fitting = Math.max(2, columns.filter((column) => sum(least.slice(0, column + 1)) <= WIDTH + COLUMN_GAP).length)
  if (fitting < count) {
    const parts = [(row: string[]) => row.slice(0, fitting), (row: string[]) => [row[0], ...row.slice(fitting)]]
    return parts.flatMap((part) => table(rows.map(part), header && part(header)))
  }

  const wanted = columns.map(
    (column) =>
      COLUMN_GAP +
      Math.min(
        WIDTH,
        widest(column, (cell) => [cell]),
      ),
  )
  wanted[0] = Math.max(least[0], count === 2 ? NAME_COLUMN : Math.min(160, Math.max(NAME_COLUMN, wanted[0])))
  const room = WIDTH + COLUMN_GAP
  const share = Math.min(1, (room - sum(least)) / (sum(wanted) - sum(least) || 1))
  const spare = Math.max(0, room - sum(wanted)) / Math.max(1, count - 1)
  const widths = columns.map((column) => least[column] + share * (wanted[column] - least[column]) + (column && spare))

  function piecesOf(row: string[]): Piece[] {
    const isHeader = row === header
    const cells = columns.map((column) =>
      linesOf(row[column] ?? '', styleOf(column, isHeader), widths[column] - COLUMN_GAP),
    )
    const length = Math.max(...cells.map((lines) => lines.length))
    const pieces = Array.from({ length }, (_, i): Piece => {
      const [above, below] = [i === 0 ? CELL_PADDING : 0, i === length - 1 ? CELL_PADDING : 0]
      return {
        height: above + LEADING * size + below,
        draw(pdf, top, height) {
          for (const column of columns)
            write(
              pdf,
              cells[column][i] ?? '',
              styleOf(column, isHeader),
              PAGE.margin + sum(widths.slice(0, column)),
              top + above,
            )
          if (below) rule(pdf, top + height, isHeader ? LIGHT.muted : LIGHT.backdrop)
        },
      }
    })
    return held(pieces, 0, 4)
  }
  const head = header ? clinging(piecesOf(header)) : []
  const body = rows.flatMap(piecesOf).map((piece) => ({ ...piece, header: head }))
  return held([...head, ...body], 6, head.length + (rows.length <= 8 ? rows.length : 3))
}

export function piecesOf(block: Block, before?: Block, after?: Block): Piece[] {
  if ('sheet' in block) return figure(block.sheet, block.caption)
  if ('code' in block) return listing(block.code, block.whole)
  if ('rows' in block) return block.rows.length > 0 ? table(block.rows, block.header) : []
  const pieces = paragraph(block.paragraph, BODY, before && !('paragraph' in before) ? 11 : 6)
  // A table stays with the sentence that introduces it.
  return after && ('rows' in after || 'code' in after) && pieces.length < 6 ? clinging(pieces) : pieces
}
