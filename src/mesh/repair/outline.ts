import Flatbush from 'flatbush'
import { distanceBetween, nextCorner, signedArea } from '../mesh'
import type { Triangles } from './triangles'

/** Points closer than this part of the local edge length coincide in any file. */
const TOLERANCE = 1e-6
/** What single precision, or seven digits, leave of a coordinate. It is trusted only while it is small beside the cell. */
const [ROUNDING, MOST_OF_CELL] = [1e-6, 0.05]
/** A part that was moved towards the origin keeps the rounding of where it was. */
const [MOVED_ROUNDING, MOST_OF_EDGE] = [2 ** -22, 1e-3]

/** A side with no neighbour. */
export interface OpenSide {
  side: number
  from: number
  to: number
  length: number
  isTagged: boolean
  /** How far the file's rounding may have moved its ends, along it and across it. */
  along: number
  across: number
}

/** The sides that have no neighbour. Every fault between cells that share no edge shows among these few. */
export class Outline {
  readonly sides: OpenSide[]
  private readonly index: Flatbush

  constructor(
    readonly triangles: Triangles,
    sides: number[],
    tagged: Set<number>,
  ) {
    const { points, cells } = triangles
    const sizeOf = (vertex: number): number => Math.max(Math.abs(points[2 * vertex]), Math.abs(points[2 * vertex + 1]))
    const furthest = sides.reduce((most, side) => Math.max(most, sizeOf(cells[side])), 0)
    this.sides = sides.map((side) => {
      const [from, to] = [cells[side], cells[nextCorner(side)]]
      const length = distanceBetween(points, from, to)
      const height = (2 * signedArea(points, from, to, cells[nextCorner(nextCorner(side))])) / length
      const rounding = Math.max(
        TOLERANCE * Math.min(length, 1e3 * height),
        ROUNDING * Math.max(sizeOf(from), sizeOf(to)),
        Math.min(MOVED_ROUNDING * furthest, MOST_OF_EDGE * length),
      )
      const along = Math.min(rounding, MOST_OF_CELL * length)
      return {
        side,
        from,
        to,
        length,
        isTagged: tagged.has(side),
        along,
        across: Math.min(along, MOST_OF_CELL * height),
      }
    })
    this.index = new Flatbush(Math.max(1, sides.length))
    for (const side of this.sides) this.index.add(...this.boxOf(side, 0))
    if (sides.length > 0) this.index.finish()
  }

  /** Calls `visit` with each side and every other one that comes near it, or within its `reachOf`. */
  forNeighbours(visit: (side: OpenSide, other: OpenSide) => void, reachOf?: (side: OpenSide) => number): void {
    for (const side of this.sides) {
      for (const i of this.index.search(
        ...this.boxOf(side, Math.max(MOST_OF_CELL * side.length, reachOf?.(side) ?? 0)),
      ))
        if (this.sides[i] !== side) visit(side, this.sides[i])
    }
  }

  /** How far a vertex lies to the left of a side, where its cell is. */
  offsetOf(vertex: number, { from, to, length }: OpenSide): number {
    return (2 * signedArea(this.triangles.points, from, to, vertex)) / length
  }

  /** How far along a side a vertex lies, from its start. */
  progressOf(vertex: number, { from, to, length }: OpenSide): number {
    const { points } = this.triangles
    const part = (axis: number): number =>
      (points[2 * vertex + axis] - points[2 * from + axis]) * (points[2 * to + axis] - points[2 * from + axis])
    return (part(0) + part(1)) / length
  }

  labelOf({ side }: OpenSide): number {
    return this.triangles.labels[Math.floor(side / 3)]
  }

  private boxOf({ from, to }: OpenSide, margin: number): [number, number, number, number] {
    const { points } = this.triangles
    const [x0, y0, x1, y1] = [points[2 * from], points[2 * from + 1], points[2 * to], points[2 * to + 1]]
    return [Math.min(x0, x1) - margin, Math.min(y0, y1) - margin, Math.max(x0, x1) + margin, Math.max(y0, y1) + margin]
  }
}
