// Where the plots of a 2D figure go. There is one, or two that share a camera.
import type { Box } from '../mesh/mesh'
import { BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { BAR_MARGIN } from './colour-bar'
import { HEADING_HEIGHT, type Rect, type Size } from './svg'
import { fitView } from './view'

const GAP = 30
const MARGINS: Size = { width: LEFT_MARGIN + BAR_MARGIN, height: HEADING_HEIGHT + BOTTOM_MARGIN }
/** Leaves room for the heading and the colour bar. */
const LEAST_PLOT: Size = { width: 260, height: 120 }

/** The plots fill the page. Two go side by side or one above the other, whichever shows `box` the larger. */
export function fillingPlots(page: Size, count: number, box: Box): Rect[] {
  const [width, height] = [page.width - MARGINS.width, page.height - MARGINS.height].map((room) =>
    Math.max(1, Math.floor(room)),
  )
  const share = (room: number): number => Math.max(1, Math.floor((room - GAP * (count - 1)) / count))
  const [beside, above] = [
    { width: share(width), height },
    { width, height: share(height) },
  ]
  const isRow = fitView(box, beside).pixel <= fitView(box, above).pixel
  return arranged({ x: LEFT_MARGIN, y: HEADING_HEIGHT, ...(isRow ? beside : above) }, count, isRow)
}

function arranged(first: Rect, count: number, isRow: boolean): Rect[] {
  return Array.from({ length: count }, (_, i) =>
    isRow ? { ...first, x: first.x + i * (first.width + GAP) } : { ...first, y: first.y + i * (first.height + GAP) },
  )
}

export function around(plots: Rect[]): Rect {
  const [first, last] = [plots[0], plots[plots.length - 1]]
  return { ...first, width: last.x + last.width - first.x, height: last.y + last.height - first.y }
}

/** Plots that have the shape of `box`: in the middle of the page, or else on a page that fits them. */
export function shapedPlots(page: Size | undefined, count: number, box: Box): { size: Size; plots: Rect[] } {
  const room = fillingPlots(page ?? { width: 720 + MARGINS.width, height: 560 + MARGINS.height }, count, box)
  const { pixel } = fitView(box, room[0])
  const [width, height] = (['width', 'height'] as const).map((key, axis) =>
    Math.min(room[0][key], Math.max(LEAST_PLOT[key], Math.round((box.max[axis] - box.min[axis]) / pixel))),
  )
  const plots = arranged({ ...room[0], width, height }, count, room.at(-1)?.y === room[0].y)
  const whole = around(plots)
  const snug = { width: whole.width + MARGINS.width, height: whole.height + MARGINS.height }
  const size = page ?? snug
  const [dx, dy] = [size.width - snug.width, size.height - snug.height].map((spare) => Math.floor(spare / 2))
  return { size, plots: plots.map((plot) => ({ ...plot, x: plot.x + dx, y: plot.y + dy })) }
}
