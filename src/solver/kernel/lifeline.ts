import { RunError } from '../../base/errors'

const NAP_MILLISECONDS = 250
/**
 * A task takes about a millisecond, so after twenty seconds its thread is gone. Naps are counted, and the clock is not
 * read, because a machine that has slept has lost no thread.
 */
const MOST_NAPS = 80

/**
 * Tells the threads of an engine that one of them has died, so that none waits for ever for its task. The engine's own
 * thread hears no events while it waits, so the news must come through shared memory.
 */
export class Lifeline {
  constructor(readonly flag = new Int32Array(new SharedArrayBuffer(4))) {}

  cut(): void {
    Atomics.store(this.flag, 0, 1)
  }

  get isCut(): boolean {
    return Atomics.load(this.flag, 0) !== 0
  }

  /** A helper may wait as long as the run is paused. The owner waits only for tasks, and so notices a silent death. */
  sleepWhile(words: Int32Array, index: number, value: number, isOwner: boolean): void {
    for (let naps = 1; Atomics.wait(words, index, value, NAP_MILLISECONDS) === 'timed-out'; naps++) {
      if (isOwner && naps >= MOST_NAPS) this.cut()
      if (this.isCut) throw new RunError('A solver thread stopped unexpectedly, perhaps for lack of memory.')
    }
  }
}
