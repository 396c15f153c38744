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

  constructor(private readonly workspace: () => Workspace) {}

  attach(view: SessionView): void {
    this.view = view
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
    const { run, standing, kept, openCase, reference } = this.workspace()
    const meshFile = openCase?.meshFile
    this.lastReport = performance.now()
    this.view?.report({
      ...(run?.progress() ?? NO_PROGRESS),
      standing,
      changedMesh: meshFile?.hasChanged ? basename(meshFile.path) : undefined,
      isUnmeshed: openCase?.isUnmeshed,
      runId: run?.id,
      kept: kept.list(),
      reference: reference && { name: reference.flow.name, fields: labelsIn(reference.flow) },
    })
    if (withFrame) this.redraw()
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
