import { join } from 'node:path'
import { type Command, Option } from 'commander'
import { hasEnded, progressOf, type Sweep, sweepNotes, sweepTable, unitsOfSweep } from '../../analysis/sweep-table'
import { blaming, InputError, RunError } from '../../base/errors'
import { MOST_SWEEP_POINTS } from '../../base/limits'
import { countOf, formatCount, printable } from '../../base/wording'
import { parseVariation } from '../../case/sweep-plan'
import {
  gatherSameSweep,
  gatherSweep,
  pointPath,
  resumeSweep,
  runSweep,
  runTask,
  scriptSweep,
  sourceOfFile,
  SWEEP_FILES,
  type SweepOptions,
} from '../../run/sweep'
import { addCaseOptions, type CaseOptions, overridesOf, repeated, wholeNumber } from '../options'
import { printJson, printTable, printWarnings } from '../output'
import { interruptibly, progressBar } from '../progress'

interface Options extends CaseOptions {
  vary?: string[]
  out: string
  jobs?: number
  force?: boolean
  slurm?: boolean
  gather?: boolean
  task?: number
  json?: boolean
}

export function addSweep(program: Command): void {
  const gather = new Option('--gather', 'solve nothing, but write the table of the points that have ended')
  const task = new Option('--task <number>', 'solve only this point of the folder, as a task of the job array does')
  const command = program
    .command('sweep')
    .description('solve a case for every combination of some values, and put the results in one table')
    .argument('[case]', 'a case file, or the name of an example; without one, the sweep in the folder goes on')
    .option(
      '--vary <key.path=values>',
      'a list A,B,C or a range FROM:TO:STEP; join keys with + to vary them together; may be repeated',
      repeated,
    )
    .requiredOption('--out <folder>', 'where to save the runs and table.csv')
    .option('--force', 'replace a sweep that is already there')
    .option('--jobs <count>', 'points to solve at once (default: one for each core)', wholeNumber(1, 1024))
    .option('--slurm', 'solve nothing, but write a Slurm job array for the points that are left')
    .addOption(gather.conflicts(['slurm', 'force']))
    .addOption(task.argParser(wholeNumber(1, MOST_SWEEP_POINTS)).conflicts(['slurm', 'gather', 'force', 'vary']))
    .option('--mesh <file>', 'use this mesh in place of the case’s own')
    .option('--cells <count>', 'the size of a built-in mesh', wholeNumber(1))
  addCaseOptions(command).option('--json', 'print the table as JSON').action(sweep)
}

async function sweep(reference: string | undefined, options: Options): Promise<void> {
  const { vary = [], out, threads, jobs, force, slurm, gather, task } = options
  const overrides = overridesOf(options)
  const variations = vary.map((typed) => blaming('--vary', () => parseVariation(typed)))
  const warnings: string[] = []
  const onWarnings = (found: string[]): void => {
    warnings.push(...found)
    printWarnings(found)
  }
  if (reference === undefined) {
    if (variations.length + overrides.length > 0 || force || slurm)
      throw new InputError('Name the case too, as in "staggerflow sweep CASE --vary key.path=A,B,C --out DIR".')
    if (task !== undefined) return solveTask(out, task, threads)
    return finish(
      gather ? gatherSweep(out) : await withBar((live) => resumeSweep(out, { ...live, threads, jobs })),
      options,
      warnings,
    )
  }
  if (task !== undefined) throw new InputError('--task works on the sweep that is in the folder; leave out the case.')
  if (variations.length === 0)
    throw new InputError('Name what to vary, such as with --vary boundaries.farfield.angle=0:8:2.')
  const source = sourceOfFile(reference, overrides)
  const settings = { threads, jobs, replace: force, onWarnings }
  if (gather) return finish(await gatherSameSweep(source, variations, out), options, warnings)
  if (!slurm)
    return finish(
      await withBar((live) => runSweep(source, variations, out, { ...settings, ...live })),
      options,
      warnings,
    )
  const { sweep, script } = await scriptSweep(source, variations, out, settings)
  finish(sweep, options, warnings, script)
}

async function solveTask(out: string, task: number, threads?: number): Promise<void> {
  const point = await interruptibly((signal) => runTask(out, task, { threads, signal }))
  if (point.status !== 'finished')
    throw new RunError(point.failure ?? 'Interrupted; the point goes on when it is run again.')
  console.log(printable(`Finished ${pointPath(out, point)}`))
}

function withBar(work: (live: SweepOptions) => Promise<Sweep>): Promise<Sweep> {
  // A steady point may settle at any moment, so the time that is left is not known.
  const bar = progressBar('')
  let hasBegun = false
  function onProgress(sweep: Sweep): void {
    const { points } = sweep
    const position = `${formatCount(points.filter(hasEnded).length)} of ${countOf(points.length, 'point')}`
    if (hasBegun) return bar.update(progressOf(sweep), { position })
    // Points whose case is at fault are known now, and the user may want to stop and mend it.
    const faulty = points.filter(({ status, hasRun }) => status === 'failed' && !hasRun)
    if (faulty.length > 0) printWarnings([`${countOf(faulty.length, 'point')} cannot be run. ${faulty[0].failure}`])
    bar.start(1, progressOf(sweep), { position })
    hasBegun = true
  }
  return interruptibly((signal) => work({ signal, onProgress })).finally(() => bar.stop())
}

function finish(sweep: Sweep, { out, json }: Options, warnings: string[], script?: string): void {
  const units = unitsOfSweep(sweep)
  const notes = sweepNotes(sweep, units)
  const table = join(out, SWEEP_FILES.table)
  printWarnings(notes)
  if (json) {
    const points = sweep.points.map((point) => ({
      values: Object.fromEntries(sweep.variables.map(({ key }, k) => [key, point.values[k]])),
      run: point.hasRun ? pointPath(out, point) : undefined,
      status: point.status,
      ...point.results,
      failure: point.failure,
    }))
    printJson({ table, script, keys: sweep.variables.map(({ key }) => key), points, warnings: [...warnings, ...notes] })
  } else {
    const { header, rows, caption } = sweepTable(sweep, units)
    const runs = sweep.points.map(({ run, hasRun }) => (hasRun ? run : ''))
    if (sweep.points.some(hasEnded)) printTable([[...header, 'Run'], ...rows.map((row, i) => [...row, runs[i]])])
    console.log(printable(`${caption} The table is in ${table}`))
    if (script) console.log(printable(`Submit ${script} with sbatch. Its tasks fill the table as they end.`))
  }
  if (script) return
  const left = sweep.points.filter((point) => !hasEnded(point)).length
  if (left > 0)
    throw new RunError(
      `${countOf(left, 'point has', 'points have')} not ended. Wait for any tasks on a cluster, or go on with "staggerflow sweep --out ${out}".`,
    )
  if (sweep.points.every(({ status }) => status === 'failed')) throw new RunError('Every point failed.')
}
