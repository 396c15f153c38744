// For each block, the tiles from which a wave could reach it in one step.
import * as layout from '../../layout'
import { allot, append, List, mark, release, zeros } from '../../../assembly/heap'
import { mesh } from './mesh'
import { sharedRow } from './nodes'

/**
 * How many rings of cells around a disturbance a step needs in a uniform gas. For K1T0: one through the faces, and one
 * for the nodal momentum. K2T1 adds the sweep of the mass matrix in each stage, and one ring between the stages.
 */
const K1T0_RINGS = 2
const K2T1_RINGS = 5

@final
@unmanaged
class Search {
  /** The corners at each vertex, as a chain: 1 more than the first, and than each one's next. They go by position. */
  firstCorner: List<i32>
  nextCorner: List<i32>
  /** 1 more than the last block to have met each. */
  cellMarks: List<i32>
  vertexMarks: List<i32>
  tileMarks: List<i32>
  queue: List<i32>
  queued: i32
  mark: i32
  tiles: i32

  @inline vertexAt(position: i32, i: i32): i32 {
    return mesh.nodes[mesh.cellAt[position] * mesh.nodesPerCell + i]
  }

  /** Waves come in through the vertices that it shares. */
  around(block: i32): void {
    const words = mesh.block(block)
    this.mark = block + 1
    this.queued = this.tiles = 0
    for (let position = block * layout.BLOCK_CELLS; position < mesh.endOf(block); position++) this.meetCell(position)
    for (let i = 0; i < words[layout.SHARED_VERTEX_COUNT]; i++)
      this.meetVertex(mesh.nodeOfCopy[words[layout.FIRST_NODE] + sharedRow(block, i)[layout.SHARED_NODE]])
    for (let ring = 0, next = 0; ring < (mesh.coefficients == 1 ? K1T0_RINGS : K2T1_RINGS); ring++) {
      for (const end = this.queued; next < end; next++) {
        for (let corner = this.firstCorner[this.queue[next]]; corner > 0; corner = this.nextCorner[corner - 1]) {
          const position = (corner - 1) >> 2
          if (this.cellMarks[position] == this.mark) continue
          this.meetCell(position)
          for (let i = 0; i < 3; i++) this.meetVertex(this.vertexAt(position, i))
        }
      }
    }
    mesh.claim(block, layout.FIRST_WATCHED, layout.WATCHED_COUNT, this.tiles)
  }

  @inline meetCell(position: i32): void {
    const tile = position / layout.TILE_CELLS
    this.cellMarks[position] = this.mark
    if (this.tileMarks[tile] == this.mark) return
    this.tileMarks[tile] = this.mark
    append(layout.WATCHED_TILES, tile)
    this.tiles++
  }

  @inline meetVertex(vertex: i32): void {
    if (this.vertexMarks[vertex] == this.mark) return
    this.vertexMarks[vertex] = this.mark
    this.queue[this.queued++] = vertex
  }
}

const search = changetype<Search>(memory.data(offsetof<Search>()))

export function writeWatchedTiles(): void {
  const start = mark()
  search.firstCorner = zeros<i32>(mesh.nodeCount)
  search.nextCorner = zeros<i32>(4 * mesh.cellCount)
  search.cellMarks = zeros<i32>(mesh.cellCount)
  search.vertexMarks = zeros<i32>(mesh.nodeCount)
  search.tileMarks = zeros<i32>(mesh.cellCount / layout.TILE_CELLS + 1)
  search.queue = zeros<i32>(mesh.nodeCount)
  for (let position = 0; position < mesh.cellCount; position++) {
    for (let i = 0; i < 3; i++) {
      const vertex = search.vertexAt(position, i)
      search.nextCorner[4 * position + i] = search.firstCorner[vertex]
      search.firstCorner[vertex] = 4 * position + i + 1
    }
  }
  allot(layout.WATCHED_TILES, 0)
  for (let block = 0; block < mesh.blockCount; block++) search.around(block)
  release(start, layout.WATCHED_TILES)
}
