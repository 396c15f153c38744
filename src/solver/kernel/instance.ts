/** What `assembly/index.ts` exports. */
export interface KernelExports {
  beginStep(): number
  runStages(first: number, end: number): number
  measure(state: number): void
  help(thread: number): void
  stop(): void
}

/** All that a helper thread needs to join in. */
export interface HelperBrief {
  module: WebAssembly.Module
  memory: WebAssembly.Memory
  thread: number
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelExports {
  const words = new Int32Array(memory.buffer)
  const host = {
    power: Math.pow,
    sleepWhile: (address: number, value: number): void => void Atomics.wait(words, address >>> 2, value),
    wake: (address: number): void => void Atomics.notify(words, address >>> 2),
  }
  return new WebAssembly.Instance(module, { env: { memory }, host }).exports as unknown as KernelExports
}
