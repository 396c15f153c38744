import { type Command, InvalidArgumentError } from 'commander'
import { convergenceCaption, convergenceTable } from '../../analysis/convergence'
import { RunError } from '../../base/errors'
import { formatNumber } from '../../base/wording'
import { toSvg } from '../../export/images'
import { convergenceLines } from '../../figures/convergence-chart'
import { lineFigure } from '../../figures/line-figure'
import { LIGHT } from '../../figures/svg'
import { ConvergenceStudy } from '../../run/convergence'
import { resolveScheme } from '../../solver/scheme'
import { cflWarning } from '../../solver/scheme-advice'
import { CaseFile } from '../../storage/case-file'
import { writeWhole } from '../../storage/files'
import { addCaseOptions, type CaseOptions, overridesOf, wholeNumber } from '../options'
import { printJson, printTable, printWarnings } from '../output'
import { workWithProgress } from '../progress'

interface Options extends Omit<CaseOptions, 'cells'> {
  cells: number[]
  chart?: string
  json?: boolean
}

export function addConverge(program: Command): void {
  const command = program
    .command('converge')
    .description('solve a case on finer and finer meshes, and give the errors and their orders')
    .argument('<case>', 'a case file, or the name of an example')
    .requiredOption('--cells <N,N,...>', 'the sizes of the meshes', (typed) => typed.split(/[,;]/).map(wholeNumber(1)))
    .option('--chart <file.svg>', 'also draw the errors on a log-log chart', svgFile)
  addCaseOptions(command).option('--json', 'print the result as JSON').action(converge)
}

function svgFile(path: string): string {
  if (/\.svg$/i.test(path)) return path
  throw new InvalidArgumentError('The chart is SVG, so give a name that ends in .svg.')
}

async function converge(reference: string, { cells, chart, json, ...options }: Options): Promise<void> {
  const file = CaseFile.find(reference, overridesOf(options))
  const spec = file.parse()
  const study = file.tracing(() => new ConvergenceStudy(spec, cells, options.threads))
  printWarnings([cflWarning(resolveScheme(spec.scheme), spec.mesh.interval ? 1 : 2)])
  const finished = await workWithProgress(study).catch((error: unknown) => Promise.reject(file.trace(error)))
  if (!finished) throw new RunError('The study was interrupted.')

  const { result } = study
  const caption = `${convergenceCaption(result)} at t = ${formatNumber(result.time)}`
  if (json) printJson(result)
  else {
    console.log(caption)
    printTable(convergenceTable(result))
  }
  if (chart === undefined) return
  const figure = { ...convergenceLines(result, LIGHT), title: spec.title ?? reference, note: caption }
  const size = { width: 680, height: 500 }
  writeWhole(chart, toSvg({ size, svg: lineFigure(figure, size, LIGHT), pictures: [] }))
}
