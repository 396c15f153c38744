import { join } from 'node:path'
import { hasEnded, type Sweep } from '../analysis/sweep-table'
import { faultOf } from '../base/bugs'
import { attempt, type Fault } from '../base/errors'
import { Memo } from '../base/memo'
import type { PreparedCase } from '../run/prepare'
import { readSweep, resumeSweep, SWEEP_FILES } from '../run/sweep'
import { statOf, tidyAway } from '../storage/files'
import { Holds } from './holds'
import type { OpenCase } from './open-case'
import { nextId, PRECIOUS_SECONDS } from './open-run'
import { stampOf } from './stamps'
import { basisOf } from './sweep-case'

/** What the journal keeps of a sweep. */
export interface NotedSweep {
  path: string
  isTemporary: boolean
  /** Tells the case that it was made from. */
  basis?: string
  /** Of solving, summed over its points. */
  seconds: number
}

/** A sweep in the app: one that is computed into a temporary folder, or one that is in a folder of the user's. */
export class OpenSweep {
  readonly id = nextId()
  readonly holds = new Holds()
  sweep: Sweep
  warnings: string[] = []
  /** What stopped it, such as a full disk. */
  failure?: Fault
  private solving?: { stop: AbortController; done: Promise<void> }
  private readonly bases = new Memo<PreparedCase, string | undefined>()
  private tableStamp = ''

  constructor(public noted: NotedSweep) {
    this.sweep = readSweep(noted.path)
  }

  get path(): string {
    return this.noted.path
  }

  get running(): boolean {
    return this.solving !== undefined
  }

  get worthSaving(): boolean {
    return this.noted.isTemporary && this.noted.seconds > PRECIOUS_SECONDS
  }

  /** Whether the case differs from the sweep's only in what the sweep varies. */
  isOf(openCase: OpenCase): boolean {
    const { basis } = this.noted
    const { variables } = this.sweep
    return (
      basis !== undefined && this.bases.get(openCase.prepared, [basis], () => basisOf(openCase, variables)) === basis
    )
  }

  /** Solves the points that are left. */
  resume(onProgress: () => void): void {
    if (this.solving) return
    const stop = new AbortController()
    let last = performance.now()
    const take = (sweep: Sweep): void => {
      const [now, atOnce] = [performance.now(), this.sweep.points.filter(({ status }) => status === 'running').length]
      this.noted.seconds += (atOnce * (now - last)) / 1000
      last = now
      this.sweep = sweep
    }
    this.failure = undefined
    const done = resumeSweep(this.path, { signal: stop.signal, onProgress: (sweep) => (take(sweep), onProgress()) })
      .then(take, (error: unknown) => {
        this.failure = faultOf(error)
        const points = this.sweep.points.map((point) =>
          point.status === 'running' ? { ...point, status: 'waiting' as const } : point,
        )
        take({ ...this.sweep, points })
      })
      .finally(() => {
        this.solving = undefined
        onProgress()
      })
    this.solving = { stop, done }
  }

  /** Resolves once each point that was running has saved its state. */
  async stop(): Promise<void> {
    this.solving?.stop.abort()
    await this.solving?.done
  }

  /** Takes up the points that another process has solved. Returns whether there may be any. */
  catchUp(): boolean {
    if (this.running || this.noted.isTemporary || this.sweep.points.every(hasEnded)) return false
    const [before, stamp] = [this.tableStamp, stampOf(statOf(join(this.path, SWEEP_FILES.table)))]
    this.tableStamp = stamp
    if (stamp !== before) this.sweep = attempt(() => readSweep(this.path)).value ?? this.sweep
    return stamp !== before
  }

  /** A temporary sweep is deleted. It must have stopped. */
  dispose(): void {
    const { path, isTemporary } = this.noted
    // The manifest goes first, so that whatever remains is not taken for a sweep.
    if (isTemporary) this.holds.onceFree(() => [join(path, SWEEP_FILES.manifest), path].forEach(tidyAway))
  }
}
