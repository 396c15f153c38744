import type { Range } from '../analysis/fields'
import type { Unit, Units } from '../base/units'
import type { Box } from '../mesh/mesh'
import { type Rect, round, type Size } from './svg'

/** What a plot shows of the plane: the point in its middle, and the length that a pixel covers. */
export interface View {
  x: number
  y: number
  pixel: number
}

/** `margin` is in pixels, on each side. */
export function fitView({ min, max }: Box, plot: Size, margin = 0): View {
  const room = (pixels: number): number => Math.max(pixels / 2, pixels - 2 * margin)
  const pixel = Math.max((max[0] - min[0]) / room(plot.width), (max[1] - min[1]) / room(plot.height))
  return { x: (min[0] + max[0]) / 2, y: (min[1] + max[1]) / 2, pixel }
}

export function viewRanges({ x, y, pixel }: View, { width, height }: Size): [Range, Range] {
  const around = (middle: number, pixels: number): Range => [
    middle - (pixel * pixels) / 2,
    middle + (pixel * pixels) / 2,
  ]
  return [around(x, width), around(y, height)]
}

/** That of both axes. */
export function lengthUnit(units: Units, view: View, plot: Size): Unit {
  return units.across('length', viewRanges(view, plot).flat())
}

export function viewBox(view: View, plot: Size): Box {
  const [[left, right], [bottom, top]] = viewRanges(view, plot)
  return { min: [left, bottom], max: [right, top] }
}

/** The part of `box` that lies in the window, or the whole window if none does. */
export function visiblePart(box: Box, window: Box): Box {
  const min = window.min.map((low, axis) => Math.max(low, box.min[axis]))
  const max = window.max.map((high, axis) => Math.min(high, box.max[axis]))
  return min[0] < max[0] && min[1] < max[1] ? { min, max } : window
}

/** Where a point of the plane is on the page. */
export function toPixels({ x, y, pixel }: View, plot: Rect, point: ArrayLike<number>): [number, number] {
  return [plot.x + plot.width / 2 + (point[0] - x) / pixel, plot.y + plot.height / 2 - (point[1] - y) / pixel]
}

/** Lines may run this far past the plot, so that their ends do not show. */
const OVERHANG = 8

/**
 * Segments of four coordinates each as an SVG path. They are cut to the plot here, because a viewer works in single
 * precision and would bend a line whose ends are a million pixels away.
 */
export function pathOf(segments: Float64Array, view: View, plot: Rect): string {
  const limits = [plot.x - OVERHANG, plot.y - OVERHANG, plot.x + plot.width + OVERHANG, plot.y + plot.height + OVERHANG]
  let [path, pen] = ['', '']
  for (let i = 0; i < segments.length; i += 4) {
    const from = toPixels(view, plot, [segments[i], segments[i + 1]])
    const to = toPixels(view, plot, [segments[i + 2], segments[i + 3]])
    let [enter, leave] = [0, 1]
    for (let axis = 0; axis < 2; axis++) {
      const first = (limits[axis] - from[axis]) / (to[axis] - from[axis])
      const second = (limits[axis + 2] - from[axis]) / (to[axis] - from[axis])
      enter = Math.max(enter, Math.min(first, second))
      leave = Math.min(leave, Math.max(first, second))
    }
    if (!(enter < leave)) continue
    const at = (along: number): string =>
      `${round(from[0] + along * (to[0] - from[0]))} ${round(from[1] + along * (to[1] - from[1]))}`
    const [start, end] = [at(enter), at(leave)]
    if (start === end) continue
    path += start === pen ? `L${end}` : `M${start}L${end}`
    pen = end
  }
  return path
}
