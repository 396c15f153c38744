import { contain, faultOf } from '../base/bugs'
import type { Outcome } from '../base/errors'
import type { Desk } from './desk'
import type { OpenRun } from './open-run'
import { inSlices } from './slices'

/** Runs, steps and pauses the workspace's run, and turns to its frames. */
export class RunDriver {
  private isSolving = false

  constructor(
    private readonly desk: Desk,
    private readonly onReady: () => void,
  ) {}

  start(): Outcome<void> {
    return this.drive((run) => {
      run.running = true
      void this.solve()
    })
  }

  step(): Outcome<void> {
    return this.drive((run) => {
      run.running = false
      run.advance(0)
    })
  }

  pause(): void {
    const { workspace, presenter } = this.desk
    if (workspace.run) workspace.run.running = false
    presenter.publish()
  }

  show(index: number | undefined, fleeting: boolean): Outcome<void> {
    const { workspace, presenter } = this.desk
    return contain(() => {
      presenter.isPlaying = fleeting
      workspace.shown?.show(index)
      presenter.publish()
    })
  }

  private drive(work: (run: OpenRun) => void): Outcome<void> {
    const { desk } = this
    return contain(() =>
      desk.change((workspace) => {
        const { run, warnings } = workspace.prepareRun(desk.scratch)
        desk.warn(warnings.slice(0, 1))
        this.onReady()
        work(run)
      }),
    )
  }

  private async solve(): Promise<void> {
    if (this.isSolving) return
    this.isSolving = true
    const { desk } = this
    const advance = (milliseconds: number): boolean => {
      const { run } = desk.workspace
      if (!run?.running) return false
      run.advance(milliseconds)
      if (run.shownFrame === undefined) desk.presenter.redraw()
      return run.running
    }
    await inSlices(advance, () => desk.presenter.reportProgress()).catch((error: unknown) => {
      desk.workspace.run?.halt()
      desk.presenter.view?.complain(faultOf(error))
    })
    this.isSolving = false
  }
}
