import { setImmediate } from 'node:timers/promises'
import { SingleBar } from 'cli-progress'

const SLICE_MILLISECONDS = 50
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** Work that is done a slice at a time. */
export interface Work {
  readonly isOver: boolean
  readonly progress: number
  advance(milliseconds: number): void
  dispose(): void
}

/** A bar on standard error. Its `position` says in words how far the work has got. */
export function progressBar(ending = '{eta_formatted} left'): SingleBar {
  return new SingleBar({
    stream: process.stderr,
    format: `{bar} {percentage} %  {position}${ending}`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    // A log gets a line now and then.
    noTTYOutput: true,
    notTTYSchedule: 5000,
    linewrap: true,
  })
}

/** The first Ctrl-C asks the work to stop, and the second ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController()
  const interrupt = (): void => controller.abort()
  for (const signal of STOP_SIGNALS) process.once(signal, interrupt)
  try {
    return await work(controller.signal)
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt)
  }
}

/** Carries work to its end, with a bar. False if Ctrl-C stopped it first. */
export function workWithProgress(
  work: Work,
  position = (): string => '',
  onInterrupt = (): void => {},
): Promise<boolean> {
  const bar = progressBar()
  return interruptibly(async (signal) => {
    try {
      // Faults in the input come out in the first slice, and should not have a bar before them.
      work.advance(0)
      bar.start(1, 0, { position: position() })
      while (!work.isOver && !signal.aborted) {
        work.advance(SLICE_MILLISECONDS)
        bar.update(work.progress, { position: position() })
        await setImmediate()
      }
      if (!work.isOver) onInterrupt()
      return work.isOver
    } finally {
      bar.stop()
      work.dispose()
    }
  })
}
