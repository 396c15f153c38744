import { line } from 'd3-shape'
import type { Range } from '../analysis/fields'
import { type Axis, type FrameOptions, horizontalScale, plotFrame, verticalScale } from './axes'
import { clipped, fitted, node, type Palette, type Rect, round, type SvgNode, text, textWidth } from './svg'

export interface Stroke {
  label: string
  colour: string
  width?: number
  dashed?: boolean
  markers?: boolean
  /** Points with no line between them, as dots of this diameter. */
  dots?: number
}

export interface Curve extends Stroke {
  x: ArrayLike<number>
  y: ArrayLike<number>
}

type Point = [number, number]

export function chart(
  plot: Rect,
  x: Axis,
  y: Axis,
  curves: Curve[],
  palette: Palette,
  options: FrameOptions = {},
): SvgNode {
  const [toX, toY] = [horizontalScale(x, plot), verticalScale(y, plot)]
  const path = line()
    .defined((point) => point.every(Number.isFinite))
    .digits(2)
  const drawn = curves.flatMap((curve) => {
    if (curve.dots) return node('path', { d: dotsOf(curve, toX, toY), 'data-curve': curve.label, ...strokeOf(curve) })
    const points = thinned(
      Array.from(curve.x, (value, i): Point => [toX(value), toY(curve.y[i])]),
      plot,
    )
    const markers = curve.markers
      ? points.filter((point) => point.every(Number.isFinite)).map((point) => marker(point, curve))
      : []
    return [node('path', { d: path(points) ?? '', 'data-curve': curve.label, ...strokeOf(curve) }), ...markers]
  })
  return node('g', {}, [plotFrame(plot, x, y, palette, { grid: true, ...options }), clipped(plot, drawn)])
}

export function strokeOf({ colour, dots, width = dots ?? 1.75, dashed }: Stroke): SvgNode['attributes'] {
  return {
    fill: 'none',
    stroke: colour,
    'stroke-width': width,
    'stroke-linejoin': 'round',
    'stroke-linecap': dashed ? undefined : 'round',
    'stroke-dasharray': dashed ? '5 4' : undefined,
  }
}

/** Of the points that share a pixel, one is enough. */
function dotsOf({ x, y }: Curve, toX: (value: number) => number, toY: (value: number) => number): string {
  const taken = new Set<number>()
  let path = ''
  for (let i = 0; i < x.length; i++) {
    const [across, down] = [toX(x[i]), toY(y[i])]
    const pixel = Math.round(across) + 65536 * Math.round(down)
    if (Number.isFinite(pixel) && !taken.has(pixel)) path += `M${round(across)} ${round(down)}h.01`
    taken.add(pixel)
  }
  return path
}

function marker([x, y]: Point, { colour }: Stroke): SvgNode {
  return node('circle', { cx: round(x), cy: round(y), r: 3, fill: colour })
}

/** Of each run of points within a quarter of a pixel's width, only the ends and the extremes can be seen. */
function thinned(points: Point[], plot: Rect): Point[] {
  const column = ([x]: Point): number => Math.floor(4 * Math.max(plot.x - 1, Math.min(plot.x + plot.width + 1, x)))
  const kept: Point[] = []
  for (let first = 0, last = 0; first < points.length; first = ++last) {
    let [low, high] = [first, first]
    while (last + 1 < points.length && column(points[last + 1]) === column(points[first])) {
      last++
      if (points[last][1] < points[low][1]) low = last
      if (points[last][1] > points[high][1]) high = last
    }
    for (const i of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(points[i])
  }
  return kept
}

const LEGEND_ROW = 18

/** Samples with their labels, in as many rows of this width as they need. */
export function legend(
  strokes: Stroke[],
  left: number,
  top: number,
  width: number,
  palette: Palette,
): { node: SvgNode; height: number } {
  let [x, y] = [left, top + LEGEND_ROW / 2]
  const entries = strokes.map((stroke) => {
    const label = fitted(stroke.label, Math.max(width - 26, 260))
    const length = 26 + textWidth(label)
    if (x > left && x + length > left + width) [x, y] = [left, y + LEGEND_ROW]
    const start = x
    x += length + 18
    return node('g', {}, [
      stroke.dots
        ? marker([start + 10, y], stroke)
        : node('path', { d: `M${round(start)} ${y}h20`, ...strokeOf(stroke) }),
      stroke.markers && marker([start + 10, y], stroke),
      text(label, start + 26, y, { fill: palette.muted }),
    ])
  })
  return { node: node('g', {}, entries), height: strokes.length === 0 ? 0 : y - top + LEGEND_ROW / 2 + 6 }
}

/** The range with a little air at both ends. */
export function padded([low, high]: Range, log = false): Range {
  if (!log) return [low - 0.06 * (high - low), high + 0.06 * (high - low)]
  const factor = Math.max(1.1, (high / low) ** 0.06)
  return [low / factor, high * factor]
}
