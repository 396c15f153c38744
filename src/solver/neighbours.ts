import { groupByKey, type Groups } from '../base/groups'
import type { Discretization } from './discretization'

/** Finds the cells around others. Few runs ever ask, so its table is made on demand. */
export class Neighbours {
  private cornersAtVertex?: Groups

  constructor(private readonly problem: Discretization) {}

  /** The cells, and all that share a vertex with them. */
  around(cells: number[]): number[] {
    const { vertices, vertexCount } = this.problem.connectivity
    const { corners } = this.problem.element
    const { start, items } = (this.cornersAtVertex ??= groupByKey(vertices, vertexCount))
    const found = new Set<number>()
    for (const cell of cells) {
      for (const vertex of vertices.subarray(cell * corners, (cell + 1) * corners)) {
        for (let i = start[vertex]; i < start[vertex + 1]; i++) found.add(Math.floor(items[i] / corners))
      }
    }
    return [...found]
  }
}
