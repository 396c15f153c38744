import { joined } from '../../figures/captions'
import { LIGHT } from '../../figures/svg'
import { type Pdf, writePdf } from '../pdf'
import type { Progress } from '../progress'
import type { Report } from './blocks'
import { BODY, clinging, linesOf, measure, PAGE, paragraph, type Piece, piecesOf, rule, WIDTH, write } from './pieces'

const ROOM = PAGE.height - 2 * PAGE.margin
const MUTED = { ...BODY, colour: LIGHT.muted }

function allPieces({ title, subtitle, author, date, sections }: Report): Piece[] {
  const heading = (words: string): Piece[] =>
    clinging([
      { height: 0, gap: 18, draw: (pdf) => void pdf.outline.addItem(words) },
      ...paragraph(words, { ...BODY, face: 'bold', size: 13 }, 0),
    ])
  return [
    ...paragraph(title, { ...BODY, face: 'bold', size: 20 }, 0),
    ...paragraph(joined(author, date), { ...BODY, size: 10.5 }, 2),
    ...paragraph(subtitle, MUTED, 2),
    { height: 0, gap: 10, draw: (pdf, top) => rule(pdf, top, LIGHT.ink) },
    ...sections.flatMap(({ heading: words, blocks }) => [
      ...heading(words),
      ...blocks.flatMap((block, i) => piecesOf(block, blocks[i - 1], blocks[i + 1])),
    ]),
  ]
}

const heightOf = (page: Piece[]): number =>
  page.reduce((sum, { height, gap = 0 }, i) => sum + height + (i === 0 ? 0 : gap), 0)
const giveOf = (page: Piece[]): number => page.reduce((sum, { give = 0 }) => sum + give, 0)
const fits = (page: Piece[]): boolean => heightOf(page) - giveOf(page) <= ROOM

/** Pieces that cling go on a page together. Its figures shrink a little, if that saves it from a wide gap. */
function paginated(pieces: Piece[]): Piece[][] {
  const pages: Piece[][] = [[]]
  function add(group: Piece[]): void {
    if (group.length > 1 && !fits(group)) return group.forEach((piece) => add([piece]))
    const page = pages[pages.length - 1]
    const longer = [...page, ...group]
    const isFull = heightOf(page) > 0.9 * ROOM && heightOf(longer) > ROOM
    if (fits(longer) && !isFull) page.push(...group)
    else pages.push([...(group[0].header ?? []), ...group])
  }
  let group: Piece[] = []
  pieces.forEach((piece, i) => {
    group.push(piece)
    if (piece.clings && i < pieces.length - 1) return
    add(group)
    group = []
  })
  return pages
}

function drawFooter(pdf: Pdf, title: string, number: string): void {
  const [style, top] = [{ ...MUTED, size: 8 }, PAGE.height - PAGE.margin + 18]
  const [first, ...rest] = linesOf(title, style, WIDTH - 90)
  write(pdf, rest.length > 0 ? `${first}…` : first, style, PAGE.margin, top)
  write(pdf, number, style, PAGE.margin + WIDTH - measure(number, style), top)
}

export function reportAsPdf(report: Report, progress?: Progress): Promise<Uint8Array> {
  const { title, author } = report
  const info = { Title: title, ...(author && { Author: author }) }
  return writePdf(info, { autoFirstPage: false, lang: 'en' }, async (pdf) => {
    const pages = paginated(allPieces(report))
    for (const [number, page] of pages.entries()) {
      pdf.addPage({ size: [PAGE.width, PAGE.height], margin: 0 })
      const squeeze = Math.min(1, Math.max(0, heightOf(page) - ROOM) / (giveOf(page) || 1))
      let top = PAGE.margin
      for (const [i, { height, give = 0, gap = 0, draw }] of page.entries()) {
        if (i === 0 || give > 0) await progress?.((number + i / page.length) / pages.length)
        if (i > 0) top += gap
        draw(pdf, top, height - squeeze * give)
        top += height - squeeze * give
      }
      drawFooter(pdf, title, `Page ${number + 1} of ${pages.length}`)
    }
  })
}
