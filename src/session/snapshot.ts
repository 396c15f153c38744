// What the window shows at one moment, as plain data from which another thread can export it.
import type { Convergence } from '../analysis/convergence'
import type { Frame } from '../analysis/frame'
import type { ReferenceFlow } from '../analysis/reference-flow'
import { attempt } from '../base/errors'
import { type ExportSource, exportSourceOf } from '../export/source'
import { StoredRun } from '../run/stored-run'
import type { RunFolder } from '../storage/run-folder'

/** A run that goes on has more in memory than on disk, and will soon have more on disk than now. */
interface RunSnapshot extends Pick<RunFolder, 'path' | 'manifest' | 'spec' | 'frames' | 'history'> {
  name: string
  study?: Convergence
  companions: RunSnapshot[]
}

export interface Snapshot extends Omit<ExportSource, 'stored' | 'frame'> {
  /** The run, and then those that it is compared with. */
  runs: RunSnapshot[]
  reference?: ReferenceFlow
  /** The number of a stored frame, the last by default, or a frame that is in no folder. */
  shown?: number | Frame
}

export function snapshotOfRun({ folder, name, companions }: StoredRun): RunSnapshot {
  const { path, manifest, spec, frames, history } = folder
  const study = attempt(() => folder.readStudy()).value
  return { path, manifest, spec, frames, history, name, study, companions: companions.map(snapshotOfRun) }
}

/** Those of the last snapshot, so that a video does not open its run again for each frame. */
let opened = new Map<string, StoredRun>()

function restored(
  { folder, companions: own }: StoredRun,
  { name, study, companions, ...state }: RunSnapshot,
): StoredRun {
  Object.assign(folder, state, { readStudy: () => study })
  return new StoredRun(
    folder,
    name,
    companions.map((companion, i) => restored(own[i], companion)),
  )
}

export function sourceOf({ runs, reference, shown, ...rest }: Snapshot): ExportSource {
  const before = opened
  opened = new Map()
  const [stored, ...others] = runs.map((run) => {
    const key = JSON.stringify([run.path, run.manifest])
    const found = before.get(key) ?? StoredRun.open(run.path)
    opened.set(key, found)
    return restored(found, run)
  })
  function frame(index?: number): Frame {
    if (typeof shown === 'object' && (index === undefined || !stored)) return shown
    return exportSourceOf(stored, others, reference).frame(index ?? (shown as number | undefined))
  }
  return { ...rest, stored, frame }
}
