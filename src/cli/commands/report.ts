import { extname } from 'node:path'
import { type Command, Option } from 'commander'
import { decodeText } from '../../base/encoding'
import { InputError } from '../../base/errors'
import { writeExport } from '../../export'
import { REPORT_FORMATS } from '../../export/request'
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
    .description('write a report on a run, as PDF or as one HTML file')
    .argument('<run>', 'a run folder')
    .requiredOption('--out <file>', 'the file to write, ending in .pdf or .html')
    .option('--author <name>', 'who wrote the report')
    .option('--date <text>', 'its date (default: today)')
    .option('--notes <text>', 'your own words, at the start of the report')
    .addOption(new Option('--notes-file <file>', 'a text file with the notes').conflicts('notes'))
  addViewOptions(command).action(report)
}

async function report(run: string, options: Options): Promise<void> {
  const format = REPORT_FORMATS.find((each) => extname(options.out).toLowerCase() === `.${each}`)
  if (!format) throw new InputError(`${options.out}: the name must end in .pdf or .html.`)
  const { source, view } = openForExport(run, options)
  const { author = view.author, date = view.date, notesFile } = options
  const notes =
    notesFile === undefined ? (options.notes ?? view.notes) : decodeText(readBytes(notesFile, MOST_NOTES_BYTES))
  await writeExport(options.out, { kind: 'report', format }, source, { ...view, author, date, notes })
}
