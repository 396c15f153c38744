import { RunError } from '../../../base/errors'
import { formatCount } from '../../../base/wording'
import { withFill } from '../graph'
import type { Jacobian, JacobianPlan, Linearization } from '../jacobian'
import * as layout from '../layout'

const PAGE_BYTES = 65536
const CACHE_LINE = 64

/** What `assembly/index.ts` exports. */
interface Routines {
  assemble(cfl: number): void
  factor(): void
  multiply(): void
  precondition(): void
}

/** J and its factors in WebAssembly, with a block's column in each vector. It goes with the kernel, but on one thread. */
export class KernelJacobian implements Jacobian {
  readonly blocks: Float32Array
  readonly rowSizes: Float32Array
  private readonly floats: (table: number) => Float32Array
  private readonly routines: Routines

  constructor({ graph: { rows, rowCount, pattern }, shapes, gamma }: JacobianPlan, module: WebAssembly.Module) {
    const [filled, cellCount] = [withFill(pattern), rows.length / 3]
    const words: Record<number, number> = {
      [layout.ROWS]: rows.length,
      [layout.SHAPES]: shapes.length,
      [layout.STATES]: 4 * rowCount,
      [layout.SENSORS]: 2 * cellCount,
      [layout.STARTS]: rowCount + 1,
      [layout.COLUMNS]: pattern.columns.length,
      [layout.BLOCKS]: 16 * pattern.columns.length,
      [layout.ROW_SIZES]: rowCount,
      [layout.FACTOR_STARTS]: rowCount + 1,
      [layout.FACTOR_COLUMNS]: filled.columns.length,
      [layout.FACTORS]: 16 * filled.columns.length,
      [layout.DIAGONALS]: rowCount,
      [layout.SLOTS]: rowCount,
      [layout.INPUT]: 4 * rowCount,
      [layout.OUTPUT]: 4 * rowCount,
      [layout.SCRATCH]: layout.SCRATCH_BYTES / 4,
    }
    const addresses: number[] = []
    let end = layout.HEADER + 4 * layout.HEADER_WORDS
    for (const [table, count] of Object.entries(words)) {
      addresses[Number(table)] = end
      end += Math.ceil((4 * count) / CACHE_LINE) * CACHE_LINE
    }
    const memory = allocate(end, cellCount)
    const integers = (table: number): Int32Array => new Int32Array(memory.buffer, addresses[table], words[table])
    this.floats = (table) => new Float32Array(memory.buffer, addresses[table], words[table])

    new Uint32Array(memory.buffer, layout.HEADER).set([...addresses, rowCount, cellCount])
    new Float32Array(memory.buffer, layout.HEADER)[layout.GAMMA] = gamma
    integers(layout.ROWS).set(rows)
    integers(layout.STARTS).set(pattern.starts)
    integers(layout.COLUMNS).set(pattern.columns)
    integers(layout.FACTOR_STARTS).set(filled.starts)
    integers(layout.FACTOR_COLUMNS).set(filled.columns)
    this.floats(layout.SHAPES).set(shapes)
    this.blocks = this.floats(layout.BLOCKS)
    this.rowSizes = this.floats(layout.ROW_SIZES)
    this.routines = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Routines
  }

  assemble({ states, sensors, cfl }: Linearization): void {
    this.floats(layout.STATES).set(states)
    this.floats(layout.SENSORS).set(sensors)
    this.routines.assemble(cfl)
  }

  factor(): void {
    this.routines.factor()
  }

  multiply(vector: Float32Array, out: Float32Array): void {
    this.floats(layout.INPUT).set(vector)
    this.routines.multiply()
    out.set(this.floats(layout.OUTPUT))
  }

  precondition(vector: Float32Array, out: Float32Array): void {
    this.floats(layout.INPUT).set(vector)
    this.routines.precondition()
    out.set(this.floats(layout.OUTPUT))
  }
}

function allocate(bytes: number, cellCount: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) })
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new RunError(
      `There is not enough memory to accelerate a steady run on ${formatCount(cellCount)} cells; use fewer cells, or set time.accelerate to false.`,
    )
  }
}
