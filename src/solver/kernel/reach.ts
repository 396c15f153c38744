import { groupByKey } from '../../base/groups'
import { transient } from '../../base/transient'
import type { Discretization } from '../discretization'
import { BLOCK_CELLS, TILE_CELLS } from './layout'
import type { Partition } from './partition'

/**
 * How many rings of cells around a disturbance a step needs in a uniform gas. For K1T0: one through the faces, and one
 * for the nodal momentum. K2T1 adds the sweep of the mass matrix in each stage, and one ring between the stages.
 */
const RINGS = { K1T0: 2, K2T1: 5 }

/** For each block, the tiles that hold its own cells or any in those rings around them. */
export function tilesWithinReach(
  { space, element, scheme }: Discretization,
  { cellAt, blockCount }: Partition,
): number[][] {
  const rings = scheme.name === 'K1T0' ? RINGS.K1T0 : RINGS.K2T1
  const vertices = transient(Int32Array, 3 * cellAt.length)
  for (let corner = 0; corner < vertices.length; corner++)
    vertices[corner] = space.cellNodes[cellAt[Math.floor(corner / 3)] * element.velocity.size + (corner % 3)]
  const { start, items: corners } = groupByKey(vertices, space.nodeCount)
  // The last block to have met each.
  const cellMarks = transient(Int32Array, cellAt.length).fill(-1)
  const vertexMarks = transient(Int32Array, space.nodeCount).fill(-1)
  const tileMarks = new Int32Array(Math.ceil(cellAt.length / TILE_CELLS)).fill(-1)
  const queue = transient(Int32Array, cellAt.length)

  return Array.from({ length: blockCount }, (_, block) => {
    const tiles: number[] = []
    let queued = 0
    function meet(position: number): void {
      if (cellMarks[position] === block) return
      cellMarks[position] = block
      queue[queued++] = position
      const tile = Math.floor(position / TILE_CELLS)
      if (tileMarks[tile] !== block) tiles.push(tile)
      tileMarks[tile] = block
    }
    for (let position = block * BLOCK_CELLS; position < Math.min(cellAt.length, (block + 1) * BLOCK_CELLS); position++)
      meet(position)
    for (let ring = 0, next = 0; ring < rings; ring++) {
      for (const end = queued; next < end; next++) {
        for (let i = 0; i < 3; i++) {
          const vertex = vertices[3 * queue[next] + i]
          if (vertexMarks[vertex] === block) continue
          vertexMarks[vertex] = block
          for (let k = start[vertex]; k < start[vertex + 1]; k++) meet(Math.floor(corners[k] / 3))
        }
      }
    }
    return tiles
  })
}
