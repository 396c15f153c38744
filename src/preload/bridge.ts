// All that the window can ask of the desktop. It never names a file: it asks for a dialog, and the user does.
import type { Fault, Outcome } from '../base/errors'
import type { DataKind } from '../case/data-files'
import type { Reference, ViewSpec } from '../case/view'
import type { ExportRequest, FigureRequest, TableName } from '../export/request'
import type { ChosenData, ChosenMesh, GivenUp, OpenedCase, Recovered, SweepOutput } from '../session/protocol'
import type { FluxName, Scheme, SchemeName, StabilizationName } from '../solver/scheme'

export type Theme = 'system' | 'light' | 'dark'

export type Unsaved = 'case' | 'run' | 'sweep'

export type OpenRequest =
  | { dialog: 'mesh' | 'case' | 'run' }
  | { example: string }
  | { geometry: true }
  | { recent: number }
  /** What the app was started with, or what the system has since asked it to open. */
  | { waiting: true }

export interface RecentFile {
  name: string
  folder: string
}

export interface Preferences {
  theme: Theme
  recent: RecentFile[]
}

/** What the menus and the title bar reflect. */
export interface WindowState {
  /** Of the open case, if there is one. */
  name?: string
  unsaved: boolean
  /** Closing would lose something. */
  askBeforeClosing: boolean
  inWorkspace: boolean
  is2D: boolean
  running: boolean
  /** A run, a study or a long export is under way. */
  isWorking: boolean
  hasRun: boolean
  hasMeshFile: boolean
  scheme: Pick<Scheme, 'name' | 'stabilization' | 'flux' | 'correction'>
  showMesh: boolean
}

/** What they reflect of a sweep. */
export interface SweepState {
  exists: boolean
  running: boolean
  /** Closing would lose it, or a run that one of its points hides. */
  askBeforeClosing: boolean
}

export type Command =
  | 'open-mesh'
  | 'new-geometry'
  | 'save-mesh'
  | 'open-case'
  | 'open-run'
  | 'open-waiting'
  | `open-recent:${number}`
  | 'show-gallery'
  | 'save-case'
  | 'save-case-as'
  | 'save-run'
  | 'save-sweep'
  | 'export-sweep'
  | 'close'
  | 'undo'
  | 'redo'
  | 'replace-mesh'
  | 'reload-mesh'
  | 'start-from-frame'
  | 'start-from-run'
  | 'toggle-mesh'
  | `scheme:${SchemeName}`
  | `stabilization:${StabilizationName}`
  | `flux:${FluxName}`
  | 'toggle-correction'
  | 'run'
  | 'pause'
  | 'step'
  | 'reset'
  | 'preview'
  | 'fit'
  | 'play'
  | 'add-line'
  | 'add-point'
  | 'add-run'
  | 'add-reference'
  | 'export-figure'
  | 'copy-figure'
  | 'export-video'
  | `export-table:${TableName}`
  | `export-grid:${'vtu' | 'pvd'}`
  | `export-report:${'pdf' | 'html'}`

/** A value of `undefined` means that the user cancelled the dialog. Saves and exports return the file's name. */
export interface Requests {
  preferences(): Preferences
  /** Whether the page has something to recover as it starts, and something to open. */
  begin(): { hasCrashed: boolean; isWaiting: boolean }
  recover(): Outcome<Recovered>
  open(request: OpenRequest): Outcome<OpenedCase | undefined>
  /** Returns the name by which the case may call the mesh. */
  chooseMesh(): Outcome<ChosenMesh | undefined>
  /** Returns the name by which the case may start from the run. */
  chooseStart(): Outcome<string | undefined>
  saveCase(chooseFile: boolean): Outcome<{ name: string; text: string } | undefined>
  /** The current run, or a kept one. */
  saveRun(id: number | undefined): Outcome<string | undefined>
  saveMesh(): Outcome<string | undefined>
  saveSweep(): Outcome<string | undefined>
  exportSweep(output: SweepOutput, view: ViewSpec): Outcome<string | undefined>
  addRun(): Outcome<string | undefined>
  chooseData(kind: DataKind): Outcome<ChosenData | undefined>
  chooseReference(): Outcome<{ table?: Reference } | undefined>
  export(request: ExportRequest, view: ViewSpec): Outcome<string | undefined>
  copyFigure(request: FigureRequest, view: ViewSpec): Outcome<true | undefined>
  saveVideo(bytes: Uint8Array, format: 'mp4' | 'webm'): Outcome<string | undefined>
  askToSave(what: Unsaved, name: string): 'save' | 'discard' | 'cancel'
  reflect(state: WindowState): void
  reflectSweep(state: SweepState): void
  close(givenUp: GivenUp): void
  logBug(stack: string): void
  showLog(): void
}

export interface Events {
  command: Command
  preferences: Preferences
  fault: Fault
  /** The solver's process has ended. Its successor has to be connected to, and asked to recover. */
  lost: { isReplaced: boolean }
}

export type Desktop = {
  [Name in keyof Requests]: (...args: Parameters<Requests[Name]>) => Promise<ReturnType<Requests[Name]>>
} & {
  openDropped(file: File): Promise<Outcome<OpenedCase | undefined>>
  on<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): void
  /** The session's port then arrives as a `message` event on the window, with `SESSION_PORT` as its data. */
  connect(): void
}

export const SESSION_PORT = 'session-port'
export const OPEN_DROPPED = 'open-dropped'
