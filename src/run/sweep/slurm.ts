// A sweep as a Slurm job array, with a task for each point.
import { join, resolve } from 'node:path'
import { InputError } from '../../base/errors'
import { makeFolder, tidyAway, writeWhole } from '../../storage/files'
import { packagePath } from '../../storage/installation'
import { pointNumber, SWEEP_FILES, type SweepFolder } from '../../storage/sweep-folder'
import { isDue } from './solving'

function forShell(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`
}

/** Such as "1-4,7". */
function runsOf(numbers: number[]): string {
  const sorted = [...numbers].sort((a, b) => a - b)
  const starts = sorted.filter((number, i) => sorted[i - 1] !== number - 1)
  const ends = sorted.filter((number, i) => sorted[i + 1] !== number + 1)
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(',')
}

/** Writes a script for the points that are still to do, and gives its path. With none left there is no script. */
export function writeJobArray(
  folder: SweepFolder,
  { threads = 1, jobs }: { threads?: number; jobs?: number },
): string | undefined {
  if (process.platform === 'win32')
    throw new InputError('The script names this machine’s paths, so write it on the cluster.')
  const due = folder.manifest.points.filter((entry) => isDue(entry, folder.readEnding(entry)))
  const path = join(folder.path, SWEEP_FILES.script)
  if (due.length === 0) return void tidyAway(path)
  makeFolder(join(folder.path, SWEEP_FILES.logs))
  // Slurm has its own rules for quotes and for %, so no path goes into a directive.
  const lines = [
    '#!/bin/sh',
    '#SBATCH --job-name=staggerflow',
    `#SBATCH --array=${runsOf(due.map(pointNumber))}${jobs ? `%${jobs}` : ''}`,
    `#SBATCH --cpus-per-task=${threads}`,
    '#SBATCH --output=/dev/null',
    '# Give sbatch your cluster’s own options, such as --time, --mem and --partition.',
    'set -eu',
    `sweep=${forShell(resolve(folder.path))}`,
    `exec >>"$sweep/${SWEEP_FILES.logs}/$SLURM_ARRAY_TASK_ID.log" 2>&1`,
    `exec ${forShell(process.execPath)} ${forShell(packagePath('bin', 'staggerflow.js'))} sweep --out "$sweep" \\`,
    '  --task "$SLURM_ARRAY_TASK_ID" --threads "${SLURM_CPUS_PER_TASK:-1}"',
  ]
  writeWhole(path, `${lines.join('\n')}\n`)
  return path
}
