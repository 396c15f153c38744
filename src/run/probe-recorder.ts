import { isDeepStrictEqual } from 'node:util'
import { numbersOf, numbersPerPoint, type ProbeRecord } from '../analysis/probe-record'
import { MOST_PROBED_STEPS } from '../base/limits'
import { NumberList } from '../base/number-list'
import { type Location, locatorOf } from '../mesh/locate'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { Discretization } from '../solver/discretization'
import type { BasisPoint } from '../solver/elements/element'
import { CellSampler } from '../solver/elements/sampler'
import { primitive } from '../solver/gas'
import type { Simulation } from '../solver/simulation'

/** Where some points are on one mesh. A point outside it has no place. */
interface Placement {
  problem: Discretization
  points: Point[]
  sampler: CellSampler
  cells: number[]
  places: ({ cell: number; point: BasisPoint } | undefined)[]
}

/** A mesh that adapts lasts only some steps, so an index of all its cells would cost more than it saves. */
function locateOnce(mesh: Mesh, [x, y]: Point): Location | undefined {
  const { points, cells } = mesh
  const near: number[] = []
  const isBeside = (a: number, b: number, c: number): boolean => {
    const low = Math.min(a, b, c)
    const high = Math.max(a, b, c)
    return 2 * low <= high && 2 * high >= low
  }
  for (let first = 0; first < cells.length; first += 3) {
    const a = 2 * cells[first]
    const b = 2 * cells[first + 1]
    const c = 2 * cells[first + 2]
    if (
      isBeside(points[a] - x, points[b] - x, points[c] - x) &&
      isBeside(points[a + 1] - y, points[b + 1] - y, points[c + 1] - y)
    )
      near.push(first / 3)
  }
  if (near.length === 0) return undefined
  const few = { ...mesh, cells: Int32Array.from(near.flatMap((cell) => [...cells.subarray(3 * cell, 3 * cell + 3)])) }
  const found = locatorOf(few).locate(x, y)
  return found && { ...found, cell: near[found.cell] }
}

function place(problem: Discretization, points: Point[]): Placement {
  const { mesh, space, gas } = problem
  const sampler = new CellSampler(space, gas)
  const places = points.map(([x, y]) => {
    const location = mesh.refinement
      ? locateOnce(mesh, [x, y])
      : locatorOf(mesh).locate(x, mesh.dimension === 1 ? 0 : y)
    return location && { cell: location.cell, point: sampler.element.tabulate({ ...location, weight: 1 }) }
  })
  return { problem, points, sampler, places, cells: places.flatMap((each) => each?.cell ?? []) }
}

/** Notes the gas at some points after each step, until a frame keeps that. It only reads the state. */
export class ProbeRecorder {
  private noted: { points: Point[]; width: number; rows: NumberList }[] = []
  private placement?: Placement

  record({ problem, engine, steps, time }: Simulation, points: Point[], sinceFrame: number): void {
    // Ever fewer of very many steps, so that the frame can still be read.
    if (points.length === 0 || sinceFrame % Math.ceil(sinceFrame / MOST_PROBED_STEPS) !== 0) return
    if (this.placement?.problem !== problem || this.placement.points !== points) this.placement = place(problem, points)
    const { sampler, places, cells } = this.placement
    const size = numbersPerPoint(problem.gas)
    const rows = this.rowsFor(points, 2 + size * points.length)
    const [state, here] = [engine.peekAt(cells), primitive()]
    rows.push(steps)
    rows.push(time)
    for (const each of places) {
      if (each) sampler.load(state, each.cell)
      const numbers = each && numbersOf(sampler.at(each.point, here))
      for (let k = 0; k < size; k++) rows.push(numbers ? numbers[k] : NaN)
    }
  }

  records(): ProbeRecord[] {
    return this.noted.map(({ rows, ...rest }) => ({ ...rest, rows: rows.values() }))
  }

  /** Goes on from a checkpoint's. */
  takeUp(records: ProbeRecord[]): void {
    for (const { points, width, rows } of records) {
      const list = this.rowsFor(points, width)
      for (const value of rows) list.push(value)
    }
  }

  clear(): void {
    this.noted = []
  }

  private rowsFor(points: Point[], width: number): NumberList {
    const last = this.noted.at(-1)
    if (last && (last.points === points || isDeepStrictEqual(last.points, points))) last.points = points
    else this.noted.push({ points, width, rows: new NumberList() })
    return this.noted[this.noted.length - 1].rows
  }
}
