import { mkdtempSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { drift } from '../../analysis/conservation'
import { messageOf } from '../../base/errors'
import { formatNumber } from '../../base/wording'
import { endOf } from '../../case/problem'
import { describeScheme } from '../../solver/scheme'
import { onFile } from '../files'
import { Run } from '../run'
import { comparisonPath, RunFolder } from '../run-folder'
import type { Setup } from '../setup'
import type { Moment } from './frame-stream'
import type { Status } from './protocol'

/** Losing a result that took less than this is not worth a question. */
const PRECIOUS_SECONDS = 60

/** More than a chart can show. */
const MOST_SAMPLES = 1500

/** A run in the app: one that is being computed into a temporary folder, or one that was opened from disk. */
export class Result {
  running = false
  private failure?: string
  private savedSeconds = 0
  private viewed?: { frame: number; moment: Moment }

  private constructor(
    readonly setup: Setup,
    private readonly folder: RunFolder,
    private readonly others: RunFolder[],
    private readonly run?: Run,
  ) {
    this.failure = folder.manifest.failure
  }

  static start(setup: Setup, scratch: string): Result {
    const run = new Run(
      setup,
      onFile(scratch, () => mkdtempSync(join(scratch, 'run-'))),
    )
    return new Result(
      setup,
      run.folder,
      run.comparisons.map(({ folder }) => folder),
      run,
    )
  }

  static stored(setup: Setup, folder: RunFolder): Result {
    const result = new Result(
      setup,
      folder,
      (setup.spec.compare ?? []).map((_, i) => RunFolder.open(comparisonPath(folder.path, i))),
    )
    result.show(undefined)
    return result
  }

  get canAdvance(): boolean {
    return this.run?.isOver === false && this.failure === undefined
  }

  get followsNewest(): boolean {
    return this.viewed === undefined
  }

  advance(milliseconds: number): void {
    try {
      this.run?.advance(milliseconds)
    } catch (error) {
      this.failure = messageOf(error)
    }
    this.running &&= this.canAdvance
  }

  /** Turns to a stored frame, or back to the newest state. */
  show(frame: number | undefined): void {
    frame ??= this.run ? undefined : this.folder.frames.length - 1
    this.viewed = frame === undefined ? undefined : { frame, moment: this.storedMoment(frame) }
  }

  moment(): Moment | undefined {
    const { setup, viewed, run } = this
    if (viewed || !run) return viewed?.moment
    const { time, steps } = run.simulation
    const comparisons = run.comparisons.map((other) => ({
      label: labelAt(other.folder, time),
      solution: other.solution(),
    }))
    return { setup, solution: run.solution(), time, steps, fleeting: this.running, comparisons }
  }

  private storedMoment(frame: number): Moment {
    const solution = this.folder.readFrame(frame)
    const { time, steps } = this.folder.frames[frame]
    const comparisons = this.others.map((other) => ({
      label: labelAt(other, time),
      solution: other.readFrame(other.frameAt(this.folder.frames[frame])),
    }))
    return { setup: this.setup, solution, time, steps, comparisons }
  }

  status(): Omit<Status, 'outdated'> {
    const { run, folder, failure } = this
    const last = folder.frames[folder.frames.length - 1]
    const { spec, problem } = this.setup
    const isFinished = folder.manifest.status === 'finished'
    const progress = isFinished ? 1 : (run?.progress ?? (problem.steady ? last.steps : last.time) / endOf(spec))
    const stride = Math.ceil(folder.history.length / MOST_SAMPLES)
    const unfinished = this.running ? 'running' : run ? 'paused' : 'stopped'
    return {
      phase: failure !== undefined ? 'failed' : isFinished ? 'finished' : unfinished,
      worthSaving: (run?.seconds ?? 0) - this.savedSeconds > PRECIOUS_SECONDS,
      steps: run?.simulation.steps ?? last.steps,
      progress,
      endTime: endOf(spec),
      settled: problem.steady && isFinished ? folder.manifest.settled !== undefined : undefined,
      history: folder.history.filter((_, i, { length }) => (length - 1 - i) % stride === 0),
      secondsLeft: run && progress > 0 && !problem.steady ? (run.seconds * (1 - progress)) / progress : undefined,
      failure,
      frames: folder.frames.map(({ time, totals, outflow }) => ({
        time,
        drift: drift(folder.frames[0].totals, totals, outflow),
      })),
      shownFrame: this.viewed?.frame,
    }
  }

  saveTo(path: string): void {
    if (resolve(path) === resolve(this.folder.path)) return
    this.run?.keepFrame()
    this.folder.copyTo(path)
    this.savedSeconds = this.run?.seconds ?? 0
  }

  dispose(): void {
    this.running = false
    this.run?.dispose()
    if (this.run) rmSync(this.folder.path, { recursive: true, force: true })
  }
}

/** A comparison that has failed stays on show as it last was, and must say so. */
function labelAt({ manifest, frames }: RunFolder, time: number): string {
  const last = frames[frames.length - 1].time
  const label = describeScheme(manifest.scheme)
  return manifest.status === 'failed' && last < time ? `${label} (failed at t = ${formatNumber(last, 3)})` : label
}
