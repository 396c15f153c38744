import type { Command } from 'commander'
import { RunError } from '../../base/errors'
import { countOf, formatCount, formatNumber } from '../../base/wording'
import { CaseFile } from '../../runner/case-file'
import { Run, type RunSummary } from '../../runner/run'
import { clearForRun } from '../../runner/run-folder'
import { prepare } from '../../runner/setup'
import { resolveScheme } from '../../solver/scheme'
import { cflWarning, forcesWarning } from '../../solver/scheme-advice'
import { addCaseOptions, type CaseOptions, overridesOf, wholeNumber } from '../options'
import { printJson, printTable, printWarnings } from '../output'
import { workWithProgress } from '../progress'

interface Options extends CaseOptions {
  out: string
  force?: boolean
  json?: boolean
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('solve a case, and save the run as a folder')
    .argument('<case>', 'a case file, or the name of an example')
    .requiredOption('--out <folder>', 'where to save the run')
    .option('--force', 'replace a run that is already there')
    .option('--mesh <file>', 'use this mesh in place of the case’s own')
    .option('--cells <count>', 'the size of a built-in mesh', wholeNumber(1))
  addCaseOptions(command).option('--json', 'print the summary as JSON').action(runCase)
}

async function runCase(reference: string, options: Options): Promise<void> {
  const file = CaseFile.find(reference, overridesOf(options))
  const spec = file.parse()
  const source = file.loadMesh(spec)
  const setup = file.tracing(() => prepare(spec, source))
  clearForRun(options.out, options.force ?? false)
  const schemes = [spec.scheme, ...(spec.compare ?? [])].map(resolveScheme)
  const warnings = [...source.warnings, ...schemes.flatMap((scheme) => cflWarning(scheme, source.mesh.dimension) ?? [])]
  printWarnings(warnings)

  const run = new Run(setup, options.out, options.threads)
  const position = (): string =>
    `${spec.time.steady ? `residual ${run.folder.history.at(-1)?.residual?.toExponential(1) ?? '–'}` : `t = ${formatNumber(run.simulation.time)}`}  step ${formatCount(run.simulation.steps)}  `
  const finished = await workWithProgress(run, position).catch((error: unknown) => Promise.reject(file.trace(error)))
  if (!finished) {
    run.keepFrame()
    throw new RunError(
      `Interrupted at step ${formatCount(run.simulation.steps)}; the frames so far are in ${options.out}.`,
    )
  }
  const summary = run.summary()
  const doubts = [
    ...(summary.steady?.settled === false ? ['The flow had not settled by the last step; raise time.maxSteps.'] : []),
    ...(Object.values(summary.forces).some(({ lift }) => lift !== undefined)
      ? [forcesWarning(setup.problem.scheme)]
      : []),
  ].filter((doubt) => doubt !== undefined)
  printWarnings(doubts)
  if (options.json) printJson({ ...summary, warnings: [...warnings, ...doubts] })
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
      ? `a steady state, by its ${steady.settled},`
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
      'Least',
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
