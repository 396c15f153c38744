import { basename, parse, resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { NO_PROGRESS, type Frame, type Trace } from '../analysis/frame'
import { attempt, type Fault, faultOf, InputError, type Outcome } from '../base/errors'
import type { Reference, ViewSpec } from '../case/view'
import { writeExport } from '../export'
import type { ExportRequest, FigureRequest } from '../export/request'
import { storedRunOf } from '../export/source'
import type { Point } from '../mesh/mesher/shapes'
import type { MeshSummary } from '../mesh/summary'
import { prepare } from '../run/prepare'
import { readAirfoilFile, writeMeshFile } from '../storage/case-file'
import { listExamples } from '../storage/examples'
import { readReference } from '../storage/reference-file'
import { FrameStream } from './frame-stream'
import { takeJournal, writeJournal } from './journal'
import { reportOnMesh } from './mesh-report'
import type { OpenRun } from './open-run'
import { pictureOf, rangesAt } from './outputs'
import type { MeshReport, OpenedCase, SessionControls, SessionFiles, SessionView, Source } from './protocol'
import { inSlices } from './slices'
import { StudyRunner } from './study-runner'
import { Workspace } from './workspace'

const TRACE_MILLISECONDS = 60
const UNSEEN_REPORT_MILLISECONDS = 5000

/** Answers the window and the main process. It lives in the utility process. */
export class Session implements SessionControls, SessionFiles {
  private current?: Workspace
  private view?: SessionView
  private stream?: FrameStream
  private solving = false
  private isVisible = true
  private isPlaying = false
  private isCancelled = false
  private lastReport = 0
  private readonly study = new StudyRunner((status) => this.view?.reportStudy(status))

  /** `scratch` is a folder for the journal, and for runs that the user has not saved. */
  constructor(private readonly scratch: string) {}

  attach(view: SessionView): void {
    this.view = view
    this.stream = new FrameStream(
      view,
      () => this.newest(),
      () => this.solving,
    )
    if (this.current) this.publish()
  }

  watch(isVisible: boolean): void {
    this.isVisible = isVisible
    if (isVisible && this.current) this.publish()
  }

  examples = listExamples

  open(source: Source): Promise<Outcome<OpenedCase>> {
    return this.whileBusy('path' in source ? `Opening ${basename(source.path)}…` : 'Preparing the case…', () => {
      const { workspace, warning } = Workspace.open(source, this.current)
      this.study.clear()
      if (warning) this.view?.complain(warning)
      return this.turnTo(workspace)
    })
  }

  recover(): Promise<Outcome<OpenedCase | undefined>> {
    return this.whileBusy('Restoring what was open…', () => {
      const journal = this.current ? undefined : takeJournal(this.scratch)
      const workspace = journal ? Workspace.restore(journal) : this.current
      return workspace && this.turnTo(workspace)
    })
  }

  addMesh(path: string): Promise<Outcome<MeshSummary>> {
    return this.whileBusy(`Reading ${basename(path)}…`, () => reportOnMesh(this.workspace.project.addMesh(path)))
  }

  addRun(path: string): Promise<Outcome<void>> {
    return this.whileBusy(`Opening ${basename(path)}…`, () => this.change((workspace) => workspace.addRun(path)))
  }

  readAirfoil = (path: string): Outcome<Point[]> => attempt(() => readAirfoilFile(path))

  readReference = (path: string): Outcome<Reference> => attempt(() => readReference(path))

  edit(text: string): { mesh?: MeshReport; fault?: Fault } {
    let mesh: MeshReport | undefined
    this.view?.busy({ words: 'Updating the case…' })
    const { fault } = attempt(() => {
      const { workspace } = this
      workspace.document.text = text
      this.note()
      const spec = workspace.project.parse(text)
      const source = workspace.project.meshOf(spec)
      mesh = reportOnMesh(source)
      workspace.valid = { text, prepared: prepare(spec, source) }
      mesh = reportOnMesh(source, workspace.valid.prepared, this.scratch)
      this.note()
      this.publish(workspace.result === undefined)
    })
    this.view?.busy(undefined)
    return { mesh, fault }
  }

  start(): Outcome<void> {
    return this.drive((result) => {
      result.running = true
      void this.solve()
    })
  }

  step(): Outcome<void> {
    return this.drive((result) => {
      result.running = false
      result.advance(0)
    })
  }

  pause(): void {
    if (this.current?.result) this.current.result.running = false
    this.publish()
  }

  reset(): void {
    this.change((workspace) => workspace.replaceResult(undefined))
  }

  show(frame: number | undefined, fleeting: boolean): Outcome<void> {
    return attempt(() => {
      this.isPlaying = fleeting
      this.workspace.result?.show(frame)
      this.publish()
    })
  }

  keepView(view: ViewSpec): void {
    this.workspace.document.view = view
    this.workspace.result?.keepView(view)
    this.note()
  }

  compare(id: number, compared: boolean): void {
    this.change(({ shelf }) => shelf.compare(id, compared))
  }

  closeRun(id: number): void {
    this.change(({ shelf }) => shelf.close((result) => result.id === id))
  }

  trace(view: ViewSpec, points: Point[]): Outcome<Trace> {
    return attempt(() => storedRunOf(this.workspace.source()).trace(view, points, TRACE_MILLISECONDS))
  }

  rangesAt(view: ViewSpec, frame: number): ReturnType<SessionControls['rangesAt']> {
    return attempt(() => rangesAt(this.workspace.source(), view, frame))
  }

  picture(request: FigureRequest, view: ViewSpec): Promise<Outcome<Uint8Array>> {
    return outcomeOf(() => pictureOf(request, this.workspace.source(), view))
  }

  async export(path: string, request: ExportRequest, view: ViewSpec): Promise<Outcome<boolean>> {
    const words = `Writing ${basename(path)}…`
    this.isCancelled = false
    const outcome = await this.whileBusy(words, async () => {
      await writeExport(path, request, this.workspace.source(), view, async (done) => {
        this.view?.busy({ words: `${words} ${Math.floor(100 * done)} %`, canCancel: true })
        await setImmediate()
        if (this.isCancelled) throw new InputError('The export was cancelled.')
      })
      return true
    })
    return outcome.fault && this.isCancelled ? { value: false } : outcome
  }

  cancel(): void {
    this.isCancelled = true
  }

  startStudy(cells: number[]): Outcome<void> {
    return attempt(() => this.study.start(this.workspace.valid.prepared.spec, cells))
  }

  stopStudy(): void {
    this.study.stop()
  }

  saveCase(path: string, text: string): Outcome<string> {
    return attempt(() => {
      const { project, document, valid } = this.workspace
      const saved = (valid.text = project.save(path, text))
      Object.assign(document, { kind: 'case', name: parse(path).name, path, text: saved, savedText: saved })
      this.note()
      return saved
    })
  }

  saveRun(path: string, id?: number): Promise<Outcome<void>> {
    return this.whileBusy(`Saving ${basename(path)}…`, () =>
      this.change(({ shelf, result: current }) => {
        const result = required(id === undefined ? current : shelf.find(id))
        if (result !== current && current?.path === resolve(path))
          throw new InputError(`${path}: this folder holds the run on show; choose another.`)
        result.saveTo(path)
        shelf.close((other) => other !== result && other.path === resolve(path))
      }),
    )
  }

  saveMesh(path: string): Promise<Outcome<void>> {
    return this.whileBusy(`Writing ${basename(path)}…`, () =>
      writeMeshFile(path, this.workspace.valid.prepared.problem.mesh),
    )
  }

  private get workspace(): Workspace {
    return required(this.current)
  }

  private turnTo(workspace: Workspace): OpenedCase {
    this.current = workspace
    this.change(() => {})
    const { prepared } = workspace.valid
    return { ...workspace.document, mesh: reportOnMesh(prepared.source, prepared, this.scratch) }
  }

  /** Whatever comes of it is noted and shown. */
  private change(work: (workspace: Workspace) => void): void {
    try {
      work(this.workspace)
    } finally {
      this.note()
      this.publish()
    }
  }

  private drive(work: (result: OpenRun) => void): Outcome<void> {
    return attempt(() =>
      this.change((workspace) => {
        const { result, warnings } = workspace.prepareResult(this.scratch)
        if (warnings.length > 0) this.view?.complain(warnings[0])
        work(result)
      }),
    )
  }

  private async solve(): Promise<void> {
    if (this.solving) return
    this.solving = true
    await inSlices(
      (milliseconds) => {
        const { result } = this.workspace
        if (!result?.running) return false
        result.advance(milliseconds)
        if (result.shownFrame === undefined) this.stream?.invalidate()
        return result.running
      },
      () => {
        const isDue = this.isVisible || performance.now() - this.lastReport > UNSEEN_REPORT_MILLISECONDS
        if (isDue || !this.workspace.result?.running) this.publish(false)
      },
    )
    this.solving = false
  }

  private newest(): Frame | undefined {
    const result = this.current?.result
    const isFleeting = this.isPlaying || (result?.running && result.shownFrame === undefined)
    return this.isVisible ? this.current?.frame(undefined, !isFleeting) : undefined
  }

  private note(): void {
    if (this.current) writeJournal(this.scratch, this.current.journal())
  }

  private publish(withFrame = true): void {
    const { result, standing = 'current', shelf } = this.current ?? {}
    this.lastReport = performance.now()
    this.view?.report({
      ...(result?.progress() ?? NO_PROGRESS),
      standing,
      runId: result?.id,
      kept: shelf?.list() ?? [],
    })
    if (withFrame) this.stream?.invalidate()
  }

  private async whileBusy<T>(words: string, work: () => T | Promise<T>): Promise<Outcome<T>> {
    this.view?.busy({ words })
    // Lets the message leave before the work holds the thread.
    await setImmediate()
    const outcome = await outcomeOf(work)
    this.view?.busy(undefined)
    return outcome
  }
}

async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() }
  } catch (error) {
    return { fault: faultOf(error) }
  }
}

function required<T>(thing: T | undefined): T {
  if (thing === undefined) throw new InputError('There is nothing to do that with yet; open a case and run it first.')
  return thing
}
