import { InputError } from '../base/errors'
import { Activities } from './activities'
import { noteWorkspace } from './journal'
import { Presenter } from './presenter'
import type { Cancellable } from './protocol'
import { isWithin } from './scratch'
import { withThreads } from './threads/deferring'
import { Workspace } from './workspace'

/** What the parts of a session share: the workspace, its journal, and the line to the window. */
export class Desk {
  workspace = new Workspace()
  readonly presenter = new Presenter(() => this.workspace)
  readonly activities = new Activities((activity) => this.presenter.view?.busy(activity))

  constructor(readonly scratch: string) {}

  /** Whatever comes of it is noted and shown. */
  change<T>(work: (workspace: Workspace) => T): T {
    try {
      return work(this.workspace)
    } finally {
      this.note()
      this.presenter.publish()
    }
  }

  /** A change that reads a file, on another thread if that may take long. */
  read<T>(words: string, work: (workspace: Workspace) => T): Cancellable<T> {
    return this.activities.during(words, async (doing) => {
      const { openCase } = this.workspace
      const value = await withThreads(
        () => (this.workspace.openCase === openCase ? work(this.workspace) : undefined),
        doing,
      )
      return this.change(() => value)
    })
  }

  note(isPreparing = false): void {
    noteWorkspace(this.scratch, this.workspace, isPreparing)
  }

  warn(warnings: string[]): void {
    if (warnings.length > 0) this.presenter.view?.complain({ message: warnings.join(' ') })
  }

  /** Whatever is there is deleted with its session. */
  refuseScratch(path: string): void {
    if (isWithin(this.scratch, path))
      throw new InputError(`${path}: this is Staggerflow’s own folder for unsaved work; choose another place.`)
  }
}
