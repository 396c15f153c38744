import { basename, dirname, extname, join, parse } from 'node:path'
import { app, type BrowserWindow, dialog, type FileFilter, type OpenDialogOptions } from 'electron'
import type { Point } from '../mesh/mesher/shapes'
import type { MeshSummary } from '../mesh/summary'
import type { OpenRequest } from '../preload/bridge'
import { statOf, writeWhole } from '../runner/files'
import { attempt } from '../runner/session/outcome'
import type { OpenedCase, Outcome, Source } from '../runner/session/protocol'
import type { Settings } from './settings'
import type { Solver } from './solver'

const ANY_FILE: FileFilter = { name: 'All files', extensions: ['*'] }
const CASE_FILES: FileFilter = { name: 'Cases', extensions: ['json', 'jsonc'] }

/** On Linux a filter minds the letter case. */
function inBothCases(name: string, extensions: string): FileFilter {
  return { name, extensions: `${extensions} ${extensions.toUpperCase()}`.split(' ') }
}

const OPEN_DIALOGS: Record<'mesh' | 'airfoil' | 'case' | 'run', OpenDialogOptions> = {
  mesh: {
    title: 'Open Mesh',
    properties: ['openFile'],
    filters: [inBothCases('Meshes and airfoils', 'msh su2 cas node ele poly edge mesh vtk vtu inp dat'), ANY_FILE],
  },
  airfoil: {
    title: 'Add an Airfoil',
    properties: ['openFile'],
    filters: [inBothCases('Airfoils', 'dat txt'), ANY_FILE],
  },
  case: { title: 'Open Case', properties: ['openFile'], filters: [CASE_FILES, ANY_FILE] },
  run: { title: 'Open Run', properties: ['openDirectory'] },
}

const CANCELLED = { value: undefined }

function succeeding<From, To>(outcome: Outcome<From>, then: (value: From) => To): Outcome<To> {
  return outcome.fault ? { fault: outcome.fault } : { value: then(outcome.value) }
}

/** Opening, saving and exporting: the dialogs, and the paths that the user picks in them. */
export class Documents {
  /** What the command line or the system has asked to have opened. */
  waiting?: Source
  private name = ''
  private casePath?: string
  private folder?: string

  constructor(
    private readonly window: BrowserWindow,
    private readonly solver: Solver,
    private readonly settings: Settings,
  ) {}

  async open(request: OpenRequest): Promise<Outcome<OpenedCase | undefined>> {
    if ('example' in request || 'geometry' in request) return this.openSource(request)
    if ('waiting' in request) {
      const source = this.waiting
      this.waiting = undefined
      return source ? this.openSource(source) : CANCELLED
    }
    const path =
      'recent' in request ? this.settings.values.recent[request.recent] : await this.chooseExisting(request.dialog)
    return path === undefined ? CANCELLED : this.openSource({ path })
  }

  async openSource(source: Source): Promise<Outcome<OpenedCase>> {
    return succeeding(await this.solver.files.open(source), (opened) => {
      const path = 'path' in source ? source.path : undefined
      this.name = opened.name
      this.casePath = opened.kind === 'case' ? path : undefined
      if (path !== undefined) this.remember(path)
      return opened
    })
  }

  async chooseMesh(): Promise<Outcome<{ file: string; mesh: MeshSummary } | undefined>> {
    const file = await this.chooseExisting('mesh')
    return file === undefined
      ? CANCELLED
      : succeeding(await this.solver.files.addMesh(file), (mesh) => ({ file, mesh }))
  }

  async saveCase(text: string, chooseFile: boolean): Promise<Outcome<{ name: string; text: string } | undefined>> {
    const path = (!chooseFile && this.casePath) || (await this.chooseNew('Save Case', '', CASE_FILES))
    if (path === undefined) return CANCELLED
    return succeeding(await this.solver.files.saveCase(path, text), (saved) => {
      this.name = parse(path).name
      this.casePath = path
      this.remember(path)
      return { name: this.name, text: saved }
    })
  }

  async saveRun(): Promise<Outcome<string | undefined>> {
    const path = await this.chooseNew('Save Run as a Folder', '-run')
    if (path === undefined) return CANCELLED
    return succeeding(await this.solver.files.saveRun(path), () => {
      this.remember(path)
      return basename(path)
    })
  }

  async exportPng(bytes: Uint8Array, suffix: string): Promise<Outcome<string | undefined>> {
    const path = await this.chooseNew('Export Figure', `-${suffix}`, { name: 'PNG images', extensions: ['png'] })
    return path === undefined
      ? CANCELLED
      : succeeding(
          attempt(() => writeWhole(path, bytes)),
          () => basename(path),
        )
  }

  async exportCsv(wall?: string): Promise<Outcome<string | undefined>> {
    const path = await this.chooseNew('Export Table', wall === undefined ? '' : '-wall', {
      name: 'CSV tables',
      extensions: ['csv'],
    })
    return path === undefined
      ? CANCELLED
      : succeeding(await this.solver.files.exportTable(path, wall), () => basename(path))
  }

  async chooseAirfoil(): Promise<Outcome<Point[] | undefined>> {
    const path = await this.chooseExisting('airfoil')
    return path === undefined ? CANCELLED : this.solver.files.readAirfoil(path)
  }

  async saveMesh(): Promise<Outcome<string | undefined>> {
    const path = await this.chooseNew(
      'Save Mesh',
      '-mesh',
      { name: 'Gmsh', extensions: ['msh'] },
      { name: 'SU2', extensions: ['su2'] },
    )
    return path === undefined ? CANCELLED : succeeding(await this.solver.files.saveMesh(path), () => basename(path))
  }

  async askToSave(what: 'case' | 'run'): Promise<'save' | 'discard' | 'cancel'> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'question',
      title: 'Staggerflow',
      message: what === 'case' ? `Save your changes to “${this.name}”?` : `Save the run of “${this.name}”?`,
      detail: what === 'case' ? 'They are lost otherwise.' : 'It has to be computed again otherwise.',
      buttons: ['Save', 'Don’t Save', 'Cancel'],
      defaultId: 0,
      cancelId: 2,
    })
    return (['save', 'discard', 'cancel'] as const)[response]
  }

  private remember(path: string): void {
    this.folder = dirname(path)
    this.settings.remember(path)
  }

  private async chooseExisting(kind: keyof typeof OPEN_DIALOGS): Promise<string | undefined> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      ...OPEN_DIALOGS[kind],
      defaultPath: this.folder,
    })
    return canceled ? undefined : filePaths[0]
  }

  private async chooseNew(title: string, suffix: string, ...filters: FileFilter[]): Promise<string | undefined> {
    const extension = filters.length > 0 ? `.${filters[0].extensions[0]}` : ''
    const defaultPath = join(this.folder ?? app.getPath('documents'), `${this.name}${suffix}${extension}`)
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      defaultPath,
      filters,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled || !filePath) return undefined
    this.folder = dirname(filePath)
    // GTK adds no extension. We do, unless that would replace a file that the user was not asked about.
    return extname(filePath) === '' && !statOf(filePath + extension) ? filePath + extension : filePath
  }
}
