import type { Range } from '../analysis/fields'
import { extentOf } from '../analysis/sampling'
import { type Axis, BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { chart, type Curve, legend, padded } from './chart'
import { canvas, heading, HEADING_HEIGHT, type Palette, type Size, type SvgNode } from './svg'

export interface LineFigure {
  title?: string
  note?: string
  x: Axis
  y: Axis
  curves: Curve[]
}

export function lineFigure({ title, note = '', x, y, curves }: LineFigure, size: Size, palette: Palette): SvgNode {
  const top = title === undefined ? 4 : HEADING_HEIGHT - 4
  const width = Math.max(1, size.width - LEFT_MARGIN - 28)
  const key = legend(
    curves.filter(({ label }) => label !== ''),
    LEFT_MARGIN,
    top,
    width,
    palette,
  )
  const plot = {
    x: LEFT_MARGIN,
    y: top + key.height,
    width,
    height: Math.max(1, size.height - top - key.height - BOTTOM_MARGIN),
  }
  return canvas(size, palette, [
    title !== undefined && heading(title, note, plot.x, plot.x + width, palette),
    key.node,
    chart(plot, x, y, curves, palette),
  ])
}

/** A logarithmic axis that holds all the positive values. */
export function logAxis(label: string, values: number[]): Axis {
  const positive = values.filter((value) => value > 0)
  const range: Range = positive.length > 0 ? extentOf(positive) : [0.1, 10]
  return { label, log: true, range: padded(range, true) }
}

/** An axis that holds all the values, and does not blow rounding up into a curve. */
export function linearAxis(label: string, lists: ArrayLike<number>[]): Axis {
  const [low, high] = extentOf(lists.flatMap(extentOf).filter(Number.isFinite))
  if (low > high) return { label, range: [0, 1] }
  const size = Math.max(Math.abs(low), Math.abs(high))
  return {
    label,
    range: high - low > 1e-9 * size ? padded([low, high]) : [low - (size / 10 || 1), high + (size / 10 || 1)],
  }
}
