// The mesh that the tables are made for, and where its cells and nodes go.
import * as layout from '../../layout'
import * as parts from '../parts'
import { bytesOf, given, List } from '../../../assembly/heap'

@final
@unmanaged
export class Mesh {
  cellCount: i32
  pairCount: i32
  blockCount: i32
  nodeCount: i32
  /** For each cell: the velocity's nodes, and the coefficients of density or energy. */
  nodesPerCell: i32
  coefficients: i32
  /** w′, or 0 in a planar flow. */
  weightSlope: f64
  points: List<f64>
  cells: List<i32>
  opposite: List<i32>
  nodes: List<i32>
  /** The cell at each position, and the reverse. */
  cellAt: List<i32>
  positionOf: List<i32>
  /** For each position and basis function, the copy's number within its block. */
  localNodes: List<u16>
  copyCount: i32
  nodeOfCopy: List<i32>
  blocks: List<i32>

  take(nodeCount: i32, weightSlope: f64): void {
    this.cellCount = <i32>(bytesOf(parts.CELLS) / 12)
    this.pairCount = (this.cellCount + 1) / 2
    this.blockCount = (this.cellCount + layout.BLOCK_CELLS - 1) / layout.BLOCK_CELLS
    this.nodeCount = nodeCount
    this.nodesPerCell = <i32>(bytesOf(parts.NODES) / 4) / this.cellCount
    this.coefficients = this.nodesPerCell == 6 ? 3 : 1
    this.weightSlope = weightSlope
    this.points = given<f64>(parts.POINTS)
    this.cells = given<i32>(parts.CELLS)
    this.opposite = given<i32>(parts.OPPOSITE)
    this.nodes = given<i32>(parts.NODES)
  }

  @inline get isRevolved(): bool {
    return this.weightSlope != 0
  }

  /** A block's words. */
  @inline block(index: i32): List<i32> {
    return this.blocks.from(index * layout.BLOCK_WORDS)
  }

  /** The position after a block's last. */
  @inline endOf(block: i32): i32 {
    return min(this.cellCount, (block + 1) * layout.BLOCK_CELLS)
  }

  /** Gives a block its rows of a table, which follow the last block's. Returns how many there are so far. */
  claim(block: i32, first: i32, count: i32, rows: i32): i32 {
    const start = block == 0 ? 0 : this.block(block - 1)[first] + this.block(block - 1)[count]
    this.block(block)[first] = start
    this.block(block)[count] = rows
    return start + rows
  }

  @inline x(corner: i32): f64 {
    return this.points[2 * this.cells[corner]]
  }

  @inline y(corner: i32): f64 {
    return this.points[2 * this.cells[corner] + 1]
  }

  /** w at a corner. */
  @inline weight(corner: i32): f64 {
    return this.isRevolved ? this.weightSlope * this.y(corner) : 1
  }

  @inline sideLength(side: i32): f64 {
    const x = this.x(nextCorner(side)) - this.x(side)
    const y = this.y(nextCorner(side)) - this.y(side)
    return sqrt(x * x + y * y)
  }

  /** Writes a side's outward normal and its length, `stride` doubles apart. */
  @inline measure(side: i32, out: List<f64>, stride: i32): void {
    const length = this.sideLength(side)
    out[stride * layout.NORMAL_X] = (this.y(nextCorner(side)) - this.y(side)) / length
    out[stride * layout.NORMAL_Y] = (this.x(side) - this.x(nextCorner(side))) / length
    out[stride * layout.LENGTH] = length
  }
}

export const mesh = changetype<Mesh>(memory.data(offsetof<Mesh>(), 8))

export function nextCorner(corner: i32): i32 {
  return <u32>corner % 3 == 2 ? corner - 2 : corner + 1
}

/** Where a cell's value is among those of a table that has `width` vectors for each pair. */
export function laneIndex(position: i32, width: i32, vector: i32): i32 {
  return 2 * ((position >> 1) * width + vector) + (position & 1)
}
