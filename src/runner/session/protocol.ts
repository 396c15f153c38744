// What the app's three processes say to the session. Types only, so that the window may import them.
import type { Drift } from '../../analysis/conservation'
import type { Convergence } from '../../analysis/convergence'
import type { Errors } from '../../analysis/errors'
import type { Sample } from '../../analysis/history'
import type { Profile } from '../../analysis/profiles'
import type { KeyPath } from '../../base/errors'
import type { Mesh } from '../../mesh/mesh'
import type { Point } from '../../mesh/mesher/shapes'
import type { MeshSummary } from '../../mesh/summary'
import type { Space, State } from '../../solver/elements/space'
import type { Gas, Primitive } from '../../solver/gas'
import type { Example } from '../examples'

export type { Example }

export interface Fault {
  message: string
  path?: KeyPath
}

/** Errors do not cross between processes whole, so a failure comes back as a value. */
export type Outcome<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault }

export type Source = { path: string } | { example: string } | { geometry: true }

export interface MeshReport extends MeshSummary {
  /** The cell that sets the first time step. */
  limit?: { centre: number[]; width: number; step: number }
}

export interface OpenedCase {
  kind: 'example' | 'case' | 'mesh' | 'run'
  /** For the window's title and for naming exports. */
  name: string
  text: string
  mesh: MeshReport
}

/** What stays the same from frame to frame. */
export interface Scene {
  /** Left out when it is the last scene's. */
  mesh?: Mesh
  space: Omit<Space, 'mesh'>
  gas: Gas
  scheme: string
  /** What pressure coefficients refer to. */
  stream?: Primitive
  /** Of each comparison. */
  otherSpaces: Omit<Space, 'mesh'>[]
}

export interface Frame {
  /** Sent with the first frame that needs it. */
  scene?: Scene
  state: State
  time: number
  /** Given in a steady case, which has no time. */
  steps?: number
  /** Of a 1D case, while one is known. */
  exact?: Profile
  /** Against the exact solution, at a frame that stands still. */
  errors?: Errors
  comparisons: { label: string; state: State }[]
}

export interface Status {
  /** `stopped` is a stored run that never reached its end. */
  phase: 'ready' | 'running' | 'paused' | 'finished' | 'failed' | 'stopped'
  /** The case has been changed since the result was computed. */
  outdated: boolean
  /** The result took long, and exists only in a temporary folder. */
  worthSaving: boolean
  steps: number
  progress: number
  secondsLeft?: number
  failure?: string
  endTime: number
  /** Of a steady run that is over: whether it settled, or ran out of steps. */
  settled?: boolean
  history: Sample[]
  frames: { time: number; drift: Drift }[]
  /** The stored frame on show, unless the view follows the newest state. */
  shownFrame?: number
}

export interface StudyStatus {
  running: boolean
  progress: number
  result: Convergence
  failure?: string
}

/** For the window. Nothing here names a file. */
export interface SessionControls {
  examples(): Example[]
  /** Takes the case as it now stands. The mesh is described even if the rest is at fault. */
  edit(text: string): { mesh?: MeshReport; fault?: Fault }
  start(): Outcome<void>
  step(): Outcome<void>
  pause(): void
  reset(): void
  show(frame: number | undefined): Outcome<void>
  startStudy(cells: number[]): Outcome<void>
  stopStudy(): void
}

/** For the main process, which passes on only paths that the user chose. */
export interface SessionFiles {
  open(source: Source): Promise<Outcome<OpenedCase>>
  /** Reads a mesh, which the case may from then on name by this path. */
  addMesh(path: string): Promise<Outcome<MeshSummary>>
  /** Returns the text as saved, with the mesh's path made relative to it. */
  saveCase(path: string, text: string): Outcome<string>
  saveRun(path: string): Outcome<void>
  saveMesh(path: string): Promise<Outcome<void>>
  readAirfoil(path: string): Outcome<Point[]>
  /** The cells of the frame on show, or its pressure along a boundary. */
  exportTable(path: string, wall?: string): Promise<Outcome<void>>
}

/** What the session asks of the window. */
export interface SessionView {
  /** Resolves once the frame is drawn. Until then no other is sent. */
  draw(frame: Frame): Promise<void>
  report(status: Status): void
  reportStudy(study: StudyStatus | undefined): void
  /** Says what is keeping the session from answering, or that nothing is. */
  busy(activity: string | undefined): void
}
