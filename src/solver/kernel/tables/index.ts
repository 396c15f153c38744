import type { Discretization } from '../../discretization'
import { Heap } from '../../heap'
import { weightSlopeAt } from '../../revolution'
import * as layout from '../layout'
import * as parts from './parts'

/** What `assembly/index.ts` exports. */
interface Routines {
  build(nodeCount: number, weightSlope: number, watches: boolean): void
}

const BUILT = [
  layout.BLOCKS,
  layout.NEIGHBOURS,
  layout.SHAPES,
  layout.SIZES,
  layout.CELL_NODES,
  layout.FACES,
  layout.BOUNDARY_FACES,
  layout.INVERSE_NODE_SIZES,
  layout.SHARED_NODES,
  layout.IRREGULARITIES,
  layout.WATCHED_TILES,
  layout.RINGS,
  layout.FACE_WEIGHTS,
]

/** Between the mesh's order of cells and nodes, and the kernel's. */
export interface Order {
  cellAt: Int32Array
  nodeOfCopy: Int32Array
}

/** The kernel's tables that never change from step to step. They hold until the builder's next mesh. */
export type Tables = Map<number, Uint8Array>

/** Cuts a mesh into blocks, and makes their tables. It has a memory of its own, since only they tell how large the kernel's must be. */
export class TableBuilder {
  private readonly heap: Heap<Routines>

  constructor(module: WebAssembly.Module) {
    this.heap = new Heap(module)
  }

  /** `watches` asks for the lists by which quiet blocks are found. */
  build(problem: Discretization, watches: boolean): { tables: Tables; order: Order } {
    const { mesh, connectivity, space, geometry, boundary, cellCount, curvatures } = problem
    const { heap } = this
    heap.routines.reset()
    heap.give(parts.POINTS, mesh.points)
    heap.give(parts.CELLS, mesh.cells)
    heap.give(parts.OPPOSITE, connectivity.opposite)
    heap.give(parts.NODES, space.cellNodes)
    heap.give(parts.AREAS, geometry.size)
    heap.give(parts.LONGEST_EDGES, geometry.longestEdge)
    heap.give(parts.INRADII, geometry.inradius)
    heap.give(parts.BOUNDARY_SIDES, boundary.sides)
    heap.give(parts.BOUNDARY_KINDS, boundary.kinds)
    heap.tabulate(parts.CROSSING_LENGTHS, cellCount, problem.crossingLength)
    heap.tabulate(parts.WIDENINGS, cellCount, problem.widening)
    heap.tabulate(parts.WALL_WIDENINGS, curvatures.size > 0 ? 3 * cellCount : 0, problem.wallWidening)
    heap.routines.build(space.nodeCount, weightSlopeAt(problem.revolution, 0), watches)
    const [cellAt, nodeOfCopy] = [parts.CELL_AT, parts.NODE_OF_COPY].map(
      (part) => new Int32Array(heap.bytes(part).slice().buffer),
    )
    return { tables: new Map(BUILT.map((table) => [table, heap.bytes(table)])), order: { cellAt, nodeOfCopy } }
  }
}
