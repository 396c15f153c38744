import type { Point } from '../mesh/mesher/shapes'
import { fitted, LIGHT, node, type Rect, round, type Size, type SvgNode, text, textWidth } from './svg'

const [FONT, MOST_WIDTH, CLEARANCE] = [10.5, 180, 3]

interface Look {
  /** For `data-layer`. */
  part: string
  /** Of its rim. */
  colour?: string
  /** If none of its places is free, it is moved into the plot, and may cover another. */
  isNeeded?: boolean
}

/** Small words over a plot, black on white so that they show on anything, and clear of each other. */
export class Labels {
  private readonly taken: Rect[] = []

  /** `outline` has points of the mesh's boundaries, which a contour's label keeps off if it can. */
  constructor(
    private readonly plot: Rect,
    private readonly outline: Point[] = [],
  ) {}

  static sizeOf(words: string): Size {
    return { width: round(textWidth(fitted(words, MOST_WIDTH, FONT), FONT) + 8), height: 15 }
  }

  /** At the first of these centres that is free. */
  place(words: string, centres: Point[], { part, colour, isNeeded }: Look): SvgNode[] {
    const [{ plot }, size] = [this, Labels.sizeOf(words)]
    const boxes = centres.map(([x, y]) => ({ x: x - size.width / 2, y: y - size.height / 2, ...size }))
    const inside = boxes.map((box) => ({
      ...box,
      x: Math.max(plot.x + CLEARANCE, Math.min(plot.x + plot.width - box.width - CLEARANCE, box.x)),
      y: Math.max(plot.y + CLEARANCE, Math.min(plot.y + plot.height - box.height - CLEARANCE, box.y)),
    }))
    const isFree = (box: Rect): boolean => !this.taken.some((other) => overlap(box, other))
    const box =
      boxes.find((each, i) => each.x === inside[i].x && each.y === inside[i].y && isFree(each)) ??
      (isNeeded ? (inside.find(isFree) ?? inside[0]) : undefined)
    if (!box) return []
    this.taken.push(box)
    return [
      node('g', { 'data-layer': part }, [
        node('rect', { ...size, x: round(box.x), y: round(box.y), rx: 3, fill: LIGHT.paper, stroke: colour }),
        text(fitted(words, MOST_WIDTH, FONT), box.x + box.width / 2, box.y + box.height / 2, {
          'text-anchor': 'middle',
          'font-size': FONT,
          fill: LIGHT.ink,
        }),
      ]),
    ]
  }

  /** How far a point is from the nearest label, the outline and the plot's edge. */
  roomAt([x, y]: Point): number {
    const { plot } = this
    return Math.min(
      ...[x - plot.x, plot.x + plot.width - x, y - plot.y, plot.y + plot.height - y].map((gap) => 2 * gap),
      ...this.outline.map(([across, down]) => 3 * Math.hypot(across - x, down - y)),
      ...this.taken.map((box) => Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y)),
    )
  }
}

function overlap(a: Rect, b: Rect): boolean {
  const gaps = [a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height]
  return Math.max(...gaps) < CLEARANCE
}
