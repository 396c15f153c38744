import { setImmediate } from 'node:timers/promises'
import { containAsync } from '../base/bugs'
import { type Outcome, RunError } from '../base/errors'
import type { Activity } from './protocol'

/** One piece of work that the window is told of. */
export interface Doing {
  signal: AbortSignal
  say(words: string): void
  progress(done: number): void
  cancel(): void
  end(): void
}

/** All that the session is busy with. The window shows the newest, and Cancel ends that one. */
export class Activities {
  private readonly all = new Map<Doing, Activity>()

  constructor(private readonly show: (activity: Activity | undefined) => void) {}

  begin(words: string, canCancel = true): Doing {
    const controller = new AbortController()
    const update = (changes: Partial<Activity>): void => {
      const activity = this.all.get(doing)
      if (activity) Object.assign(activity, changes)
      this.showNewest()
    }
    const doing: Doing = {
      signal: controller.signal,
      say: (next) => update({ words: (words = next), done: undefined }),
      progress: (done) => update({ words: `${words} ${Math.round(100 * done)} %`, done }),
      cancel: () => void (canCancel && controller.abort(new RunError('Cancelled.'))),
      end: () => void (this.all.delete(doing) && this.showNewest()),
    }
    this.all.set(doing, { words, canCancel })
    this.showNewest()
    return doing
  }

  /** For work that holds the session's thread, and so cannot be cancelled. */
  async announcing<T>(words: string, work: () => T): Promise<Outcome<T>> {
    const doing = this.begin(words, false)
    // Lets the message leave before the work holds the thread.
    await setImmediate()
    return containAsync(work).finally(doing.end)
  }

  /** The value is `undefined` if the user has cancelled it. */
  async during<T>(words: string, work: (doing: Doing) => Promise<T>): Promise<Outcome<T | undefined>> {
    const doing = this.begin(words)
    await setImmediate()
    const quietly = (error: unknown): undefined => {
      if (error !== doing.signal.reason) throw error
    }
    return containAsync(() => work(doing).catch(quietly)).finally(doing.end)
  }

  cancel(): void {
    ;[...this.all.keys()].at(-1)?.cancel()
  }

  showNewest(): void {
    const newest = [...this.all.values()].at(-1)
    this.show(newest && { ...newest })
  }
}
