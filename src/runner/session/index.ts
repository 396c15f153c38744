import { basename } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { cellTable } from '../../analysis/cell-table'
import { referenceStream } from '../../analysis/forces'
import { wallPressure, wallTable } from '../../analysis/wall'
import { InputError } from '../../base/errors'
import { boundaryNamed } from '../../case/boundaries'
import type { Point } from '../../mesh/mesher/shapes'
import type { MeshSummary } from '../../mesh/summary'
import { readAirfoilFile, writeMeshFile } from '../case-file'
import { listExamples } from '../examples'
import { writeWhole } from '../files'
import { prepare, type Setup } from '../setup'
import { FrameStream, type Moment } from './frame-stream'
import { reportOnMesh } from './mesh-report'
import { attempt } from './outcome'
import { Project } from './project'
import type {
  Fault,
  MeshReport,
  OpenedCase,
  Outcome,
  SessionControls,
  SessionFiles,
  SessionView,
  Source,
  Status,
} from './protocol'
import { Result } from './result'
import { inSlices } from './slices'
import { StudyRunner } from './study-runner'

const NOTHING_RUN: Omit<Status, 'outdated'> = {
  phase: 'ready',
  worthSaving: false,
  steps: 0,
  progress: 0,
  endTime: 1,
  history: [],
  frames: [],
}

/** All that the app has open: a case, as last edited, and perhaps a result. It lives in the utility process. */
export class Session implements SessionControls, SessionFiles {
  private project?: Project
  /** The latest valid edit. */
  private draft?: Setup
  private result?: Result
  private view?: SessionView
  private stream?: FrameStream
  private solving = false
  private readonly study = new StudyRunner((status) => this.view?.reportStudy(status))

  /** `scratch` is a folder for runs that the user has not saved. */
  constructor(private readonly scratch: string) {}

  attach(view: SessionView): void {
    this.view = view
    this.stream = new FrameStream(view, () => this.moment())
    this.publish()
  }

  examples = listExamples

  open(source: Source): Promise<Outcome<OpenedCase>> {
    return this.whileBusy('path' in source ? `Opening ${basename(source.path)}…` : 'Preparing the case…', () => {
      const { project, setup, stored, ...opened } = Project.open(source)
      this.replaceResult(stored && Result.stored(setup, stored))
      this.study.clear()
      this.project = project
      this.draft = setup
      this.publish()
      return { ...opened, mesh: reportOnMesh(setup.source, setup) }
    })
  }

  addMesh(path: string): Promise<Outcome<MeshSummary>> {
    return this.whileBusy(`Reading ${basename(path)}…`, () => reportOnMesh(required(this.project).addMesh(path)))
  }

  readAirfoil(path: string): Outcome<Point[]> {
    return attempt(() => readAirfoilFile(path))
  }

  edit(text: string): { mesh?: MeshReport; fault?: Fault } {
    let mesh: MeshReport | undefined
    this.view?.busy('Updating the case…')
    const { fault } = attempt(() => {
      const project = required(this.project)
      const spec = project.parse(text)
      const source = project.meshOf(spec)
      mesh = reportOnMesh(source)
      this.draft = prepare(spec, source)
      mesh = reportOnMesh(source, this.draft)
      this.publish(this.result === undefined)
    })
    this.view?.busy(undefined)
    return { mesh, fault }
  }

  start(): Outcome<void> {
    return attempt(() => {
      this.resultToAdvance().running = true
      this.publish()
      void this.solve()
    })
  }

  step(): Outcome<void> {
    return attempt(() => {
      const result = this.resultToAdvance()
      result.running = false
      result.advance(0)
      this.publish()
    })
  }

  pause(): void {
    if (this.result) this.result.running = false
    this.publish()
  }

  reset(): void {
    this.replaceResult(undefined)
    this.publish()
  }

  show(frame: number | undefined): Outcome<void> {
    return attempt(() => {
      this.result?.show(frame)
      this.publish()
    })
  }

  startStudy(cells: number[]): Outcome<void> {
    return attempt(() => this.study.start(required(this.draft).spec, cells))
  }

  stopStudy(): void {
    this.study.stop()
  }

  saveCase(path: string, text: string): Outcome<string> {
    return attempt(() => required(this.project).save(path, text))
  }

  saveRun(path: string): Outcome<void> {
    return attempt(() => {
      required(this.result).saveTo(path)
      this.publish(false)
    })
  }

  saveMesh(path: string): Promise<Outcome<void>> {
    return this.whileBusy(`Writing ${basename(path)}…`, () => writeMeshFile(path, required(this.draft).problem.mesh))
  }

  exportTable(path: string, wall?: string): Promise<Outcome<void>> {
    return this.whileBusy(`Writing ${basename(path)}…`, () => {
      const { solution, setup } = required(this.moment())
      if (wall === undefined) return writeWhole(path, cellTable(solution))
      writeWhole(
        path,
        wallTable(wallPressure(solution, boundaryNamed(solution.space.mesh, wall), referenceStream(setup.problem))),
      )
    })
  }

  /** The result that is under way, if it still belongs to the case; otherwise a new one. */
  private resultToAdvance(): Result {
    if (!this.result?.canAdvance || this.isOutdated())
      this.replaceResult(Result.start(required(this.draft), this.scratch))
    const result = required(this.result)
    result.show(undefined)
    return result
  }

  private replaceResult(result: Result | undefined): void {
    this.result?.dispose()
    this.result = result
  }

  private async solve(): Promise<void> {
    if (this.solving) return
    this.solving = true
    await inSlices(
      (milliseconds) => {
        const { result } = this
        if (!result?.running) return false
        result.advance(milliseconds)
        if (result.followsNewest) this.stream?.invalidate()
        return result.running
      },
      () => this.publish(false),
    )
    this.solving = false
  }

  private isOutdated(): boolean {
    const { draft, result } = this
    const physics = ({ spec, problem }: Setup): object => ({
      ...spec,
      title: '',
      description: '',
      view: undefined,
      mesh: undefined,
      gas: problem.gas,
      scheme: problem.scheme,
    })
    if (!draft || !result) return false
    const meshes = [draft, result.setup].map(({ spec }) => this.project?.identifyMesh(spec))
    return !isDeepStrictEqual(meshes[0], meshes[1]) || !isDeepStrictEqual(physics(draft), physics(result.setup))
  }

  private moment(): Moment | undefined {
    if (this.result || !this.draft) return this.result?.moment()
    const { problem, initial } = this.draft
    return {
      setup: this.draft,
      solution: { space: problem.space, gas: problem.gas, state: initial },
      time: 0,
      steps: 0,
      comparisons: [],
    }
  }

  private publish(withFrame = true): void {
    this.view?.report({ ...(this.result?.status() ?? NOTHING_RUN), outdated: this.isOutdated() })
    if (withFrame) this.stream?.invalidate()
  }

  private async whileBusy<T>(activity: string, work: () => T): Promise<Outcome<T>> {
    this.view?.busy(activity)
    // Lets the message leave before the work holds the thread.
    await setImmediate()
    const outcome = attempt(work)
    this.view?.busy(undefined)
    return outcome
  }
}

function required<T>(thing: T | undefined): T {
  if (thing === undefined) throw new InputError('There is nothing to do that with yet; open a case and run it first.')
  return thing
}
