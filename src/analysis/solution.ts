import type { FieldName } from '../case/view'
import { cellCentroid, cellCount, cellSize } from '../mesh/mesh'
import { CellSampler } from '../solver/elements/sampler'
import type { Space, State } from '../solver/elements/space'
import { type Gas, type Primitive, primitive } from '../solver/gas'

/** A state with all that it takes to evaluate it. */
export interface Solution {
  space: Space
  gas: Gas
  state: State
  /** What pressure coefficients refer to. */
  stream?: Primitive
  /** Only in another solver's result: the fields that its file has, at the corners of each triangle. */
  given?: Partial<Record<FieldName, Float64Array>>
}

export interface CellMean extends Primitive {
  centroid: number[]
  size: number
}

export function* cellMeans({ space, gas, state }: Solution): Generator<CellMean> {
  const sampler = new CellSampler(space, gas)
  for (let cell = 0; cell < cellCount(space.mesh); cell++) {
    sampler.load(state, cell)
    yield { centroid: cellCentroid(space.mesh, cell), size: cellSize(space.mesh, cell), ...sampler.mean(primitive()) }
  }
}
