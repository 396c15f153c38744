import { basename, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { MeshSequence } from '../analysis/convergence'
import type { Trace } from '../analysis/frame'
import { contain } from '../base/bugs'
import { attempt, type Outcome } from '../base/errors'
import type { DataKind } from '../case/data-files'
import { fileMesh } from '../case/starter'
import type { Reference, ViewSpec } from '../case/view'
import type { Point } from '../mesh/mesher/shapes'
import { listExamples } from '../storage/examples'
import { tidyAway } from '../storage/files'
import { readStart } from '../storage/stored-start'
import type { Doing } from './activities'
import { Desk } from './desk'
import { Editor } from './editor'
import { Exporter } from './exporter'
import { followWriters } from './following'
import { reportOnMesh } from './mesh-report'
import { watchMesh } from './mesh-watch'
import { openSource } from './opening'
import type {
  Cancellable,
  ChosenData,
  ChosenMesh,
  GivenUp,
  OpenedCase,
  Recovered,
  SessionControls,
  SessionFiles,
  SessionView,
  Source,
} from './protocol'
import { recoverWorkspace } from './recovery'
import { RunDriver } from './run-driver'
import { JOURNAL } from './scratch'
import { StudyRunner } from './study-runner'
import { caseOfSweep } from './sweep-case'
import { sweepFolderOf, SweepRunner } from './sweep-runner'
import { withThreads } from './threads/deferring'
import { Workspace } from './workspace'

const TRACE_MILLISECONDS = 60

/** Answers the window and the main process, mostly by asking one of its parts. It lives in the utility process. */
export class Session implements SessionControls, SessionFiles {
  private readonly desk: Desk
  private readonly editor: Editor
  private readonly exporter: Exporter
  private readonly study: StudyRunner
  private readonly sweeps: SweepRunner
  private readonly driver: RunDriver
  /** Until then, the folder may hold the work of a process that crashed. */
  private hasRecovered = false
  private opening?: Doing

  /** `scratch` is a folder for the journal, and for runs that the user has not saved. */
  constructor(scratch: string) {
    const desk = (this.desk = new Desk(scratch))
    this.editor = new Editor(desk)
    this.exporter = new Exporter(desk)
    this.study = new StudyRunner(desk)
    this.sweeps = new SweepRunner(desk, this.exporter)
    followWriters(desk)
    this.driver = new RunDriver(desk, () => this.study.keep())
    watchMesh(
      () => desk.workspace.openCase?.meshFile,
      () => desk.presenter.publish(false),
    )
  }

  attach(view: SessionView): void {
    this.desk.presenter.attach(view)
    this.desk.activities.showNewest()
  }

  examples = listExamples
  watch: SessionFiles['watch'] = (isVisible) => this.desk.presenter.watch(isVisible)
  refresh: SessionControls['refresh'] = () => this.desk.presenter.publish(false)
  cancel: SessionControls['cancel'] = () => this.desk.activities.cancel()

  start: SessionControls['start'] = () => this.driver.start()
  step: SessionControls['step'] = () => this.driver.step()
  pause: SessionControls['pause'] = () => this.driver.pause()
  show: SessionControls['show'] = (index, fleeting) => this.driver.show(index, fleeting)
  reset: SessionControls['reset'] = () => this.desk.change((workspace) => workspace.reset())
  preview: SessionControls['preview'] = () => this.desk.change((workspace) => workspace.preview())
  compare: SessionControls['compare'] = (id, compared) => this.desk.change(({ kept }) => kept.compare(id, compared))
  closeRun: SessionControls['closeRun'] = (id) => this.desk.change(({ kept }) => kept.close((run) => run.id === id))

  export: SessionFiles['export'] = (path, request, view) => this.exporter.export(path, request, view)
  saveMesh: SessionFiles['saveMesh'] = (path) => this.exporter.saveMesh(path)
  copy: SessionFiles['copy'] = (request, view) => this.exporter.copy(request, view)
  picture: SessionControls['picture'] = (request, view) => this.exporter.picture(request, view)
  rangesAt: SessionControls['rangesAt'] = (view, index) => this.exporter.rangesAt(view, index)

  startSweep: SessionControls['startSweep'] = (variations, givenUp) => this.sweeps.start(variations, givenUp)
  stopSweep: SessionControls['stopSweep'] = () => this.sweeps.stop()
  resumeSweep: SessionControls['resumeSweep'] = () => this.sweeps.resume()
  closeSweep: SessionControls['closeSweep'] = (id) => this.sweeps.close(id)
  showPoint: SessionControls['showPoint'] = (index) => this.sweeps.showPoint(index)
  saveSweep: SessionFiles['saveSweep'] = (path) => this.sweeps.save(path)
  exportSweep: SessionFiles['exportSweep'] = (path, output, view) => this.sweeps.export(path, output, view)

  open(source: Source): Cancellable<OpenedCase> {
    const { desk } = this
    const words = 'path' in source ? `Opening ${basename(source.path)}…` : 'Preparing the case…'
    return desk.activities.during(words, async (doing) => {
      this.opening?.cancel()
      this.opening = doing
      if ('path' in source) desk.refuseScratch(source.path)
      const notes = this.hasRecovered ? [] : desk.change(() => this.takeOver())
      desk.warn(notes)
      const folder = sweepFolderOf(source)
      const opening = await withThreads(() => (folder ? { openCase: caseOfSweep(folder) } : openSource(source)), doing)
      const sweep = folder === undefined ? undefined : await this.sweeps.open(folder)
      // A Cancel that was pressed while this thread was held has its turn now.
      await setImmediate()
      doing.signal.throwIfAborted()
      const warning = desk.change((workspace) =>
        sweep ? workspace.openWithSweep(opening, sweep) : workspace.open(opening),
      )
      this.editor.abandon()
      this.study.clear(attempt(() => desk.workspace.run?.stored.folder.readStudy()).value)
      if (warning) desk.warn([...notes, warning])
      return this.opened()
    })
  }

  recover(): Promise<Outcome<Recovered>> {
    return this.desk.activities.announcing('Restoring what was open…', () => {
      const notes = this.desk.change(() => this.takeOver())
      return { opened: this.desk.workspace.openCase && this.opened(), notes }
    })
  }

  edit(text: string): ReturnType<SessionControls['edit']> {
    // The user was not asked about this edit, so the case must stay.
    if (text !== this.desk.workspace.openCase?.document.text) this.opening?.cancel()
    return this.editor.edit(text)
  }

  caseFile(): ReturnType<SessionFiles['caseFile']> {
    const { name = '', path } = this.desk.workspace.openCase?.document ?? {}
    return { name, path }
  }

  addMesh(path: string): Cancellable<ChosenMesh> {
    return this.desk.read(`Reading ${basename(path)}…`, ({ case: { files, prepared } }) => {
      const linked = files.readMesh(path)
      // If it is the case's own file, the case keeps its name for it.
      const isOwn = linked === files.meshFileOf(prepared.spec)
      return fileMesh((isOwn && prepared.spec.mesh.file) || path, linked.source)
    })
  }

  reloadMesh(): Cancellable<true> {
    return this.desk.read('Reading the mesh…', ({ case: { files, meshFile } }) => {
      if (meshFile) files.readMesh(meshFile.path, meshFile.path, meshFile.borrowed, meshFile.zone)
      return true as const
    })
  }

  keepMesh(): void {
    this.desk.change(({ case: { meshFile } }) => meshFile && (meshFile.hasChanged = false))
  }

  addRun(path: string): Promise<Outcome<void>> {
    return this.withFolder(`Opening ${basename(path)}…`, path, (workspace) => workspace.addRun(path))
  }

  addStart(path: string): Promise<Outcome<string>> {
    return this.withFolder(
      `Reading ${basename(path)}…`,
      path,
      ({ case: { files } }) => files.linkStart({ run: path, path, start: readStart(path) }).run,
    )
  }

  linkShownFrame(): Outcome<string> {
    return contain(() => this.desk.change((workspace) => workspace.linkShownFrame()))
  }

  addData(path: string, kind: DataKind): Outcome<ChosenData> {
    return contain(() =>
      this.desk.change(({ case: { files } }) => ({ name: path, contents: files.readData(path, kind) })),
    )
  }

  addReference(path: string): Cancellable<{ table?: Reference }> {
    return this.desk.read(`Reading ${basename(path)}…`, (workspace) => ({ table: workspace.addReference(path) }))
  }

  closeReference(): void {
    this.desk.change((workspace) => (workspace.reference = undefined))
  }

  keepView(view: ViewSpec): void {
    const { openCase, run } = this.desk.workspace
    if (openCase) openCase.view = view
    run?.keepView(view)
    this.desk.note()
  }

  trace(view: ViewSpec, points: Point[]): Outcome<Trace> {
    return contain(() => this.desk.workspace.shownRun.stored.trace(view, points, TRACE_MILLISECONDS))
  }

  startStudy(sequence: MeshSequence): Outcome<void> {
    return contain(() => this.study.start(this.desk.workspace.case, sequence))
  }

  stopStudy(): void {
    this.study.stop()
  }

  saveCase(path: string): ReturnType<SessionFiles['saveCase']> {
    return contain(() =>
      this.desk.change(({ case: openCase }) => {
        this.desk.refuseScratch(path)
        openCase.save(path)
        return { name: openCase.document.name, text: openCase.document.text }
      }),
    )
  }

  saveRun(path: string, id?: number): Promise<Outcome<void>> {
    return this.withFolder(`Saving ${basename(path)}…`, path, (workspace) =>
      workspace.saveRun(path, id, () => this.desk.note()),
    )
  }

  async end(givenUp: GivenUp): Promise<void> {
    const { desk } = this
    this.study.stop()
    this.opening?.cancel()
    this.editor.abandon()
    const exports = this.exporter.finish()
    if (exports) await exports
    if (desk.workspace.sweep?.running) await this.sweeps.stop()
    if (!this.hasRecovered) return
    const { workspace } = desk
    desk.workspace = new Workspace()
    if (workspace.close(givenUp)) tidyAway(join(desk.scratch, JOURNAL))
  }

  /** Comes before anything is written to the folder. Returns what did not come back as it was. */
  private takeOver(): string[] {
    if (this.hasRecovered) return []
    const { workspace, notes, suspectText } = recoverWorkspace(this.desk.scratch)
    this.desk.workspace = workspace
    this.editor.suspectText = suspectText
    this.hasRecovered = true
    return notes
  }

  private opened(): OpenedCase {
    const { workspace, scratch } = this.desk
    const {
      document: { path, ...document },
      prepared,
      view,
    } = workspace.case
    return { ...document, spec: prepared.spec, view, mesh: reportOnMesh(prepared.source, prepared, scratch) }
  }

  private withFolder<T>(words: string, path: string, work: (workspace: Workspace) => T): Promise<Outcome<T>> {
    return this.desk.activities.announcing(words, () => {
      this.desk.refuseScratch(path)
      return this.desk.change(work)
    })
  }
}
