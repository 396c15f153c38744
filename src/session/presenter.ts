import { basename } from 'node:path'
import { type Frame, NO_PROGRESS } from '../analysis/frame'
import { labelsIn } from '../analysis/reference-flow'
import { FrameStream } from './frame-stream'
import type { SessionView } from './protocol'
import type { Workspace } from './workspace'

const UNSEEN_REPORT_MILLISECONDS = 5000

/** Tells the window how the workspace stands, and has its frames sent. */
export class Presenter {
  view?: SessionView
  /** Frames are passing by too quickly to be measured. */
  isPlaying = false
  private stream?: FrameStream
  private isVisible = true
  private lastReport = 0
  private sentSweep?: unknown[]

  constructor(private readonly workspace: () => Workspace) {}

  attach(view: SessionView): void {
    this.view = view
    this.sentSweep = undefined
    this.stream = new FrameStream(
      view,
      () => this.newest(),
      () => this.workspace().run?.running === true,
    )
    if (this.workspace().openCase) this.publish()
  }

  watch(isVisible: boolean): void {
    this.isVisible = isVisible
    if (isVisible && this.workspace().openCase) this.publish()
  }

  publish(withFrame = true): void {
    const { run, shown, point, standing, kept, openCase, reference } = this.workspace()
    const progress = shown?.progress() ?? NO_PROGRESS
    const meshFile = openCase?.meshFile
    this.lastReport = performance.now()
    this.view?.report({
      ...progress,
      // Only the sweep goes on with a point.
      phase: point && progress.phase === 'stopped' ? 'paused' : progress.phase,
      point: point && { index: point.index, name: point.run.stored.name },
      hiddenRun: point && run && { id: run.id, worthSaving: run.worthSaving },
      standing,
      changedMesh: meshFile?.hasChanged ? basename(meshFile.path) : undefined,
      isUnmeshed: openCase?.isUnmeshed,
      runId: shown?.id,
      kept: kept.list(),
      reference: reference && { name: reference.flow.name, fields: labelsIn(reference.flow) },
    })
    this.publishSweep()
    if (withFrame) this.redraw()
  }

  /** Only if something has changed, since its table may be long. */
  publishSweep(): void {
    const { sweep: open, openCase } = this.workspace()
    const status = open && {
      id: open.id,
      sweep: open.sweep,
      running: open.running,
      worthSaving: open.worthSaving,
      isCurrent: openCase !== undefined && open.isOf(openCase),
      folder: open.noted.isTemporary ? undefined : basename(open.path),
      warnings: open.warnings,
      failure: open.failure,
    }
    const parts = Object.values(status ?? {})
    if (parts.length === this.sentSweep?.length && parts.every((part, i) => part === this.sentSweep?.[i])) return
    this.sentSweep = parts
    this.view?.reportSweep(status)
  }

  /** A window that is out of sight hears of a run only now and then, and at its end. */
  reportProgress(): void {
    const isDue = this.isVisible || performance.now() - this.lastReport > UNSEEN_REPORT_MILLISECONDS
    if (isDue || !this.workspace().run?.running) this.publish(false)
  }

  redraw(): void {
    this.stream?.invalidate()
  }

  private newest(): Frame | undefined {
    const workspace = this.workspace()
    const { run, openCase } = workspace
    const isFleeting = this.isPlaying || (run?.running && run.shownFrame === undefined)
    return this.isVisible && openCase ? workspace.frame(undefined, !isFleeting) : undefined
  }
}
