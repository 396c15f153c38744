import type { Command } from 'commander'
import { forecastOf } from '../../analysis/results'
import { formatPlace } from '../../base/wording'
import { locatorOf } from '../../mesh/locate'
import { cellCount } from '../../mesh/mesh'
import type { Point } from '../../mesh/mesher/shapes'
import { Run } from '../../run'
import { estimateRun } from '../../run/estimate'
import { collectGarbage } from '../../run/memory'
import { prepare } from '../../run/prepare'
import { resolveScheme } from '../../solver/scheme'
import { cflWarning } from '../../solver/scheme-advice'
import { CaseFile } from '../../storage/case-file'
import { refuseIfTaken } from '../../storage/run-folder/staging'
import { finishRun } from '../finish-run'
import { addCaseOptions, type CaseOptions, numbers, overridesOf, wholeNumber } from '../options'
import { printWarnings } from '../output'

interface Options extends CaseOptions {
  out: string
  force?: boolean
  point?: Point[]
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
    .option('--point <X,Y>', 'record the flow there at every step; may be repeated', morePoints)
  addCaseOptions(command).option('--json', 'print the summary as JSON').action(runCase)
}

/** A 1D run needs no y. */
function morePoints(typed: string, points: Point[] = []): Point[] {
  const [x, y = 0] = numbers([1, 2], '0.5,0.25')(typed)
  return [...points, [x, y]]
}

async function runCase(reference: string, options: Options): Promise<void> {
  const probes = (options.point ?? []).map((value) => ({
    source: '--point',
    path: ['view', 'points'],
    value,
    appends: true,
  }))
  const file = CaseFile.find(reference, [...overridesOf(options), ...probes])
  const { run, warnings } = file.tracing(() => start(file, options))
  await finishRun(run, warnings, options.json).catch((error: unknown) => Promise.reject(file.trace(error)))
}

/** A function of its own, so that the initial state is let go once the engine has it. */
function start(file: CaseFile, { out, force = false, threads }: Options): { run: Run; warnings: string[] } {
  const spec = file.parse()
  const source = file.loadMesh(spec)
  collectGarbage(cellCount(source.mesh))
  const prepared = prepare(spec, source, file.loadStarts(spec))
  refuseIfTaken(out, force)
  const schemes = [spec.scheme, ...(spec.compare ?? [])].map(resolveScheme)
  const warnings = [
    ...source.warnings,
    ...(prepared.adaptation?.notes ?? []),
    ...schemes.map((scheme) => cflWarning(scheme, source.mesh.dimension)),
    ...(spec.view?.points ?? [])
      .filter(([x, y]) => !locatorOf(source.mesh).locate(x, source.mesh.dimension === 1 ? 0 : y))
      .map(
        (point) =>
          `The probe at ${formatPlace(point.slice(0, source.mesh.dimension))} is outside the mesh, and records nothing.`,
      ),
    estimateRun(spec, source.mesh, out).shortage,
    ...forecastOf(spec, prepared.problem, prepared.initial).checks.map(({ text }) => text),
  ].filter((warning) => warning !== undefined)
  printWarnings(warnings)
  return { run: Run.start(prepared, out, { threads, replace: force }), warnings }
}
