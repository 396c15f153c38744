import { type Command, InvalidArgumentError } from 'commander'
import { InputError } from '../../base/errors'
import { MOST_PIXELS } from '../../base/limits'
import { formatCount } from '../../base/wording'
import { FIGURE_NAMES, type FigureName } from '../../case/view'
import { writeExport } from '../../export'
import { type ExportRequest, IMAGE_FORMATS, TABLE_NAMES, type TableName } from '../../export/request'
import { COLUMN_WIDTHS, MILLIMETRES_PER_INCH, PRINT_DEFAULTS, PRINT_RANGES, type PrintSize } from '../../figures/paper'
import type { Size } from '../../figures/svg'
import { numbers, wholeNumber } from '../options'
import { addViewOptions, choice, fieldChoice, mirrorChoice, openForExport, type ViewOptions } from '../view-options'

const FORMATS = ['csv', 'vtu', 'pvd', ...IMAGE_FORMATS] as const

interface Options extends ViewOptions {
  format: (typeof FORMATS)[number]
  out: string
  frame?: number
  size?: { size?: Size; print?: PrintSize }
  textSize?: number
  dpi?: number
  title?: string
  caption?: string
  figure?: FigureName
  table?: TableName
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write a figure, a table or the fields of a run')
    .argument('<run>', 'a run folder')
    .requiredOption('--format <format>', FORMATS.join(', '), choice(FORMATS))
    .requiredOption('--out <file>', 'the file to write')
    .option('--frame <number>', 'the frame, counted from 0 (default: the last)', wholeNumber(0))
    .option('--size <size>', 'of a figure: 3000x2000 in pixels, or 85mm, 85x60mm, one-column or two-columns', size)
    .option('--text-size <points>', `of a figure in millimetres (default: ${PRINT_DEFAULTS.text})`, textSize)
    .option(
      '--dpi <dots>',
      `per inch, of a figure in millimetres (default: ${PRINT_DEFAULTS.dpi})`,
      wholeNumber(...PRINT_RANGES.dpi),
    )
    .option('--title <text>', 'above the figure, in place of the case’s')
    .option('--caption <text>', 'under the figure')
    .option('--figure <name>', FIGURE_NAMES.join(', '), choice(FIGURE_NAMES))
    .option('--table <name>', TABLE_NAMES.join(', '), choice(TABLE_NAMES))
  addViewOptions(command).action(exportRun)
}

const MILLIMETRES: Record<string, number> = { mm: 1, cm: 10, in: MILLIMETRES_PER_INCH }

function size(typed: string): Options['size'] {
  const plain = typed.trim().toLowerCase()
  if (/^[a-z]/.test(plain))
    return { print: { width: COLUMN_WIDTHS[choice(['one-column', 'two-columns'] as const)(plain)] } }
  if (/mm|cm|in/.test(plain)) return { print: sizeInPrint(plain) }
  const [width, height] = (/^(\d+)\s*[x×]\s*(\d+)$/.exec(plain) ?? []).slice(1).map(Number)
  if ([width, height].every((side) => side >= 1 && side <= MOST_PIXELS)) return { size: { width, height } }
  throw new InvalidArgumentError(
    `Write it like 3000x2000, with at most ${formatCount(MOST_PIXELS)} pixels a side, or like 85mm or 85x60mm.`,
  )
}

function sizeInPrint(typed: string): PrintSize {
  const [, across, own, down, unit] = /^([\d.]+)\s*(?:(mm|cm|in)?\s*[x×]\s*([\d.]+)\s*)?(mm|cm|in)$/.exec(typed) ?? []
  const width = Number(across) * MILLIMETRES[own ?? unit]
  const height = down === undefined ? undefined : Number(down) * MILLIMETRES[unit]
  const [least, most] = PRINT_RANGES.width
  if ([width, height ?? width].every((side) => side >= least && side <= most)) return { width, height }
  throw new InvalidArgumentError(
    `Write it like 85mm or 82.5x60mm, with sides from ${least} to ${formatCount(most)} mm.`,
  )
}

function textSize(typed: string): number {
  const [[points], [least, most]] = [numbers([1], '8.5')(typed.replace(/pt\s*$/i, '')), PRINT_RANGES.text]
  if (points >= least && points <= most) return points
  throw new InvalidArgumentError(`Give from ${least} to ${most} points.`)
}

function requestOf(options: Options): ExportRequest {
  const { format, frame, wall, title, caption, textSize: text, dpi } = options
  function refuse(...names: (keyof Options)[]): void {
    const given = names.find((name) => options[name] !== undefined)
    if (given)
      throw new InputError(
        `--${given.replace('textSize', 'text-size')} does not apply to --format ${format}; leave it out.`,
      )
  }
  if (format !== 'csv') refuse('table')
  if (format === 'png' || format === 'svg' || format === 'pdf') {
    const { size, print } = options.size ?? {}
    if (!print && (text ?? dpi) !== undefined)
      throw new InputError(`--${text ? 'text-size' : 'dpi'} needs a size in print; add one, such as --size 85mm.`)
    const figure = options.figure ?? (wall === undefined ? 'field' : 'wall')
    return { kind: 'figure', format, figure, size, print: print && { ...print, text, dpi }, title, caption, frame }
  }
  refuse('figure', 'size', 'textSize', 'dpi', 'title', 'caption', 'compare', 'reference')
  if (format === 'pvd') refuse('frame')
  if (format !== 'csv') return { kind: 'grid', format, frame }
  return { kind: 'table', format, table: options.table ?? (wall === undefined ? 'cells' : 'wall'), frame }
}

async function exportRun(run: string, options: Options): Promise<void> {
  const request = requestOf(options)
  const { source, view } = openForExport(run, options)
  // A script's columns must not depend on what was last looked at in the app.
  const field = request.kind === 'figure' ? {} : { field: undefined, ...fieldChoice(options), ...mirrorChoice(options) }
  await writeExport(options.out, request, source, { ...view, ...field })
}
