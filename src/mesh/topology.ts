import { transient } from '../base/transient'
import { NO_SIDE, nextCorner } from './mesh'

/** Finds triangles' sides by their two vertices. Each is filed under the lower of the two. */
export class SideIndex {
  private readonly start: Int32Array
  private readonly sides: Int32Array
  private readonly keys: Int32Array

  constructor(cells: Int32Array, vertexCount: number) {
    const start = (this.start = new Int32Array(vertexCount + 1))
    for (let side = 0; side < cells.length; side++) start[Math.min(cells[side], cells[nextCorner(side)]) + 1]++
    for (let vertex = 0; vertex < vertexCount; vertex++) start[vertex + 1] += start[vertex]
    const next = start.slice()
    this.sides = transient(Int32Array, cells.length)
    this.keys = transient(Int32Array, cells.length)
    for (let side = 0; side < cells.length; side++) {
      const to = cells[nextCorner(side)]
      const slot = next[Math.min(cells[side], to)]++
      this.sides[slot] = side
      this.keys[slot] = keyOf(cells[side], to)
    }
  }

  /** The first side that runs from one vertex to the other, or `NO_SIDE`. */
  find(from: number, to: number): number {
    const [lower, key] = [Math.min(from, to), keyOf(from, to)]
    for (let i = this.start[lower]; i < this.start[lower + 1]; i++) if (this.keys[i] === key) return this.sides[i]
    return NO_SIDE
  }

  /** For each side, the side that runs the other way. Twins are two sides that run the same way. */
  pairUp(): { opposite: Int32Array; hasTwins: boolean } {
    const { start, sides, keys } = this
    const opposite = new Int32Array(sides.length).fill(NO_SIDE)
    const latestSlot = transient(Int32Array, 2 * start.length).fill(-1)
    let hasTwins = false
    for (let vertex = 0; vertex + 1 < start.length; vertex++) {
      for (let i = start[vertex]; i < start[vertex + 1]; i++) {
        hasTwins ||= latestSlot[keys[i]] >= start[vertex]
        latestSlot[keys[i]] = i
        const reverse = latestSlot[keys[i] ^ 1]
        if (reverse < start[vertex]) continue
        opposite[sides[i]] = sides[reverse]
        opposite[sides[reverse]] = sides[i]
      }
    }
    return { opposite, hasTwins }
  }
}

/** The higher vertex, and in the last bit the side's direction. */
function keyOf(from: number, to: number): number {
  return from < to ? 2 * to : 2 * from + 1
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
