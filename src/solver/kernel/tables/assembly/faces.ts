import * as layout from '../../layout'
import * as parts from '../parts'
import { allot, append, bytesOf, given, List, table, zeros } from '../../../assembly/heap'
import { laneIndex, mesh, nextCorner } from './mesh'

function positionAt(corner: i32): i32 {
  return mesh.positionOf[<u32>corner / 3]
}

function blockOf(side: i32): i32 {
  return <u32>positionAt(side) / layout.BLOCK_CELLS
}

/** A face between two blocks is in both. */
export function writeInteriorFaces(): void {
  let pairs = 0
  allot(parts.LISTED_FACES, 0)
  for (let block = 0; block < mesh.blockCount; block++)
    pairs = mesh.claim(block, layout.FIRST_FACE_PAIR, layout.FACE_PAIR_COUNT, listFaces(block))
  table<f64>(layout.FACES, 2 * layout.FACE_VECTORS * pairs)
  if (mesh.isRevolved) table<f64>(layout.FACE_WEIGHTS, 4 * pairs)
  for (let block = 0; block < mesh.blockCount; block++) {
    const first = 2 * mesh.block(block)[layout.FIRST_FACE_PAIR]
    for (let row = first, end = first + 2 * mesh.block(block)[layout.FACE_PAIR_COUNT]; row < end; row++)
      writeFace(block, row, given<i32>(parts.LISTED_FACES)[row])
  }
}

/** Lists each by the lower of its two sides, and returns how many pairs they make. An odd last face fills both lanes. */
function listFaces(block: i32): i32 {
  let count = 0
  let last = 0
  for (let position = block * layout.BLOCK_CELLS, end = mesh.endOf(block); position < end; position++) {
    for (let i = 0; i < 3; i++) {
      const side = 3 * mesh.cellAt[position] + i
      const other = mesh.opposite[side]
      if (other < 0 || (other < side && blockOf(other) == block)) continue
      append(parts.LISTED_FACES, (last = min(side, other)))
      count++
    }
  }
  if (count & 1) append(parts.LISTED_FACES, last)
  return (count + 1) / 2
}

function writeFace(block: i32, row: i32, inner: i32): void {
  const outer = mesh.opposite[inner]
  mesh.measure(inner, given<f64>(layout.FACES).from(laneIndex(row, layout.FACE_VECTORS, 0)), 2)
  const words = given<i32>(layout.FACES).from(laneIndex(row, 2 * layout.FACE_VECTORS, 0))
  writeSide(words, block, inner, layout.INNER_ENDS, layout.INNER_SIDE, 0)
  writeSide(words, block, outer, layout.OUTER_ENDS, layout.OUTER_SIDE, 1)
  if (!mesh.isRevolved) return
  given<f64>(layout.FACE_WEIGHTS)[laneIndex(row, 2, 0)] = mesh.weight(inner)
  given<f64>(layout.FACE_WEIGHTS)[laneIndex(row, 2, 1)] = mesh.weight(nextCorner(inner))
}

/** `start` is the end of the face at which the side starts. The nodes come from whichever cell is the block's own. */
function writeSide(words: List<i32>, block: i32, side: i32, ends: i32, scratch: i32, start: i32): void {
  const position = positionAt(side)
  const from = <u32>side % 3
  const to = from == 2 ? 0 : from + 1
  const isLinear = mesh.coefficients == 3
  words[2 * (ends + start)] = 8 * laneIndex(position, mesh.coefficients, isLinear ? from : 0)
  words[2 * (ends + 1 - start)] = 8 * laneIndex(position, mesh.coefficients, isLinear ? to : 0)
  const local = <u32>(position - block * layout.BLOCK_CELLS)
  words[2 * scratch] =
    8 * laneIndex(min(local, layout.BLOCK_CELLS), 3 * layout.SIDE_VECTORS, from * layout.SIDE_VECTORS)
  if (local >= <u32>layout.BLOCK_CELLS) return
  const nodes = mesh.localNodes.from(position * mesh.nodesPerCell)
  words[2 * (layout.FACE_NODES + start)] = 16 * <i32>nodes[from]
  words[2 * (layout.FACE_NODES + 1 - start)] = 16 * <i32>nodes[to]
  words[2 * (layout.FACE_NODES + 2)] = 16 * <i32>nodes[isLinear ? 3 + from : from]
}

export function writeBoundaryFaces(): void {
  const sides = given<i32>(parts.BOUNDARY_SIDES)
  const count = <i32>(bytesOf(parts.BOUNDARY_SIDES) / 4)
  const counts = zeros<i32>(mesh.blockCount)
  for (let face = 0; face < count; face++) counts[blockOf(sides[face])]++
  for (let block = 0; block < mesh.blockCount; block++)
    mesh.claim(block, layout.FIRST_BOUNDARY_FACE, layout.BOUNDARY_FACE_COUNT, counts[block])
  const rows = table<i32>(layout.BOUNDARY_FACES, layout.BOUNDARY_WORDS * count)
  for (let face = count - 1; face >= 0; face--) {
    const side = sides[face]
    const block = blockOf(side)
    const words = rows.from(layout.BOUNDARY_WORDS * (mesh.block(block)[layout.FIRST_BOUNDARY_FACE] + --counts[block]))
    const doubles = changetype<List<f64>>(words)
    mesh.measure(side, doubles, 1)
    doubles[layout.END_WEIGHTS] = mesh.weight(side)
    doubles[layout.END_WEIGHTS + 1] = mesh.weight(nextCorner(side))
    words[layout.BOUNDARY_CELL] = positionAt(side) % layout.BLOCK_CELLS
    words[layout.BOUNDARY_SIDE] = side % 3
    words[layout.BOUNDARY_KIND] = given<i32>(parts.BOUNDARY_KINDS)[face]
    words[layout.BOUNDARY_INDEX] = face
  }
}
