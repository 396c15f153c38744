import { isDeepStrictEqual } from 'node:util'
import { countOf } from '../base/wording'
import { joined } from '../figures/captions'
import { cellCount } from '../mesh/mesh'
import type { StoredRun } from '../run/stored-run'
import { describeScheme } from '../solver/scheme'
import type { OpenRun } from './open-run'
import type { KeptRun } from './protocol'

const MOST_KEPT = 8

/** The runs that stay open beside the current one, newest first. */
export class KeptRuns {
  entries: { result: OpenRun; compared: boolean }[] = []
  /** The run that is ticked last comes first, and so is the one shown beside or subtracted. */
  private order: number[] = []

  /** Takes a result that is no longer the current one. One that was given up early is let go. */
  retire(result: OpenRun): void {
    if (result.isTemporary && result.status === 'unfinished' && !result.worthSaving) return result.dispose()
    result.halt()
    result.stored.forgetFrame()
    this.add(result, false)
  }

  add(result: OpenRun, compared: boolean): void {
    const isRepeat = ({ isTemporary, spec }: OpenRun): boolean =>
      isTemporary && result.isTemporary && result.status === 'finished' && isDeepStrictEqual(spec, result.spec)
    this.close((other, isCompared) => other.path === result.path || (isRepeat(other) && !isCompared))
    this.entries.unshift({ result, compared })
    const spare = this.entries.slice(MOST_KEPT).filter((entry) => !entry.compared && !entry.result.worthSaving)
    this.close((other) => spare.some((entry) => entry.result === other))
  }

  close(test: (result: OpenRun, compared: boolean) => boolean): void {
    const leaving = this.entries.filter(({ result, compared }) => test(result, compared))
    this.entries = this.entries.filter((entry) => !leaving.includes(entry))
    for (const { result } of leaving) result.dispose()
  }

  find(id: number): OpenRun | undefined {
    return this.entries.find(({ result }) => result.id === id)?.result
  }

  compare(id: number, compared: boolean): void {
    const entry = this.entries.find(({ result }) => result.id === id)
    if (!entry) return
    entry.compared = compared
    entry.result.stored.forgetFrame()
    this.order = [...new Set([id, ...this.order])]
  }

  compared(dimension: number): StoredRun[] {
    return this.entries
      .filter(({ result, compared }) => compared && result.stored.folder.space.mesh.dimension === dimension)
      .sort((a, b) => this.order.indexOf(a.result.id) - this.order.indexOf(b.result.id))
      .map(({ result }) => result.stored)
  }

  list(): KeptRun[] {
    return this.entries.map(({ result: { id, stored, spec, status, worthSaving }, compared }) => {
      const { manifest, space } = stored.folder
      const size = countOf(cellCount(space.mesh), 'cell')
      const description = joined(describeScheme(manifest.scheme), size, status !== 'finished' && status, spec.title)
      return { id, name: stored.name, description, dimension: space.mesh.dimension, compared, worthSaving }
    })
  }
}
