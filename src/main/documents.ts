import { basename, dirname, parse } from 'node:path'
import { clipboard, ClipboardItem, nativeImage, type NativeImage } from 'electron'
import { attempt, type Outcome } from '../base/errors'
import type { Reference, ViewSpec } from '../case/view'
import type { ExportRequest, FigureRequest } from '../export/request'
import type { Point } from '../mesh/mesher/shapes'
import type { MeshSummary } from '../mesh/summary'
import type { OpenRequest } from '../preload/bridge'
import type { OpenedCase, Source } from '../session/protocol'
import { writeWhole } from '../storage/files'
import type { Dialogs } from './dialogs'
import type { Settings } from './settings'
import type { Solver } from './solver'

const CANCELLED = { value: undefined }

function succeeding<From, To>(outcome: Outcome<From>, then: (value: From) => To): Outcome<To> {
  return outcome.fault ? { fault: outcome.fault } : { value: then(outcome.value) }
}

/** Does the work on the path that the user picks, if they pick one. */
async function withPath<T>(
  choice: Promise<string | undefined>,
  work: (path: string) => Promise<Outcome<T>>,
): Promise<Outcome<T | undefined>> {
  const path = await choice
  return path === undefined ? CANCELLED : work(path)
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
  private name = ''
  private casePath?: string

  constructor(
    private readonly dialogs: Dialogs,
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
    const choice =
      'recent' in request
        ? Promise.resolve(this.settings.values.recent[request.recent])
        : this.dialogs.chooseExisting(request.dialog)
    return withPath(choice, (path) => this.openSource({ path }))
  }

  async openSource(source: Source): Promise<Outcome<OpenedCase>> {
    return succeeding(await this.solver.files.open(source), (opened) => {
      if ('path' in source) this.remember(source.path)
      return this.adopt(opened)
    })
  }

  async recover(): Promise<Outcome<OpenedCase | undefined>> {
    return succeeding(await this.solver.files.recover(), (opened) => opened && this.adopt(opened))
  }

  chooseMesh(): Promise<Outcome<{ file: string; mesh: MeshSummary } | undefined>> {
    return withPath(this.dialogs.chooseExisting('mesh'), async (file) =>
      succeeding(await this.solver.files.addMesh(file), (mesh) => ({ file, mesh })),
    )
  }

  chooseAirfoil(): Promise<Outcome<Point[] | undefined>> {
    return withPath(this.dialogs.chooseExisting('airfoil'), (path) => this.solver.files.readAirfoil(path))
  }

  chooseReference(): Promise<Outcome<Reference | undefined>> {
    return withPath(this.dialogs.chooseExisting('reference'), (path) => this.solver.files.readReference(path))
  }

  addRun(): Promise<Outcome<string | undefined>> {
    return withPath(this.dialogs.chooseExisting('run'), async (path) =>
      succeeding(await this.solver.files.addRun(path), () => basename(path)),
    )
  }

  saveCase(text: string, chooseFile: boolean): Promise<Outcome<{ name: string; text: string } | undefined>> {
    const choice =
      chooseFile || !this.casePath
        ? this.dialogs.chooseNew('Save Case', this.name, 'json', 'staggerflow')
        : Promise.resolve(this.casePath)
    return withPath(choice, async (path) =>
      succeeding(await this.solver.files.saveCase(path, text), (saved) => {
        this.remember(path)
        return this.adopt({ name: parse(path).name, path, text: saved })
      }),
    )
  }

  saveRun(id?: number): Promise<Outcome<string | undefined>> {
    return withPath(this.dialogs.chooseNew('Save Run as a Folder', `${this.name}-run`), async (path) =>
      succeeding(await this.solver.files.saveRun(path, id), () => {
        this.remember(path)
        return basename(path)
      }),
    )
  }

  saveMesh(): Promise<Outcome<string | undefined>> {
    return withPath(this.dialogs.chooseNew('Save Mesh', `${this.name}-mesh`, 'msh', 'su2'), async (path) =>
      succeeding(await this.solver.files.saveMesh(path), () => basename(path)),
    )
  }

  export(request: ExportRequest, view: ViewSpec): Promise<Outcome<string | undefined>> {
    const figure = request.kind === 'figure' && (request.figure === 'field' ? view.field : request.figure)
    const content = figure || (request.kind === 'table' ? request.table : request.kind === 'report' && 'report')
    return withPath(
      this.dialogs.chooseNew('Export', content ? `${this.name}-${content}` : this.name, request.format),
      async (path) =>
        succeeding(await this.solver.files.export(path, request, view), (isDone) =>
          isDone ? basename(path) : undefined,
        ),
    )
  }

  saveVideo(bytes: Uint8Array): Promise<Outcome<string | undefined>> {
    return withPath(this.dialogs.chooseNew('Export Video', this.name, 'webm'), async (path) =>
      succeeding(
        attempt(() => writeWhole(path, bytes)),
        () => basename(path),
      ),
    )
  }

  async copyFigure(request: FigureRequest, view: ViewSpec): Promise<Outcome<true>> {
    const picture = await this.solver.files.picture(request, view)
    if (picture.value) await copyImage(Buffer.from(picture.value))
    return succeeding(picture, () => true)
  }

  private adopt<Opened extends { name: string; path?: string }>(opened: Opened): Opened {
    this.name = opened.name
    this.casePath = opened.path
    return opened
  }

  private remember(path: string): void {
    this.dialogs.folder = dirname(path)
    this.settings.remember(path)
  }
}
