import quickselect from 'quickselect'
import { groupByKey, type Groups } from '../../base/groups'
import { transient } from '../../base/transient'
import type { Mesh } from '../../mesh/mesh'
import type { Discretization } from '../discretization'
import { BLOCK_CELLS, TILE_CELLS } from './layout'

/** The mesh cut into blocks, each with its own copies of the nodes that it touches. */
export interface Partition {
  blockCount: number
  /** The cell at each of the kernel's positions, and the reverse. Block `b` starts at position `b * BLOCK_CELLS`. */
  cellAt: Int32Array
  positionOf: Int32Array
  /** The node of each copy. */
  nodeOfCopy: Int32Array
  /** By block, with one more at the end. */
  firstCopy: Int32Array
  vertexCopies: Int32Array
  /** For each position and basis function, the copy's number within its block. */
  localNodes: Uint16Array
  copiesOfNode: Groups
}

export function partition({ mesh, space, element, cellCount }: Discretization): Partition {
  const cellAt = compactOrder(mesh)
  const positionOf = transient(Int32Array, cellCount)
  cellAt.forEach((cell, position) => (positionOf[cell] = position))

  const nodesPerCell = element.velocity.size
  const blockCount = Math.ceil(cellCount / BLOCK_CELLS)
  const firstCopy = new Int32Array(blockCount + 1)
  const vertexCopies = new Int32Array(blockCount)
  const localNodes = transient(Uint16Array, cellCount * nodesPerCell)
  const latestCopy = transient(Int32Array, space.nodeCount).fill(-1)
  const nodes = transient(Int32Array, cellCount * nodesPerCell)
  let copies = 0

  function copyNodes(block: number, from: number, to: number): void {
    const end = Math.min(cellCount, (block + 1) * BLOCK_CELLS)
    for (let position = block * BLOCK_CELLS; position < end; position++) {
      for (let s = from; s < to; s++) {
        const node = space.cellNodes[cellAt[position] * nodesPerCell + s]
        if (latestCopy[node] < firstCopy[block]) nodes[(latestCopy[node] = copies++)] = node
        localNodes[position * nodesPerCell + s] = latestCopy[node] - firstCopy[block]
      }
    }
  }
  for (let block = 0; block < blockCount; block++) {
    copyNodes(block, 0, 3)
    vertexCopies[block] = copies - firstCopy[block]
    copyNodes(block, 3, nodesPerCell)
    firstCopy[block + 1] = copies
  }

  const nodeOfCopy = nodes.slice(0, copies)
  const copiesOfNode = groupByKey(nodeOfCopy, space.nodeCount)
  return { blockCount, cellAt, positionOf, nodeOfCopy, firstCopy, vertexCopies, localNodes, copiesOfNode }
}

/** Orders the cells by halving the mesh again and again across its longer side, so that blocks and tiles are compact. */
function compactOrder({ points, cells }: Mesh): Int32Array {
  const order = new Int32Array(cells.length / 3)
  for (let cell = 0; cell < order.length; cell++) order[cell] = cell
  const centres = [0, 1].map((axis) => {
    const sums = transient(Float64Array, order.length)
    for (let corner = 0; corner < cells.length; corner++)
      sums[Math.floor(corner / 3)] += points[2 * cells[corner] + axis]
    return sums
  })

  function extent(centre: Float64Array, from: number, to: number): number {
    let [least, greatest] = [Infinity, -Infinity]
    for (let i = from; i < to; i++) {
      least = Math.min(least, centre[order[i]])
      greatest = Math.max(greatest, centre[order[i]])
    }
    return greatest - least
  }

  function halve(from: number, to: number): void {
    if (to - from <= TILE_CELLS) return
    const unit = to - from > BLOCK_CELLS ? BLOCK_CELLS : TILE_CELLS
    const centre = extent(centres[0], from, to) >= extent(centres[1], from, to) ? centres[0] : centres[1]
    const middle = from + unit * Math.floor(Math.ceil((to - from) / unit) / 2)
    quickselect(order as unknown as number[], middle, from, to - 1, (a, b) => centre[a] - centre[b])
    halve(from, middle)
    halve(middle, to)
  }
  halve(0, order.length)
  return order
}
