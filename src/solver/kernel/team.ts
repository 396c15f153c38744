import { type HelperBrief, instantiate, type KernelExports } from './instance'
import { Lifeline } from './lifeline'

const PAGE_BYTES = 65536
const MOST_PAGES = 65536
/** A mesh that adapts may grow by this factor, or to this size, in the same memory. Room that is never written costs nothing. */
const [GROWTH, LEAST_ROOM] = [4, 2 ** 26]

/** What the kernel needs from the platform. */
export interface KernelHost {
  /** The compiled kernel that `kernelName` names, and the builder of its tables. */
  module: WebAssembly.Module
  tableModule: WebAssembly.Module
  threads: number
  /** Whether to skip the blocks that no wave can reach in a step. */
  skipQuiet: boolean
  /** Starts a thread that instantiates the module and calls `help`. */
  startHelper(brief: HelperBrief): void
}

/** A memory, and the threads that work in it. They pass from each mesh of a run to the next. */
export class Team {
  readonly memory: WebAssembly.Memory
  readonly kernel: KernelExports
  private readonly lifeline = new Lifeline()
  private threads = 1

  private constructor(
    private readonly host: KernelHost,
    bytes: number,
  ) {
    const pages = Math.ceil(bytes / PAGE_BYTES)
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    this.kernel = instantiate({ module: host.module, memory: this.memory, thread: 0 }, this.lifeline)
  }

  /** A team of so many bytes, with zeros from `start` on, whose helpers are at rest. That is the last one, if it has the room. */
  static withRoom(host: KernelHost, start: number, bytes: number, isAdapting: boolean, last?: Team): Team {
    if (last && bytes <= last.memory.buffer.byteLength) {
      last.kernel.clearTables(start, bytes)
      return last
    }
    last?.kernel.stop()
    const ample = Math.min(Math.max(GROWTH * bytes, LEAST_ROOM), MOST_PAGES * PAGE_BYTES)
    return new Team(host, isAdapting ? Math.max(bytes, ample) : bytes)
  }

  /** Starts helpers until there are so many threads. Those that a smaller mesh has no use for stay idle. */
  enlist(threads: number): void {
    const { host, memory, lifeline } = this
    for (; this.threads < threads; this.threads++)
      host.startHelper({ module: host.module, memory, thread: this.threads, lifeline: lifeline.flag })
  }
}
