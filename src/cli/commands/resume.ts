import type { Command } from 'commander'
import { InputError } from '../../base/errors'
import { formatCount } from '../../base/wording'
import { withEnd } from '../../case/problem'
import { type Case, MOST_STEPS } from '../../case/schema'
import { Run } from '../../run'
import { finishRun } from '../finish-run'
import { addThreadsOption, positiveNumber } from '../options'
import { printWarnings } from '../output'

export function addResume(program: Command): void {
  const command = program
    .command('resume')
    .description('continue an interrupted run, or extend one that has finished')
    .argument('<run>', 'a run folder')
    .option('--end <time>', 'go on to this time; for a steady run, to this step', positiveNumber)
  addThreadsOption(command).option('--json', 'print the summary as JSON').action(resume)
}

async function resume(
  path: string,
  { end, threads, json }: { end?: number; threads?: number; json?: boolean },
): Promise<void> {
  function retime(spec: Case): Case['time'] | undefined {
    if (end === undefined) return undefined
    if (spec.time.steady && !(Number.isInteger(end) && end <= MOST_STEPS))
      throw new InputError(
        `${path}: a steady run ends at a step; give --end a whole number up to ${formatCount(MOST_STEPS)}.`,
      )
    return withEnd(spec, end)
  }
  const run = Run.resume(path, { threads, retime })
  printWarnings(run.warnings)
  await finishRun(run, run.warnings, json)
}
