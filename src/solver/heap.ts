/** What `assembly/heap.ts` exports. */
interface HeapRoutines {
  reset(): void
  allot(part: number, bytes: number): number
  addressOf(part: number): number
  bytesOf(part: number): number
}

type Numbers = Uint8Array | Int32Array | Float64Array

/**
 * A WebAssembly module that is given numbered arrays, and makes others from them. It serves for work that is many short
 * loops, which in JavaScript would be over before they had been compiled.
 */
export class Heap<Routines> {
  readonly routines: Routines & HeapRoutines
  /** Shared, because growing any other kind makes V8 drop all code that it has optimised for typed arrays. */
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true })

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory: this.memory } })
    this.routines = exports as unknown as Routines & HeapRoutines
  }

  /** The arrays follow one another in the part. */
  give(part: number, ...arrays: Numbers[]): void {
    this.routines.allot(
      part,
      arrays.reduce((sum, { byteLength }) => sum + byteLength, 0),
    )
    let at = 0
    for (const { buffer, byteOffset, byteLength } of arrays) {
      this.bytes(part).set(new Uint8Array(buffer, byteOffset, byteLength), at)
      at += byteLength
    }
  }

  tabulate(part: number, count: number, valueOf: (index: number) => number): void {
    this.routines.allot(part, 8 * count)
    const values = this.doubles(part)
    for (let i = 0; i < count; i++) values[i] = valueOf(i)
  }

  /** It holds until the next `reset`. */
  bytes(part: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.routines.addressOf(part) >>> 0, this.routines.bytesOf(part))
  }

  doubles(part: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.routines.addressOf(part) >>> 0, this.routines.bytesOf(part) / 8)
  }
}
