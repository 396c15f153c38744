import { referenceStream } from '../analysis/forces'
import type { Frame } from '../analysis/frame'
import type { Solution } from '../analysis/solution'
import { attempt, InputError } from '../base/errors'
import { endOf } from '../case/problem'
import { proposedView } from '../case/view'
import { type ExportSource, measured } from '../export/source'
import { prepare, type PreparedCase } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { DEGREES, describeScheme } from '../solver/scheme'
import type { Journal, NotedRun } from './journal'
import { KeptRuns } from './kept-runs'
import { LinkedFiles } from './linked-files'
import { OpenRun } from './open-run'
import type { OpenedCase, Source, Status } from './protocol'

/** All that the app has open: a case as last edited, perhaps its result, and earlier runs. */
export class Workspace {
  result?: OpenRun
  private runCount = 0

  private constructor(
    readonly project: LinkedFiles,
    readonly document: Omit<OpenedCase, 'mesh'>,
    /** The latest edit that had no fault. */
    public valid: { text: string; prepared: PreparedCase },
    readonly shelf: KeptRuns,
  ) {}

  /** If this fails, `previous` is as it was. Otherwise its runs are taken over. */
  static open(source: Source, previous?: Workspace): { workspace: Workspace; warning?: string } {
    const { project, prepared, stored, ...opened } = LinkedFiles.open(source)
    const result = stored && new OpenRun(prepared.spec, stored, false)
    const damage = result?.showLatest()
    const { view, warning } = stored?.folder.readView() ?? { view: proposedView(prepared.spec) }
    const document = {
      ...opened,
      savedText: opened.text,
      view: opened.kind === 'mesh' ? { mesh: true, ...view } : view,
    }
    previous?.replaceResult(undefined)
    const workspace = new Workspace(
      project,
      document,
      { text: opened.text, prepared },
      previous?.shelf ?? new KeptRuns(),
    )
    workspace.shelf.close(({ path }) => path === result?.path)
    for (const entry of workspace.shelf.entries) entry.compared = false
    return {
      workspace: Object.assign(workspace, { result, runCount: previous?.runCount ?? 0 }),
      warning: damage ?? warning,
    }
  }

  /** With as many of its runs as still open. */
  static restore({ document, validText, files, result, kept, runCount }: Journal): Workspace {
    const project = LinkedFiles.restore(files)
    const spec = project.parse(validText)
    const workspace = new Workspace(
      project,
      document,
      { text: validText, prepared: prepare(spec, project.meshOf(spec)) },
      new KeptRuns(),
    )
    const reopen = ({ path, name, spec, isTemporary }: NotedRun): OpenRun =>
      new OpenRun(spec, StoredRun.open(path, name), isTemporary)
    for (const noted of kept.reverse()) attempt(() => workspace.shelf.add(reopen(noted), noted.compared === true))
    workspace.result = attempt(() => result && reopen(result)).value
    workspace.result?.showLatest()
    return Object.assign(workspace, { runCount })
  }

  journal(): Journal {
    const note = ({ path, stored: { name }, spec, isTemporary }: OpenRun): NotedRun => ({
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
    const [{ spec }, { result }] = [this.valid.prepared, this]
    if (!result) return 'current'
    if (!this.project.isSameFlow(spec, result.spec)) return 'outdated'
    if (endOf(spec) === endOf(result.spec)) return spec.time.frames === result.spec.time.frames ? 'current' : 'outdated'
    return endOf(spec) > result.clock && result.status !== 'failed' ? 'short' : 'outdated'
  }

  /** Makes the result ready to step: the present one if it leads to the case's end, and otherwise a new one. */
  prepareResult(scratch: string): { result: OpenRun; warnings: string[] } {
    const { result, standing, valid } = this
    if (result && (standing === 'short' || (standing === 'current' && result.status === 'unfinished')))
      return { result, warnings: result.carryOn(valid.prepared.spec) }
    // The old solver's memory is given back before the new one's is taken.
    result?.halt()
    const fresh = OpenRun.start(valid.prepared, scratch, `Run ${++this.runCount}`)
    fresh.keepView(this.document.view)
    this.replaceResult(fresh)
    return { result: fresh, warnings: [] }
  }

  replaceResult(result: OpenRun | undefined): void {
    if (this.result) this.shelf.retire(this.result)
    this.result = result
  }

  addRun(path: string): void {
    const stored = StoredRun.open(path)
    const added = new OpenRun(stored.folder.spec, stored, false)
    if (added.path === this.result?.path) throw new InputError(`${path}: this is the run on show; choose another.`)
    if (stored.folder.space.mesh.dimension !== this.valid.prepared.problem.mesh.dimension)
      throw new InputError(`${path}: a 1D run and a 2D run cannot be compared; choose another run.`)
    this.shelf.add(added, true)
    this.shelf.compare(added.id, true)
  }

  /** Errors take long to measure in 2D, and so are left out unless they are asked for. */
  frame(index?: number, withErrors?: boolean): Frame {
    const {
      result,
      valid: { prepared },
    } = this
    if (result) {
      const { dimension } = result.stored.folder.space.mesh
      const frame = result.frame(this.shelf.compared(dimension), index)
      return measured(frame, result.stored.exact, withErrors ?? dimension === 1)
    }
    const { scheme, steady } = prepared.problem
    const frame = {
      label: describeScheme(scheme),
      solution: previewOf(prepared),
      time: 0,
      steps: steady ? 0 : undefined,
    }
    return measured({ ...frame, stream: referenceStream(prepared.problem), comparisons: [] }, prepared.exact, false)
  }

  source(): ExportSource {
    const { spec } = this.valid.prepared
    return {
      title: spec.title ?? this.document.name,
      spec,
      stored: this.result?.stored,
      frame: (index) => this.frame(index),
    }
  }
}

/** A uniform gas, which is what a freshly opened mesh has, is shown by constants: a fifth as much to send and to sample. */
function previewOf({ problem: { space, gas, mesh, cellCount, startsUniform }, initial }: PreparedCase): Solution {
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
