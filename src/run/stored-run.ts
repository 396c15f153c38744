import { basename, resolve } from 'node:path'
import { drift } from '../analysis/conservation'
import { exactSolution, type ExactSolution } from '../analysis/exact'
import { fieldOf } from '../analysis/fields'
import type { Timeline, Frame, Trace } from '../analysis/frame'
import { type FieldChoice, type Reading, readingsOf, traceOf } from '../analysis/probe-record'
import type { Results } from '../analysis/results'
import { attempt } from '../base/errors'
import { buildProblem, endOf } from '../case/problem'
import { MOST_PROBES, type ViewSpec } from '../case/view'
import type { Point } from '../mesh/mesher/shapes'
import { gridWith } from '../solver/adapt/grid'
import { discretize } from '../solver/discretization'
import { describeScheme } from '../solver/scheme'
import { comparisonPath, DamagedFrame, RunFolder } from '../storage/run-folder'
import { lastResults } from './results'

/** More than a chart can show. */
const MOST_SAMPLES = 1500
/** The point probes' and the x–t diagram's. */
const TRACES_KEPT = 2

/** A run as it is read back from its folder. It holds one frame at a time, and reads any other from disk. */
export class StoredRun {
  private held?: { index: number; frame: Frame }
  private known?: { exact?: ExactSolution }
  private judged?: { key: string; results: Results }
  private traces: { key: string; legs: Reading[][] }[] = []

  constructor(
    readonly folder: RunFolder,
    /** Tells it from runs that are otherwise alike. */
    public name: string,
    /** The runs of the schemes that its case is compared with. */
    readonly companions: StoredRun[] = [],
  ) {}

  static open(path: string, name = basename(resolve(path))): StoredRun {
    const folder = RunFolder.openToRead(path)
    const companions = (folder.spec.compare ?? []).map(
      (_, i) => new StoredRun(RunFolder.openToRead(comparisonPath(path, i)), name),
    )
    return new StoredRun(folder, name, companions)
  }

  get isSteady(): boolean {
    return this.folder.spec.time.steady === true
  }

  get exact(): ExactSolution | undefined {
    const { spec } = this.folder
    return (this.known ??= {
      exact: attempt(() => exactSolution(spec, buildProblem(spec, this.folder.mesh, this.folder.starts))).value,
    }).exact
  }

  frame(index = this.folder.lastFrame): Frame {
    if (this.held?.index !== index) this.held = { index, frame: this.read(index) }
    return this.held.frame
  }

  /** At the last frame. They are worked out from the frame, so a run of any age has them. */
  results(): Results {
    const { folder } = this
    const { status, scheme } = folder.manifest
    const key = `${status} ${folder.frames[folder.lastFrame].sha256}`
    if (this.judged?.key !== key) {
      const last = folder.readWithFluxes(folder.lastFrame)
      const coarse = discretize(buildProblem({ ...folder.spec, scheme }, folder.mesh, folder.starts))
      const { refinement } = last.solution.space.mesh
      const problem = folder.roots ? gridWith(coarse, folder.roots, refinement?.splits).problem : coarse
      this.judged = { key, results: lastResults(folder, problem, last) }
    }
    return this.judged.results
  }

  forgetFrame(): void {
    this.held = undefined
  }

  timeline(): Timeline {
    const { spec, frames, history, manifest } = this.folder
    const stride = Math.ceil(history.length / MOST_SAMPLES)
    return {
      steady: this.isSteady,
      end: endOf(spec),
      frames: frames.map((record) => ({
        clock: this.isSteady ? record.steps : record.time,
        totals: record.totals,
        drift: drift(manifest.gas, frames[0], record),
        fluxes: record.fluxes,
      })),
      history: history.filter((_, i) => (history.length - 1 - i) % stride === 0),
    }
  }

  /**
   * The view's field at these points: at every step where that was recorded, and otherwise in frames. It reads as many
   * frames as it can in this time, and a later call goes on. Until it has read them all, it has a row only for each.
   */
  trace(view: ViewSpec, points: Point[], milliseconds = Infinity): Trace {
    const { frames } = this.folder
    const key = JSON.stringify([fieldOf(view).label, points])
    const entry = this.traces.find((each) => each.key === key) ?? { key, legs: [] }
    this.traces = [...new Set([entry, ...this.traces])].slice(0, TRACES_KEPT)
    const { legs } = entry
    for (
      const deadline = performance.now() + milliseconds;
      legs.length < frames.length && performance.now() < deadline;
    )
      legs.push(this.readingsUnlessDamaged(legs.length, view, points))
    const readings = legs.length < frames.length ? legs.flatMap((leg) => leg.slice(-1)) : legs.flat()
    return traceOf(readings, this.isSteady)
  }

  /** These fields at these points, from the first frame to the last, and at every step between that was recorded. */
  *readings(fields: FieldChoice[], points: Point[]): Generator<Reading> {
    for (const index of this.folder.frames.keys()) yield* this.readingsTo(index, fields, points)
  }

  private readingsTo(index: number, fields: FieldChoice[], points: Point[]): Reading[] {
    const { solution, probes } = this.folder.readWithFluxes(index)
    const { time, steps } = this.folder.frames[index]
    // More points than there can be probes are a line, whose points must all have the same rows.
    return readingsOf({ solution, time, steps }, points.length > MOST_PROBES ? [] : probes, fields, points)
  }

  /** A damaged frame leaves a gap in a trace. A passing fault must not, since the gap would be remembered. */
  private readingsUnlessDamaged(index: number, field: FieldChoice, points: Point[]): Reading[] {
    try {
      return this.readingsTo(index, [field], points)
    } catch (error) {
      if (!(error instanceof DamagedFrame)) throw error
      const { time, steps } = this.folder.frames[index]
      return [{ time, steps, values: points.map(() => [NaN]) }]
    }
  }

  private read(index: number): Frame {
    const solution = this.folder.readFrame(index)
    const { time, steps } = this.folder.frames[index]
    return {
      label: describeScheme(this.folder.manifest.scheme),
      solution,
      comparisons: [],
      time,
      steps: this.isSteady ? steps : undefined,
      units: this.folder.spec.units,
    }
  }
}
