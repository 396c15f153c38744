// Solves a sweep's points side by side. Each has a thread and not a process, so none can outlive the sweep.
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { Sweep } from '../../analysis/sweep-table'
import { faultOf } from '../../base/bugs'
import { attempt, messageOf, type Outcome } from '../../base/errors'
import { holderOf, Lock } from '../../storage/lock'
import type { PointEnding, PointEntry, SweepFolder } from '../../storage/sweep-folder'
import { startThread, usefulThreads } from '../engines'
import { usableMemory } from '../estimate'
import type { PointBrief, PointMessage } from './point'

export interface SolvingOptions {
  /** For each point. By default, the cores that the other points leave. */
  threads?: number
  /** Points at once. By default, as many as the cores and the memory allow. */
  jobs?: number
  /** Stops the sweep. The points that are running save their state first. */
  signal?: AbortSignal
  /** Called as the points begin, and then whenever one moves on: up to five times a second for each. */
  onProgress?: (sweep: Sweep) => void
}

/** Nothing, if it was stopped. A crash is a failure like any other. */
export function solvePoint(
  { path, manifest }: SweepFolder,
  entry: PointEntry,
  threads: number,
  signal?: AbortSignal,
  report?: (progress: number) => void,
): Promise<PointEnding | undefined> {
  const worker = startThread({
    folder: { path, manifest: { ...manifest, points: [] } },
    entry,
    threads,
  } satisfies PointBrief)
  const stop = (): void => worker.postMessage('stop')
  signal?.addEventListener('abort', stop)
  let outcome: Outcome<PointEnding | undefined> | undefined
  worker.on('message', (message: PointMessage) =>
    'outcome' in message ? (outcome = message.outcome) : report?.(message.progress),
  )
  worker.on('error', (error: NodeJS.ErrnoException) => {
    const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY'
    outcome ??= {
      fault: isOutOfMemory ? { message: `The solver ran out of memory: ${messageOf(error)}.` } : faultOf(error),
    }
  })
  return new Promise((resolve) =>
    worker.once('exit', (code) => {
      signal?.removeEventListener('abort', stop)
      // A thread that has crashed leaves its lock, in the name of this process.
      attempt(() => new Lock(join(path, entry.run)).release())
      const { value, fault } = outcome ?? { fault: { message: `The solver stopped unexpectedly, with code ${code}.` } }
      resolve(fault ? { checksum: entry.checksum, failure: fault.message } : value)
    }),
  )
}

/** A failure whose cause may pass, such as a full disk, is tried again. */
export function isDue(entry: PointEntry, ending: PointEnding | undefined): boolean {
  return entry.fault === undefined && ending?.stamp === undefined
}

/** The caller holds the folder's lock. */
export async function solveSweep(folder: SweepFolder, options: SolvingOptions): Promise<Sweep> {
  const { threads, jobs, signal, onProgress } = options
  const entries = folder.manifest.points
  const endings = entries.map((entry) => folder.readEnding(entry))
  const waiting = [...entries.keys()].filter((i) => isDue(entries[i], endings[i]))
  const points = entries.map((entry, i) => folder.pointOf(entry, waiting.includes(i) ? undefined : endings[i]))
  const sweep = (): Sweep => folder.sweepWith([...points])
  const cores = availableParallelism()
  const mostAtOnce = jobs ?? Math.max(1, Math.floor(cores / (threads ?? 1)))
  const running = new Map<number, { threads: number; stop: AbortController; done: Promise<void> }>()

  async function solve(i: number, threads: number, stop: AbortSignal): Promise<void> {
    const entry = entries[i]
    const report = (progress: number, hasRun = true): void => {
      points[i] = { ...points[i], status: 'running', progress, hasRun }
      onProgress?.(sweep())
    }
    report(0, points[i].hasRun)
    const ending = await solvePoint(folder, entry, threads, stop, report)
    // A point that another process is solving, such as a task on a cluster, is left to it.
    const own = holderOf(folder.runPath(entry)) ? undefined : ending
    if (own) folder.writeEnding(entry, own)
    points[i] = folder.pointOf(entry, own)
    folder.writeTable(sweep())
    onProgress?.(sweep())
  }

  function startMore(): void {
    while (waiting.length > 0 && running.size < mostAtOnce && !signal?.aborted) {
      const [i] = waiting
      const memory = [i, ...running.keys()].reduce((sum, k) => sum + entries[k].memory, 0)
      if (jobs === undefined && running.size > 0 && memory > usableMemory()) return
      const spare = [...running.values()].reduce((left, each) => left - each.threads, cores)
      const fitting = jobs ?? Math.max(1, Math.floor(usableMemory() / entries[i].memory))
      const sharing = Math.max(1, Math.min(waiting.length, Math.min(mostAtOnce, fitting) - running.size))
      const own = threads ?? usefulThreads(entries[i].cells, Math.floor(spare / sharing))
      const stop = new AbortController()
      running.set(i, { threads: own, stop, done: solve(i, own, stop.signal).finally(() => running.delete(i)) })
      waiting.shift()
    }
  }

  const stopAll = (): void => running.forEach(({ stop }) => stop.abort())
  const awaited = (): Promise<void>[] => [...running.values()].map(({ done }) => done)
  folder.writeTable(sweep())
  onProgress?.(sweep())
  signal?.addEventListener('abort', stopAll)
  try {
    for (startMore(); running.size > 0; startMore()) await Promise.race(awaited())
    return sweep()
  } finally {
    signal?.removeEventListener('abort', stopAll)
    stopAll()
    await Promise.allSettled(awaited())
  }
}
