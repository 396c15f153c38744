// Splits a line into runs of one font and one direction, in the order in which they stand on the page.
import { create, type Font } from 'fontkit'
import { graphemesOf } from '../figures/svg'
import { plainText } from '../figures/wrapping'
import { readAsset } from './assets'
import { type Region, systemFontFor } from './system-fonts'

export type Face = 'regular' | 'bold' | 'mono'

export interface Run {
  font: Font
  words: string
  /** For a size of 1. */
  width: number
}

const RIGHT_TO_LEFT = /^(?=[\p{L}\p{P}])[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/u
/** The signs that choose a variant or a direction, and have no shape of their own. */
const SHAPELESS = /(?![\u200C\u200D])\p{Default_Ignorable_Code_Point}/gu
const MOST_WIDTHS = 20_000
const PAIRS = '()[]{}<>«»'
/** A listing must show each sign as it is typed. */
const NO_LIGATURES = { calt: false, liga: false }

const ours: Partial<Record<Face, Font>> = {}

function fontOf(face: Face): Font {
  return (ours[face] ??= create(readAsset(`${face}.ttf`)) as Font)
}

/** The library writes into the object that it is given. */
export function featuresOf(font: Font): Record<string, boolean> {
  return font === ours.mono ? { ...NO_LIGATURES } : {}
}

function covers(font: Font, words: string): boolean {
  return [...words].every((sign) => font.hasGlyphForCodePoint(sign.codePointAt(0) ?? 0))
}

export function needsSystemFont(words: string, face: Face): boolean {
  return !covers(fontOf(face), words)
}

/** Where no font has the letter, ours draws its sign for a missing one. */
function fontFor(letter: string, face: Face, region: Region): Font {
  const bare = letter.replace(/[\u200C\u200D]/g, '')
  const find = (signs: string): Font | undefined =>
    [fontOf(face), fontOf('regular')].find((font) => covers(font, signs)) ??
    systemFontFor(signs, face === 'bold', region)
  return find(bare) ?? find([...bare][0]) ?? fontOf(face)
}

export function isRightToLeft(words: string): boolean {
  return RIGHT_TO_LEFT.test(/\p{L}/u.exec(words)?.[0] ?? '')
}

/** The core of Unicode's bidirectional algorithm (UAX 9), with no embeddings. An odd level runs from right to left. */
function levelsOf(letters: string[], isReversed: boolean): number[] {
  const base = isReversed ? 'R' : 'L'
  let strong = base
  const kinds = letters
    .map((letter) =>
      RIGHT_TO_LEFT.test(letter) ? 'R' : /^\p{L}/u.test(letter) ? 'L' : /^\p{Nd}/u.test(letter) ? '0' : letter[0],
    )
    .join('')
    // A number keeps its separators and signs, and after a left-to-right word it is a part of that.
    .replace(/[LR]|[-−+]?0+(?:[.,:/+-]0+)*[%°]?/g, (part) =>
      part === 'L' || part === 'R' ? (strong = part) : (strong === 'L' ? 'L' : '0').repeat(part.length),
    )
    // Both brackets of a pair go the same way.
    .replace(/[([]([^()[\]]*)[)\]]/g, (pair, inner: string, at: number, all: string) => {
      const before = /[LR0](?=[^LR0]*$)/.exec(all.slice(0, at))?.[0].replace('0', 'R') ?? base
      const side = inner.replaceAll('0', 'R').includes(base) ? base : before
      return /[LR0]/.test(inner) ? side + inner + side : pair
    })
    .replace(/[^LR0]+/g, (gap, at: number, all: string) => {
      const [before, after] = [all[at - 1] ?? base, all[at + gap.length] ?? base].map((kind) => kind.replace('0', 'R'))
      return (before === after ? before : base).repeat(gap.length)
    })
  return [...kinds].map((kind) => (kind === 'R' ? 1 : kind === 'L' && !isReversed ? 0 : 2))
}

function reorder<Part extends { level: number }>(parts: Part[]): void {
  for (const level of [2, 1])
    for (let from = 0, to = 0; from < parts.length; from = ++to) {
      while (parts[to]?.level >= level) to++
      parts.splice(from, to - from, ...parts.slice(from, to).reverse())
    }
}

/** Shaping is slow, and a page measures the same words again and again. */
const widths = new WeakMap<Font, Map<string, number>>()

function runOf(font: Font, words: string): Run {
  const known = widths.get(font) ?? new Map<string, number>()
  if (known.size > MOST_WIDTHS) known.clear()
  const width = known.get(words) ?? font.layout(words, featuresOf(font)).advanceWidth / font.unitsPerEm
  widths.set(font, known.set(words, width))
  return { font, words, width }
}

export function runsOf(line: string, face: Face, isReversed = isRightToLeft(line)): Run[] {
  const words = plainText(line).replaceAll('\n', ' ').replace(SHAPELESS, '')
  if (!isReversed && !needsSystemFont(words, face)) return [runOf(fontOf(face), words)]
  const region = /[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(words) ? 'jp' : /\p{sc=Hangul}/u.test(words) ? 'kr' : 'sc'
  const letters = graphemesOf(words)
  const levels = levelsOf(letters, isReversed)
  const parts: { font: Font; words: string; level: number; kind?: string }[] = []
  letters.forEach((letter, i) => {
    const [font, level, last] = [fontFor(letter, face, region), levels[i], parts.at(-1)]
    // The font's shaper turns Arabic and Hebrew round by itself, digits included, and takes one script at a time.
    const script = /^[\u0590-\u05FF\uFB1D-\uFB4F]/.test(letter) ? 'Hebrew' : 'Arabic'
    const isAlone = level === 1 || /^[\u0600-\u08FF]/.test(letter)
    const kind = RIGHT_TO_LEFT.test(letter) && /^\p{L}/u.test(letter) ? script : isAlone ? undefined : 'plain'
    const mirrored = level === 1 && PAIRS.includes(letter) ? PAIRS[PAIRS.indexOf(letter) ^ 1] : letter
    if (kind && last?.kind === kind && last.font === font && last.level === level) last.words += letter
    else parts.push({ font, words: mirrored, level, kind })
  })
  reorder(parts)
  return parts.map(({ font, words }) => runOf(font, words))
}

export function widthOf(runs: Run[]): number {
  return runs.reduce((sum, { width }) => sum + width, 0)
}

/** The runs' letters as an SVG path, from the left end of their baseline. */
export function outlineOf(runs: Run[], left: number, baseline: number, size: number): string {
  let [x, path] = [left, '']
  for (const { font, words } of runs) {
    const { glyphs, positions } = font.layout(words, featuresOf(font))
    const scale = size / font.unitsPerEm
    positions.forEach(({ xOffset, yOffset, xAdvance }, i) => {
      path += glyphs[i].path.transform(scale, 0, 0, -scale, x + scale * xOffset, baseline - scale * yOffset).toSVG()
      x += scale * xAdvance
    })
  }
  return path
}
