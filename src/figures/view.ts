import type { Range } from '../analysis/fields'
import type { Box } from '../mesh/mesh'
import type { Size } from './svg'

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

/** The part of `box` that is in view, or the whole view if none is. */
export function visiblePart(box: Box, view: View, plot: Size): Box {
  const ranges = viewRanges(view, plot)
  const min = ranges.map(([low], axis) => Math.max(low, box.min[axis]))
  const max = ranges.map(([, high], axis) => Math.min(high, box.max[axis]))
  return min[0] < max[0] && min[1] < max[1]
    ? { min, max }
    : { min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) }
}
