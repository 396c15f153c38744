import { transient } from '../base/transient'
import { LIMITER_FLOOR } from './constants'
import type { Discretization } from './discretization'
import { meanOf } from './elements/bernstein'
import { copyState, type State } from './elements/space'

/** A copy of the state with no slopes of density or energy in the marked cells. */
export function flattened(state: State, marks: Uint8Array): State {
  const copy = copyState(state)
  const size = state.density.length / marks.length
  for (const field of [copy.density, copy.energy]) {
    marks.forEach(
      (marked, cell) => marked && field.fill(meanOf(field, cell * size, size), cell * size, (cell + 1) * size),
    )
  }
  return copy
}

/** The vertex limiter, for a field that is linear in each cell. */
export class VertexLimiter {
  private readonly means: Float64Array
  private readonly least: Float64Array
  private readonly greatest: Float64Array

  constructor(private readonly problem: Discretization) {
    this.means = transient(Float64Array, problem.cellCount)
    this.least = transient(Float64Array, problem.connectivity.vertexCount)
    this.greatest = transient(Float64Array, problem.connectivity.vertexCount)
  }

  /**
   * Scales each cell's slope, keeping its mean, until every vertex value lies within the means of the cells at that
   * vertex. Cells marked `flat` lose their slope altogether.
   */
  limit(field: Float64Array, flat?: Uint8Array): void {
    const { means, least, greatest } = this
    const { element, widening, wallWidening, connectivity } = this.problem
    const { corners } = element
    this.findBounds(field)
    for (let cell = 0; cell < means.length; cell++) {
      const mean = means[cell]
      const cellWidening = widening(cell)
      let scale = flat?.[cell] || !(mean > 0) ? 0 : 1
      for (let corner = cell * corners; corner < (cell + 1) * corners; corner++) {
        const vertex = connectivity.vertices[corner]
        const margin = (cellWidening + wallWidening(corner)) * mean
        const rise = field[corner] - mean
        const above = greatest[vertex] + margin - mean
        const below = Math.max(least[vertex] - margin, LIMITER_FLOOR * mean) - mean
        if (scale > 0 && rise > above) scale = Math.min(scale, above / rise)
        if (scale > 0 && rise < below) scale = Math.min(scale, below / rise)
      }
      if (scale === 1) continue
      for (let corner = cell * corners; corner < (cell + 1) * corners; corner++) {
        field[corner] = mean + scale * (field[corner] - mean)
      }
    }
  }

  private findBounds(field: Float64Array): void {
    const { means, least, greatest } = this
    const { corners } = this.problem.element
    const { vertices } = this.problem.connectivity
    least.fill(Infinity)
    greatest.fill(-Infinity)
    for (let cell = 0; cell < means.length; cell++) {
      const mean = (means[cell] = meanOf(field, cell * corners, corners))
      for (let corner = cell * corners; corner < (cell + 1) * corners; corner++) {
        if (mean < least[vertices[corner]]) least[vertices[corner]] = mean
        if (mean > greatest[vertices[corner]]) greatest[vertices[corner]] = mean
      }
    }
  }
}
