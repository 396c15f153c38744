import { referenceStream } from '../analysis/forces'
import type { Snapshot } from '../analysis/frame'
import type { Solution } from '../analysis/solution'
import { attempt, InputError } from '../base/errors'
import { endOf } from '../case/problem'
import { proposedView } from '../case/view'
import { type Exhibit, measured } from '../export/source'
import { prepare, type Setup } from '../run/prepare'
import { Recording } from '../run/stored-run'
import { DEGREES, describeScheme } from '../solver/scheme'
import type { Journal, NotedRun } from './journal'
import { Shelf } from './kept-runs'
import { Project } from './linked-files'
import { Result } from './open-run'
import type { OpenedCase, Source, Status } from './protocol'

/** All that the app has open: a case as last edited, perhaps its result, and earlier runs. */
export class Workspace {
  result?: Result
  private runCount = 0

  private constructor(
    readonly project: Project,
    readonly document: Omit<OpenedCase, 'mesh'>,
    /** The latest edit that had no fault. */
    public valid: { text: string; setup: Setup },
    readonly shelf: Shelf,
  ) {}

  /** If this fails, `previous` is as it was. Otherwise its runs are taken over. */
  static open(source: Source, previous?: Workspace): { workspace: Workspace; warning?: string } {
    const { project, setup, stored, ...opened } = Project.open(source)
    const result = stored && new Result(setup.spec, stored, false)
    const damage = result?.showLatest()
    const { view, warning } = stored?.folder.readView() ?? { view: proposedView(setup.spec) }
    const document = {
      ...opened,
      savedText: opened.text,
      view: opened.kind === 'mesh' ? { mesh: true, ...view } : view,
    }
    previous?.replaceResult(undefined)
    const workspace = new Workspace(project, document, { text: opened.text, setup }, previous?.shelf ?? new Shelf())
    workspace.shelf.close(({ path }) => path === result?.path)
    for (const entry of workspace.shelf.entries) entry.compared = false
    return {
      workspace: Object.assign(workspace, { result, runCount: previous?.runCount ?? 0 }),
      warning: damage ?? warning,
    }
  }

  /** With as many of its runs as still open. */
  static restore({ document, validText, files, result, kept, runCount }: Journal): Workspace {
    const project = Project.restore(files)
    const spec = project.parse(validText)
    const workspace = new Workspace(
      project,
      document,
      { text: validText, setup: prepare(spec, project.meshOf(spec)) },
      new Shelf(),
    )
    const reopen = ({ path, name, spec, isTemporary }: NotedRun): Result =>
      new Result(spec, Recording.open(path, name), isTemporary)
    for (const noted of kept.reverse()) attempt(() => workspace.shelf.add(reopen(noted), noted.compared === true))
    workspace.result = attempt(() => result && reopen(result)).value
    workspace.result?.showLatest()
    return Object.assign(workspace, { runCount })
  }

  journal(): Journal {
    const note = ({ path, recording: { name }, spec, isTemporary }: Result): NotedRun => ({
      path,
      name,
      spec,
      isTemporary,
    })
    return {
      document: this.document,
      validText: this.valid.text,
      files: this.project.files(),
      result: this.result && note(this.result),
      kept: this.shelf.entries.map(({ result, compared }) => ({ ...note(result), compared })),
      runCount: this.runCount,
    }
  }

  get standing(): Status['standing'] {
    const [{ spec }, { result }] = [this.valid.setup, this]
    if (!result) return 'current'
    if (!this.project.isSameFlow(spec, result.spec)) return 'outdated'
    if (endOf(spec) === endOf(result.spec)) return spec.time.frames === result.spec.time.frames ? 'current' : 'outdated'
    return endOf(spec) > result.clock && result.status !== 'failed' ? 'short' : 'outdated'
  }

  /** Makes the result ready to step: the present one if it leads to the case's end, and otherwise a new one. */
  prepareResult(scratch: string): { result: Result; warnings: string[] } {
    const { result, standing, valid } = this
    if (result && (standing === 'short' || (standing === 'current' && result.status === 'unfinished')))
      return { result, warnings: result.carryOn(valid.setup.spec) }
    // The old solver's memory is given back before the new one's is taken.
    result?.halt()
    const fresh = Result.start(valid.setup, scratch, `Run ${++this.runCount}`)
    fresh.keepView(this.document.view)
    this.replaceResult(fresh)
    return { result: fresh, warnings: [] }
  }

  replaceResult(result: Result | undefined): void {
    if (this.result) this.shelf.retire(this.result)
    this.result = result
  }

  addRun(path: string): void {
    const recording = Recording.open(path)
    const added = new Result(recording.folder.spec, recording, false)
    if (added.path === this.result?.path) throw new InputError(`${path}: this is the run on show; choose another.`)
    if (recording.folder.space.mesh.dimension !== this.valid.setup.problem.mesh.dimension)
      throw new InputError(`${path}: a 1D run and a 2D run cannot be compared; choose another run.`)
    this.shelf.add(added, true)
    this.shelf.compare(added.id, true)
  }

  /** Errors take long to measure in 2D, and so are left out unless they are asked for. */
  snapshot(frame?: number, withErrors?: boolean): Snapshot {
    const {
      result,
      valid: { setup },
    } = this
    if (result) {
      const { dimension } = result.recording.folder.space.mesh
      const snapshot = result.snapshot(this.shelf.compared(dimension), frame)
      return measured(snapshot, result.recording.exact, withErrors ?? dimension === 1)
    }
    const { scheme, steady } = setup.problem
    const still = {
      label: describeScheme(scheme),
      solution: previewOf(setup),
      time: 0,
      steps: steady ? 0 : undefined,
    }
    return measured({ ...still, stream: referenceStream(setup.problem), comparisons: [] }, setup.exact, false)
  }

  exhibit(): Exhibit {
    const { spec } = this.valid.setup
    return {
      title: spec.title ?? this.document.name,
      spec,
      recording: this.result?.recording,
      snapshot: (frame) => this.snapshot(frame),
    }
  }
}

/** A uniform gas, which is what a freshly opened mesh has, is shown by constants: a fifth as much to send and to sample. */
function previewOf({ problem: { space, gas, mesh, cellCount, startsUniform }, initial }: Setup): Solution {
  if (!startsUniform) return { space, gas, state: initial }
  const everywhere = ([value]: Float64Array): Float64Array => new Float64Array(cellCount).fill(value)
  return {
    space: { mesh, degrees: DEGREES.FV, cellNodes: new Int32Array(cellCount), nodeCount: 1 },
    gas,
    state: {
      density: everywhere(initial.density),
      energy: everywhere(initial.energy),
      velocity: initial.velocity.slice(0, mesh.dimension),
    },
  }
}
