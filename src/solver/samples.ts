// A flow at many points at once. Formulas are several times faster so, and their loops are compiled sooner.
import type { Mesh } from '../mesh/mesh'
import { type Mixture, type Primitive, primitive } from './gas'

export const MOST_SAMPLES = 512

export class Samples {
  count = 0
  readonly x = new Float64Array(MOST_SAMPLES)
  readonly y = new Float64Array(MOST_SAMPLES)
  readonly density = new Float64Array(MOST_SAMPLES)
  readonly velocityX = new Float64Array(MOST_SAMPLES)
  readonly velocityY = new Float64Array(MOST_SAMPLES)
  readonly pressure = new Float64Array(MOST_SAMPLES)
  /** Empty with only one gas. */
  readonly mixtures: Mixture[] = []

  /** Finds the gas at the points that `x` and `y` hold. */
  take(flow: Flow, time: number): void {
    if (flow.atMany?.(this, time)) return
    const here = primitive()
    for (let i = 0; i < this.count; i++) {
      flow(this.x[i], this.y[i], time, here)
      this.density[i] = here.density
      this.velocityX[i] = here.velocityX
      this.velocityY[i] = here.velocityY
      this.pressure[i] = here.pressure
      if (here.mixture) this.mixtures[i] = here.mixture
    }
  }
}

/** Writes the gas at a place and time into `out`. */
export interface Flow {
  (x: number, y: number, time: number, out: Primitive): void
  /** The same at many places. If it cannot, or a value is at fault, it says false and the points are taken in turn. */
  atMany?(samples: Samples, time: number): boolean
}

/** Samples a flow at the same places of one cell after another. */
export class CellSamples extends Samples {
  private readonly places: Float64Array
  private readonly perCell: number
  private firstCell = 0
  private endCell = 0

  /** There may be at most `MOST_SAMPLES` places. Unless `looksAhead`, no cell is sampled before it is asked for. */
  constructor(
    private readonly mesh: Mesh,
    private readonly flow: Flow,
    private readonly time: number,
    places: number[][],
    private readonly looksAhead = true,
  ) {
    super()
    this.places = Float64Array.from(places.flat())
    this.perCell = places.length
  }

  /** Where a cell's samples start. */
  of(cell: number): number {
    if (cell < this.firstCell || cell >= this.endCell) this.sampleFrom(cell)
    return (cell - this.firstCell) * this.perCell
  }

  private sampleFrom(cell: number): void {
    const { dimension, cells } = this.mesh
    const batch = this.looksAhead ? Math.floor(MOST_SAMPLES / this.perCell) : 1
    this.firstCell = cell
    this.endCell = Math.min(cell + batch, cells.length / (dimension + 1))
    this.count = (this.endCell - cell) * this.perCell
    this.locate(0, this.x)
    if (dimension === 2) this.locate(1, this.y)
    this.take(this.flow, this.time)
  }

  private locate(axis: number, out: Float64Array): void {
    const { places } = this
    const { dimension, points, cells } = this.mesh
    const corners = dimension + 1
    for (let first = corners * this.firstCell, i = 0; first < corners * this.endCell; first += corners) {
      const a = points[dimension * cells[first] + axis]
      const b = points[dimension * cells[first + 1] + axis]
      const c = dimension === 2 ? points[2 * cells[first + 2] + axis] : 0
      for (let at = 0; at < places.length; at += corners)
        out[i++] = places[at] * a + places[at + 1] * b + (dimension === 2 ? places[at + 2] * c : 0)
    }
  }
}
