import { mkdtempSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Convergence } from '../analysis/convergence'
import type { Frame } from '../analysis/frame'
import { contain } from '../base/bugs'
import { attempt, type Fault } from '../base/errors'
import { endOf, haveSameEnd } from '../case/problem'
import type { Case } from '../case/schema'
import type { ViewSpec } from '../case/view'
import { comparedFrame } from '../export/source'
import type { Mesh } from '../mesh/mesh'
import { Run } from '../run'
import type { PreparedCase } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { canonical, statOf, tidyAway } from '../storage/files'
import { holderOf } from '../storage/lock'
import { isRunFolder, RUN_FILES, type Start, type Starts } from '../storage/run-folder'
import { startFromFrame } from '../storage/stored-start'
import { onFile } from '../storage/system-errors'
import { Holds } from './holds'
import type { Progress } from './protocol'
import { RUN_PREFIX } from './scratch'
import { stampOf } from './stamps'

/** Losing a run that took less than this is not worth a question. */
export const PRECIOUS_SECONDS = 60

export interface SavedCopy {
  path: string
  /** Of solving, when the copy was made. */
  seconds: number
}

/** From the clock, so that no id from a process that has crashed means a run of this one. */
let lastId = Date.now()

export function nextId(): number {
  return ++lastId
}

/** A run in the app: one that is computed into a temporary folder, or one that was opened from disk. */
export class OpenRun {
  readonly id = nextId()
  readonly holds = new Holds()
  running = false
  /** The stored frame on show, unless the view follows the newest state. */
  shownFrame?: number
  /** Only while it can go on without being read from disk again. */
  private run?: Run
  /** What stopped it, such as a full disk, if that was no fault of the flow's. */
  private interruption?: Fault
  /** How its files were at the last look. */
  private seen?: string

  constructor(
    public stored: StoredRun,
    readonly isTemporary: boolean,
    public copies: SavedCopy[] = [],
  ) {}

  static start(prepared: PreparedCase, scratch: string, name: string): OpenRun {
    const path = onFile(scratch, () => mkdtempSync(join(scratch, RUN_PREFIX)))
    try {
      const run = Run.start(prepared, path)
      return Object.assign(new OpenRun(storedRunOf(run, name), true), { run })
    } catch (error) {
      tidyAway(path)
      throw error
    }
  }

  get path(): string {
    return resolve(this.stored.folder.path)
  }

  get spec(): Case {
    return this.stored.folder.spec
  }

  /** The mesh of its case. */
  get firstMesh(): Mesh {
    return this.stored.folder.mesh
  }

  /** None, if their files cannot be read. The run can then be looked at, but is no longer that of any case. */
  get starts(): Starts {
    return attempt(() => this.stored.folder.starts).value ?? []
  }

  get status(): 'unfinished' | 'finished' | 'failed' {
    return this.stored.folder.manifest.status
  }

  /** The time that it has reached or, if it is steady, the step. */
  get clock(): number {
    const { time, steps } = this.reached
    return this.spec.time.steady ? steps : time
  }

  /** Whether letting it go would lose much work that is in no saved copy. */
  get worthSaving(): boolean {
    const saved = Math.max(0, ...this.copies.map(({ seconds }) => seconds))
    return this.isTemporary && this.seconds - saved > PRECIOUS_SECONDS
  }

  /** Whether the view follows a state that may be in no frame. */
  get isLive(): boolean {
    return this.run !== undefined && this.shownFrame === undefined
  }

  /** By another process. */
  private get isBeingWritten(): boolean {
    return !this.isTemporary && !this.run && attempt(() => holderOf(this.path)).value !== undefined
  }

  private get reached(): { time: number; steps: number } {
    return this.run?.simulation ?? this.stored.folder.reached
  }

  /** Of solving, with the schemes that it is compared with. */
  private get seconds(): number {
    const { run, stored } = this
    const parts = run ? [run, ...run.comparisons] : [stored, ...stored.companions].map(({ folder }) => folder.reached)
    return parts.reduce((sum, { seconds }) => sum + seconds, 0)
  }

  isAt(path: string): boolean {
    return canonical(path) === canonical(this.path)
  }

  /** Makes ready to go on to the end of this case. Returns what was found damaged. */
  resume(spec: Case): string[] {
    const isRetimed = !haveSameEnd(spec, this.spec)
    if (this.run && !isRetimed) {
      this.shownFrame = undefined
      return []
    }
    this.halt()
    this.run = Run.resume(this.path, { retime: () => (isRetimed ? spec.time : undefined) })
    this.stored = storedRunOf(this.run, this.stored.name)
    this.shownFrame = this.interruption = undefined
    return this.run.warnings
  }

  advance(milliseconds: number): void {
    const { fault } = contain(() => this.run?.advance(milliseconds))
    if (fault && this.status === 'unfinished') this.interruption = fault
    if (fault || this.run?.isOver) this.halt()
  }

  /** Lets go of the solver and its memory. What it has reached stays on disk, if the disk allows. */
  halt(): void {
    this.interruption ??= contain(() => this.run?.checkpoint()).fault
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
      const { units } = stored.folder.spec
      return {
        label: '',
        comparisons: [],
        solution: each.solution(),
        time,
        steps: stored.isSteady ? steps : undefined,
        units,
      }
    }
    return comparedFrame(runs, [
      live(run),
      ...others.map(() => undefined),
      ...run.comparisons.map((each) => (each.isOver ? undefined : live(each))),
    ])
  }

  progress(): Progress {
    const { run, status, stored } = this
    const { failure, settled } = stored.folder.manifest
    const progress = status === 'finished' ? 1 : (run?.progress ?? this.clock / endOf(this.spec))
    const isFollowed = status === 'unfinished' && this.isBeingWritten
    return {
      phase: status !== 'unfinished' ? status : this.running ? 'running' : run || isFollowed ? 'paused' : 'stopped',
      isFollowed,
      worthSaving: this.worthSaving,
      steps: this.reached.steps,
      progress,
      settled: stored.isSteady && status === 'finished' ? settled !== undefined : undefined,
      // A damaged last frame is reported where it is shown.
      results: status === 'unfinished' ? undefined : attempt(() => stored.results()).value,
      secondsLeft: run && progress > 0 && !stored.isSteady ? (run.seconds * (1 - progress)) / progress : undefined,
      isLimited: (run?.march.work ?? stored.folder.reached).limit !== undefined,
      failure: failure === undefined ? this.interruption : { message: failure },
      timeline: stored.timeline(),
      shownFrame: this.shownFrame,
    }
  }

  keepView(view: ViewSpec): void {
    this.writeAlongside((path) => this.stored.folder.writeView(view, path))
  }

  keepStudy(study: Convergence): void {
    this.writeAlongside((path) => this.stored.folder.writeStudy(study, path))
  }

  /** In its folder, and in the copy that the user saved last. A folder that is read-only just does not remember. */
  private writeAlongside(write: (path: string) => void): void {
    for (const path of [this.path, this.copies.at(-1)?.path]) attempt(() => path && isRunFolder(path) && write(path))
  }

  /** The frame on show. */
  asStart(): Start {
    if (this.shownFrame === undefined) this.keepFrame()
    return startFromFrame(this.stored.folder, this.stored.name, this.shownFrame)
  }

  /** Stores the newest state as a frame. */
  keepFrame(): void {
    this.run?.keepFrame()
  }

  saveTo(path: string): void {
    this.keepFrame()
    this.stored.folder.copyTo(path)
    this.copies.push({ path, seconds: this.seconds })
  }

  /** Something else is about to be saved there. */
  forgetCopyAt(path: string): void {
    this.copies = this.copies.filter((copy) => canonical(copy.path) !== canonical(path))
  }

  /** Takes up what another process or thread has added to its folder. Returns whether anything has changed. */
  catchUp(): boolean {
    if (this.isTemporary || this.run || this.status !== 'unfinished') return false
    const [{ path, stored }, before] = [this, this.seen]
    const stamps = [RUN_FILES.index, RUN_FILES.manifest].map((name) => stampOf(statOf(join(path, name))))
    this.seen = `${stamps.join()} ${this.isBeingWritten}`
    if (this.seen === before) return false
    const later = attempt(() => StoredRun.open(path, stored.name)).value
    // The folder may hold another run by now.
    const isSame = stored.folder.frames.every(({ sha256 }, i) => later?.folder.frames[i]?.sha256 === sha256)
    if (later && isSame) this.stored = later
    return true
  }

  /** A temporary run is deleted. */
  dispose(): void {
    if (!this.isTemporary) return this.halt()
    this.running = false
    this.run?.dispose()
    // The manifest goes first, so that whatever remains is not taken for a run.
    this.holds.onceFree(() => [join(this.path, RUN_FILES.manifest), this.path].forEach(tidyAway))
  }
}

function storedRunOf({ folder, comparisons }: Run, name: string): StoredRun {
  return new StoredRun(
    folder,
    name,
    comparisons.map((other) => new StoredRun(other.folder, name)),
  )
}
