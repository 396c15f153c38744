import { extname } from 'node:path'
import type { Command } from 'commander'
import { InputError } from '../../base/errors'
import { writeExport } from '../../export'
import { REPORT_FORMATS } from '../../export/request'
import { addViewOptions, openForExport, type ViewOptions } from '../view-options'

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('write a report on a run, as PDF or as one HTML file')
    .argument('<run>', 'a run folder')
    .requiredOption('--out <file>', 'the file to write, ending in .pdf or .html')
  addViewOptions(command).action(report)
}

async function report(run: string, options: ViewOptions & { out: string }): Promise<void> {
  const format = REPORT_FORMATS.find((each) => extname(options.out).toLowerCase() === `.${each}`)
  if (!format) throw new InputError(`${options.out}: the name must end in .pdf or .html.`)
  const { source, view } = openForExport(run, options)
  await writeExport(options.out, { kind: 'report', format }, source, view)
}
