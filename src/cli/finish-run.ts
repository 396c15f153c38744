import { RunError } from '../base/errors'
import { countOf, formatCount, formatNumber } from '../base/wording'
import type { Run } from '../run'
import { collectGarbage } from '../run/memory'
import { type RunSummary, summarize } from '../run/summary'
import { forcesWarning } from '../solver/scheme-advice'
import { printJson, printTable, printWarnings } from './output'
import { workWithProgress } from './progress'

/** Carries a run to its end, and prints its summary. `warnings` have been printed already. */
export async function finishRun(run: Run, warnings: string[], json?: boolean): Promise<void> {
  const { simulation, folder, meshed } = run
  const position = (): string => {
    const residual = folder.history.at(-1)?.residual?.toExponential(1) ?? '–'
    const reached = meshed.problem.steady ? `residual ${residual}` : `t = ${formatNumber(simulation.time)}`
    return `${reached}  step ${formatCount(simulation.steps)}  `
  }
  const resume = `continue it with "staggerflow resume ${folder.path}"`
  collectGarbage(meshed.problem.cellCount)
  const finished = await workWithProgress(run, position, () => run.checkpoint()).catch((error: unknown) => {
    if (error instanceof RunError && !run.isOver) error.message += ` The frames so far are kept; ${resume}.`
    throw error
  })
  if (!finished) throw new RunError(`Interrupted at step ${formatCount(simulation.steps)}; ${resume}.`)

  const summary = summarize(run)
  const hasLift = Object.values(summary.forces).some(({ lift }) => lift !== undefined)
  const doubts = [
    summary.steady?.settled === false ? 'The flow had not settled by the last step; raise time.maxSteps.' : undefined,
    hasLift ? forcesWarning(meshed.problem.scheme) : undefined,
  ].filter((doubt) => doubt !== undefined)
  printWarnings(doubts)
  if (json) printJson({ ...summary, warnings: [...warnings, ...doubts] })
  else printSummary(run, summary)
}

function printSummary({ folder, comparisons }: Run, summary: RunSummary): void {
  printTable([
    ...summaryRows(summary),
    ['Saved', `${countOf(folder.frames.length, 'frame')} in ${folder.path}`],
    ...(summary.comparisons ?? []).flatMap((other, i) => [
      [],
      ...summaryRows(other),
      ['Saved', `in ${comparisons[i].folder.path}`],
    ]),
  ])
}

function summaryRows(summary: RunSummary): string[][] {
  const { conservation, steady, forces, massFlow, errors, failure } = summary
  const reached = !steady
    ? `t = ${formatNumber(summary.time)}`
    : steady.settled
      ? `a steady state (the ${steady.settled} converged)`
      : 'no steady state'
  const engine = `${summary.engine} engine, ${countOf(summary.threads, 'thread')}`
  const listed = (values: [string, number][]): string =>
    values.map(([name, value]) => `${name} ${formatNumber(value, 3)}`).join(', ')
  return [
    ['Scheme', `${summary.scheme}, on ${countOf(summary.cells, 'cell')}`],
    [
      'Reached',
      `${reached} in ${countOf(summary.steps, 'step')} and ${formatNumber(summary.seconds, 2)} s (${engine})`,
    ],
    ...(failure ? [['Failed', failure]] : []),
    [
      'Minimum',
      listed([
        ['density', summary.minDensity],
        ['pressure', summary.minPressure],
      ]),
    ],
    ...(conservation ? [['Drift', listed(Object.entries(conservation))]] : []),
    ...Object.entries(forces).map(([wall, force]) => ['Force', `on ${wall}: ${listed(Object.entries(force))}`]),
    ...(Object.keys(massFlow).length > 0 ? [['Mass out', listed(Object.entries(massFlow))]] : []),
    ...(errors ? [['L¹ error', listed(Object.entries(errors).map(([name, { l1 }]) => [name, l1]))]] : []),
  ]
}
