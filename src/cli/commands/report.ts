import { extname } from 'node:path'
import { type Command, Option } from 'commander'
import { decodeText } from '../../base/encoding'
import { InputError } from '../../base/errors'
import type { ViewSpec } from '../../case/view'
import { writeExport } from '../../export'
import { REPORT_FORMATS } from '../../export/request'
import type { ExportSource } from '../../export/source'
import { isSweepFolder, pointPath, readSweep } from '../../run/sweep'
import { readBytes } from '../../storage/files'
import { addViewOptions, openForExport, type ViewOptions } from '../view-options'

const MOST_NOTES_BYTES = 1 << 20

interface Options extends ViewOptions {
  out: string
  author?: string
  date?: string
  notes?: string
  notesFile?: string
}

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('write a report on a run or a sweep, as PDF or as one HTML file')
    .argument('<run>', 'the folder of a run or a sweep')
    .requiredOption('--out <file>', 'the file to write, ending in .pdf or .html')
    .option('--author <name>', 'who wrote the report')
    .option('--date <text>', 'its date (default: today)')
    .option('--notes <text>', 'your own words, at the start of the report')
    .addOption(new Option('--notes-file <file>', 'a text file with the notes').conflicts('notes'))
  addViewOptions(command).action(report)
}

/** One of its points gives the case and the mesh. */
function openSweep(path: string, options: Options): { source: ExportSource; view: ViewSpec } {
  const sweep = readSweep(path)
  const point = sweep.points.find(({ status }) => status === 'finished') ?? sweep.points.find(({ hasRun }) => hasRun)
  if (!point) throw new InputError(`${path}: no point of this sweep has run yet; resume it first.`)
  const { source, view } = openForExport(pointPath(path, point), options)
  const spec = { ...source.spec, mesh: source.stored?.folder.manifest.meshSource ?? source.spec.mesh }
  return { source: { title: spec.title ?? sweep.name, spec, sweep, frame: () => source.frame(0) }, view }
}

async function report(run: string, options: Options): Promise<void> {
  const format = REPORT_FORMATS.find((each) => extname(options.out).toLowerCase() === `.${each}`)
  if (!format) throw new InputError(`${options.out}: the name must end in .pdf or .html.`)
  const { source, view } = isSweepFolder(run) ? openSweep(run, options) : openForExport(run, options)
  const { author = view.author, date = view.date, notesFile } = options
  const notes =
    notesFile === undefined ? (options.notes ?? view.notes) : decodeText(readBytes(notesFile, MOST_NOTES_BYTES))
  await writeExport(options.out, { kind: 'report', format }, source, { ...view, author, date, notes })
}
