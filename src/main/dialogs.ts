import { basename, dirname, extname, join } from 'node:path'
import { app, type BrowserWindow, dialog, type FileFilter, type OpenDialogOptions } from 'electron'
import type { Unsaved } from '../preload/bridge'
import { statOf } from '../storage/files'

const ANY_FILE: FileFilter = { name: 'All files', extensions: ['*'] }

/** On Linux a filter minds the letter case. */
function ofKind(title: string, name: string, extensions: string): OpenDialogOptions {
  const filter = { name, extensions: `${extensions} ${extensions.toUpperCase()}`.split(' ') }
  return { title, properties: ['openFile'], filters: [filter, ANY_FILE] }
}

const OPEN_DIALOGS = {
  mesh: ofKind(
    'Open Mesh',
    'Meshes, airfoils and outlines',
    'msh su2 cas foam cgns unv xyz x p2d p3d p2dfmt p3dfmt grd node ele poly edge mesh vtk vtu vtp vts pvtu inp dat dxf gz',
  ),
  airfoil: ofKind('Add an Airfoil', 'Airfoils', 'dat txt csv'),
  contour: ofKind('Choose a Table of Points', 'Tables', 'csv tsv txt dat xy'),
  drawing: ofKind('Open an Outline', 'DXF drawings', 'dxf'),
  table: ofKind('Choose a Table of Values', 'Tables', 'csv tsv txt dat xy'),
  case: ofKind('Open Case', 'Cases', 'json jsonc staggerflow'),
  reference: ofKind(
    'Overlay Reference Data',
    'Tables and VTK results',
    'csv tsv txt dat xy tec vtu vtk vtp vts pvtu gz',
  ),
  run: { title: 'Open Run or Sweep', properties: ['openDirectory'] } as OpenDialogOptions,
}

const FILE_TYPES = {
  json: 'Cases',
  staggerflow: 'Cases that open with a double click',
  msh: 'Gmsh',
  su2: 'SU2',
  png: 'PNG images',
  svg: 'SVG images',
  pdf: 'PDF documents',
  html: 'Web pages',
  csv: 'CSV tables',
  vtu: 'VTK grids',
  pvd: 'ParaView series',
  mp4: 'MP4 videos',
  webm: 'WebM videos',
}

export type FileType = keyof typeof FILE_TYPES

/** The native dialogs. Each opens in the folder where the last one ended; without one, Electron would go to Downloads. */
export class Dialogs {
  folder: string

  constructor(
    private readonly window: BrowserWindow,
    recent: string[],
  ) {
    const places = [...recent.slice(0, 1).map(dirname), app.getPath('documents')]
    this.folder = places.find((place) => statOf(place)?.isDirectory()) ?? app.getPath('home')
  }

  async chooseExisting(kind: keyof typeof OPEN_DIALOGS): Promise<string | undefined> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      ...OPEN_DIALOGS[kind],
      defaultPath: this.folder,
    })
    if (canceled || filePaths.length === 0) return undefined
    this.folder = dirname(filePaths[0])
    return filePaths[0]
  }

  async chooseNew(title: string, name: string, ...types: FileType[]): Promise<string | undefined> {
    const extension = types.length > 0 ? `.${types[0]}` : ''
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      defaultPath: join(this.folder, `${name}${extension}`),
      filters: types.map((type) => ({ name: FILE_TYPES[type], extensions: [type] })),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled || !filePath) return undefined
    this.folder = dirname(filePath)
    // GTK adds no extension. We do, unless that would replace a file that the user was not asked about.
    return extname(filePath) === '' && !statOf(filePath + extension) ? filePath + extension : filePath
  }

  /** The systems' own dialogs do not all ask before they hand over a folder that exists. */
  async askToReplaceRun(path: string): Promise<boolean> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      title: 'Staggerflow',
      message: `Replace the run in “${basename(path)}”?`,
      detail: 'The run that is there now will be deleted.',
      buttons: ['Replace', 'Cancel'],
      defaultId: 1,
      cancelId: 1,
    })
    return response === 0
  }

  async askToSave(what: Unsaved, name: string): Promise<'save' | 'discard' | 'cancel'> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'question',
      title: 'Staggerflow',
      message: what === 'case' ? `Save your changes to “${name}”?` : `Save the ${what} “${name}”?`,
      detail:
        what === 'case' ? 'If you don’t save them, they are lost.' : 'If you don’t save it, you must compute it again.',
      buttons: ['Save', 'Don’t Save', 'Cancel'],
      defaultId: 0,
      cancelId: 2,
    })
    return (['save', 'discard', 'cancel'] as const)[response]
  }
}
