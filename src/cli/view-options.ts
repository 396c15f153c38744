// The options that change how a run is shown, from the view that its folder remembers.
import { type Command, InvalidArgumentError, Option } from 'commander'
import { faultInField } from '../analysis/fields'
import { mirrorOf, NO_MIRROR } from '../analysis/mirror'
import { blaming, InputError } from '../base/errors'
import { suggest } from '../base/wording'
import { boundaryNamed } from '../case/boundaries'
import { parseAssignment, withValue } from '../case/overrides'
import { validateView } from '../case/parse'
import {
  COMPARISON_MODES,
  type ComparisonMode,
  faultInFormula,
  FIELD_NAMES,
  type FieldName,
  FRACTION,
  isFraction,
  LAYER_NAMES,
  type LayerName,
  mirrorView,
  type ViewSpec,
} from '../case/view'
import { type ExportSource, exportSourceOf } from '../export/source'
import { rangeKey } from '../figures/colour-maps'
import { StoredRun } from '../run/stored-run'
import { readReference } from '../storage/reference-file'
import { numbers, repeated } from './options'
import { printWarnings } from './output'

export interface FieldOptions {
  field?: FieldName
  formula?: string
}

export interface ViewOptions extends FieldOptions {
  range?: number[]
  log?: boolean
  layers?: LayerName[]
  wall?: string
  mirror?: boolean | FieldName
  compare?: string[]
  comparison?: ComparisonMode
  reference?: string
  set?: string[]
}

/** One of these names, in any letter case. */
export function choice<Name extends string>(names: readonly Name[]): (typed: string) => Name {
  return (typed) => {
    const name = names.find((each) => each.replace('-', '_') === typed.trim().toLowerCase().replace('-', '_'))
    if (name === undefined) throw new InvalidArgumentError(`That name is not known; ${suggest(typed, names)}`)
    return name
  }
}

function fieldName(typed: string): FieldName {
  const name = typed.trim().replace(/^fraction:/i, FRACTION)
  return isFraction(name) ? name : choice(FIELD_NAMES)(typed)
}

function checkedFormula(typed: string): string {
  const fault = faultInFormula(typed)
  if (fault) throw new InvalidArgumentError(`The formula has an error: ${fault}`)
  return typed
}

export function addFieldOptions(command: Command): Command {
  const names = FIELD_NAMES.filter((name) => name !== 'formula')
  return command
    .option('--field <name>', [...names, `${FRACTION}GAS`].join(', '), fieldName)
    .addOption(
      new Option('--formula <formula>', 'a field of your own, such as "p / rho^gamma"')
        .argParser(checkedFormula)
        .conflicts('field'),
    )
}

export function addViewOptions(command: Command): Command {
  return addFieldOptions(command)
    .option('--range <low,high>', 'lock the range of the field', numbers([2], '0,1.5'))
    .option('--log', 'use a logarithmic scale')
    .option('--layers <names>', `any of ${LAYER_NAMES.join(',')}`, (typed) => typed.split(',').map(choice(LAYER_NAMES)))
    .option('--mirror [field]', 'also show the half across the axis or plane of symmetry, with this field', fieldName)
    .option('--no-mirror', 'show only the half that was computed')
    .option('--wall <name>', 'the boundary whose pressure is wanted')
    .option('--compare <run>', 'another run folder; may be repeated', repeated)
    .option('--comparison <mode>', COMPARISON_MODES.join(', '), choice(COMPARISON_MODES))
    .option('--reference <file>', 'a table to draw over profiles, or another solver’s VTK result to compare with')
    .option('--set <key=value>', 'change any key of the view; may be repeated', repeated)
}

export function fieldChoice({ field, formula }: FieldOptions): ViewSpec {
  return formula === undefined ? (field ? { field } : {}) : { field: 'formula', formula }
}

export function mirrorChoice({ mirror }: ViewOptions): ViewSpec {
  return { mirror: Boolean(mirror), mirrorField: typeof mirror === 'string' ? mirror : undefined }
}

export function openForExport(path: string, options: ViewOptions): { source: ExportSource; view: ViewSpec } {
  const { range, log, layers, wall, compare = [], comparison, reference, set = [] } = options
  const stored = StoredRun.open(path)
  const { table, flow } = reference === undefined ? {} : readReference(reference, stored.folder.mesh)
  const source = exportSourceOf(
    stored,
    compare.map((other) => StoredRun.open(other)),
    flow,
  )
  const isCompared = compare.length + stored.companions.length > 0 || flow !== undefined
  if (comparison && !isCompared)
    throw new InputError('--comparison needs a second run; name one with --compare, or a VTK result with --reference.')
  if (range && range[0] >= range[1]) throw new InputError('--range must give the lower end first.')

  const { view: remembered, warning } = stored.folder.readView()
  printWarnings([warning])
  const view: ViewSpec = { ...remembered, ...fieldChoice(options) }
  if (options.mirror !== undefined) Object.assign(view, mirrorChoice(options))
  if (options.mirror && !mirrorOf(stored.folder.spec, stored.folder.mesh)) throw new InputError(NO_MIRROR)
  const asked = [
    ...(options.field !== undefined || options.formula !== undefined ? [view] : []),
    ...(typeof options.mirror === 'string' ? [mirrorView(view)] : []),
  ]
  for (const fault of asked.map((each) => faultInField(each, stored.folder.manifest)))
    if (fault) throw new InputError(fault)
  view.comparison = comparison ?? view.comparison
  view.log = log ?? view.log
  // Overlaid runs show by their contours alone.
  if ((compare.length > 0 || flow) && (view.comparison ?? 'overlay') === 'overlay') view.contours = true
  if (layers) for (const layer of LAYER_NAMES) view[layer] = layers.includes(layer)
  if (range)
    view.ranges = {
      ...view.ranges,
      [rangeKey(view, isCompared && view.comparison === 'difference')]: [range[0], range[1]],
    }
  if (wall !== undefined) view.wall = blaming(path, () => boundaryNamed(stored.folder.mesh, wall)).name
  if (table) view.reference = table
  const edited = set
    .map(parseAssignment)
    .reduce((inner: unknown, { path, value }) => withValue(inner, path, value), view)
  return { source, view: blaming('--set', () => validateView(edited)) }
}
