import { locatorOf } from '../mesh/locate'
import type { Point } from '../mesh/mesher/shapes'
import { CellSampler } from '../solver/elements/sampler'
import { type Field, readerOf } from './fields'
import type { Frame } from './frame'

export interface Line {
  from: Point
  to: Point
}

/** Evenly spaced, with both ends exactly among them. */
export function pointsAlong({ from, to }: Line, count: number): { points: Point[]; distances: number[] } {
  const parts = Array.from({ length: count }, (_, i) => i / Math.max(1, count - 1))
  const between = (axis: number, part: number): number =>
    part === 1 ? to[axis] : from[axis] + part * (to[axis] - from[axis])
  const length = Math.hypot(to[0] - from[0], to[1] - from[1])
  return {
    points: parts.map((part) => [between(0, part), between(1, part)]),
    distances: parts.map((part) => part * length),
  }
}

/** Each field at each point, from the scheme's own polynomials. A point outside the mesh has NaN. */
export function probe(
  { solution, time }: Pick<Frame, 'solution' | 'time'>,
  fields: Field[],
  points: Point[],
): Float64Array[] {
  const { space, gas, state } = solution
  const [locator, sampler] = [locatorOf(space.mesh), new CellSampler(space, gas)]
  const readers = fields.map((field) => readerOf(solution, field, time))
  const columns = fields.map(() => new Float64Array(points.length).fill(NaN))
  points.forEach(([x, y], i) => {
    const location = locator.locate(x, space.mesh.dimension === 1 ? 0 : y)
    if (!location) return
    sampler.load(state, location.cell)
    const point = sampler.element.tabulate({ barycentric: location.barycentric, weight: 1 })
    readers.forEach((read, k) => (columns[k][i] = read(sampler, point)))
  })
  return columns
}

/** Lines go by letter and points by number. */
export function lineName(index: number): string {
  return String.fromCharCode(65 + index)
}
