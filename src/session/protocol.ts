// What the app's three processes say to the session. Types only, so that the window may import them.
import type { Convergence, MeshSequence } from '../analysis/convergence'
import type { Timeline, Frame, Trace } from '../analysis/frame'
import type { Forecast, Results } from '../analysis/results'
import type { Solution } from '../analysis/solution'
import type { Sweep } from '../analysis/sweep-table'
import type { Fault, Outcome } from '../base/errors'
import type { DataFiles, DataKind } from '../case/data-files'
import type { Case, Coordinates } from '../case/schema'
import type { Variation } from '../case/sweep-plan'
import type { Reference, ViewSpec } from '../case/view'
import type { ExportRequest, FigureRequest } from '../export/request'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { MeshSummary } from '../mesh/summary'
import type { Estimate } from '../run/estimate'
import type { Space, State } from '../solver/elements/space'
import type { Example } from '../storage/examples'

export type { Example }

export type Source = { path: string } | { example: string } | { geometry: true }

export interface ChosenMesh {
  file: string
  zone?: number
}

/** The case may hold the contents themselves, or call the file by this name. */
export interface ChosenData<Kind extends DataKind = DataKind> {
  name: string
  contents: DataFiles[Kind]
}

export interface MeshReport extends MeshSummary {
  /**
   * Of each boundary: its area in any coordinates, whether it would be followed as a curve if it were a wall, and
   * whether it lies where the axis would be.
   */
  shapes: { name: string; areas: Record<Coordinates, number>; isCurved: boolean; isOnAxis: boolean }[]
  /** The cell that sets the first time step. */
  limit?: { centre: number[]; width: number; step: number }
  estimate?: Estimate
  forecast?: Forecast
  /** Whether the implicit correction applies to the case. */
  canAccelerate?: boolean
  /** If the mesh adapts: the limit on its cells, and what the user should know. */
  adaptation?: { maxCells: number; notes: string[] }
  /** For each initial entry that names a run: what it starts from, and whether that has other frames. */
  origins?: ({ words: string; hasFrames: boolean } | undefined)[]
}

export interface CaseDocument {
  kind: 'example' | 'case' | 'mesh' | 'run'
  /** For the window's title and for naming exports. */
  name: string
  /** Of a case's own file. */
  path?: string
  text: string
  savedText: string
}

/** What the window needs to start showing a case. Its text differs from the saved one if edits have been recovered. */
export interface OpenedCase extends Omit<CaseDocument, 'path'> {
  /** The latest edit that had no fault. */
  spec: Case
  view: ViewSpec
  mesh: MeshReport
}

export interface Recovered {
  opened?: OpenedCase
  /** What did not come back as it was, and where it is. */
  notes: string[]
}

/** What the user has been asked about, and has chosen not to save. */
export interface GivenUp {
  edits: boolean
  /** The ids of runs, and of a sweep. */
  runs: number[]
}

export interface EditAnswer {
  isSaved: boolean
  /** It is described even if the rest of the case is at fault. */
  mesh?: MeshReport
  fault?: Fault
}

/** Something large. Its value is left out if this frame or the last has carried it already. */
export interface Part<Value> {
  id: number
  value?: Value
}

export interface SentFrame extends Pick<Frame, 'label' | 'time' | 'steps' | 'units'>, Pick<Solution, 'gas' | 'stream'> {
  mesh: Part<Mesh>
  space: Part<Omit<Space, 'mesh'>>
  state: Part<State>
  given?: Part<Solution['given']>
}

/** A frame on its way to the window, followed by its comparisons. */
export interface FrameMessage extends Pick<Frame, 'exact' | 'errors'> {
  frames: SentFrame[]
}

/** A run that stays open beside the current one. */
export interface KeptRun {
  id: number
  name: string
  description: string
  dimension: number
  compared: boolean
  worthSaving: boolean
}

export interface Progress {
  /** `stopped` is a run that was cut off before its end. */
  phase: 'ready' | 'running' | 'paused' | 'finished' | 'failed' | 'stopped'
  /** Another process is writing it, and its frames are shown as they come. */
  isFollowed?: boolean
  /** The run took long, and exists only in a temporary folder. */
  worthSaving: boolean
  steps: number
  progress: number
  secondsLeft?: number
  /** Whether `adapt.maxCells` has held the mesh back. */
  isLimited?: boolean
  failure?: Fault
  /** Of a steady run that is over: whether it settled, or ran out of steps. */
  settled?: boolean
  /** Of a run that is over. */
  results?: Results
  timeline: Timeline
  /** The stored frame on show, unless the view follows the newest state. */
  shownFrame?: number
}

/** How a run stands to the case as last edited. It is `short` if the case only asks for another end. */
export type Standing = 'current' | 'short' | 'outdated'

export interface Status extends Progress {
  standing: Standing
  /** The name of the case's mesh file, if that now holds another mesh. */
  changedMesh?: string
  /** The meshing that the last edit needs was cancelled. */
  isUnmeshed?: boolean
  /** Changes when another run takes this one's place. */
  runId?: number
  /** The sweep's point whose run is on show, and the case's own run behind it. */
  point?: { index: number; name: string }
  hiddenRun?: Pick<KeptRun, 'id' | 'worthSaving'>
  kept: KeptRun[]
  /** Another solver's result that the run is compared with, and the labels of the fields that it has. */
  reference?: { name: string; fields: string[] }
}

export interface StudyStatus {
  running: boolean
  progress: number
  result: Convergence
  failure?: string
}

export interface SweepStatus {
  id: number
  sweep: Sweep
  running: boolean
  /** It took long, and exists only in a temporary folder. */
  worthSaving: boolean
  /** Whether the case as last edited differs from the sweep's only in what is varied. */
  isCurrent: boolean
  /** The name of its folder, once it has one of the user's. */
  folder?: string
  warnings: string[]
  failure?: Fault
}

/** One of a sweep's charts, or else its table. */
export interface SweepOutput {
  chart?: string
}

export interface Activity {
  words: string
  /** The share of it that is done, if that is known. */
  done?: number
  canCancel?: boolean
}

/** Its value is `undefined` if the user has cancelled it. All is then as it was. */
export type Cancellable<T> = Promise<Outcome<T | undefined>>

/** For the window. Nothing here names a file. */
export interface SessionControls {
  examples(): Example[]
  /** Takes the window's draft as the case's text. If a newer one comes while it is being meshed, both get one answer. */
  edit(text: string): EditAnswer | Promise<EditAnswer>
  /** Reads the case's mesh file again. The next edit takes it up. */
  reloadMesh(): Cancellable<true>
  /** Keeps the mesh as it was read, although its file has changed. */
  keepMesh(): void
  start(): Outcome<void>
  step(): Outcome<void>
  pause(): void
  /** Reports the status again. It has arrived by the time that this returns. */
  refresh(): void
  reset(): void
  preview(): void
  /** A frame that is `fleeting` is not measured against the exact solution. */
  show(frame: number | undefined, fleeting: boolean): Outcome<void>
  keepView(view: ViewSpec): void
  compare(id: number, compared: boolean): void
  /** The window has asked the user first, if the run is worth saving. */
  closeRun(id: number): void
  closeReference(): void
  /** As many frames as can be read in a moment. Asked again, it goes on. */
  trace(view: ViewSpec, points: Point[]): Outcome<Trace>
  /** What the figure would span at this frame, if no range were locked. */
  rangesAt(view: ViewSpec, frame: number): Promise<Outcome<NonNullable<ViewSpec['ranges']>>>
  picture(request: FigureRequest, view: ViewSpec): Promise<Outcome<Uint8Array>>
  /** Ends the activity that is on show. */
  cancel(): void
  /** Returns the name by which the case may start from the frame on show. */
  linkShownFrame(): Outcome<string>
  startStudy(sequence: MeshSequence): Outcome<void>
  stopStudy(): void
  /**
   * A sweep that has all of the last one's points keeps those. Any other takes its place; but if that is worth saving
   * and its id is not `givenUp`, the answer is `unsaved` and nothing changes.
   */
  startSweep(variations: Variation[], givenUp: number | undefined): Cancellable<'started' | 'unsaved'>
  stopSweep(): Promise<void>
  resumeSweep(): Promise<Outcome<void>>
  /** The window has asked the user first, if the sweep is worth saving. */
  closeSweep(id: number): Promise<void>
  /** Shows a point's run in front of the case's own. Without an index, it goes back to that. */
  showPoint(index: number | undefined): Outcome<void>
}

/** For the main process, which passes on only paths that the user chose. */
export interface SessionFiles {
  open(source: Source): Cancellable<OpenedCase>
  /** What was open when the window, the session's process or the whole app crashed. */
  recover(): Promise<Outcome<Recovered>>
  caseFile(): Pick<CaseDocument, 'name' | 'path'>
  /** Reads a mesh, and returns the name by which the case may call it. */
  addMesh(path: string): Cancellable<ChosenMesh>
  addRun(path: string): Promise<Outcome<void>>
  /** Reads a run's last frame, and returns the name by which the case may start from it. */
  addStart(path: string): Promise<Outcome<string>>
  /** Returns the text as saved, with the paths of its files made relative to it. */
  saveCase(path: string): Outcome<Pick<CaseDocument, 'name' | 'text'>>
  /** The current run, or a kept one. */
  saveRun(path: string, id?: number): Promise<Outcome<void>>
  /** False if the user has cancelled it. */
  saveMesh(path: string): Promise<Outcome<boolean>>
  addData(path: string, kind: DataKind): Outcome<ChosenData>
  /** A table goes back to the window, for its view. Another solver's result stays here, and comes with the frames. */
  addReference(path: string): Cancellable<{ table?: Reference }>
  /** False if the user has cancelled it. */
  export(path: string, request: ExportRequest, view: ViewSpec): Promise<Outcome<boolean>>
  saveSweep(path: string): Promise<Outcome<boolean>>
  exportSweep(path: string, output: SweepOutput, view: ViewSpec): Promise<Outcome<boolean>>
  /** A picture for the clipboard. */
  copy(request: FigureRequest, view: ViewSpec): Cancellable<Uint8Array>
  /** Nothing is drawn, and little reported, while the window is out of sight. */
  watch(isVisible: boolean): void
  /** Deletes what is unsaved. Edits, and runs that are worth saving, stay for the next start unless they are given up. */
  end(givenUp: GivenUp): Promise<void>
}

/** What the session asks of the window. */
export interface SessionView {
  /** Resolves once the frame is drawn. Until then no other is sent. */
  draw(frame: FrameMessage): Promise<void>
  report(status: Status): void
  reportStudy(study: StudyStatus | undefined): void
  reportSweep(sweep: SweepStatus | undefined): void
  /** Says what the session is busy with, or that it is not. */
  busy(activity: Activity | undefined): void
  complain(fault: Fault): void
}
