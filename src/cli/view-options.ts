// The options that change how a run is shown, from the view that its folder remembers.
import { type Command, InvalidArgumentError, Option } from 'commander'
import { faultInField, fieldOf } from '../analysis/fields'
import { mirrorOf, NO_MIRROR } from '../analysis/mirror'
import { blaming, InputError } from '../base/errors'
import { readQuantity } from '../base/read-quantity'
import { unitNamed } from '../base/typed-number'
import { UNIT_CHOICES, type UnitChoice } from '../base/units'
import { listOf, quote, suggest } from '../base/wording'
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
  contourAt?: string
  contourLabels?: boolean
  boundaries?: boolean
  units?: UnitChoice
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

function unitChoice(typed: string): UnitChoice {
  const chosen: Record<string, string> = {}
  for (const symbol of typed.split(',').map((part) => part.trim())) {
    const known = unitNamed(symbol)?.unit.symbol
    const [quantity] = Object.entries(UNIT_CHOICES).find(([, symbols]) => symbols.some((each) => each === known)) ?? []
    if (!quantity || !known)
      throw new InvalidArgumentError(
        `${quote(symbol)} cannot be chosen; use ${listOf(Object.values(UNIT_CHOICES).flat(), 'or')}.`,
      )
    if (quantity in chosen) throw new InvalidArgumentError(`It has two units of ${quantity}; keep one.`)
    chosen[quantity] = known
  }
  return chosen
}

/** A plain number is in SI, as in a case file. */
function contourValues(typed: string, view: ViewSpec, hasUnits: boolean, isDifference: boolean): number[] {
  const { quantity } = fieldOf(view)
  return typed.split(',').map((part) => {
    const value = /^\s*[-+−]?[\d.]+(e[+-]?\d+)?\s*$/i.test(part) ? Number(part.replace('−', '-')) : NaN
    if (Number.isFinite(value)) return value
    const measured =
      hasUnits && quantity && !isDifference
        ? blaming(quote(part), () => readQuantity(part.trim(), quantity))
        : undefined
    if (measured !== undefined) return measured
    throw new InputError(`${quote(part)} is not a plain number; write it like 0.8,1,1.2, with a point for decimals.`)
  })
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
    .option('--contour-at <values>', 'draw contours at these values of the field, such as 0.8,1')
    .option('--contour-labels', 'draw contours, with their values on them')
    .option('--boundaries', 'show the boundaries’ names and directions')
    .option('--units <symbols>', 'of pressure, length and temperature in an SI case, such as bar,mm,°C', unitChoice)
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
  const isDifference = isCompared && view.comparison === 'difference'
  const { contourAt, contourLabels, boundaries, units } = options
  const hasUnits = stored.folder.spec.units !== undefined
  if (units && !hasUnits)
    throw new InputError('--units needs a case with "units": "SI"; this run’s numbers have no unit.')
  if (units) view.units = { ...view.units, ...units }
  if (contourAt !== undefined) {
    const values = blaming('--contour-at', () => contourValues(contourAt, view, hasUnits, isDifference))
    view.contourValues = { ...view.contourValues, [rangeKey(view, isDifference)]: values }
  }
  if (contourAt !== undefined || contourLabels) view.contours = true
  view.contourLabels = contourLabels ?? view.contourLabels
  view.boundaries = boundaries ?? view.boundaries
  if (range)
    view.ranges = {
      ...view.ranges,
      [rangeKey(view, isDifference)]: [range[0], range[1]],
    }
  if (wall !== undefined) view.wall = blaming(path, () => boundaryNamed(stored.folder.mesh, wall)).name
  if (table) view.reference = table
  const edited = set
    .map(parseAssignment)
    .reduce((inner: unknown, { path, value }) => withValue(inner, path, value), view)
  return { source, view: blaming('--set', () => validateView(edited)) }
}
