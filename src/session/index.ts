import { basename, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { MeshSequence } from '../analysis/convergence'
import type { Trace } from '../analysis/frame'
import { contain, containAsync, faultOf } from '../base/bugs'
import { attempt, InputError, type Outcome, RunError } from '../base/errors'
import type { DataKind } from '../case/data-files'
import { fileMesh } from '../case/starter'
import type { Reference, ViewSpec } from '../case/view'
import { writeExport } from '../export'
import type { ExportRequest, FigureRequest } from '../export/request'
import { storedRunOf } from '../export/source'
import type { Point } from '../mesh/mesher/shapes'
import { writeMeshFile } from '../storage/mesh-file'
import { listExamples } from '../storage/examples'
import { tidyAway } from '../storage/files'
import { readStart } from '../storage/stored-start'
import { noteWorkspace } from './journal'
import { reportOnMesh } from './mesh-report'
import { watchMesh } from './mesh-watch'
import type { OpenRun } from './open-run'
import { pictureOf, rangesAt } from './outputs'
import { Presenter } from './presenter'
import type {
  ChosenData,
  ChosenMesh,
  EditAnswer,
  GivenUp,
  MeshReport,
  OpenedCase,
  Recovered,
  SessionControls,
  SessionFiles,
  SessionView,
  Source,
} from './protocol'
import { recoverWorkspace } from './recovery'
import { isWithin, JOURNAL } from './scratch'
import { inSlices } from './slices'
import { StudyRunner } from './study-runner'
import { Workspace } from './workspace'

const TRACE_MILLISECONDS = 60

/** Answers the window and the main process. It lives in the utility process. */
export class Session implements SessionControls, SessionFiles {
  private workspace = new Workspace()
  private readonly presenter = new Presenter(() => this.workspace)
  private readonly study = new StudyRunner(
    (status) => this.presenter.view?.reportStudy(status),
    () => this.keepStudy(),
  )
  /** Until then, the folder may hold the work of a process that crashed. */
  private hasRecovered = false
  /** It is refused once, so that the window's sending it again does not bring down one process after another. */
  private suspectText?: string
  private solving = false
  private isCancelled = false

  /** `scratch` is a folder for the journal, and for runs that the user has not saved. */
  constructor(private readonly scratch: string) {
    watchMesh(
      () => this.workspace.openCase?.meshFile,
      () => this.presenter.publish(false),
    )
  }

  attach(view: SessionView): void {
    this.presenter.attach(view)
  }

  watch(isVisible: boolean): void {
    this.presenter.watch(isVisible)
  }

  examples = listExamples

  open(source: Source): Promise<Outcome<OpenedCase>> {
    return this.whileBusy('path' in source ? `Opening ${basename(source.path)}…` : 'Preparing the case…', () => {
      if ('path' in source) this.refuseScratch(source.path)
      const notes = this.takeOver()
      const warning = this.change((workspace) => workspace.open(source))
      this.study.clear(attempt(() => this.workspace.run?.stored.folder.readStudy()).value)
      this.warn(warning ? [...notes, warning] : notes)
      return this.opened()
    })
  }

  recover(): Promise<Outcome<Recovered>> {
    return this.whileBusy('Restoring what was open…', () => {
      const notes = this.change(() => this.takeOver())
      return { opened: this.workspace.openCase && this.opened(), notes }
    })
  }

  caseFile(): ReturnType<SessionFiles['caseFile']> {
    const { name = '', path } = this.workspace.openCase?.document ?? {}
    return { name, path }
  }

  addMesh(path: string): Promise<Outcome<ChosenMesh>> {
    return this.whileBusy(`Reading ${basename(path)}…`, () =>
      this.change(({ case: { files, prepared } }) => {
        const linked = files.readMesh(path)
        // If it is the case's own file, the case keeps its name for it.
        const isOwn = linked === files.meshFileOf(prepared.spec)
        return fileMesh((isOwn && prepared.spec.mesh.file) || path, linked.source)
      }),
    )
  }

  reloadMesh(): Promise<Outcome<void>> {
    return this.whileBusy('Reading the mesh…', () =>
      this.change(
        ({ case: { files, meshFile } }) =>
          void (meshFile && files.readMesh(meshFile.path, meshFile.path, meshFile.borrowed, meshFile.zone)),
      ),
    )
  }

  keepMesh(): void {
    this.change(({ case: { meshFile } }) => meshFile && (meshFile.hasChanged = false))
  }

  addRun(path: string): Promise<Outcome<void>> {
    return this.whileBusy(`Opening ${basename(path)}…`, () => {
      this.refuseScratch(path)
      this.change((workspace) => workspace.addRun(path))
    })
  }

  addStart(path: string): Promise<Outcome<string>> {
    return this.whileBusy(`Reading ${basename(path)}…`, () => {
      this.refuseScratch(path)
      return this.change(({ case: { files } }) => files.linkStart({ run: path, path, start: readStart(path) }).run)
    })
  }

  linkShownFrame(): Outcome<string> {
    return contain(() => this.change((workspace) => workspace.linkShownFrame()))
  }

  addData(path: string, kind: DataKind): Outcome<ChosenData> {
    return contain(() => this.change(({ case: { files } }) => ({ name: path, contents: files.readData(path, kind) })))
  }

  addReference(path: string): Promise<Outcome<{ table?: Reference }>> {
    return this.whileBusy(`Reading ${basename(path)}…`, () => ({
      table: this.change((workspace) => workspace.addReference(path)),
    }))
  }

  closeReference(): void {
    this.change((workspace) => (workspace.reference = undefined))
  }

  edit(text: string): EditAnswer {
    const { workspace, scratch, presenter } = this
    let mesh: MeshReport | undefined
    presenter.view?.busy({ words: 'Updating the case…' })
    const { fault } = contain(() => {
      const openCase = workspace.case
      openCase.document.text = text
      const isSuspect = text === this.suspectText
      this.suspectText = undefined
      if (isSuspect) throw new RunError('The solver stopped while it was preparing this case; try fewer cells.')
      noteWorkspace(scratch, workspace, true)
      openCase.prepare((source) => (mesh = reportOnMesh(source)))
      mesh = reportOnMesh(openCase.prepared.source, openCase.prepared, scratch)
      presenter.publish(workspace.recallRun() || workspace.run === undefined)
    })
    noteWorkspace(scratch, workspace)
    presenter.view?.busy(undefined)
    return { isSaved: workspace.openCase?.isSaved ?? false, mesh, fault }
  }

  start(): Outcome<void> {
    return this.drive((run) => {
      run.running = true
      void this.solve()
    })
  }

  step(): Outcome<void> {
    return this.drive((run) => {
      run.running = false
      run.advance(0)
    })
  }

  pause(): void {
    if (this.workspace.run) this.workspace.run.running = false
    this.presenter.publish()
  }

  refresh(): void {
    this.presenter.publish(false)
  }

  reset(): void {
    this.change((workspace) => workspace.reset())
  }

  preview(): void {
    this.change((workspace) => workspace.preview())
  }

  show(index: number | undefined, fleeting: boolean): Outcome<void> {
    return contain(() => {
      this.presenter.isPlaying = fleeting
      this.workspace.run?.show(index)
      this.presenter.publish()
    })
  }

  keepView(view: ViewSpec): void {
    const { openCase, run } = this.workspace
    if (openCase) openCase.view = view
    run?.keepView(view)
    noteWorkspace(this.scratch, this.workspace)
  }

  compare(id: number, compared: boolean): void {
    this.change(({ kept }) => kept.compare(id, compared))
  }

  closeRun(id: number): void {
    this.change(({ kept }) => kept.close((run) => run.id === id))
  }

  trace(view: ViewSpec, points: Point[]): Outcome<Trace> {
    return contain(() => storedRunOf(this.workspace.exportSource()).trace(view, points, TRACE_MILLISECONDS))
  }

  rangesAt(view: ViewSpec, index: number): ReturnType<SessionControls['rangesAt']> {
    return contain(() => rangesAt(this.workspace.exportSource(), view, index))
  }

  picture(request: FigureRequest, view: ViewSpec): Promise<Outcome<Uint8Array>> {
    return containAsync(() => pictureOf(request, this.workspace.exportSource(), view))
  }

  async export(path: string, request: ExportRequest, view: ViewSpec): Promise<Outcome<boolean>> {
    const words = `Writing ${basename(path)}…`
    this.isCancelled = false
    const outcome = await this.whileBusy(words, async () => {
      await writeExport(path, request, this.workspace.exportSource(), view, async (done) => {
        this.presenter.view?.busy({ words: `${words} ${Math.floor(100 * done)} %`, canCancel: true })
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

  startStudy(sequence: MeshSequence): Outcome<void> {
    return contain(() => this.study.start(this.workspace.case, sequence))
  }

  stopStudy(): void {
    this.study.stop()
  }

  saveCase(path: string): ReturnType<SessionFiles['saveCase']> {
    return contain(() =>
      this.change(({ case: openCase }) => {
        this.refuseScratch(path)
        openCase.save(path)
        return { name: openCase.document.name, text: openCase.document.text }
      }),
    )
  }

  saveRun(path: string, id?: number): Promise<Outcome<void>> {
    return this.whileBusy(`Saving ${basename(path)}…`, () => {
      this.refuseScratch(path)
      this.change((workspace) => workspace.saveRun(path, id, () => noteWorkspace(this.scratch, workspace)))
    })
  }

  saveMesh(path: string): Promise<Outcome<void>> {
    return this.whileBusy(`Writing ${basename(path)}…`, () =>
      writeMeshFile(path, this.workspace.case.prepared.problem.mesh),
    )
  }

  end(givenUp: GivenUp): void {
    this.study.stop()
    if (!this.hasRecovered) return
    const { workspace } = this
    this.workspace = new Workspace()
    if (workspace.close(givenUp)) tidyAway(join(this.scratch, JOURNAL))
  }

  /** Comes before anything is written to the folder. Returns what did not come back as it was. */
  private takeOver(): string[] {
    if (this.hasRecovered) return []
    const { workspace, notes, suspectText } = recoverWorkspace(this.scratch)
    Object.assign(this, { workspace, suspectText, hasRecovered: true })
    return notes
  }

  private opened(): OpenedCase {
    const {
      document: { path, ...document },
      prepared,
      view,
    } = this.workspace.case
    return { ...document, spec: prepared.spec, view, mesh: reportOnMesh(prepared.source, prepared, this.scratch) }
  }

  /** Whatever is there is deleted with its session. */
  private refuseScratch(path: string): void {
    if (isWithin(this.scratch, path))
      throw new InputError(`${path}: this is Staggerflow’s own folder for unsaved work; choose another place.`)
  }

  /** The study may come before the run of its case, or after it. */
  private keepStudy(): void {
    const { finished } = this.study
    if (finished) this.workspace.keepStudy(finished.result, finished.of)
  }

  private warn(warnings: string[]): void {
    if (warnings.length > 0) this.presenter.view?.complain({ message: warnings.join(' ') })
  }

  /** Whatever comes of it is noted and shown. */
  private change<T>(work: (workspace: Workspace) => T): T {
    try {
      return work(this.workspace)
    } finally {
      noteWorkspace(this.scratch, this.workspace)
      this.presenter.publish()
    }
  }

  private drive(work: (run: OpenRun) => void): Outcome<void> {
    return contain(() =>
      this.change((workspace) => {
        const { run, warnings } = workspace.prepareRun(this.scratch)
        this.warn(warnings.slice(0, 1))
        this.keepStudy()
        work(run)
      }),
    )
  }

  private async solve(): Promise<void> {
    if (this.solving) return
    this.solving = true
    const advance = (milliseconds: number): boolean => {
      const { run } = this.workspace
      if (!run?.running) return false
      run.advance(milliseconds)
      if (run.shownFrame === undefined) this.presenter.redraw()
      return run.running
    }
    await inSlices(advance, () => this.presenter.reportProgress()).catch((error: unknown) => {
      this.workspace.run?.halt()
      this.presenter.view?.complain(faultOf(error))
    })
    this.solving = false
  }

  private async whileBusy<T>(words: string, work: () => T | Promise<T>): Promise<Outcome<T>> {
    this.presenter.view?.busy({ words })
    // Lets the message leave before the work holds the thread.
    await setImmediate()
    const outcome = await containAsync(work)
    this.presenter.view?.busy(undefined)
    return outcome
  }
}
