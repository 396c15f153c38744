// Each block's own copies of the nodes that it touches, and what it shares of them with other blocks.
import * as layout from '../../layout'
import * as parts from '../parts'
import { allot, append, given, List, mark, release, table, zeros } from '../../../assembly/heap'
import { laneIndex, mesh } from './mesh'

/** Vertices come first among a block's copies. */
export function copyNodes(): void {
  mesh.localNodes = zeros<u16>(mesh.cellCount * mesh.nodesPerCell)
  const latest = zeros<i32>(mesh.nodeCount)
  allot(parts.NODE_OF_COPY, 0)
  mesh.nodeOfCopy = given<i32>(parts.NODE_OF_COPY)
  mesh.copyCount = 0
  for (let block = 0; block < mesh.blockCount; block++) {
    const first = mesh.copyCount
    copyOfBlock(block, first, 0, 3, latest)
    mesh.block(block)[layout.VERTEX_COUNT] = mesh.copyCount - first
    copyOfBlock(block, first, 3, mesh.nodesPerCell, latest)
    mesh.claim(block, layout.FIRST_NODE, layout.NODE_COUNT, mesh.copyCount - first)
  }
}

/** `latest` has, for each node, 1 more than the number of its last copy. */
function copyOfBlock(block: i32, first: i32, from: i32, to: i32, latest: List<i32>): void {
  const width = mesh.nodesPerCell
  for (let position = block * layout.BLOCK_CELLS, end = mesh.endOf(block); position < end; position++) {
    const nodes = mesh.nodes.from(mesh.cellAt[position] * width)
    for (let s = from; s < to; s++) {
      if (latest[nodes[s]] <= first) {
        append(parts.NODE_OF_COPY, nodes[s])
        latest[nodes[s]] = ++mesh.copyCount
      }
      mesh.localNodes[position * width + s] = <u16>(latest[nodes[s]] - 1 - first)
    }
  }
}

/** Returns the part of each copy's ∫ w ψ that lies in its own block. */
export function writeNodes(): List<f64> {
  const copies = mesh.copyCount
  const sizes = zeros<f64>(copies)
  const volumes = mesh.isRevolved ? zeros<f64>(copies) : sizes
  const offsets = table<u16>(layout.CELL_NODES, 2 * mesh.nodesPerCell * mesh.pairCount)
  for (let block = 0; block < mesh.blockCount; block++) addCells(block, offsets, sizes, volumes)
  // One copy more, for the empty lane beside an odd last cell.
  const inverses = table<f64>(layout.INVERSE_NODE_SIZES, copies + 1)
  const start = mark()
  const totals = zeros<f64>(mesh.nodeCount)
  for (let copy = 0; copy < copies; copy++) totals[mesh.nodeOfCopy[copy]] += sizes[copy]
  for (let copy = 0; copy < copies; copy++) inverses[copy] = 1 / totals[mesh.nodeOfCopy[copy]]
  release(start)
  return volumes
}

function addCells(block: i32, offsets: List<u16>, sizes: List<f64>, volumes: List<f64>): void {
  const width = mesh.nodesPerCell
  const first = mesh.block(block)[layout.FIRST_NODE]
  const areas = given<f64>(parts.AREAS)
  for (let position = block * layout.BLOCK_CELLS, end = mesh.endOf(block); position < end; position++) {
    const cell = mesh.cellAt[position]
    const share = areas[cell] / width
    for (let s = 0; s < width; s++) {
      const node = mesh.localNodes[position * width + s]
      offsets[laneIndex(position, width, s)] = 16 * node
      sizes[first + node] += share
      if (mesh.isRevolved) volumes[first + node] += areas[cell] * meanWeight(cell, s)
    }
  }
}

/** The mean of w̃ ψ over a cell, for one of its nodes. */
function meanWeight(cell: i32, node: i32): f64 {
  const sum = mesh.weight(3 * cell) + mesh.weight(3 * cell + 1) + mesh.weight(3 * cell + 2)
  if (mesh.nodesPerCell == 3) return sum / 9
  return (sum + mesh.weight(3 * cell + (node % 3)) + mesh.weight(3 * cell + (node < 3 ? node : (node + 1) % 3))) / 30
}

/** A shared node has an exchange slot for each of its copies, in the order of their blocks. */
export function writeSharing(volumes: List<f64>): void {
  const counts = zeros<i32>(mesh.nodeCount)
  for (let copy = 0; copy < mesh.copyCount; copy++) counts[mesh.nodeOfCopy[copy]]++
  const firstSlots = zeros<i32>(mesh.nodeCount)
  let slots = 0
  for (let node = 0; node < mesh.nodeCount; node++) {
    firstSlots[node] = slots
    if (counts[node] > 1) slots += counts[node]
  }
  const taken = zeros<i32>(mesh.nodeCount)
  const blockOfSlot = zeros<i32>(slots)
  let row = table<i32>(layout.SHARED_NODES, layout.SHARED_WORDS * slots)
  for (let block = 0; block < mesh.blockCount; block++) {
    const words = mesh.block(block)
    let shared = 0
    for (let local = 0, copy = words[layout.FIRST_NODE]; local < words[layout.NODE_COUNT]; local++, copy++) {
      const node = mesh.nodeOfCopy[copy]
      if (counts[node] == 1) continue
      row[layout.SHARED_NODE] = local
      row[layout.OWN_SLOT] = firstSlots[node] + taken[node]++
      row[layout.FIRST_SLOT] = firstSlots[node]
      row[layout.SLOT_COUNT] = counts[node]
      changetype<List<f64>>(row)[layout.OWN_SIZE] = volumes[copy]
      blockOfSlot[row[layout.OWN_SLOT]] = block
      row = row.from(layout.SHARED_WORDS)
      shared++
      if (local < words[layout.VERTEX_COUNT]) words[layout.SHARED_VERTEX_COUNT]++
    }
    mesh.claim(block, layout.FIRST_SHARED, layout.SHARED_COUNT, shared)
  }
  writeNeighbours(blockOfSlot)
}

/** One of a block's shared nodes. */
export function sharedRow(block: i32, i: i32): List<i32> {
  return given<i32>(layout.SHARED_NODES).from(layout.SHARED_WORDS * (mesh.block(block)[layout.FIRST_SHARED] + i))
}

/** The blocks with which each shares a node. */
function writeNeighbours(blockOfSlot: List<i32>): void {
  const metBy = zeros<i32>(mesh.blockCount)
  allot(layout.NEIGHBOURS, 0)
  for (let block = 0; block < mesh.blockCount; block++) {
    let found = 0
    metBy[block] = block + 1
    for (let i = 0; i < mesh.block(block)[layout.SHARED_COUNT]; i++) {
      const row = sharedRow(block, i)
      for (let k = 0; k < row[layout.SLOT_COUNT]; k++) {
        const other = blockOfSlot[row[layout.FIRST_SLOT] + k]
        if (metBy[other] == block + 1) continue
        metBy[other] = block + 1
        append(layout.NEIGHBOURS, other)
        found++
      }
    }
    mesh.claim(block, layout.FIRST_NEIGHBOUR, layout.NEIGHBOUR_COUNT, found)
  }
}
