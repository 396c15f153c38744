import { basename, dirname } from 'node:path'
import { clipboard, ClipboardItem, nativeImage, type NativeImage } from 'electron'
import { containAsync } from '../base/bugs'
import { type Outcome, unwrap } from '../base/errors'
import type { DataKind } from '../case/data-files'
import type { Reference, ViewSpec } from '../case/view'
import type { ExportRequest, FigureRequest } from '../export/request'
import type { OpenRequest } from '../preload/bridge'
import type { ChosenData, ChosenMesh, OpenedCase, Recovered, Source, SweepOutput } from '../session/protocol'
import { writeWhole } from '../storage/files'
import { isRunFolder } from '../storage/run-folder/format'
import type { Dialogs, FileType } from './dialogs'
import type { Settings } from './settings'
import type { Solver } from './solver'

/** Nothing, if the user has cancelled. */
type Answer<T> = Promise<Outcome<T | undefined>>

/** Does the work on the path that the user picks, if they pick one. */
function withPath<T>(choice: Promise<string | undefined>, work: (path: string) => Promise<T | undefined>): Answer<T> {
  return containAsync(async () => {
    const path = await choice
    return path === undefined ? undefined : work(path)
  })
}

/** Electron 25 has a method for images, and later versions take items as the web does. */
async function copyImage(png: Buffer<ArrayBuffer>): Promise<void> {
  const older = clipboard as { writeImage?(image: NativeImage): void }
  if (older.writeImage) older.writeImage(nativeImage.createFromBuffer(png))
  else await clipboard.write([new ClipboardItem({ 'image/png': new Blob([png], { type: 'image/png' }) })])
}

/** Opening, saving and exporting. Only the paths that the user picks go on to the solver's process. */
export class Documents {
  /** What the command line or the system has asked to have opened. */
  waiting?: Source

  constructor(
    private readonly dialogs: Dialogs,
    private readonly solver: Solver,
    private readonly settings: Settings,
  ) {}

  async open(request: OpenRequest): Answer<OpenedCase> {
    if ('example' in request || 'geometry' in request) return this.openSource(request)
    if ('waiting' in request) {
      const source = this.waiting
      this.waiting = undefined
      return source ? this.openSource(source) : { value: undefined }
    }
    const path =
      'recent' in request
        ? this.settings.values.recent[request.recent]
        : await this.dialogs.chooseExisting(request.dialog)
    return path === undefined ? { value: undefined } : this.openSource({ path })
  }

  openSource(source: Source): Answer<OpenedCase> {
    return containAsync(async () => {
      const opened = unwrap(await this.solver.files.open(source))
      if (opened && 'path' in source) this.remember(source.path)
      return opened
    })
  }

  recover(): Promise<Outcome<Recovered>> {
    return containAsync(async () => unwrap(await this.solver.files.recover()))
  }

  chooseMesh(): Answer<ChosenMesh> {
    return withPath(this.dialogs.chooseExisting('mesh'), async (path) => unwrap(await this.solver.files.addMesh(path)))
  }

  chooseStart(): Answer<string> {
    return withPath(this.dialogs.chooseExisting('run'), async (path) => unwrap(await this.solver.files.addStart(path)))
  }

  chooseData(kind: DataKind): Answer<ChosenData> {
    return withPath(this.dialogs.chooseExisting(kind), async (path) =>
      unwrap(await this.solver.files.addData(path, kind)),
    )
  }

  chooseReference(): Answer<{ table?: Reference }> {
    return withPath(this.dialogs.chooseExisting('reference'), async (path) =>
      unwrap(await this.solver.files.addReference(path)),
    )
  }

  addRun(): Answer<string> {
    return withPath(this.dialogs.chooseExisting('run'), async (path) => {
      unwrap(await this.solver.files.addRun(path))
      return basename(path)
    })
  }

  saveCase(chooseFile: boolean): Answer<{ name: string; text: string }> {
    const choose = async (): Promise<string | undefined> =>
      (!chooseFile && (await this.solver.files.caseFile()).path) ||
      this.chooseNew('Save Case', '', 'json', 'staggerflow')
    return withPath(choose(), async (path) => {
      const saved = unwrap(await this.solver.files.saveCase(path))
      this.remember(path)
      return saved
    })
  }

  saveRun(id?: number): Answer<string> {
    return withPath(this.chooseNew('Save Run as a Folder', '-run'), async (path) => {
      if (isRunFolder(path) && !(await this.dialogs.askToReplaceRun(path))) return undefined
      unwrap(await this.solver.files.saveRun(path, id))
      this.remember(path)
      return basename(path)
    })
  }

  saveMesh(): Answer<string> {
    return withPath(this.chooseNew('Save Mesh', '-mesh', 'msh', 'su2'), async (path) =>
      unwrap(await this.solver.files.saveMesh(path)) ? basename(path) : undefined,
    )
  }

  export(request: ExportRequest, view: ViewSpec): Answer<string> {
    const figure = request.kind === 'figure' && (request.figure === 'field' ? view.field : request.figure)
    const content = figure || (request.kind === 'table' ? request.table : request.kind === 'report' && 'report')
    return withPath(this.chooseNew('Export', content ? `-${content}` : '', request.format), async (path) =>
      unwrap(await this.solver.files.export(path, request, view)) ? basename(path) : undefined,
    )
  }

  saveSweep(): Answer<string> {
    return withPath(this.chooseNew('Save Sweep as a Folder', '-sweep'), async (path) => {
      if (!unwrap(await this.solver.files.saveSweep(path))) return undefined
      this.remember(path)
      return basename(path)
    })
  }

  exportSweep(output: SweepOutput, view: ViewSpec): Answer<string> {
    const choice =
      output.chart === undefined
        ? this.chooseNew('Export', '-sweep', 'csv')
        : this.chooseNew('Export', `-${output.chart.replace(/[^\p{L}\p{N}]+/gu, '-')}`, 'png', 'svg', 'pdf')
    return withPath(choice, async (path) =>
      unwrap(await this.solver.files.exportSweep(path, output, view)) ? basename(path) : undefined,
    )
  }

  saveVideo(bytes: Uint8Array, format: 'mp4' | 'webm'): Answer<string> {
    return withPath(this.chooseNew('Export Video', '', format), async (path) => {
      writeWhole(path, bytes)
      return basename(path)
    })
  }

  copyFigure(request: FigureRequest, view: ViewSpec): Answer<true> {
    return containAsync(async () => {
      const png = unwrap(await this.solver.files.copy(request, view))
      if (!png) return undefined
      await copyImage(Buffer.from(png))
      return true as const
    })
  }

  /** Proposes the case's name, with an ending that says what the file is. */
  private async chooseNew(title: string, ending: string, ...types: FileType[]): Promise<string | undefined> {
    const { name } = await this.solver.files.caseFile()
    return this.dialogs.chooseNew(title, name + ending, ...types)
  }

  private remember(path: string): void {
    this.dialogs.folder = dirname(path)
    this.settings.remember(path)
  }
}
