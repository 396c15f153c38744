import { transient } from '../../base/transient'
import { NO_SIDE } from '../../mesh/mesh'
import type { Discretization } from '../discretization'
import { isThin } from '../thin-cells'
import { BLOCK_CELLS } from './layout'
import type { Partition } from './partition'
import { tilesWithinReach } from './reach'

export interface SharedNode {
  /** Its number within the block. */
  node: number
  ownSlot: number
  firstSlot: number
  slotCount: number
}

/** What a block needs beyond its own cells. */
export interface BlockLists {
  /** Its interior faces, each by the lower of its two sides. */
  faces: Int32Array
  /** Positions in `BoundaryFaces`. */
  boundaryFaces: number[]
  sharedNodes: SharedNode[]
  /** The blocks with which it shares a node. */
  neighbours: number[]
  /** The tiles from which a wave could reach it in one step. */
  watchedTiles: number[]
  /** All its pairs if it has a thin cell or touches a curved wall, and otherwise 0. */
  irregularPairs: number
}

export function blockOfSide({ positionOf }: Partition, side: number): number {
  return Math.floor(positionOf[Math.floor(side / 3)] / BLOCK_CELLS)
}

export function listBlocks(problem: Discretization, partition: Partition): BlockLists[] {
  const watched = tilesWithinReach(problem, partition)
  const blocks = Array.from({ length: partition.blockCount }, (_, block): BlockLists => ({
    faces: interiorFaces(problem, partition, block),
    boundaryFaces: [],
    sharedNodes: [],
    neighbours: [],
    watchedTiles: watched[block],
    irregularPairs: irregularPairs(problem, partition.cellAt.subarray(block * BLOCK_CELLS, (block + 1) * BLOCK_CELLS)),
  }))
  problem.boundary.sides.forEach((side, face) => blocks[blockOfSide(partition, side)].boundaryFaces.push(face))
  addSharing(partition, blocks)
  return blocks
}

function irregularPairs({ scheme, geometry, wallWidening }: Discretization, cells: Int32Array): number {
  const isIrregular = (cell: number): boolean =>
    isThin(geometry.longestEdge[cell], geometry.inradius[cell]) ||
    wallWidening(3 * cell) + wallWidening(3 * cell + 1) + wallWidening(3 * cell + 2) > 0
  return scheme.name === 'K2T1' && cells.some(isIrregular) ? Math.ceil(cells.length / 2) : 0
}

function interiorFaces({ connectivity }: Discretization, partition: Partition, block: number): Int32Array {
  const faces: number[] = []
  for (const cell of partition.cellAt.subarray(block * BLOCK_CELLS, (block + 1) * BLOCK_CELLS)) {
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      const other = connectivity.opposite[side]
      if (other !== NO_SIDE && (side < other || blockOfSide(partition, other) !== block))
        faces.push(Math.min(side, other))
    }
  }
  return Int32Array.from(faces)
}

function addSharing({ firstCopy, nodeOfCopy, copiesOfNode }: Partition, blocks: BlockLists[]): void {
  const { start, items } = copiesOfNode
  const blockOfCopy = transient(Int32Array, nodeOfCopy.length)
  blocks.forEach((_, block) => blockOfCopy.fill(block, firstCopy[block], firstCopy[block + 1]))
  const firstSlots = new Map<number, number>()
  let slots = 0

  blocks.forEach(({ sharedNodes, neighbours }, block) => {
    for (let copy = firstCopy[block]; copy < firstCopy[block + 1]; copy++) {
      const node = nodeOfCopy[copy]
      if (start[node + 1] - start[node] === 1) continue
      const copies = items.subarray(start[node], start[node + 1])
      const firstSlot = firstSlots.get(node) ?? (slots += copies.length) - copies.length
      firstSlots.set(node, firstSlot)
      sharedNodes.push({
        node: copy - firstCopy[block],
        ownSlot: firstSlot + copies.indexOf(copy),
        firstSlot,
        slotCount: copies.length,
      })
      for (const twin of copies) {
        if (twin !== copy && !neighbours.includes(blockOfCopy[twin])) neighbours.push(blockOfCopy[twin])
      }
    }
  })
}
