import { join } from 'node:path'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { type Convergence, convergenceCaption, convergenceTable } from '../../analysis/convergence'
import { perOf } from '../../analysis/frame'
import { extrapolationsOf, levelNotes, levelTable } from '../../analysis/levels'
import { InputError, RunError } from '../../base/errors'
import { printable } from '../../base/wording'
import { Units } from '../../base/units'
import { revolutionOf } from '../../case/coordinates'
import { convergenceLines } from '../../figures/convergence-chart'
import { lineFigure } from '../../figures/line-figure'
import { LIGHT } from '../../figures/svg'
import { ConvergenceStudy } from '../../run/convergence'
import { resolveScheme } from '../../solver/scheme'
import { cflWarning } from '../../solver/scheme-advice'
import { CaseFile, meshOf } from '../../storage/case-file'
import { statOf, writeWhole } from '../../storage/files'
import { isRunFolder, RUN_FILES, RunFolder } from '../../storage/run-folder'
import { addCaseOptions, type CaseOptions, overridesOf, wholeNumber } from '../options'
import { printJson, printTable, printWarnings } from '../output'
import { workWithProgress } from '../progress'

interface Options extends Omit<CaseOptions, 'cells'> {
  cells?: number[]
  refine?: number[]
  chart?: string
  json?: boolean
}

function listOfNumbers(least: number): (typed: string) => number[] {
  return (typed) => typed.split(/[,;]/).map(wholeNumber(least))
}

export function addConverge(program: Command): void {
  const refine = new Option('--refine <N,N,...>', 'how many times to refine the mesh, such as 0,1,2')
  const command = program
    .command('converge')
    .description('solve a case on finer and finer meshes, and give the errors and their orders')
    .argument(
      '<case>',
      'a case file, the name of an example, or a run folder, which then keeps the study for its report',
    )
    .addOption(refine.argParser(listOfNumbers(0)).conflicts('cells'))
    .option('--cells <N,N,...>', 'or else the sizes of a built-in mesh', listOfNumbers(1))
    .option('--mesh <file>', 'use this mesh in place of the case’s own')
    .option('--chart <file.svg>', 'also draw the errors on a log-log chart', svgFile)
  addCaseOptions(command).option('--json', 'print the result as JSON').action(converge)
}

function svgFile(path: string): string {
  if (/\.svg$/i.test(path)) return path
  throw new InvalidArgumentError('The chart is SVG, so give a name that ends in .svg.')
}

async function converge(reference: string, { cells, refine, chart, json, ...options }: Options): Promise<void> {
  const sequence = cells ? { cells } : refine && { refine }
  if (!sequence)
    throw new InputError('Name the meshes, with --refine 0,1,2 or, for a built-in mesh, --cells 100,200,400.')
  const overrides = overridesOf(options)
  const run = statOf(reference)?.isDirectory() && isRunFolder(reference) ? RunFolder.open(reference) : undefined
  if (run && overrides.length > 0) {
    throw new InputError(
      `${reference}: a run keeps only a study of its own case; leave out ${overrides[0].source}, or name its ${RUN_FILES.case}.`,
    )
  }
  const file = CaseFile.find(run ? join(reference, RUN_FILES.case) : reference, overrides, cells !== undefined)
  const spec = file.parse()
  const source = file.loadMeshFile(spec)
  const inputs = { file: source, starts: file.loadStarts(spec) }
  const study = file.tracing(() => new ConvergenceStudy(spec, sequence, inputs, options.threads))
  const dimension = source?.mesh.dimension ?? (spec.mesh.interval ? 1 : 2)
  const unrefined = source && file.tracing(() => meshOf({ ...spec, mesh: { ...spec.mesh, refine: 0 } }, () => source))
  printWarnings([...(unrefined?.warnings ?? []), cflWarning(resolveScheme(spec.scheme), dimension)])
  const finished = await workWithProgress(study).catch((error: unknown) => Promise.reject(file.trace(error)))
  if (!finished) throw new RunError('The study was interrupted.')

  const { result } = study
  const units = new Units(spec.units !== undefined, spec.view?.units, perOf(dimension, revolutionOf(spec)))
  if (json) printJson({ ...result, extrapolations: extrapolationsOf(result.levels) })
  else printStudy(result, units)
  run?.writeStudy(result)
  if (chart === undefined) return
  const figure = {
    ...convergenceLines(result, units, LIGHT),
    title: spec.title ?? reference,
    note: convergenceCaption(result, units),
  }
  const size = { width: 680, height: 500 }
  const { toSvg } = await import('../../export/images')
  writeWhole(chart, toSvg({ size, svg: lineFigure(figure, size, LIGHT), pictures: [] }))
}

function printStudy(result: Convergence, units: Units): void {
  console.log(convergenceCaption(result, units))
  printTable(convergenceTable(result, units))
  const table = levelTable(result.levels, units)
  if (table) {
    console.log(`\n${table.caption}`)
    printTable([table.header, ...table.rows])
  }
  for (const note of levelNotes(result.levels)) console.log(printable(note))
}
