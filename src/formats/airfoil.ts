// An airfoil's outline as a .dat file. Selig's layout runs from the trailing edge round the nose and back; Lednicer's
// gives two counts, and then each surface from the nose.
import { decodeText } from '../base/encoding'
import { InputError } from '../base/errors'
import { quote } from '../base/wording'
import type { Point } from '../mesh/mesher/shapes'

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?`
const PAIR = new RegExp(String.raw`^(${NUMBER})\s*[\s,;]\s*(${NUMBER})(?:\s*[\s,;]\s*[-+]?0*\.?0*)?$`, 'i')
const LEAST_POINTS = 6

function pairOn(line: string): Point | undefined {
  // With blanks or semicolons between the numbers, a comma in one is a decimal comma.
  const text = /^\S*\d,\d[^\s;]*[\s;]+\S|^[^\s,;]+[\s;]+\S*\d,\d/.test(line) ? line.replaceAll(',', '.') : line
  const match = PAIR.exec(text.replace(/[()]/g, '').trim())
  return match ? [Number(match[1].replace(/d/i, 'e')), Number(match[2].replace(/d/i, 'e'))] : undefined
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.replace(/[#!].*/, '').trim())
}

/** A few lines of title at most, and then pairs of numbers. */
export function looksLikeAirfoil(head: string): boolean {
  const lines = linesOf(head.slice(0, 4096)).filter(Boolean)
  const first = lines.findIndex(pairOn)
  return (
    first >= 0 &&
    first <= 5 &&
    lines.length >= first + LEAST_POINTS &&
    lines.slice(first, first + LEAST_POINTS).every(pairOn)
  )
}

/** The points in Selig's order. */
export function readAirfoil(bytes: Uint8Array): Point[] {
  const lines = linesOf(decodeText(bytes))
  const first = lines.findIndex(pairOn)
  const last = lines.map(pairOn).map(Boolean).lastIndexOf(true)
  const points = lines.flatMap((line, i): Point[] => {
    const pair = pairOn(line)
    if (!pair && line !== '' && i > first && i < last)
      throw new InputError(`line ${i + 1}: expected x and y but found ${quote(line)}; correct it.`)
    return pair ? [pair] : []
  })
  if (points.length < LEAST_POINTS)
    throw new InputError(
      'this is not an airfoil’s outline, which is a title and then x and y on each line; use the Selig or Lednicer layout.',
    )

  const [[upper, lower], ...rest] = points
  const hasCounts = Number.isInteger(upper) && Number.isInteger(lower) && upper > 1 && lower > 1
  if (hasCounts && upper + lower !== rest.length) {
    throw new InputError(
      `line ${first + 1}: the two surfaces should have ${upper + lower} points, but have ${rest.length}; the file is incomplete or its counts are wrong.`,
    )
  }
  const outline = hasCounts ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : points
  const xs = outline.map(([x]) => x)
  const chord = xs.reduce((a, b) => Math.max(a, b)) - xs.reduce((a, b) => Math.min(a, b))
  if (!(Math.abs(xs[0] - xs[xs.length - 1]) < 0.05 * chord) || xs.some((x) => x > xs[0] + 0.05 * chord)) {
    throw new InputError(
      'the outline does not start and end at the trailing edge, so it is incomplete or in an unknown order; use the Selig or Lednicer layout.',
    )
  }
  return outline
}
