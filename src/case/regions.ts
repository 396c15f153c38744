import type { Point } from '../mesh/mesher/shapes'

export const REGION_SHAPES = ['box', 'disc', 'half-plane'] as const
export type RegionShape = (typeof REGION_SHAPES)[number]

/**
 * The `where` of a region that was dragged out from one point to another, rounded to what a pixel can tell. A box goes
 * from corner to corner, and a disc from its centre. A half-plane starts at the first point and holds the second.
 */
export function regionFormula(shape: RegionShape, from: Point, to: Point, pixel: number): string {
  const step = 10 ** Math.floor(Math.log10(pixel))
  const round = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12))
  const shifted = (axis: number): string => `${'xy'[axis]} ${from[axis] < 0 ? '+' : '-'} ${round(Math.abs(from[axis]))}`
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]]
  if (shape === 'disc') return `hypot(${shifted(0)}, ${shifted(1)}) < ${round(Math.hypot(dx, dy))}`
  if (shape === 'box') {
    return [0, 1]
      .map(
        (axis) => `${round(Math.min(from[axis], to[axis]))} < ${'xy'[axis]} < ${round(Math.max(from[axis], to[axis]))}`,
      )
      .join(' and ')
  }
  // A drag that is nearly along an axis was meant to be.
  if (Math.abs(dy) < 0.05 * Math.abs(dx)) return `x ${dx > 0 ? '>' : '<'} ${round(from[0])}`
  if (Math.abs(dx) < 0.05 * Math.abs(dy)) return `y ${dy > 0 ? '>' : '<'} ${round(from[1])}`
  const [a, b] = [dx, dy].map((component) => Number((component / Math.hypot(dx, dy)).toFixed(3)))
  return `${a}*(${shifted(0)}) ${b < 0 ? '-' : '+'} ${Math.abs(b)}*(${shifted(1)}) > 0`
}
