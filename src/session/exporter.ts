import { basename } from 'node:path'
import { containAsync } from '../base/bugs'
import type { Outcome } from '../base/errors'
import type { ViewSpec } from '../case/view'
import type { ExportRequest, FigureRequest } from '../export/request'
import type { Doing } from './activities'
import type { Desk } from './desk'
import type { SessionControls } from './protocol'
import type { Snapshot } from './snapshot'
import { writeStaged } from './staged-file'
import { runJob } from './threads'

/** At the end of the app, a file that is being written is given this long. */
const GRACE_MILLISECONDS = 6000

/** Has files and pictures made on other threads, from what the window shows when they are asked for. */
export class Exporter {
  private readonly writing = new Map<Doing, Promise<void>>()
  private drawing: Promise<unknown> = Promise.resolve()
  private nextPreview?: { asked: [FigureRequest, ViewSpec]; picture: Promise<Outcome<Uint8Array>> }

  constructor(private readonly desk: Desk) {}

  export(path: string, request: ExportRequest, view: ViewSpec): Promise<Outcome<boolean>> {
    return this.write(path, (draft, doing) =>
      this.withSnapshot(
        (snapshot) => runJob('writeExport', [draft, request, snapshot, view], doing),
        request.kind === 'report',
      ),
    )
  }

  saveMesh(path: string): Promise<Outcome<boolean>> {
    return this.write(path, (draft, doing) =>
      runJob('writeMeshFile', [draft, this.desk.workspace.case.prepared.problem.mesh], doing),
    )
  }

  copy(request: FigureRequest, view: ViewSpec): Promise<Outcome<Uint8Array | undefined>> {
    return this.desk.activities.during('Drawing the figure…', (doing) => this.draw(request, view, doing))
  }

  /** Previews are drawn one at a time. Those that have waited all get the picture of the newest. */
  picture(request: FigureRequest, view: ViewSpec): Promise<Outcome<Uint8Array>> {
    if (request.frame !== undefined) return containAsync(() => this.draw(request, view))
    if (this.nextPreview) return Object.assign(this.nextPreview, { asked: [request, view] }).picture
    const picture = this.drawing.then(() => {
      this.nextPreview = undefined
      return containAsync(() => this.draw(...preview.asked))
    })
    const preview: NonNullable<Exporter['nextPreview']> = { asked: [request, view], picture }
    this.nextPreview = preview
    return (this.drawing = picture)
  }

  rangesAt(view: ViewSpec, index: number): ReturnType<SessionControls['rangesAt']> {
    return containAsync(() => this.withSnapshot((snapshot) => runJob('ranges', [snapshot, view, index])))
  }

  /** False if the user has cancelled it. `around` is given the writing, to do it when the time is right. */
  async write(
    path: string,
    write: (draft: string, doing: Doing) => Promise<void>,
    around = (writeNow: () => Promise<void>) => writeNow(),
  ): Promise<Outcome<boolean>> {
    const { value = false, fault } = await this.desk.activities.during(`Writing ${basename(path)}…`, async (doing) => {
      const written = around(() => writeStaged(path, (draft) => write(draft, doing)))
      this.writing.set(doing, written)
      await written.finally(() => this.writing.delete(doing))
      return true
    })
    return fault ? { fault } : { value }
  }

  /** Nothing, if no file is being written. */
  finish(): Promise<unknown> | undefined {
    if (this.writing.size === 0) return undefined
    const timer = setTimeout(() => this.writing.forEach((_, doing) => doing.cancel()), GRACE_MILLISECONDS)
    return Promise.allSettled(this.writing.values()).finally(() => clearTimeout(timer))
  }

  private draw(request: FigureRequest, view: ViewSpec, doing?: Doing): Promise<Uint8Array> {
    return this.withSnapshot((snapshot) => runJob('picture', [request, snapshot, view], doing))
  }

  /** A run that is closed meanwhile keeps its files until the job is over. */
  private async withSnapshot<T>(use: (snapshot: Snapshot) => Promise<T>, isForReport = false): Promise<T> {
    const { workspace } = this.desk
    const snapshot = workspace.snapshot(isForReport)
    const releases = [...workspace.runs, workspace.sweep ?? []].flat().map(({ holds }) => holds.take())
    return use(snapshot).finally(() => releases.forEach((release) => release()))
  }
}
