// A sweep as its folder has it, whether it has finished or not.
import { basename, dirname, join } from 'node:path'
import type { Sweep, SweepPoint } from '../../analysis/sweep-table'
import { canonical } from '../../storage/files'
import { isSweepFolder, POINT_FOLDER, SweepFolder } from '../../storage/sweep-folder'

export function sweepIn(folder: SweepFolder): Sweep {
  return folder.sweepWith(folder.manifest.points.map((entry) => folder.pointOf(entry, folder.readEnding(entry))))
}

/** A point that is half done counts as waiting. */
export function readSweep(path: string): Sweep {
  return sweepIn(SweepFolder.open(path))
}

export function pointPath(sweepPath: string, { run }: Pick<SweepPoint, 'run'>): string {
  return join(sweepPath, run)
}

/** The sweep that a run is a point of, with its folder and the point's index. */
export function sweepOf(runPath: string): { sweep: Sweep; path: string; index: number } | undefined {
  const whole = canonical(runPath)
  const [path, name] = [dirname(whole), basename(whole)]
  if (!POINT_FOLDER.test(name) || !isSweepFolder(path)) return undefined
  const sweep = readSweep(path)
  const index = sweep.points.findIndex(({ run }) => run === name)
  return index < 0 ? undefined : { sweep, path, index }
}
