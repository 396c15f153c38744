// What can be done for cells that a step would leave with no density or no energy. All of it conserves exactly.
import { groupByKey, type Groups } from '../base/groups'
import type { Discretization } from './discretization'
import type { State } from './elements/space'
import { createWeight } from './elements/weight'
import { isPositive } from './gas'

/** How far, in rings of neighbours, a cell may look for energy. */
const MOST_RINGS = 3

export class Positivity {
  private cornersAtVertex?: Groups

  constructor(private readonly problem: Discretization) {}

  /** Marks the cells and all that share a vertex with them. False if every one was marked already. */
  markWithNeighbours(cells: number[], marks: Uint8Array): boolean {
    const fresh = this.withNeighbours(cells).filter((cell) => !marks[cell])
    for (const cell of fresh) marks[cell] = 1
    return fresh.length > 0
  }

  /**
   * In a very cold, fast stream the energy correction can ask more of a cell than it has, at a rate that no shorter
   * step would lower. Such a cell pools its internal energy with its neighbours: all are scaled towards their common
   * mean, as the limiter scales a slope, until the cell is as far above zero as it was below. With several gases it is
   * the pressure that they level.
   *
   * Returns the cells that cannot be helped so.
   */
  poolEnergy({ energy, composition }: State, failed: number[]): number[] {
    const { geometry, element } = this.problem
    const { size } = element.thermodynamic
    const weight = createWeight(this.problem, element)
    const capacityIn = (cell: number): number =>
      composition ? weight.in(cell).meanOf(composition.capacity, cell * size) : 1
    const meanIn = (cell: number): number => weight.in(cell).meanOf(energy, cell * size) / capacityIn(cell)
    const roomIn = (cell: number): number => geometry.size[cell] * weight.in(cell).mean * capacityIn(cell)
    const meanOver = (cells: number[]): number =>
      cells.reduce((sum, cell) => sum + roomIn(cell) * meanIn(cell), 0) /
      cells.reduce((sum, cell) => sum + roomIn(cell), 0)

    // Deepest first, so that the result does not depend on how the cells are numbered.
    return [...failed]
      .sort((a, b) => meanIn(a) - meanIn(b))
      .filter((cell) => {
        const debt = -meanIn(cell)
        if (debt < 0 && debt > -Infinity) return false
        let pool = [cell]
        for (let ring = 0; ring < MOST_RINGS && !(meanOver(pool) > 0); ring++) pool = this.withNeighbours(pool)
        const mean = meanOver(pool)
        const share = Math.min(1, (2 * debt) / (mean + debt))
        if (!isPositive(mean) || !(share > 0)) return true
        for (const member of pool) {
          for (let i = member * size; i < (member + 1) * size; i++)
            energy[i] += share * (mean * (composition?.capacity[i] ?? 1) - energy[i])
        }
        return false
      })
  }

  private withNeighbours(cells: number[]): number[] {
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
