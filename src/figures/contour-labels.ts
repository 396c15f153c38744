import type { Contour } from '../analysis/contours'
import { NO_UNIT, shownValue, type Unit } from '../base/units'
import { formatNumber } from '../base/wording'
import type { Point } from '../mesh/mesher/shapes'
import type { Labels } from './labels'
import type { Rect, SvgNode } from './svg'
import { toPixels, type View } from './view'

const MOST_TRIES = 400
/** In pixels. More room than this is no better, and the middle of a line then wins. */
const AMPLE_ROOM = 90

/** Each contour's value, on the line where there is most room. One that is crowded out goes without. */
export function labelContours(
  contours: Contour[],
  camera: View,
  plot: Rect,
  labels: Labels,
  unit: Unit = NO_UNIT,
): SvgNode[] {
  return contours.flatMap(({ level, segments }) => {
    const shown: Point[] = []
    for (let i = 0; i < segments.length; i += 4) {
      const [x, y] = toPixels(camera, plot, segments.subarray(i, i + 2))
      if (x > plot.x && x < plot.x + plot.width && y > plot.y && y < plot.y + plot.height) shown.push([x, y])
    }
    const tried = shown.filter((_, i) => i % Math.ceil(shown.length / MOST_TRIES) === 0)
    const middle = [0, 1].map((axis) => tried.reduce((sum, point) => sum + point[axis], 0) / tried.length)
    const ranked = tried
      .map((at) => ({
        at,
        merit: Math.min(AMPLE_ROOM, labels.roomAt(at)) - Math.hypot(at[0] - middle[0], at[1] - middle[1]) / 20,
      }))
      .sort((a, b) => b.merit - a.merit)
    const words = formatNumber(shownValue(level, unit), 7).replace('-', '−')
    return labels.place(
      words,
      ranked.map(({ at }) => at),
      { part: 'contour-label' },
    )
  })
}
