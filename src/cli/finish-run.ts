import { labelledDrifts } from '../analysis/conservation'
import { coefficientNames, type Force } from '../analysis/forces'
import { unitsOfCase } from '../analysis/frame'
import { describeReference } from '../analysis/result-tables'
import { RunError } from '../base/errors'
import type { Quantity, Units } from '../base/units'
import { countOf, formatCount, formatNumber } from '../base/wording'
import type { Run } from '../run'
import { collectGarbage } from '../run/memory'
import { type RunSummary, summarize } from '../run/summary'
import type { Domain } from '../solver/revolution'
import { forcesWarning } from '../solver/scheme-advice'
import { printJson, printTable, printWarnings } from './output'
import { workWithProgress } from './progress'

/** Carries a run to its end, and prints its summary. `warnings` have been printed already. */
export async function finishRun(run: Run, warnings: string[], json?: boolean): Promise<void> {
  const { simulation, folder, meshed } = run
  const units = unitsOfCase(meshed.spec, meshed.problem)
  const position = (): string => {
    const residual = folder.history.at(-1)?.residual?.toExponential(1) ?? '–'
    const reached = meshed.problem.steady ? `residual ${residual}` : `t = ${units.format('time', simulation.time)}`
    const size = `${countOf(simulation.problem.cellCount, 'cell')}${run.march.work.limit ? ' (limited by adapt.maxCells)' : ''}  `
    return `${reached}  step ${formatCount(simulation.steps)}  ${meshed.adaptation ? size : ''}`
  }
  const resume = `continue it with "staggerflow resume ${folder.path}"`
  collectGarbage(meshed.problem.cellCount)
  const finished = await workWithProgress(run, position, () => run.checkpoint()).catch((error: unknown) => {
    if (error instanceof RunError && !run.isOver) error.message += ` The frames so far are kept; ${resume}.`
    throw error
  })
  if (!finished) throw new RunError(`Interrupted at step ${formatCount(simulation.steps)}; ${resume}.`)

  const summary = summarize(run)
  const { checks, body, steady, note } = summary
  // In a steady run that is one of the checks.
  const aboutForces = !steady && body?.lift !== undefined ? forcesWarning(meshed.problem.scheme) : undefined
  const doubts = [...checks.map(({ text }) => text), ...[aboutForces, note].flatMap((text) => text ?? [])].filter(
    (doubt) => !warnings.includes(doubt),
  )
  // On a terminal, the summary would say them again at once.
  const isRepeated = (doubt: string): boolean =>
    !json && process.stdout.isTTY && checks.some(({ text }) => text === doubt)
  printWarnings(doubts.filter((doubt) => !isRepeated(doubt)))
  if (json) printJson({ ...summary, warnings: [...warnings, ...doubts] })
  else printSummary(run, summary)
}

function printSummary({ folder, comparisons, meshed }: Run, summary: RunSummary): void {
  const units = unitsOfCase(meshed.spec, meshed.problem)
  printTable([
    ...summaryRows(summary, meshed.problem, units),
    ['Saved', `${countOf(folder.frames.length, 'frame')} in ${folder.path}`],
    ...(summary.comparisons ?? []).flatMap((other, i) => [
      [],
      ...summaryRows(other, meshed.problem, units),
      ['Saved', `in ${comparisons[i].folder.path}`],
    ]),
  ])
}

type Listed = [name: string, value: number, quantity?: Quantity]

function summaryRows(summary: RunSummary, domain: Domain, units: Units): string[][] {
  const { conservation, steady, forces, body, reference, thrust, massFlow, averages, checks, errors, failure } = summary
  const reached = !steady
    ? `t = ${units.format('time', summary.time)}`
    : steady.settled
      ? `a steady state (the ${steady.settled} converged)`
      : 'no steady state'
  const engine = `${summary.engine} engine, ${countOf(summary.threads, 'thread')}`
  const listed = (values: Listed[]): string =>
    values.map(([name, value, quantity]) => `${name} ${units.format(quantity, value, 3)}`).join(', ')
  const shown = (force: Force): Listed[] =>
    Object.entries(force)
      .filter(([key]) => !domain.revolution || key === 'x' || key === 'drag')
      .map(([key, value]) => [key, value, key === 'x' || key === 'y' ? 'force' : undefined])
  return [
    [
      'Scheme',
      `${summary.scheme}, on ${countOf(summary.cells, 'cell')}${domain.revolution ? `, ${domain.revolution}` : ''}`,
    ],
    [
      'Reached',
      `${reached} in ${countOf(summary.steps, 'step')} and ${formatNumber(summary.seconds, 2)} s (${engine})`,
    ],
    ...(summary.regrids && summary.steps > 0
      ? [
          [
            'Refined',
            `to ${countOf(Math.round(summary.cellSteps / summary.steps), 'cell')} on average, and ${formatCount(summary.mostCells)} at most`,
          ],
        ]
      : []),
    ...(failure ? [['Failed', failure]] : []),
    [
      'Minimum',
      listed([
        ['density', summary.minDensity, 'density'],
        ['pressure', summary.minPressure, 'pressure'],
      ]),
    ],
    ...(conservation ? [['Drift', listed(labelledDrifts(conservation, domain))]] : []),
    ...Object.entries(forces).map(([wall, force]) => ['Force', `on ${wall}: ${listed(shown(force))}`]),
    ...(body?.lift !== undefined && Object.keys(forces).length > 1
      ? [
          [
            'Body',
            `${body.walls.join(', ')}: ${listed(coefficientNames(domain.revolution).map((name) => [name, body[name] ?? NaN]))}`,
          ],
        ]
      : []),
    ...(Object.values(forces).some(({ lift }) => lift !== undefined)
      ? [['Reference', describeReference(reference, units)]]
      : []),
    ...(thrust === undefined
      ? []
      : [
          [
            'Thrust',
            `${units.format('force', thrust, 5)}, against an ambient pressure of ${units.format('pressure', reference.pressure ?? 0, 6)}`,
          ],
        ]),
    ...(Object.keys(massFlow).length > 0
      ? [['Mass out', listed(Object.entries(massFlow).map((flow) => [...flow, 'massFlow']))]]
      : []),
    ...Object.entries(averages).map(([name, { totalPressure, totalTemperature, mach, angle }]) => [
      'Average',
      `at ${name}: total pressure ${units.format('pressure', totalPressure, 5)}, total temperature ${units.format('temperature', totalTemperature)}, ` +
        `Mach ${formatNumber(mach, 3)}, angle ${Number(angle.toFixed(2))}°`,
    ]),
    ...(errors ? [['L¹ error', listed(Object.entries(errors).map(([name, { l1 }]) => [name, l1]))]] : []),
    ...(checks.length > 0
      ? checks.map(({ id, text }) => ['Check', `${id}: ${text}`])
      : [['Checks', 'nothing looks wrong']]),
  ]
}
