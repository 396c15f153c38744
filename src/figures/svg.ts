// Figures are trees of plain nodes. The window turns a tree into elements, and an export into text, so a user's words
// are never parsed as markup on either way.
import { escapeMarkup } from '../base/markup'

export type Attributes = Record<string, string | number | undefined>

export interface SvgNode {
  tag: string
  attributes: Attributes
  children: (SvgNode | string)[]
}

export interface Size {
  width: number
  height: number
}

export interface Rect extends Size {
  x: number
  y: number
}

export interface Palette {
  paper: string
  ink: string
  muted: string
  grid: string
  /** For a broad curve that others are drawn over. */
  backdrop: string
  /** For curves, in order of use. */
  series: string[]
}

export const LIGHT: Palette = {
  paper: '#ffffff',
  ink: '#1b2230',
  muted: '#5b6575',
  grid: '#e7eaef',
  backdrop: '#c2c8d2',
  series: ['#2563d9', '#d9631e', '#1a9370', '#b03aa5', '#a08400', '#0e93ad', '#cc2f4a', '#6b55d6', '#66752b'],
}

export const DARK: Palette = {
  paper: '#14171d',
  ink: '#e6e9ef',
  muted: '#9aa3b2',
  grid: '#262b35',
  backdrop: '#4d5566',
  series: ['#6ea3ff', '#ff9d5c', '#43cfa3', '#e587dc', '#dcc24b', '#56cfe6', '#ff7d92', '#ab9cff', '#b0c26b'],
}

export const FONT_FAMILY = "'Inter Variable', Inter, Helvetica, Arial, 'DejaVu Sans', sans-serif"
export const FONT_SIZE = 12
export const TITLE_SIZE = 14

type Child = SvgNode | string | false | undefined

export function node(tag: string, attributes: Attributes = {}, children: Child[] = []): SvgNode {
  return { tag, attributes, children: children.filter((child) => child !== false && child !== undefined) }
}

/** Text that is centred vertically on `y`. */
export function text(words: string, x: number, y: number, attributes: Attributes = {}): SvgNode {
  return node('text', { x: round(x), y: round(y), dy: '0.35em', ...attributes }, [words])
}

/** Letters and signs that are as wide as they are high. */
const SQUARE = /[\u2E80-\uD7A3\uF900-\uFAFF\uFF00-\uFF60\u{1F000}-\u{3FFFF}]/gu

/** Letters as a reader counts them: each with its accents. */
export function graphemesOf(words: string): string[] {
  return words.match(/[^][\p{M}\p{Join_Control}\u0E33]*/gu) ?? []
}

/** Close enough for margins: the font is not at hand to measure with. */
export function textWidth(words: string, size = FONT_SIZE): number {
  return 0.56 * size * words.replace(SQUARE, 'xx').length
}

const LETTER_WIDTHS: [RegExp, number][] = [
  [/^[ijlI.,:;'’|! ]/, 0.28],
  [/^[frt()[\]/]/, 0.38],
  [/^[acehknsuvxyz1"-]/, 0.58],
  [/^[mwMW@%ЖШЩЮЫМФжшщюфым]/, 0.98],
  [/^[\p{Ll}\d\u0590-\u06FF\u0E00-\u0E7F]/u, 0.63],
  [/^[\p{Lu}!-~°−·²³]/u, 0.74],
]

/** Closer than `textWidth`, and seldom too small: for lines that are filled to their ends. */
export function closeWidth(words: string, size = FONT_SIZE): number {
  const widthOf = (letter: string): number => LETTER_WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1
  return size * graphemesOf(words).reduce((sum, letter) => sum + widthOf(letter), 0)
}

/** Cut short, if need be, to about this many pixels. */
export function fitted(words: string, room: number, size = FONT_SIZE): string {
  const line = words.replace(/\s+/g, ' ')
  if (textWidth(line, size) <= room) return line
  let used = textWidth('…', size)
  return `${graphemesOf(line)
    .filter((letter) => (used += textWidth(letter, size)) <= room)
    .join('')}…`
}

export function round(pixels: number): number {
  return Math.round(100 * pixels) / 100
}

export function canvas({ width, height }: Size, palette: Palette, children: Child[]): SvgNode {
  const font = { 'font-family': FONT_FAMILY, 'font-size': FONT_SIZE, fill: palette.ink }
  return node(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, ...font },
    children,
  )
}

/** Cuts off what lies outside `rect`, and keeps the coordinates as they are. */
export function clipped(rect: Rect, children: Child[]): SvgNode {
  return node(
    'svg',
    { ...rect, viewBox: `${rect.x} ${rect.y} ${rect.width} ${rect.height}`, overflow: 'hidden' },
    children,
  )
}

/** A title on the left and a note on the right. They take a line each if they would collide. */
export function heading(title: string, note: string, left: number, right: number, palette: Palette, top = 0): SvgNode {
  const room = right - left
  const shown = fitted(title, room, TITLE_SIZE)
  const stacked = textWidth(shown, TITLE_SIZE) + textWidth(note) + 16 > room
  return node('g', { 'data-part': 'heading' }, [
    text(shown, left, top + (stacked ? 13 : 24), { 'font-size': TITLE_SIZE, 'font-weight': 600 }),
    text(fitted(note, 1.1 * room), stacked ? left : right, top + (stacked ? 31 : 24), {
      'text-anchor': stacked ? 'start' : 'end',
      fill: palette.muted,
    }),
  ])
}

export const HEADING_HEIGHT = 44

export function serialize({ tag, attributes, children }: SvgNode): string {
  const pairs = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${escapeMarkup(String(value))}"`,
  )
  const content = children.map((child) => (typeof child === 'string' ? escapeMarkup(child) : serialize(child)))
  return `<${tag}${pairs.join('')}>${content.join('')}</${tag}>`
}

/** A size in print, in millimetres, with the dots per inch of its pictures. */
export interface Paper extends Size {
  dpi: number
}

/** A figure, with the pictures that lie under its lines and words. */
export interface Sheet {
  size: Size
  svg: SvgNode
  paper?: Paper
  /** `paint` gives RGBA pixels, top row first, at any resolution. */
  pictures: { rect: Rect; paint(size: Size): Uint8Array }[]
}

/** In pixels, for 288 to the inch. */
export function printSize({ width, height }: Size): Size {
  return { width: Math.round(3 * width), height: Math.round(3 * height) }
}
