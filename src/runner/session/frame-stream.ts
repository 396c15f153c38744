import { setTimeout } from 'node:timers/promises'
import { errorNorms } from '../../analysis/errors'
import { referenceStream } from '../../analysis/forces'
import { flowProfile } from '../../analysis/profiles'
import type { Solution } from '../../analysis/solution'
import { boundingBox, type Mesh } from '../../mesh/mesh'
import type { Space } from '../../solver/elements/space'
import { describeScheme } from '../../solver/scheme'
import { exactAt, type Setup } from '../setup'
import { attempt } from './outcome'
import type { Frame, SessionView } from './protocol'

/** A solution at a time, and the case that it comes from. */
export interface Moment {
  setup: Setup
  solution: Solution
  time: number
  steps: number
  /** It will be replaced in an instant, so is not worth measuring. */
  fleeting?: boolean
  comparisons: { label: string; solution: Solution }[]
}

/** While a run goes on, preparing frames may take this part of its time. */
const TIME_SHARE = 0.08
const LEAST_INTERVAL = 30

/** Keeps the window showing the newest moment. Frames are made only when the window is ready, so none ever queue. */
export class FrameStream {
  private stale = false
  private sending = false
  private sent: { mesh?: Mesh; space?: Space; setup?: Setup; comparisons?: number } = {}

  constructor(
    private readonly view: SessionView,
    private readonly newest: () => Moment | undefined,
  ) {}

  invalidate(): void {
    this.stale = true
    // A window that has gone takes no frames, and its successor gets a stream of its own.
    if (!this.sending) this.send().catch(() => {})
  }

  private async send(): Promise<void> {
    this.sending = true
    try {
      while (this.stale) {
        this.stale = false
        const start = performance.now()
        const moment = this.newest()
        if (!moment) return
        const drawn = this.view.draw(this.frameOf(moment))
        const cost = performance.now() - start
        await Promise.all([drawn, setTimeout(Math.min(1000, Math.max(LEAST_INTERVAL, cost / TIME_SHARE)))])
      }
    } finally {
      this.sending = false
    }
  }

  private frameOf({ setup, solution, time, steps, fleeting, comparisons }: Moment): Frame {
    const { space, gas, state } = solution
    const { mesh } = space
    const frame: Frame = {
      state,
      time,
      steps: setup.problem.steady ? steps : undefined,
      comparisons: comparisons.map(({ label, solution }) => ({ label, state: solution.state })),
    }
    if (space !== this.sent.space || setup !== this.sent.setup || comparisons.length !== this.sent.comparisons) {
      frame.scene = {
        mesh: mesh === this.sent.mesh ? undefined : mesh,
        space: withoutMesh(space),
        otherSpaces: comparisons.map((other) => withoutMesh(other.solution.space)),
        gas,
        stream: referenceStream(setup.problem),
        scheme: describeScheme(setup.problem.scheme),
      }
      this.sent = { mesh, space, setup, comparisons: comparisons.length }
    }
    const exact = exactAt(setup, time)
    if (!exact) return frame
    // A stated solution that has no value somewhere costs the overlay, and not the frame.
    const { min, max } = boundingBox(mesh)
    if (mesh.dimension === 1) frame.exact = attempt(() => flowProfile(exact, time, [min[0], max[0]])).value
    if (!fleeting && steps > 0) frame.errors = attempt(() => errorNorms(solution, exact, time)).value
    return frame
  }
}

function withoutMesh({ degrees, cellNodes, nodeCount }: Space): Omit<Space, 'mesh'> {
  return { degrees, cellNodes, nodeCount }
}
