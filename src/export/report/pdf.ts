import { fitted, LIGHT, type Sheet } from '../../figures/svg'
import { drawSheet, type Pdf, writePdf } from '../pdf'
import type { Block, Report } from './blocks'

/** In points, on A4. */
const [MARGIN, WIDTH, BOTTOM] = [56, 595.28 - 2 * 56, 841.89 - 56]
const TEXT_SIZE = 9.5
const NAME_COLUMN = 100

export function reportAsPdf({ title, subtitle, sections }: Report): Promise<Uint8Array> {
  return writePdf(title, { size: 'A4', margin: MARGIN, bufferPages: true }, (pdf) => {
    write(pdf, title, 'bold', 20)
    write(pdf, subtitle, 'regular', 10, LIGHT.muted)
    for (const { heading, blocks } of sections) {
      const [first] = blocks
      pdf.y += 10
      const lines = blocks.reduce((sum, block) => sum + ('code' in block ? block.code.split('\n').length : 0), 0)
      // A heading stays with what follows it, and a short case file on one page.
      makeRoom(pdf, 30 + ('sheet' in first ? placeOf(first.sheet).height + 20 : Math.min(400, 80 + 12 * lines)))
      write(pdf, heading, 'bold', 13)
      blocks.forEach((block, i) => {
        // A table stays with the sentence that introduces it.
        if ('paragraph' in block && 'rows' in (blocks[i + 1] ?? {})) makeRoom(pdf, 80)
        drawBlock(pdf, block)
      })
    }
    numberPages(pdf, title)
  })
}

function write(
  pdf: Pdf,
  words: string,
  font: string,
  size: number,
  colour = LIGHT.ink,
  align: 'left' | 'center' = 'left',
): void {
  pdf
    .font(font)
    .fontSize(size)
    .fillColor(colour)
    .text(words.replace(/(?!\n)\p{Cc}/gu, ' '), MARGIN, pdf.y, { width: WIDTH, lineGap: 2, align })
  pdf.y += 5
}

function makeRoom(pdf: Pdf, height: number): void {
  if (pdf.y + height > BOTTOM) pdf.addPage()
}

/** Two figures fit on a page. */
function placeOf({ size }: Sheet): { width: number; height: number } {
  const scale = Math.min(WIDTH / size.width, 320 / size.height, 0.62)
  return { width: scale * size.width, height: scale * size.height }
}

function drawBlock(pdf: Pdf, block: Block): void {
  if ('paragraph' in block) write(pdf, block.paragraph, 'regular', TEXT_SIZE)
  else if ('code' in block) write(pdf, block.code, 'regular', 8)
  else if ('rows' in block) drawTable(pdf, block.rows, block.header)
  else {
    const { width, height } = placeOf(block.sheet)
    makeRoom(pdf, height + 20)
    const top = pdf.y
    drawSheet(pdf, block.sheet, MARGIN + (WIDTH - width) / 2, top, width)
    pdf.y = top + height + 2
    write(pdf, block.caption, 'regular', 9, LIGHT.muted, 'center')
    pdf.y += 6
  }
}

function drawTable(pdf: Pdf, rows: string[][], header?: string[]): void {
  const count = (header ?? rows[0]).length
  // The last column takes what is left, which is most of the room in a table of words.
  const each = Math.min(count > 3 ? Infinity : 60, (WIDTH - NAME_COLUMN) / (count - 1))
  const columnStyles = Array.from({ length: count }, (_, i) => (i === 0 ? NAME_COLUMN : i < count - 1 ? each : '*'))
  const data = [
    ...(header ? [header.map((text) => ({ text, font: { src: 'bold' } }))] : []),
    ...rows.map((row) =>
      row.map((text, i) => ({ text: text.replace(/\p{Cc}/gu, ' '), textColor: i === 0 ? LIGHT.muted : LIGHT.ink })),
    ),
  ]
  pdf.font('regular').fontSize(TEXT_SIZE).fillColor(LIGHT.ink)
  pdf.table({
    position: { x: MARGIN, y: pdf.y },
    maxWidth: WIDTH,
    columnStyles,
    defaultStyle: { border: [0, 0, 0.5, 0], borderColor: LIGHT.backdrop, padding: [4, 8, 3, 0], textColor: LIGHT.ink },
    data,
  })
  pdf.y += 10
}

function numberPages(pdf: Pdf, title: string): void {
  const { count } = pdf.bufferedPageRange()
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page)
    const footer = `${fitted(title, WIDTH - 80, 8)} · ${page + 1} of ${count}`
    pdf
      .font('regular')
      .fontSize(8)
      .fillColor(LIGHT.muted)
      .text(footer, MARGIN, BOTTOM + 20, { lineBreak: false })
  }
}
