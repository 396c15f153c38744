// Puts a figure on its page, under a title of several lines and above its caption.
import { InputError } from '../base/errors'
import {
  canvas,
  closeWidth,
  FONT_SIZE,
  LIGHT,
  node,
  type Sheet,
  type Size,
  type SvgNode,
  text,
  TITLE_SIZE,
} from './svg'
import { plainText, wrapped } from './wrapping'

/** With no height, the figure takes one that suits it. */
export interface Page {
  width: number
  height?: number
  /** Of a 2D field that takes the height of its own shape. */
  mostHeight?: number
  /** A narrow column cannot spare the margins that keep a plot in its place from frame to frame. */
  isTight?: boolean
}

type Draw = (title: string, page?: Page) => Sheet

const [MARGIN, TITLE_LINE, CAPTION_LINE] = [12, 18, 16]
const [MOST_LINES, LEAST_HEIGHT] = [60, 160]

const elementsOf = ({ children }: SvgNode): SvgNode[] => children.filter((child) => typeof child !== 'string')
const isHeading = ({ attributes }: SvgNode): boolean => attributes['data-part'] === 'heading'

/** `draw` cuts a title short where it has no room, and so gets none that is long. */
export function framed(draw: Draw, title: string, caption: string, page?: Page): Sheet {
  const drawOn = page?.isTight ? tightly(draw) : draw
  const plain = drawOn(title, page)
  const { width } = plain.size
  const linesOf = (words: string, size: number): string[] =>
    words.trim() === '' ? [] : wrapped(words.trim(), width - 2 * MARGIN, (part) => closeWidth(part, size))
  const shown = elementsOf(plain.svg).filter(isHeading).flatMap(elementsOf).at(0)?.children.join('')
  const isWhole = shown?.trim() === title.trim() && title === plainText(title)
  const above = isWhole ? [] : linesOf(title, 1.04 * TITLE_SIZE)
  const below = linesOf(caption, FONT_SIZE)
  if (above.length + below.length === 0) return plain

  // The title's last line lies in the figure's own heading.
  const top = above.length && above.length * TITLE_LINE - 8
  const bottom = below.length && below.length * CAPTION_LINE + MARGIN
  const height = page?.height && page.height - top - bottom
  if (above.length + below.length > MOST_LINES || (height ?? LEAST_HEIGHT) < LEAST_HEIGHT)
    throw new InputError(
      `The ${top > bottom ? 'title' : 'caption'} leaves no room for the figure; shorten it, or make the figure larger.`,
    )
  const inner = above.length > 0 || height ? drawOn(above.length > 0 ? '' : title, page && { ...page, height }) : plain
  const size = { width, height: page?.height ?? top + inner.size.height + bottom }
  return placed(inner, size, 0, top, [
    ...above.map((line, i) => text(line, MARGIN, 14 + i * TITLE_LINE, { 'font-size': TITLE_SIZE, 'font-weight': 600 })),
    ...below.map((line, i) => text(line, MARGIN, size.height - bottom + 10 + i * CAPTION_LINE)),
  ])
}

/** On a page of another size, with its corner at this place. */
function placed({ svg, pictures }: Sheet, size: Size, x: number, y: number, more: SvgNode[] = []): Sheet {
  const figure = x === 0 && y === 0 ? svg.children : [node('g', { transform: `translate(${x} ${y})` }, svg.children)]
  return {
    size,
    svg: canvas(size, LIGHT, [...figure, ...more]),
    pictures: pictures.map(({ rect, paint }) => ({ rect: { ...rect, x: rect.x + x, y: rect.y + y }, paint })),
  }
}

/** How far to the right words and boxes reach. */
function reachOf(element: SvgNode): number {
  const { tag, attributes, children } = element
  const x = Number(attributes.x ?? 0)
  if (tag === 'g') return elementsOf(element).reduce((most, child) => Math.max(most, reachOf(child)), 0)
  if (tag !== 'text') return x + Number(attributes.width ?? 0)
  const size = Number(attributes['font-size'] ?? FONT_SIZE)
  const share = { middle: 0.5, end: 0 }[String(attributes['text-anchor'])] ?? 1
  return x + (attributes.transform ? size / 2 : share * closeWidth(children.join(''), size))
}

/** Where the leftmost words stand. */
function startOf(element: SvgNode): number {
  if (element.tag === 'g') return Math.min(...elementsOf(element).map(startOf))
  return element.tag === 'text' ? Number(element.attributes.x) : Infinity
}

/** Draws on a wider page, and cuts off the empty margin on the right. */
function tightly(draw: Draw): Draw {
  const reach = (parts: SvgNode[]): number => Math.max(...parts.map(reachOf))
  return (title, page) => {
    const loose = draw(title, page)
    const { width } = loose.size
    const parts = elementsOf(loose.svg).filter((part) => !isHeading(part))
    // A plot that is too tall to fill the width stays in the middle.
    const margin = Math.max(6, Math.min(...parts.map(startOf)) - 14)
    const spare = Math.floor(width - margin - reach(parts))
    // The wider plot may gain a tick at its very end, whose label needs some of the margin.
    for (const gain of [spare, spare - 20].filter((each) => each > 0)) {
      const wider = draw(title, { ...page, width: width + gain })
      if (reach(elementsOf(wider.svg)) <= width) return placed(wider, { width, height: wider.size.height }, 0, 0)
    }
    return loose
  }
}

/** For a figure that its caption says all about. */
export function withoutHeading(sheet: Sheet): Sheet {
  const cut = 28
  const svg = { ...sheet.svg, children: elementsOf(sheet.svg).filter((part) => !isHeading(part)) }
  return placed({ ...sheet, svg }, { ...sheet.size, height: sheet.size.height - cut }, 0, -cut)
}
