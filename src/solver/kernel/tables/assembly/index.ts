// Builds the kernel's tables from the parts that have been allotted and filled.
import * as layout from '../../layout'
import { writeCells, writeEmptyLane, writeIrregularities } from './cells'
import { writeBoundaryFaces, writeInteriorFaces } from './faces'
import { table } from '../../../assembly/heap'
import { mesh } from './mesh'
import { copyNodes, writeNodes, writeSharing } from './nodes'
import { orderCells } from './order'
import { writeWatchedTiles } from './reach'
import { writeRings } from './rings'

export { addressOf, allot, bytesOf, reset } from '../../../assembly/heap'

export function build(nodeCount: i32, weightSlope: f64, watches: bool): void {
  mesh.take(nodeCount, weightSlope)
  mesh.blocks = table<i32>(layout.BLOCKS, layout.BLOCK_WORDS * mesh.blockCount)
  for (let block = 0; block < mesh.blockCount; block++)
    mesh.claim(block, layout.FIRST_PAIR, layout.PAIR_COUNT, (mesh.endOf(block) - block * layout.BLOCK_CELLS + 1) / 2)
  orderCells()
  copyNodes()
  writeSharing(writeNodes())
  if (watches) writeWatchedTiles()
  writeCells()
  if (mesh.coefficients == 3) writeIrregularities()
  if (mesh.isRevolved) writeRings()
  writeInteriorFaces()
  writeBoundaryFaces()
  if (mesh.cellCount & 1) writeEmptyLane()
}
