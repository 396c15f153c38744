import { countOf } from '../base/wording'
import { joined } from '../figures/captions'
import { cellCount } from '../mesh/mesh'
import type { StoredRun } from '../run/stored-run'
import { describeScheme } from '../solver/scheme'
import type { OpenRun } from './open-run'
import type { KeptRun } from './protocol'
import { isRepeat } from './standing'

const MOST_KEPT = 8

/** The runs that stay open beside the current one, newest first. */
export class KeptRuns {
  entries: { run: OpenRun; compared: boolean }[] = []
  /** The run that is ticked last comes first, and so is the one shown beside or subtracted. */
  private order: number[] = []

  get runs(): OpenRun[] {
    return this.entries.map(({ run }) => run)
  }

  /** It may push out a repeat of itself, or the oldest. But never one that is ticked or worth saving. */
  add(run: OpenRun): void {
    run.halt()
    run.stored.forgetFrame()
    const supersedes = (other: OpenRun): boolean =>
      run.isTemporary && other.isTemporary && run.status === 'finished' && isRepeat(run, other)
    this.closeSpare(supersedes)
    this.entries.unshift({ run, compared: false })
    const oldest = this.runs.slice(MOST_KEPT)
    this.closeSpare((other) => oldest.includes(other))
  }

  /** Gives a run back, to be the current one again. */
  take(run: OpenRun): void {
    this.entries = this.entries.filter((entry) => entry.run !== run)
  }

  /** Temporary runs are deleted, so the user must have agreed. */
  close(test: (run: OpenRun) => boolean): void {
    for (const run of this.runs.filter(test)) {
      this.take(run)
      run.dispose()
    }
  }

  find(id: number): OpenRun | undefined {
    return this.runs.find((run) => run.id === id)
  }

  compare(id: number, compared: boolean): void {
    const entry = this.entries.find(({ run }) => run.id === id)
    if (!entry) return
    entry.compared = compared
    entry.run.stored.forgetFrame()
    this.order = [...new Set([id, ...this.order])]
  }

  compared(dimension: number): StoredRun[] {
    return this.entries
      .filter(({ run, compared }) => compared && run.stored.folder.dimension === dimension)
      .sort((a, b) => this.order.indexOf(a.run.id) - this.order.indexOf(b.run.id))
      .map(({ run }) => run.stored)
  }

  list(): KeptRun[] {
    return this.entries.map(({ run: { id, stored, spec, status, worthSaving }, compared }) => {
      const { folder, name } = stored
      const size = countOf(folder.frames[folder.lastFrame].cells ?? cellCount(folder.mesh), 'cell')
      const description = joined(
        describeScheme(folder.manifest.scheme),
        size,
        status !== 'finished' && status,
        spec.title,
      )
      return { id, name, description, dimension: folder.dimension, compared, worthSaving }
    })
  }

  private closeSpare(test: (run: OpenRun) => boolean): void {
    const spare = this.entries.filter(({ run, compared }) => !compared && !run.worthSaving).map(({ run }) => run)
    this.close((run) => spare.includes(run) && test(run))
  }
}
