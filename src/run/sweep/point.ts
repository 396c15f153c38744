// Solves one point of a sweep, on a thread of its own.
import { setImmediate } from 'node:timers/promises'
import { parentPort } from 'node:worker_threads'
import type { PointResults } from '../../analysis/sweep-table'
import { containAsync } from '../../base/bugs'
import { InputError, type Outcome } from '../../base/errors'
import type { Case } from '../../case/schema'
import type { LoadedMesh } from '../../mesh/repair'
import { meshOf } from '../../storage/case-file'
import { isRunFolder, RunFolder } from '../../storage/run-folder'
import { type PointEnding, type PointEntry, SweepFolder } from '../../storage/sweep-folder'
import { Run } from '..'
import { prepare } from '../prepare'
import { StoredRun } from '../stored-run'
import { caseChecksum } from './checking'

const SLICE_MILLISECONDS = 200

export interface PointBrief {
  folder: Pick<SweepFolder, 'path' | 'manifest'>
  entry: PointEntry
  threads: number
}

/** The ending is absent if the point was stopped. Any message to the thread stops it. */
export type PointMessage = { progress: number } | { outcome: Outcome<PointEnding | undefined> }

function start(sweep: SweepFolder, entry: PointEntry, spec: Case, threads: number): Run {
  const source: LoadedMesh = entry.mesh
    ? { mesh: sweep.readMesh(entry.mesh), format: 'stored', warnings: [] }
    : meshOf(spec, () => {
        throw new InputError(`${sweep.path}: the mesh of ${entry.run} is missing; start the sweep again.`)
      })
  const starts = entry.starts.map((checksum) => (checksum === null ? undefined : sweep.readStart(checksum)))
  if (caseChecksum(spec, source.mesh, starts) !== entry.checksum)
    throw new InputError(`${sweep.path}: the inputs of ${entry.run} have changed; start the sweep again.`)
  return Run.start(prepare(spec, source, starts), sweep.runPath(entry), { threads })
}

/** A steady point may have been given more steps. Any other end would make it another point. */
function openOwn(path: string, entry: PointEntry, spec: Case): RunFolder {
  const folder = RunFolder.open(path)
  const { maxSteps, frames } = spec.time
  const time = spec.time.steady ? { ...folder.spec.time, maxSteps, frames } : folder.spec.time
  if (caseChecksum({ ...folder.spec, time }, folder.mesh, folder.starts) === entry.checksum) return folder
  throw new InputError(`${path}: this run has another case or end than its point of the sweep; move it away.`)
}

function resultsOf(folder: RunFolder): PointResults {
  const { body, massFlow, thrust, checks, revolution } = new StoredRun(folder, '').results()
  return {
    drag: body?.drag,
    ...(!revolution && { lift: body?.lift, moment: body?.moment }),
    massFlow,
    thrust,
    settled: folder.spec.time.steady ? folder.manifest.settled !== undefined : undefined,
    checks: checks.map(({ id, text }) => ({ id, text })),
  }
}

/** False if it was stopped first. */
async function carry(run: Run, report: (progress: number) => void, isStopped: () => boolean): Promise<boolean> {
  try {
    for (report(run.progress), await setImmediate(); !run.isOver && !isStopped(); await setImmediate()) {
      run.advance(SLICE_MILLISECONDS)
      report(run.progress)
    }
    if (!run.isOver) run.checkpoint()
  } catch (error) {
    // A flow that fails has said so in its folder.
    if (!run.isOver) throw error
  } finally {
    run.dispose()
  }
  return run.isOver
}

export async function servePoint({ folder: { path: root, manifest }, entry, threads }: PointBrief): Promise<void> {
  const tell = (message: PointMessage): void => parentPort?.postMessage(message)
  let isStopped = false
  parentPort?.on('message', () => (isStopped = true))
  const outcome = await containAsync(async () => {
    const sweep = new SweepFolder(root, manifest)
    const [path, spec] = [sweep.runPath(entry), sweep.readCase(entry)]
    let folder = isRunFolder(path) ? openOwn(path, entry, spec) : undefined
    if (!folder || folder.manifest.status === 'unfinished') {
      const run = folder ? Run.resume(path, { threads }) : start(sweep, entry, spec, threads)
      if (
        !(await carry(
          run,
          (progress) => tell({ progress }),
          () => isStopped,
        ))
      )
        return undefined
      folder = run.folder
    }
    const { failure } = folder.manifest
    return {
      checksum: entry.checksum,
      stamp: sweep.stampOf(entry),
      ...(failure ? { failure } : { results: resultsOf(folder) }),
    }
  })
  tell({ outcome })
  parentPort?.close()
}
