import { groupByKey, type Groups } from '../base/groups'
import { NO_SIDE, nextCorner } from './mesh'

/** Finds triangles' sides by their two vertices. */
export class SideIndex {
  private readonly leaving: Groups

  constructor(
    private readonly cells: Int32Array,
    vertexCount: number,
  ) {
    this.leaving = groupByKey(cells, vertexCount)
  }

  /** The first side that runs from one vertex to the other, or `NO_SIDE`. */
  find(from: number, to: number): number {
    const { start, items } = this.leaving
    for (let i = start[from]; i < start[from + 1]; i++) if (this.cells[nextCorner(items[i])] === to) return items[i]
    return NO_SIDE
  }

  /** For each side, the side that runs the other way. */
  opposites(): Int32Array {
    return this.cells.map((from, side) => this.find(this.cells[nextCorner(side)], from))
  }
}

export function boundarySides(opposite: Int32Array): number[] {
  const sides: number[] = []
  for (let side = 0; side < opposite.length; side++) if (opposite[side] === NO_SIDE) sides.push(side)
  return sides
}

export function intervalOpposites(cellCount: number): Int32Array {
  const last = 2 * cellCount - 1
  return new Int32Array(last + 1).map((_, side) => {
    if (side === 0 || side === last) return NO_SIDE
    return side % 2 === 0 ? side - 1 : side + 1
  })
}
