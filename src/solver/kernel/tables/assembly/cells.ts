import { isThin, sensingLength, shortEdgeWeight } from '../../../thin-cells'
import * as layout from '../../layout'
import * as parts from '../parts'
import { bytesOf, given, List, table } from '../../../assembly/heap'
import { laneIndex, mesh, nextCorner } from './mesh'

/** A cell's doubles in a table that has `width` vectors for each pair. They are two apart. */
export function rowOf(part: i32, position: i32, width: i32): List<f64> {
  return given<f64>(part).from(laneIndex(position, width, 0))
}

export function writeCells(): void {
  table<f64>(layout.SHAPES, 2 * layout.SHAPE_VECTORS * mesh.pairCount)
  table<f64>(layout.SIZES, 2 * layout.SIZE_VECTORS * mesh.pairCount)
  for (let position = 0; position < mesh.cellCount; position++) writeCell(position, mesh.cellAt[position])
}

function writeCell(position: i32, cell: i32): void {
  const shape = rowOf(layout.SHAPES, position, layout.SHAPE_VECTORS)
  let xx = 0.0
  let xy = 0.0
  let yy = 0.0
  for (let i = 0; i < 3; i++) {
    const from = nextCorner(3 * cell + i)
    const x = (mesh.y(from) - mesh.y(nextCorner(from))) / 2
    const y = (mesh.x(nextCorner(from)) - mesh.x(from)) / 2
    shape[2 * (layout.GRADIENT_X + i)] = x
    shape[2 * (layout.GRADIENT_Y + i)] = y
    xx += x * x
    xy += x * y
    yy += y * y
  }
  shape[2 * layout.LONGEST_EDGE] = given<f64>(parts.LONGEST_EDGES)[cell]
  // The larger eigenvalue.
  shape[2 * layout.INVERSE_STEEPNESS] = 1 / ((xx + yy) / 2 + sqrt(((xx - yy) * (xx - yy)) / 4 + xy * xy))
  const size = rowOf(layout.SIZES, position, layout.SIZE_VECTORS)
  size[2 * layout.AREA] = given<f64>(parts.AREAS)[cell]
  size[2 * layout.WIDENING] = given<f64>(parts.WIDENINGS)[cell]
  size[2 * layout.CROSSING_LENGTH] = given<f64>(parts.CROSSING_LENGTHS)[cell]
}

function wallWidening(corner: i32): f64 {
  return bytesOf(parts.WALL_WIDENINGS) > 0 ? given<f64>(parts.WALL_WIDENINGS)[corner] : 0
}

/** Whether it has a thin cell or touches a curved wall. */
function isIrregular(block: i32): bool {
  for (let position = block * layout.BLOCK_CELLS, end = mesh.endOf(block); position < end; position++) {
    const cell = mesh.cellAt[position]
    if (isThin(given<f64>(parts.LONGEST_EDGES)[cell], given<f64>(parts.INRADII)[cell])) return true
    if (wallWidening(3 * cell) + wallWidening(3 * cell + 1) + wallWidening(3 * cell + 2) > 0) return true
  }
  return false
}

/** Only K2T1 has them. */
export function writeIrregularities(): void {
  let rows = 0
  for (let block = 0; block < mesh.blockCount; block++) {
    const pairs = isIrregular(block) ? mesh.block(block)[layout.PAIR_COUNT] : 0
    rows = mesh.claim(block, layout.FIRST_IRREGULAR, layout.IRREGULAR_COUNT, pairs)
  }
  table<f64>(layout.IRREGULARITIES, 2 * layout.IRREGULAR_VECTORS * rows)
  for (let block = 0; block < mesh.blockCount; block++) {
    const words = mesh.block(block)
    const first = block * layout.BLOCK_CELLS
    for (let i = 0; words[layout.IRREGULAR_COUNT] > 0 && first + i < mesh.endOf(block); i++)
      writeIrregularity(2 * words[layout.FIRST_IRREGULAR] + i, mesh.cellAt[first + i])
  }
}

function writeIrregularity(position: i32, cell: i32): void {
  const row = rowOf(layout.IRREGULARITIES, position, layout.IRREGULAR_VECTORS)
  const longestEdge = given<f64>(parts.LONGEST_EDGES)[cell]
  for (let k = 0; k < 3; k++) {
    row[2 * (layout.WALL_WIDENING + k)] = wallWidening(3 * cell + k)
    row[2 * (layout.SHORT_EDGE_WEIGHT + k)] = shortEdgeWeight(mesh.sideLength(3 * cell + k), longestEdge)
  }
  row[2 * layout.SENSING_LENGTH] = sensingLength(longestEdge, given<f64>(parts.INRADII)[cell])
}

/** The lane beside an odd last cell gets a cell with no shape, no faces and a node of its own. Nothing happens in it. */
export function writeEmptyLane(): void {
  const node = mesh.block(mesh.blockCount - 1)[layout.NODE_COUNT]++
  for (let s = 0; s < mesh.nodesPerCell; s++)
    given<u16>(layout.CELL_NODES)[laneIndex(mesh.cellCount, mesh.nodesPerCell, s)] = <u16>(16 * node)
  given<f64>(layout.INVERSE_NODE_SIZES)[mesh.copyCount] = 1
  const size = rowOf(layout.SIZES, mesh.cellCount, layout.SIZE_VECTORS)
  size[2 * layout.AREA] = 1
  size[2 * layout.CROSSING_LENGTH] = 1e300
}
