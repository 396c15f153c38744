import type { Lifeline } from './lifeline'

/** What `assembly/index.ts` exports. */
export interface KernelExports {
  beginStep(): number
  runStages(first: number, end: number): number
  measure(state: number): void
  crossingTime(state: number): number
  findRates(before: number, after: number): void
  clearTables(start: number, end: number): void
  help(thread: number): void
  stop(): void
}

/** All that a helper thread needs to join in. */
export interface HelperBrief {
  module: WebAssembly.Module
  memory: WebAssembly.Memory
  thread: number
  lifeline: Lifeline['flag']
}

export function instantiate(
  { module, memory, thread }: Omit<HelperBrief, 'lifeline'>,
  lifeline: Lifeline,
): KernelExports {
  const words = new Int32Array(memory.buffer)
  const host = {
    power: Math.pow,
    sleepWhile: (address: number, value: number): void =>
      lifeline.sleepWhile(words, address >>> 2, value, thread === 0),
    wake: (address: number): void => void Atomics.notify(words, address >>> 2),
  }
  return new WebAssembly.Instance(module, { env: { memory }, host }).exports as unknown as KernelExports
}
