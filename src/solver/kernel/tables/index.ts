import type { Discretization } from '../../discretization'
import { weightSlopeAt } from '../../revolution'
import * as layout from '../layout'
import * as parts from './parts'

/** What `assembly/index.ts` exports. */
interface Routines {
  reset(): void
  allot(part: number, bytes: number): number
  addressOf(part: number): number
  bytesOf(part: number): number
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

/**
 * Cuts a mesh into blocks, and makes their tables. In JavaScript, these many short loops would be over before they had been
 * compiled. It has a memory of its own, since only its results tell how large the kernel's must be.
 */
export class TableBuilder {
  /** Shared, because growing any other kind makes V8 drop all code that it has optimised for typed arrays. */
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true })
  private readonly routines: Routines

  constructor(module: WebAssembly.Module) {
    this.routines = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as unknown as Routines
  }

  /** `watches` asks for the lists by which quiet blocks are found. */
  build(problem: Discretization, watches: boolean): { tables: Tables; order: Order } {
    const { mesh, connectivity, space, geometry, boundary, cellCount, curvatures } = problem
    this.routines.reset()
    this.give(parts.POINTS, mesh.points)
    this.give(parts.CELLS, mesh.cells)
    this.give(parts.OPPOSITE, connectivity.opposite)
    this.give(parts.NODES, space.cellNodes)
    this.give(parts.AREAS, geometry.size)
    this.give(parts.LONGEST_EDGES, geometry.longestEdge)
    this.give(parts.INRADII, geometry.inradius)
    this.give(parts.BOUNDARY_SIDES, boundary.sides)
    this.give(parts.BOUNDARY_KINDS, boundary.kinds)
    this.tabulate(parts.CROSSING_LENGTHS, cellCount, problem.crossingLength)
    this.tabulate(parts.WIDENINGS, cellCount, problem.widening)
    this.tabulate(parts.WALL_WIDENINGS, curvatures.size > 0 ? 3 * cellCount : 0, problem.wallWidening)
    this.routines.build(space.nodeCount, weightSlopeAt(problem.revolution, 0), watches)
    const [cellAt, nodeOfCopy] = [parts.CELL_AT, parts.NODE_OF_COPY].map(
      (part) => new Int32Array(this.view(part).slice().buffer),
    )
    return { tables: new Map(BUILT.map((table) => [table, this.view(table)])), order: { cellAt, nodeOfCopy } }
  }

  private give(part: number, { buffer, byteOffset, byteLength }: Int32Array | Float64Array): void {
    this.routines.allot(part, byteLength)
    this.view(part).set(new Uint8Array(buffer, byteOffset, byteLength))
  }

  private tabulate(part: number, count: number, valueOf: (index: number) => number): void {
    const address = this.routines.allot(part, 8 * count) >>> 0
    const values = new Float64Array(this.memory.buffer, address, count)
    for (let i = 0; i < count; i++) values[i] = valueOf(i)
  }

  private view(part: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.routines.addressOf(part) >>> 0, this.routines.bytesOf(part))
  }
}
