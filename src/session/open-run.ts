import { mkdtempSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Frame } from '../analysis/frame'
import { attempt } from '../base/errors'
import { endOf } from '../case/problem'
import type { Case } from '../case/schema'
import type { ViewSpec } from '../case/view'
import { comparedFrame } from '../export/source'
import { Run } from '../run'
import type { PreparedCase } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { onFile, remove } from '../storage/files'
import { isRunFolder } from '../storage/run-folder'
import type { Progress } from './protocol'

/** Losing a result that took less than this is not worth a question. */
const PRECIOUS_SECONDS = 60

let lastId = 0

/** A run in the app: one that is computed into a temporary folder, or one that was opened from disk. */
export class OpenRun {
  readonly id = ++lastId
  running = false
  /** The stored frame on show, unless the view follows the newest state. */
  shownFrame?: number
  /** Only while it can go on without being read from disk again. */
  private run?: Run
  /** What stopped it, such as a full disk, if that was no fault of the flow's. */
  private interruption?: string
  private saved?: { path: string; seconds: number }

  constructor(
    /** As the window has it. The folder's copy names its own mesh file. */
    public spec: Case,
    public stored: StoredRun,
    readonly isTemporary: boolean,
  ) {}

  static start(prepared: PreparedCase, scratch: string, name: string): OpenRun {
    const run = Run.start(
      prepared,
      onFile(scratch, () => mkdtempSync(join(scratch, 'run-'))),
    )
    return Object.assign(new OpenRun(prepared.spec, storedRunOf(run, name), true), { run })
  }

  get path(): string {
    return resolve(this.stored.folder.path)
  }

  get status(): 'unfinished' | 'finished' | 'failed' {
    return this.stored.folder.manifest.status
  }

  /** The time that it has reached or, if it is steady, the step. */
  get clock(): number {
    const { time, steps } = this.reached
    return this.spec.time.steady ? steps : time
  }

  get worthSaving(): boolean {
    return this.isTemporary && this.seconds - (this.saved?.seconds ?? 0) > PRECIOUS_SECONDS
  }

  private get reached(): { time: number; steps: number } {
    const { frames, lastFrame } = this.stored.folder
    return this.run?.simulation ?? frames[lastFrame]
  }

  private get seconds(): number {
    const { frames, lastFrame } = this.stored.folder
    return (this.run ?? frames[lastFrame]).seconds
  }

  /** Makes ready to go on to the end of this case. Returns what was found damaged. */
  carryOn(spec: Case): string[] {
    const isRetimed = endOf(spec) !== endOf(this.spec)
    this.shownFrame = this.interruption = undefined
    if (this.run && !isRetimed) return []
    this.halt()
    this.run = Run.resume(this.path, { retime: () => (isRetimed ? spec.time : undefined) })
    this.stored = storedRunOf(this.run, this.stored.name)
    this.spec = spec
    return this.run.warnings
  }

  advance(milliseconds: number): void {
    const { fault } = attempt(() => this.run?.advance(milliseconds))
    if (fault && this.status === 'unfinished') this.interruption = fault.message
    if (fault || this.run?.isOver) this.halt()
  }

  /** Lets go of the solver and its memory. What it has reached stays on disk, if the disk allows. */
  halt(): void {
    attempt(() => this.interruption ?? this.run?.checkpoint())
    this.run?.dispose()
    this.run = undefined
    this.running = false
  }

  /** Turns to a stored frame, or back to the newest state. A damaged frame is refused. */
  show(index: number | undefined): void {
    if (index !== undefined || !this.run) this.stored.frame(index)
    this.shownFrame = index
  }

  /** Turns to the latest frame that can be read, and says what is wrong with the last if that is not it. */
  showLatest(): string | undefined {
    const { fault } = attempt(() => this.show(undefined))
    for (let index = this.stored.folder.lastFrame - 1; fault && this.shownFrame === undefined; index--) {
      if (index > 0) attempt(() => this.show(index))
      else this.show(0)
    }
    return fault?.message
  }

  frame(others: StoredRun[], index = this.shownFrame): Frame {
    const { stored, run } = this
    const runs = [stored, ...others, ...stored.companions]
    if (index !== undefined || !run) return comparedFrame(runs, [stored.frame(index)])
    const live = (each: Run): Frame => {
      // The others keep within a step of the first. To say so at every frame would only flicker.
      const { time, steps } = (this.running ? run : each).simulation
      return { label: '', comparisons: [], solution: each.solution(), time, steps: stored.isSteady ? steps : undefined }
    }
    return comparedFrame(runs, [
      live(run),
      ...others.map(() => undefined),
      ...run.comparisons.map((each) => (each.isOver ? undefined : live(each))),
    ])
  }

  progress(): Progress {
    const { run, status, stored } = this
    const { manifest } = stored.folder
    const progress = status === 'finished' ? 1 : (run?.progress ?? this.clock / endOf(this.spec))
    return {
      phase: status !== 'unfinished' ? status : this.running ? 'running' : run ? 'paused' : 'stopped',
      worthSaving: this.worthSaving,
      steps: this.reached.steps,
      progress,
      settled: stored.isSteady && status === 'finished' ? manifest.settled !== undefined : undefined,
      secondsLeft: run && progress > 0 && !stored.isSteady ? (run.seconds * (1 - progress)) / progress : undefined,
      failure: manifest.failure ?? this.interruption,
      timeline: stored.timeline(),
      shownFrame: this.shownFrame,
    }
  }

  /** In its folder, and in the copy that the user has saved. A folder that is read-only just does not remember. */
  keepView(view: ViewSpec): void {
    for (const path of [this.path, this.saved?.path])
      attempt(() => path && isRunFolder(path) && this.stored.folder.writeView(view, path))
  }

  saveTo(path: string): void {
    if (resolve(path) === this.path) return
    this.run?.keepFrame()
    this.stored.folder.copyTo(path)
    this.saved = { path, seconds: this.seconds }
  }

  dispose(): void {
    if (!this.isTemporary) return this.halt()
    this.running = false
    this.run?.dispose()
    attempt(() => remove(this.path))
  }
}

function storedRunOf({ folder, comparisons }: Run, name: string): StoredRun {
  return new StoredRun(
    folder,
    name,
    comparisons.map((other) => new StoredRun(other.folder, name)),
  )
}
