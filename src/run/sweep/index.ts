// A sweep solves a case for every combination of some values, each into a run folder of its own.
//
//   const variations = [variationOf('boundaries.farfield.angle+initial.0.angle', '0:8:2')]  // case/sweep-plan.ts
//   const source = sourceOfCase(name, spec, { file, starts })                               // or sourceOfFile(path)
//   const sweep = await runSweep(source, variations, folder, { signal, onProgress })
//
// A `Sweep` is plain data, with a status for each point. `analysis/sweep-table.ts` puts it in words,
// `figures/sweep-charts.ts` draws it, and `export/report/sweep.ts` reports it.
//
// `runSweep` rejects with an `InputError`, before it changes anything, if the plan or the case is at fault, or if the
// folder holds something else. It resolves when every point has ended or, after `signal`, when every thread has. A
// point that fails does not end the sweep. In a folder that holds the same sweep, or a part of it, finished points are
// kept and half-done ones go on. The folder has its own copy of every input, so `resumeSweep` needs only its path.
//
// A point's run is at `pointPath(folder, point)`. It can be read as soon as the point `hasRun`, but not resumed while
// the sweep runs.
import type { Sweep, SweepPoint } from '../../analysis/sweep-table'
import { InputError } from '../../base/errors'
import type { Variation } from '../../case/sweep-plan'
import { refuseIfLocked } from '../../storage/lock'
import { pointNumber, sweepCsv, SweepFolder } from '../../storage/sweep-folder'
import { checkSweep } from './checking'
import { holdingSweep, refuseIfSwept } from './holding'
import { layOut } from './laying-out'
import { sweepIn } from './reading'
import { writeJobArray } from './slurm'
import { isDue, solvePoint, solveSweep, type SolvingOptions } from './solving'
import type { SweepSource } from './source'

export { isSweepFolder, SWEEP_FILES, sweepCsv } from '../../storage/sweep-folder'
export { pointPath, readSweep, sweepOf } from './reading'
export { sourceOfCase, sourceOfFile, type SweepSource } from './source'

export interface SweepOptions extends SolvingOptions {
  /** Removes a sweep that is in the folder, and starts afresh. */
  replace?: boolean
  /** What the user should know before the points begin. */
  onWarnings?: (warnings: string[]) => void
}

async function withSweep<T>(
  source: SweepSource,
  variations: Variation[],
  path: string,
  { replace = false, signal, onWarnings }: SweepOptions,
  use: (folder: SweepFolder) => T | Promise<T>,
): Promise<T> {
  refuseIfSwept(path)
  const checked = await checkSweep(source, variations, path, signal)
  return holdingSweep(path, () => {
    const folder = layOut(path, checked, replace)
    onWarnings?.(checked.warnings)
    return use(folder)
  })
}

export function runSweep(
  source: SweepSource,
  variations: Variation[],
  path: string,
  options: SweepOptions = {},
): Promise<Sweep> {
  return withSweep(source, variations, path, options, (folder) => solveSweep(folder, options))
}

export async function resumeSweep(path: string, options: SolvingOptions = {}): Promise<Sweep> {
  // What is no sweep gets no lock.
  SweepFolder.open(path)
  return holdingSweep(path, () => solveSweep(SweepFolder.open(path), options))
}

/** Solves nothing, but writes the table so far, and a Slurm script for the points that are left. */
export function scriptSweep(
  source: SweepSource,
  variations: Variation[],
  path: string,
  options: SweepOptions = {},
): Promise<{ sweep: Sweep; script?: string }> {
  return withSweep(source, variations, path, options, (folder) => ({
    script: writeJobArray(folder, options),
    sweep: gather(folder),
  }))
}

/** Writes the table of the points that have ended, wherever they were solved. */
export function gatherSweep(path: string): Sweep {
  return gather(SweepFolder.open(path))
}

/** As `gatherSweep`, but only if the folder's points are of this case. */
export async function gatherSameSweep(source: SweepSource, variations: Variation[], path: string): Promise<Sweep> {
  SweepFolder.open(path)
  return withSweep(source, variations, path, {}, gather)
}

/** Tasks that end together may write over each other's tables, so each looks again after it has written. */
function gather(folder: SweepFolder): Sweep {
  for (let sweep = sweepIn(folder); ;) {
    folder.writeTable(sweep)
    const later = sweepIn(folder)
    if (sweepCsv(later) === sweepCsv(sweep)) return later
    sweep = later
  }
}

/** Solves the one point whose folder has this number, as a task on a cluster does. */
export async function runTask(
  path: string,
  number: number,
  { threads = 1, signal }: SolvingOptions = {},
): Promise<SweepPoint> {
  const folder = SweepFolder.open(path)
  const index = folder.manifest.points.findIndex((entry) => pointNumber(entry) === number)
  const entry = folder.manifest.points[index]
  if (!entry) throw new InputError(`${path}: this sweep has no point ${number}; write its script again.`)
  if (isDue(entry, folder.readEnding(entry))) {
    const ending = await solvePoint(folder, entry, threads, signal)
    refuseIfLocked(folder.runPath(entry))
    if (ending) folder.writeEnding(entry, ending)
  }
  return gatherSweep(path).points[index]
}
