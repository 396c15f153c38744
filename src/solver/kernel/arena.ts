import type { Discretization } from '../discretization'
import { compositionOf, type State } from '../elements/space'
import { capacityRange, type Gas, gasCount } from '../gas'
import * as layout from './layout'
import type { Tables } from './tables'
import type { Team } from './team'

const CACHE_LINE = 64

export function blockCount({ cellCount }: Discretization): number {
  return Math.ceil(cellCount / layout.BLOCK_CELLS)
}

/** The kernel's shared memory, divided into the tables of `layout.ts`. */
export class Arena {
  readonly team: Team
  readonly header: Uint32Array
  /** The addresses of the two states, which take turns. */
  readonly states: number[]
  private readonly buffer: ArrayBuffer
  private readonly lengths: Record<number, number>
  private readonly gas: Gas

  /** `teamFor` is asked for a memory that has zeros between two addresses. */
  constructor(problem: Discretization, tables: Tables, threads: number, teamFor: (start: number, end: number) => Team) {
    const pairs = Math.ceil(problem.cellCount / 2)
    const coefficients = problem.element.thermodynamic.size
    const nodes = problem.element.velocity.size
    const built = Object.fromEntries([...tables].map(([table, { length }]) => [table, length]))
    const copies = built[layout.INVERSE_NODE_SIZES] / 8
    const shared = built[layout.SHARED_NODES] / (4 * layout.SHARED_WORDS)
    const boundaryFaces = problem.boundary.sides.length
    const fieldBytes = 16 * coefficients * pairs
    const gases = gasCount((this.gas = problem.gas))
    // The limiter needs the bounds of the density and of every gas at once.
    const channels = gases > 1 ? gases + 1 : 1
    this.lengths = {
      ...built,
      [layout.EXCHANGE]: 2 * 16 * shared * channels,
      [layout.NODE_SUMS]: 16 * copies * channels,
      [layout.NODAL_DENSITIES]: 16 * copies,
      [layout.DENSITY_RESIDUALS]: fieldBytes,
      [layout.ENERGY_RESIDUALS]: fieldBytes,
      [layout.VELOCITY_RESIDUALS]: 16 * 2 * (nodes + 1) * pairs,
      [layout.CORRECTED_RESIDUALS]: 16 * 2 * nodes * pairs,
      [layout.SENSORS]: 16 * pairs,
      [layout.KINETIC_GAINS]: 16 * pairs,
      [layout.BOUNDARY_VALUES]: 2 * 32 * problem.element.pointsPerSide * boundaryFaces * (gases > 1 ? 2 : 1),
      [layout.BOUNDARY_FLUXES]: 32 * boundaryFaces,
      [layout.CAUTIOUS]: 2 * pairs,
      [layout.FAILURES]: 2 * pairs,
      [layout.CELL_STEPS]: problem.steady ? 16 * pairs : 0,
      [layout.NODE_STEPS]: problem.steady ? 16 * copies : 0,
      [layout.FIRST_SHEARS]: problem.returnsWork ? 16 * pairs : 0,
      [layout.LARGER_SHEARS]: problem.returnsWork ? 16 * pairs : 0,
      [layout.PORTIONS]: 4 * layout.PORTION_WORDS * threads,
      [layout.TILE_STATES]: 16 * layout.TILE_VECTORS * Math.ceil(problem.cellCount / layout.TILE_CELLS),
      [layout.GAS_RESIDUALS]: gases > 1 ? gases * fieldBytes : 0,
      [layout.PARTIAL_FLUXES]: 8 * (gases - 1) * boundaryFaces,
      [layout.SCRATCH]: layout.SCRATCH_BYTES * threads,
    }

    let end = layout.HEADER + 4 * layout.HEADER_WORDS
    function reserve(bytes: number): number {
      const address = end
      end += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE
      return address
    }
    const header = new Uint32Array(layout.HEADER_WORDS)
    for (const [table, { length }] of tables) header[table] = reserve(length)
    const working = end
    for (const [table, bytes] of Object.entries(this.lengths)) header[Number(table)] ||= reserve(bytes)
    header[layout.STEADY] = Number(problem.steady)
    header[layout.THREAD_COUNT] = threads
    header[layout.BLOCK_COUNT] = blockCount(problem)
    header[layout.BOUNDARY_COUNT] = boundaryFaces
    header[layout.EXCHANGE_SLOTS] = shared
    header[layout.GAS_COUNT] = gases
    header[layout.FIELD_BYTES] = fieldBytes
    header[layout.CHANNEL_BYTES] = 16 * copies
    header[layout.ENERGY_OFFSET] = gases * fieldBytes
    header[layout.VELOCITY_OFFSET] = header[layout.ENERGY_OFFSET] + (gases > 1 ? 2 : 1) * fieldBytes
    header[layout.WORK_OFFSET] = header[layout.VELOCITY_OFFSET] + 16 * copies
    this.states = [0, 1].map(() => reserve(header[layout.WORK_OFFSET] + this.lengths[layout.FIRST_SHEARS]))
    header[layout.PREDICTED_STATE] = reserve(problem.scheme.stages > 1 ? header[layout.ENERGY_OFFSET] : 0)

    this.team = teamFor(working, end)
    this.buffer = this.team.memory.buffer
    this.header = new Uint32Array(this.buffer, layout.HEADER, layout.HEADER_WORDS)
    this.header.set(header.subarray(0, layout.GENERATION))
    this.header.set(header.subarray(layout.SIGNALS_END), layout.SIGNALS_END)
    for (const [table, bytes] of tables) this.bytes(table).set(bytes)
    this.writeGas()
  }

  headerDoubles(): Float64Array {
    return new Float64Array(this.buffer, layout.HEADER, layout.HEADER_WORDS / 2)
  }

  doubles(table: number): Float64Array {
    return new Float64Array(this.buffer, this.header[table], this.lengths[table] / 8)
  }

  bytes(table: number): Uint8Array {
    return new Uint8Array(this.buffer, this.header[table], this.lengths[table])
  }

  /** A state's fields, in the kernel's order. */
  fields(state: number): State & { returnedWork: Float64Array } {
    const { header, buffer } = this
    const owner = state === header[layout.PREDICTED_STATE] ? header[layout.NEXT_STATE] : state
    const energy = owner + header[layout.ENERGY_OFFSET]
    const field = (first: number, after: number): Float64Array =>
      new Float64Array(buffer, first + after * header[layout.FIELD_BYTES], header[layout.FIELD_BYTES] / 8)
    return {
      density: field(state, 0),
      energy: field(energy, 0),
      ...compositionOf(this.gas, (k) => (k === 0 ? field(energy, 1) : field(state, k))),
      velocity: new Float64Array(buffer, owner + header[layout.VELOCITY_OFFSET], header[layout.CHANNEL_BYTES] / 8),
      returnedWork: new Float64Array(
        buffer,
        owner + this.header[layout.WORK_OFFSET],
        this.lengths[layout.FIRST_SHEARS] / 8,
      ),
    }
  }

  private writeGas(): void {
    const [{ gas }, doubles] = [this, this.headerDoubles()]
    doubles[layout.GAMMA] = gas.gamma
    doubles.set(capacityRange(gas), layout.LEAST_CAPACITY)
    gas.components?.forEach(({ gasConstant }, k) => (doubles[layout.GAS_CONSTANTS + k] = gasConstant))
  }
}
