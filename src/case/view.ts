// How a run is shown. A case may propose it, a run folder remembers it, and every figure is drawn from it.
import { z } from 'zod'
import { attempt } from '../base/errors'
import { UNIT_CHOICES } from '../base/units'
import { compileFormula } from './formula'
import { countUpTo, flag, inAnyCase, number, object, oneOf, pair, text, unknownName } from './schema-parts'

// prettier-ignore
export const FIELD_NAMES = [
  'density', 'pressure', 'speed', 'velocity_x', 'velocity_y', 'mach', 'temperature', 'total_pressure',
  'total_temperature', 'cp', 'internal_energy', 'entropy', 'vorticity', 'schlieren', 'shock_sensor', 'level',
  'formula',
] as const
export const MAP_NAMES = ['viridis', 'inferno', 'cividis', 'turbo', 'blue-red', 'grey'] as const
export const LAYER_NAMES = ['colours', 'contours', 'arrows', 'streamlines', 'mesh', 'probes'] as const
export const COMPARISON_MODES = ['overlay', 'side-by-side', 'difference'] as const
export const TOTAL_NAMES = ['mass', 'momentum_x', 'momentum_y', 'energy'] as const
// prettier-ignore
export const CHART_NAMES = [
  'results', 'probes', 'scatter', 'totals', 'conservation', 'residual', 'forces', 'wall', 'errors', 'convergence',
  'study',
] as const
// prettier-ignore
export const FIGURE_NAMES = [
  'field', 'xt', 'lines', 'points', 'scatter', 'integrals', 'fluxes', 'conservation', 'residual', 'lift', 'drag', 'moment',
  'massflow', 'wall',
] as const

export const FRACTION = 'fraction:'

/** Besides those that every run has, the mass fraction of each of several gases. */
export type FieldName = (typeof FIELD_NAMES)[number] | `fraction:${string}`
export type MapName = (typeof MAP_NAMES)[number]
export type LayerName = (typeof LAYER_NAMES)[number]
export type ComparisonMode = (typeof COMPARISON_MODES)[number]
export type TotalName = (typeof TOTAL_NAMES)[number]
export type ChartName = (typeof CHART_NAMES)[number]
export type FigureName = (typeof FIGURE_NAMES)[number]

export const MOST_PROBES = 8
export const MOST_LEVELS = 100
export const MOST_REPORT_FIGURES = 24

/** What a formula for a field may read. */
export const FORMULA_VARIABLES = [
  'x',
  'y',
  't',
  'gamma',
  'rho',
  'p',
  'u',
  'v',
  ...FIELD_NAMES.filter((name) => name !== 'formula'),
] as const
export const DEFAULT_FORMULA = 'p / rho^gamma'

export function faultInFormula(formula: string): string | undefined {
  return attempt(() => compileFormula(formula, [...FORMULA_VARIABLES])).fault?.message
}

const formula = text.superRefine((typed, context) => {
  const fault = faultInFormula(typed)
  if (fault) context.addIssue({ code: 'custom', message: `has an error: ${fault}` })
})

const range = pair.refine(([low, high]) => low < high, 'must give the lower end first')

function listOf<Entry extends z.ZodType>(entry: Entry, most: number): z.ZodOptional<z.ZodArray<Entry>> {
  return z.array(entry, `must be a list of at most ${most} entries, in [ ]`).max(most).optional()
}

export function isFraction(name: string): name is `fraction:${string}` {
  return name.startsWith(FRACTION) && name.length > FRACTION.length
}

const field = z.preprocess(
  (typed) => (typeof typed === 'string' ? inAnyCase(FIELD_NAMES, typed.replace(/^fraction:/i, FRACTION)) : typed),
  z.union([z.enum(FIELD_NAMES), z.templateLiteral([FRACTION, z.string().min(1)])], {
    error: ({ input }) => unknownName([...FIELD_NAMES, `${FRACTION}NAME`], input),
  }),
)

const appearance = {
  /** The user's own words, above the figure and below it. */
  title: text.optional(),
  caption: text.optional(),
  field: field.optional(),
  /** Whether to show the other half too, across the axis or a plane of symmetry, and which field if not the same. */
  mirror: flag.optional(),
  mirrorField: field.optional(),
  formula: formula.optional(),
  map: oneOf(MAP_NAMES).optional(),
  log: flag.optional(),
  /** The locked colour ranges. Each field has its own, and so has its difference between two runs. */
  ranges: z.record(z.string(), range, 'must be an object of fields and their ranges').optional(),
  colours: flag.optional(),
  contours: flag.optional(),
  levels: countUpTo(MOST_LEVELS).optional(),
  /** The values to draw contours at, in place of even levels. Each field has its own. */
  contourValues: z
    .record(
      z.string(),
      z.array(number, `must be a list of at most ${MOST_LEVELS} numbers, in [ ]`).max(MOST_LEVELS),
      'must be an object of fields and their values',
    )
    .optional(),
  contourLabels: flag.optional(),
  arrows: flag.optional(),
  streamlines: flag.optional(),
  mesh: flag.optional(),
  probes: flag.optional(),
  /** Their names, and the way that gas crosses them. */
  boundaries: flag.optional(),
  window: z
    .tuple([pair, pair], 'must be two corners, such as [[0, 0], [1, 1]]')
    .refine(
      ([low, high]) => low[0] < high[0] && low[1] < high[1],
      'must give the lower left corner and then the upper right',
    )
    .optional(),
  /** What `window` is to 2D. */
  span: range.optional(),
  xt: flag.optional(),
  lines: listOf(object({ from: pair, to: pair }), MOST_PROBES),
  points: listOf(pair, MOST_PROBES),
  /** What the scatter measures distances from. */
  centre: pair.optional(),
  total: oneOf(TOTAL_NAMES).optional(),
  wall: text.optional(),
  comparison: oneOf(COMPARISON_MODES).optional(),
}

/** The user's own data, to be drawn over profiles. A gap is null. */
const reference = object({
  name: text,
  columns: z.array(object({ name: text, values: z.array(number.nullable()) })).min(2),
  /** If the rows are of several curves, one after another. */
  series: z.array(object({ name: text, rows: z.int().min(0) })).optional(),
})

export const viewSchema = object({
  ...appearance,
  /** Those that a case in SI is shown in. */
  units: object({
    pressure: oneOf(UNIT_CHOICES.pressure).optional(),
    length: oneOf(UNIT_CHOICES.length).optional(),
    temperature: oneOf(UNIT_CHOICES.temperature).optional(),
  }).optional(),
  /** For the report. */
  author: text.optional(),
  date: text.optional(),
  notes: text.optional(),
  chart: oneOf(CHART_NAMES).optional(),
  reference: reference.optional(),
  report: listOf(
    object({ figure: oneOf(FIGURE_NAMES), frame: z.int().min(0).optional(), ...appearance }),
    MOST_REPORT_FIGURES,
  ),
})

export type ViewSpec = z.infer<typeof viewSchema>
export type Reference = z.infer<typeof reference>

export function showsLayer(view: ViewSpec, layer: LayerName): boolean {
  return view[layer] ?? (layer === 'colours' || layer === 'probes')
}

/** How the mirrored half is shown. The colour map and the logarithmic scale were chosen for the main field alone. */
export function mirrorView(view: ViewSpec): ViewSpec {
  const { field = 'density', mirrorField = field } = view
  return mirrorField === field ? view : { ...view, field: mirrorField, map: undefined, log: undefined }
}

/** The schemes that a 2D case is compared with show by their contours. */
export function proposedView({ view, compare }: { view?: ViewSpec; compare?: unknown[] }): ViewSpec {
  return compare?.length ? { contours: true, ...view } : { ...view }
}
