import type { Discretization } from '../discretization'

/** Δt for each cell and each node. They differ only in a steady problem. */
export class Durations {
  readonly byCell: Float64Array
  readonly byNode: Float64Array

  constructor(private readonly problem: Discretization) {
    this.byCell = new Float64Array(problem.cellCount)
    this.byNode = new Float64Array(problem.space.nodeCount)
  }

  setAll(duration: number): void {
    this.byCell.fill(duration)
    this.byNode.fill(duration)
  }

  /** Each node takes the least of its cells'. */
  setLocal(durationOf: (cell: number) => number): void {
    const { byCell, byNode } = this
    const { space, element } = this.problem
    for (let cell = 0; cell < byCell.length; cell++) byCell[cell] = durationOf(cell)
    byNode.fill(Infinity)
    space.cellNodes.forEach(
      (node, i) => (byNode[node] = Math.min(byNode[node], byCell[Math.floor(i / element.velocity.size)])),
    )
  }
}
