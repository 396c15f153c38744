// A figure of a given size in print, as a journal asks for it.
import { InputError } from '../base/errors'
import { MOST_PIXELS } from '../base/limits'
import { formatCount } from '../base/wording'
import { FONT_SIZE, type Paper, type Size } from './svg'

/** The sides are in millimetres, and the text in points. With no height, the figure takes one that suits it. */
export interface PrintSize {
  width: number
  height?: number
  text?: number
  dpi?: number
}

export const MILLIMETRES_PER_INCH = 25.4
export const POINTS_PER_MILLIMETRE = 72 / MILLIMETRES_PER_INCH
export const COLUMN_WIDTHS = { 'one-column': 85, 'two-columns': 175 }
export const PRINT_DEFAULTS = { text: 8, dpi: 600 }
export const PRINT_RANGES = { width: [20, 1200], height: [20, 1200], text: [4, 72], dpi: [72, 2400] } as const

/** With less, the axes and their labels leave no room for a plot. */
const LEAST_PAGE: Size = { width: 280, height: 180 }

const millimetresPerPixel = ({ text = PRINT_DEFAULTS.text }: PrintSize): number =>
  text / FONT_SIZE / POINTS_PER_MILLIMETRE

/** The page, in a figure's own pixels, on which its text comes out at the size that is asked for. */
export function pageInPrint(print: PrintSize): { width: number; height?: number } {
  const pixel = millimetresPerPixel(print)
  for (const side of ['width', 'height'] as const) {
    const least = Math.ceil(LEAST_PAGE[side] * pixel)
    if ((print[side] ?? least) < least)
      throw new InputError(
        `Text of ${print.text ?? PRINT_DEFAULTS.text} pt needs a ${side} of at least ${least} mm; choose smaller text or a larger figure.`,
      )
  }
  return { width: print.width / pixel, height: print.height && print.height / pixel }
}

export function paperOf(print: PrintSize, page: Size): Paper {
  const { width, height = page.height * millimetresPerPixel(print) } = print
  const finest = Math.floor((MOST_PIXELS * MILLIMETRES_PER_INCH) / Math.max(width, height))
  return { width, height, dpi: print.dpi ?? Math.min(PRINT_DEFAULTS.dpi, finest) }
}

export function pixelsOn({ dpi, ...sides }: Paper): Size {
  const [width, height] = [sides.width, sides.height].map((side) => Math.round((side * dpi) / MILLIMETRES_PER_INCH))
  if (Math.max(width, height) > MOST_PIXELS)
    throw new InputError(
      `At ${dpi} dots per inch the figure has over ${formatCount(MOST_PIXELS)} pixels a side; choose fewer dots per inch.`,
    )
  return { width, height }
}
