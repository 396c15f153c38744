import { basename } from 'node:path'
import type { Convergence } from '../analysis/convergence'
import type { Frame } from '../analysis/frame'
import { type ReferenceFlow, withReferenceFlow } from '../analysis/reference-flow'
import { pointLabel, unitsOfSweep } from '../analysis/sweep-table'
import { attempt, InputError } from '../base/errors'
import type { Reference } from '../case/view'
import { measured } from '../export/source'
import type { MeshedCase } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { pointPath } from '../run/sweep'
import { KeptRuns } from './kept-runs'
import type { OpenCase } from './open-case'
import { OpenRun } from './open-run'
import type { OpenSweep } from './open-sweep'
import type { Opening } from './opening'
import { previewOf } from './preview'
import type { GivenUp, Standing } from './protocol'
import { type Snapshot, snapshotOfRun } from './snapshot'
import { standingOf } from './standing'
import { basisOf } from './sweep-case'
import { isQuickToRead, resultOf } from './threads/deferring'

/** All that the app has open: a case as last edited, perhaps its run, and earlier runs. */
export class Workspace {
  openCase?: OpenCase
  run?: OpenRun
  readonly kept = new KeptRuns()
  /** Another solver's result, which every frame is compared with. */
  reference?: { path: string; flow: ReferenceFlow }
  runCount = 0
  /** It outlasts its case, as earlier runs do. */
  sweep?: OpenSweep
  /** A point of the sweep that is on show. It only hides the case's own run. */
  point?: { index: number; run: OpenRun }
  /** The kept run that Preview took out of view. It comes back if the case becomes its own again. */
  private setAside?: OpenRun

  get case(): OpenCase {
    if (!this.openCase) throw new InputError('No case is open; open one first.')
    return this.openCase
  }

  get runs(): OpenRun[] {
    return this.run ? [this.run, ...this.kept.runs] : this.kept.runs
  }

  get standing(): Standing {
    return this.run && !this.point ? standingOf(this.run, this.case.prepared) : 'current'
  }

  get shown(): OpenRun | undefined {
    return this.point?.run ?? this.run
  }

  get openSweep(): OpenSweep {
    if (!this.sweep) throw new InputError('There is no sweep yet; run one in the Study tab first.')
    return this.sweep
  }

  /** The old one must have stopped, and is deleted if it is temporary. */
  replaceSweep(sweep: OpenSweep | undefined): void {
    if (this.sweep !== sweep) this.sweep?.dispose()
    this.sweep = sweep
    this.point = undefined
  }

  /** Or goes back to the case. The case's own run pauses. */
  showPoint(index: number | undefined): void {
    if (index === undefined) return void (this.point = undefined)
    const { sweep, path } = this.openSweep
    const point = sweep.points.at(index)
    if (!point?.hasRun) throw new InputError(point?.failure ?? 'This point has not begun, so it has no run yet.')
    const name = pointLabel(sweep, point, unitsOfSweep(sweep, this.case.view.units))
    const run = new OpenRun(StoredRun.open(pointPath(path, point), name), false)
    run.showLatest()
    if (this.run) this.run.running = false
    this.point = { index, run }
  }

  /** If this fails, all is as it was. Returns what is wrong with a run that opens in spite of it. */
  open({ openCase, stored, warning }: Opening): string | undefined {
    const run = stored && new OpenRun(stored, false)
    const damage = run?.showLatest()
    this.replaceRun(run)
    if (run) this.kept.close((other) => other.isAt(run.path))
    for (const entry of this.kept.entries) entry.compared = false
    this.reference = undefined
    this.openCase = openCase
    return damage ?? warning
  }

  /** With the first of its points that has a run on show. */
  openWithSweep(opening: Opening, sweep: OpenSweep): string | undefined {
    this.open(opening)
    this.replaceSweep(sweep)
    sweep.noted.basis = basisOf(opening.openCase, sweep.sweep.variables)
    const first = sweep.sweep.points.findIndex(({ hasRun }) => hasRun)
    return first < 0 ? undefined : attempt(() => this.showPoint(first)).fault?.message
  }

  /** Makes the run ready to step: the present one if it leads to the case's end, and otherwise a new one. */
  prepareRun(scratch: string): { run: OpenRun; warnings: string[] } {
    this.point = undefined
    const [{ run, standing }, { prepared, view }] = [this, this.case]
    if (run && (standing === 'short' || (standing === 'current' && run.status === 'unfinished')))
      return { run, warnings: run.resume(prepared.spec) }
    // The old solver's memory is given back before the new one's is taken.
    run?.halt()
    const fresh = OpenRun.start(prepared, scratch, `Run ${++this.runCount}`)
    fresh.keepView(view)
    this.replaceRun(fresh)
    return { run: fresh, warnings: [] }
  }

  /** Goes back to the initial state. A run that has only just begun is let go, and any other is kept. */
  reset(): void {
    if (this.point) return this.showPoint(undefined)
    const { run } = this
    if (run?.isTemporary && run.status === 'unfinished' && !run.worthSaving) {
      this.run = undefined
      run.dispose()
    }
    this.replaceRun(undefined)
  }

  /** Shows the initial state of the case as edited, and gives nothing up for that. */
  preview(): void {
    const run = this.run ?? this.setAside
    this.replaceRun(undefined)
    this.setAside = run
  }

  /** To be called after the case has changed. Returns whether the run that was set aside is back. */
  recallRun(): boolean {
    const run = this.setAside
    if (!run || !this.kept.find(run.id) || standingOf(run, this.case.prepared) === 'outdated') return false
    this.kept.take(run)
    this.replaceRun(run)
    attempt(() => run.showLatest())
    return true
  }

  addRun(path: string): void {
    const added = new OpenRun(StoredRun.open(path), false)
    if (this.run?.isAt(path)) throw new InputError(`${path}: this run is already shown; choose another.`)
    if (added.stored.folder.dimension !== this.case.prepared.problem.dimension)
      throw new InputError(`${path}: a 1D run and a 2D run cannot be compared; choose another run.`)
    this.kept.close((other) => other.isAt(path))
    this.kept.add(added)
    this.kept.compare(added.id, true)
  }

  /** Keeps the file's contents if they are a result, and returns them if they are a table. */
  addReference(path: string): Reference | undefined {
    const long = !isQuickToRead(path) && { key: path, words: `Reading ${basename(path)}…` }
    const { table, flow } = resultOf('readReference', [path, this.case.prepared.problem.mesh], long)
    if (flow) this.reference = { path, flow }
    return table
  }

  get shownRun(): OpenRun {
    if (!this.shown) throw new InputError('There is no run yet; run the case first.')
    return this.shown
  }

  /** Lets the case start from the frame on show, and returns the name by which it may call that. */
  linkShownFrame(): string {
    const [start, { name }, { files }] = [this.shownRun.asStart(), this.shownRun.stored, this.case]
    const isTaken = (run: string): boolean =>
      files.starts.some((other) => other.run === run && other.start.checksum !== start.checksum)
    let run = name
    for (let count = 2; isTaken(run); count++) run = `${name} (${count})`
    return files.linkStart({ run, start }).run
  }

  /** Keeps a study with every run of the case that it is a study of. */
  keepStudy(study: Convergence, of: MeshedCase): void {
    for (const run of this.runs) if (standingOf(run, of) === 'current') run.keepStudy(study)
  }

  /** `beforeWriting` is called once no run counts on what is at the path any more. */
  saveRun(path: string, id: number | undefined, beforeWriting: () => void): void {
    const run = id === undefined ? this.shown : this.runs.find((each) => each.id === id)
    if (!run) throw new InputError('There is no run yet; run the case first.')
    if (run.isAt(path)) return run.keepFrame()
    if (this.run?.isAt(path)) throw new InputError(`${path}: this folder holds the run that is shown; choose another.`)
    for (const each of this.runs) each.forgetCopyAt(path)
    beforeWriting()
    run.saveTo(path)
    this.kept.close((other) => other.isAt(path))
  }

  /** Lets go of all but what is worth a question that was not asked. Returns whether nothing is left. */
  close(givenUp: GivenUp): boolean {
    const unasked = this.runs.filter((run) => run.worthSaving && !givenUp.runs.includes(run.id))
    for (const run of this.runs) {
      if (unasked.includes(run)) run.halt()
      else run.dispose()
    }
    const keepsSweep = this.sweep?.worthSaving && !givenUp.runs.includes(this.sweep.id)
    if (!keepsSweep) this.sweep?.dispose()
    return unasked.length === 0 && !keepsSweep && (givenUp.edits || this.openCase?.isSaved !== false)
  }

  /** Errors take long to measure in 2D, and so are left out unless they are asked for. */
  frame(index?: number, withErrors?: boolean): Frame {
    const run = this.shown
    if (!run) return this.initialFrame()
    const { dimension } = run.stored.folder
    const frame = withReferenceFlow(run.frame(this.kept.compared(dimension), index), this.reference?.flow)
    return measured(frame, run.stored.exact, withErrors ?? dimension === 1)
  }

  snapshot(isForReport = false): Snapshot {
    const { prepared, document } = this.case
    const sweep = this.point || this.sweep?.isOf(this.case) ? this.sweep?.sweep : undefined
    // One report must not join a sweep of the case with a run of an earlier one.
    const run = isForReport && sweep && this.standing === 'outdated' ? undefined : this.shown
    const { spec } = this.point?.run ?? prepared
    const title = spec.title ?? document.name
    return {
      title: this.point ? `${title}, ${this.point.run.stored.name}` : title,
      spec,
      sweep,
      runs: run ? [run.stored, ...this.kept.compared(run.stored.folder.dimension)].map(snapshotOfRun) : [],
      reference: this.reference?.flow,
      shown: !run ? this.initialFrame() : run.isLive ? this.frame() : run.shownFrame,
    }
  }

  private initialFrame(): Frame {
    return withReferenceFlow(previewOf(this.case.prepared), this.reference?.flow)
  }

  private replaceRun(run: OpenRun | undefined): void {
    if (this.run) this.kept.add(this.run)
    this.run = run
    this.setAside = this.point = undefined
  }
}
