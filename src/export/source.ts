// Puts runs side by side, as the subject of figures and exports.
import { errorNorms } from '../analysis/errors'
import type { ExactSolution } from '../analysis/exact'
import { NO_COURSE, type Snapshot, type Still } from '../analysis/frame'
import { flowProfile } from '../analysis/profiles'
import { chartedWall } from '../analysis/wall'
import { attempt, InputError } from '../base/errors'
import { countOf, formatNumber } from '../base/wording'
import type { Case } from '../case/schema'
import type { ViewSpec } from '../case/view'
import { joined, timeNote } from '../figures/captions'
import type { Subject } from '../figures/data'
import { boundingBox, cellCount } from '../mesh/mesh'
import { exactAt } from '../run/prepare'
import type { Recording } from '../run/stored-run'
import { describeScheme } from '../solver/scheme'

export interface Exhibit {
  title: string
  spec: Case
  /** There is none before the case has run. */
  recording?: Recording
  /** Without a frame, the one on show. */
  snapshot(frame?: number): Snapshot
}

export function exhibitOf(recording: Recording, others: Recording[] = []): Exhibit {
  const { spec, space } = recording.folder
  const misfit = others.find(({ folder }) => folder.space.mesh.dimension !== space.mesh.dimension)
  if (misfit)
    throw new InputError(`${misfit.folder.path}: a 1D run and a 2D run cannot be compared; choose another run.`)
  const runs = [recording, ...others, ...recording.companions]
  return {
    title: spec.title ?? recording.name,
    spec,
    recording,
    snapshot: (frame) =>
      measured(snapshotOf(runs, [recording.still(frame)]), recording.exact, space.mesh.dimension === 1),
  }
}

export function subjectOf(
  { title, spec, recording, snapshot: take }: Exhibit,
  view: ViewSpec,
  frame?: number,
): Subject {
  const snapshot = take(frame)
  return {
    title,
    snapshot,
    course: recording?.course() ?? NO_COURSE,
    trace: (points) => recording?.trace(view, points) ?? { clocks: [], rows: [] },
    wall: chartedWall(snapshot.solution.space.mesh, spec.boundaries, view.wall),
  }
}

export function recordingOf({ recording }: Exhibit): Recording {
  if (!recording) throw new InputError('There is no result yet; run the case first.')
  return recording
}

/** The first run at its given still. Each other run that is given none is shown at its nearest frame. */
export function snapshotOf(runs: Recording[], given: (Still | undefined)[]): Snapshot {
  const [{ folder }, own] = [runs[0], given[0] ?? runs[0].still()]
  // Steady runs are compared as they end, however many steps each took.
  const hasSettled = folder.manifest.status === 'finished' && own.steps === folder.frames[folder.lastFrame].steps
  const moment = { time: own.time, steps: hasSettled || own.steps === undefined ? Number.MAX_SAFE_INTEGER : own.steps }
  const labels = labelsOf(runs)
  const comparisons = runs.slice(1).map((run, i) => {
    const still = given[i + 1] ?? run.still(run.folder.frameNear(moment))
    return { ...still, label: `${labels[i + 1]}${caveat(run, still, own)}` }
  })
  return { ...own, label: labels[0], stream: folder.manifest.stream, comparisons }
}

/** A run that is shown at another time must say so. */
function caveat({ folder }: Recording, still: Still, own: Still): string {
  const isLast = still.time === folder.frames[folder.lastFrame].time
  if (folder.manifest.failure && isLast && still.time < own.time)
    return ` (failed at t = ${formatNumber(still.time, 3)})`
  return still.steps === undefined && timeNote(still) !== timeNote(own) ? ` (${timeNote(still)})` : ''
}

/** Each by its scheme, and by whatever else it takes to tell them apart. */
function labelsOf(runs: Recording[]): string[] {
  const sizes = runs.map(({ folder }) => countOf(cellCount(folder.space.mesh), 'cell'))
  const labels = runs.map(({ folder }, i) =>
    joined(describeScheme(folder.manifest.scheme), new Set(sizes).size > 1 && sizes[i]),
  )
  return new Set(labels).size < labels.length ? labels.map((label, i) => joined(runs[i].name, label)) : labels
}

/** With the exact solution, where one is known. One that has no value somewhere is left out. */
export function measured(snapshot: Snapshot, known: ExactSolution | undefined, withErrors: boolean): Snapshot {
  const { solution, time, steps } = snapshot
  const flow = exactAt(known, time)
  if (!flow) return snapshot
  const { mesh } = solution.space
  const { min, max } = boundingBox(mesh)
  return {
    ...snapshot,
    exact: mesh.dimension === 1 ? attempt(() => flowProfile(flow, time, [min[0], max[0]])).value : undefined,
    errors: withErrors && (steps ?? time) > 0 ? attempt(() => errorNorms(solution, flow, time)).value : undefined,
  }
}
