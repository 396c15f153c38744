import { setImmediate, setTimeout } from 'node:timers/promises'
import type { Frame } from '../analysis/frame'
import { contain } from '../base/bugs'
import type { FrameMessage, Part, SessionView } from './protocol'

/** While a run goes on, preparing frames may take this part of its time. */
const TIME_SHARE = 0.08
const LEAST_INTERVAL = 30

/** Keeps the window showing the newest frame. Frames are made only when the window is ready, so none ever queue. */
export class FrameStream {
  private stale = false
  private sending = false
  private sent = new WeakMap<object, number>()
  private nextId = 0

  constructor(
    private readonly view: SessionView,
    /** Gives nothing while there is nothing to show, or nobody to see it. */
    private readonly newest: () => Frame | undefined,
    private readonly isSolving: () => boolean,
  ) {}

  invalidate(): void {
    this.stale = true
    // A window that has gone takes no frames, and its successor gets a stream of its own.
    if (!this.sending) this.send().catch(() => {})
  }

  private async send(): Promise<void> {
    this.sending = true
    try {
      // The answer to whatever asked for this frame goes first, for it is small.
      await setImmediate()
      while (this.stale) {
        this.stale = false
        const start = performance.now()
        const { value: frame, fault } = contain(this.newest)
        if (fault) this.view.complain(fault)
        if (!frame) return
        const drawn = this.view.draw(this.messageOf(frame))
        const rest = Math.min(1000, Math.max(LEAST_INTERVAL, (performance.now() - start) / TIME_SHARE))
        await Promise.all([drawn, this.isSolving() && setTimeout(rest)])
      }
    } finally {
      this.sending = false
    }
  }

  private messageOf(frame: Frame): FrameMessage {
    const [before, now] = [this.sent, (this.sent = new WeakMap<object, number>())]
    const part = <Value>(key: object, value: Value): Part<Value> => {
      const known = now.get(key) ?? before.get(key)
      const id = known ?? this.nextId++
      now.set(key, id)
      return known === undefined ? { id, value } : { id }
    }
    const { exact, errors, comparisons } = frame
    const frames = [frame, ...comparisons].map(
      ({ label, time, steps, units, solution: { space, gas, stream, state, given } }) => {
        const { mesh, ...unknowns } = space
        return {
          label,
          time,
          steps,
          units,
          gas,
          stream,
          mesh: part(mesh, mesh),
          space: part(space, unknowns),
          state: part(state, state),
          given: given && part(given, given),
        }
      },
    )
    return { frames, exact, errors }
  }
}
