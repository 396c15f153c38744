// Puts runs side by side, for figures and exports.
import { errorNorms } from '../analysis/errors'
import type { ExactSolution } from '../analysis/exact'
import { NO_TIMELINE, type Frame, unitsOf } from '../analysis/frame'
import { mirroredFrame, mirrorOf } from '../analysis/mirror'
import { flowProfile } from '../analysis/profiles'
import { type ReferenceFlow, withReferenceFlow } from '../analysis/reference-flow'
import type { Sweep } from '../analysis/sweep-table'
import { chartedWall } from '../analysis/wall'
import { attempt, InputError } from '../base/errors'
import { countOf } from '../base/wording'
import type { Case } from '../case/schema'
import type { ViewSpec } from '../case/view'
import { boundaryMarks } from '../figures/boundary-marks'
import { joined, timeNote } from '../figures/captions'
import type { FigureData } from '../figures/data'
import { boundingBox, cellCount } from '../mesh/mesh'
import { exactAt } from '../run/prepare'
import type { StoredRun } from '../run/stored-run'
import { describeScheme } from '../solver/scheme'

/** What an export is made from: a stored run, or whatever the window shows. */
export interface ExportSource {
  title: string
  spec: Case
  /** There is none before the case has run. */
  stored?: StoredRun
  /** Of the case, for its report. */
  sweep?: Sweep
  /** Without an index, the one on show. */
  frame(index?: number): Frame
}

export function exportSourceOf(stored: StoredRun, others: StoredRun[] = [], reference?: ReferenceFlow): ExportSource {
  const { spec, dimension } = stored.folder
  const misfit = others.find(({ folder }) => folder.dimension !== dimension)
  if (misfit)
    throw new InputError(`${misfit.folder.path}: a 1D run and a 2D run cannot be compared; choose another run.`)
  const runs = [stored, ...others, ...stored.companions]
  return {
    title: spec.title ?? stored.name,
    spec,
    stored,
    frame: (index) =>
      measured(withReferenceFlow(comparedFrame(runs, [stored.frame(index)]), reference), stored.exact, dimension === 1),
  }
}

export function figureDataOf(
  { title, spec, stored, frame: take }: ExportSource,
  view: ViewSpec,
  index?: number,
): FigureData {
  const frame = take(index)
  return {
    title,
    frame,
    timeline: stored?.timeline() ?? NO_TIMELINE,
    trace: (points) => stored?.trace(view, points) ?? { clocks: [], rows: [] },
    wall: chartedWall(frame.solution.space.mesh, spec, view.wall),
    mirror: mirrorOf(spec, frame.solution.space.mesh),
    marks: view.boundaries ? boundaryMarks(frame.solution.space.mesh, spec) : undefined,
  }
}

export function storedRunOf({ stored }: ExportSource): StoredRun {
  if (!stored) throw new InputError('There is no run yet; run the case first.')
  return stored
}

/** The first run at its given frame. Each other run that is given none is shown at its nearest frame. */
export function comparedFrame(runs: StoredRun[], given: (Frame | undefined)[]): Frame {
  const [{ folder }, own] = [runs[0], given[0] ?? runs[0].frame()]
  // Steady runs are compared as they end, however many steps each took.
  const hasSettled = folder.manifest.status === 'finished' && own.steps === folder.frames[folder.lastFrame].steps
  const moment = { time: own.time, steps: hasSettled || own.steps === undefined ? Number.MAX_SAFE_INTEGER : own.steps }
  const others = runs.slice(1).map((run, i) => given[i + 1] ?? run.frame(run.folder.frameNear(moment)))
  const labels = labelsOf(runs, [own, ...others])
  const comparisons = others.map((frame, i) => ({ ...frame, label: labels[i + 1] + caveat(runs[i + 1], frame, own) }))
  return { ...own, label: labels[0], comparisons }
}

/** A run that is shown at another time must say so. */
function caveat({ folder }: StoredRun, frame: Frame, own: Frame): string {
  const isLast = frame.time === folder.frames[folder.lastFrame].time
  if (folder.manifest.failure && isLast && frame.time < own.time)
    return ` (failed at t = ${unitsOf(frame).format('time', frame.time, 3)})`
  return frame.steps === undefined && timeNote(frame) !== timeNote(own) ? ` (${timeNote(frame)})` : ''
}

/** Each by its scheme, and by whatever else it takes to tell them apart. */
function labelsOf(runs: StoredRun[], frames: Frame[]): string[] {
  const sizes = frames.map(({ solution }) => countOf(cellCount(solution.space.mesh), 'cell'))
  const labels = runs.map(({ folder }, i) =>
    joined(describeScheme(folder.manifest.scheme), new Set(sizes).size > 1 && sizes[i]),
  )
  return new Set(labels).size < labels.length ? labels.map((label, i) => joined(runs[i].name, label)) : labels
}

/** With the exact solution, where one is known. One that has no value somewhere is left out. */
export function measured(frame: Frame, known: ExactSolution | undefined, withErrors: boolean): Frame {
  const { solution, time, steps } = frame
  const flow = exactAt(known, time)
  if (!flow) return frame
  const { mesh } = solution.space
  const { min, max } = boundingBox(mesh)
  return {
    ...frame,
    exact: mesh.dimension === 1 ? attempt(() => flowProfile(flow, time, [min[0], max[0]])).value : undefined,
    errors: withErrors && (steps ?? time) > 0 ? attempt(() => errorNorms(solution, flow, time)).value : undefined,
  }
}

/** The frame's mirror image, if the view shows one. */
export function imageOf({ spec }: ExportSource, frame: Frame, view: ViewSpec): Frame | undefined {
  const mirror = view.mirror && mirrorOf(spec, frame.solution.space.mesh)
  return mirror ? mirroredFrame({ ...frame, comparisons: [] }, mirror) : undefined
}
