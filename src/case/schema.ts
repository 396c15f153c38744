import { z } from 'zod'
import { MOST_CELLS, MOST_FRAMES, MOST_SPLITS } from '../base/limits'
import { REVOLUTIONS } from '../solver/revolution'
import { FLUXES, resolveScheme, SCHEME_NAMES, type SchemeChoice, STABILIZATIONS } from '../solver/scheme'
import { conflictIn, conflictWith } from '../solver/scheme-advice'
import { gasChoice, gasesSchema, gasSchema } from './gases'
import { knownGas } from './known-gases'
import { meshSchema } from './mesh-schema'
import {
  all,
  countUpTo,
  either,
  flag,
  inAnyCase,
  isObject,
  number,
  numberAbove,
  object,
  oneOf,
  onlyWith,
  pair,
  type Rule,
  text,
  unknownName,
  value,
} from './schema-parts'
import { viewSchema } from './view'

export const CASE_VERSION = 1
export const MOST_STEPS = 10_000_000
export const STEADY_DEFAULTS = { maxSteps: 50_000, tolerance: 1e-6, forceTolerance: 5e-3 }
/** What an accelerated run may take, unless it has its own `maxSteps`. */
export const ACCELERATED_CYCLES = 600
export const MOST_COMPARISONS = 8
export const DEFAULT_FRAMES = 40
export const COORDINATES = ['planar', ...REVOLUTIONS] as const

export type Coordinates = (typeof COORDINATES)[number]

export const BOUNDARY_TYPES = [
  'wall',
  'symmetry',
  'axis',
  'outflow',
  'inflow',
  'farfield',
  'reservoir',
  'massflow',
  'periodic',
] as const
export type BoundaryType = (typeof BOUNDARY_TYPES)[number]

const gas = gasChoice.optional()

const table = object({
  table: z.union([text, z.record(z.string(), z.array(number.nullable()))]),
  column: text.optional(),
})
const boundaryValue = z.union(
  [z.number(), z.string(), table],
  'must be a number, a formula, or a table such as { "table": "trace.csv", "column": "p" }',
)

function stateOf<Entry extends z.ZodType>(entry: Entry): StateShape<Entry> {
  return {
    density: entry.optional(),
    temperature: entry.optional(),
    velocity: z.array(entry, 'must be a list with one entry in 1D and two in 2D, such as [1, 0]').optional(),
    mach: entry.optional(),
    angle: entry.optional(),
    pressure: entry.optional(),
    altitude: entry.optional(),
    shock: shock.optional(),
    gas,
  }
}
type StateShape<Entry extends z.ZodType> = Record<
  'density' | 'temperature' | 'mach' | 'angle' | 'pressure' | 'altitude',
  z.ZodOptional<Entry>
> & { velocity: z.ZodOptional<z.ZodArray<Entry>>; shock: z.ZodOptional<typeof shock>; gas: typeof gas }

const shock = object({ mach: value, angle: value.optional() })
const [state, boundaryState] = [stateOf(value), stateOf(boundaryValue)]
export const STATE_KEYS = Object.keys(state)

const stateRules: Rule = (given, context) => {
  const excluding = (key: string, others: string[]): Rule =>
    all(...others.filter((other) => other !== key).map((other) => either(key, other)))
  if (given.shock !== undefined) return excluding('shock', STATE_KEYS)(given, context)
  if (given.altitude !== undefined) excluding('altitude', ['pressure', 'density', 'temperature'])(given, context)
  else {
    if (given.pressure === undefined) context.addIssue({ code: 'custom', path: ['pressure'], message: 'is missing' })
    either('density', 'temperature')(given, context)
  }
  all(either('velocity', 'mach'), onlyWith(['angle'], ['mach']))(given, context)
}

/** For the JSON Schema, which cannot show those rules. */
const NEEDS_STATE = { anyOf: ['pressure', 'altitude', 'shock'].map((key) => ({ required: [key] })) }

const initialEntry = object({
  where: value.optional(),
  ...state,
  run: z.string('must be the path of a run folder, in quotes').min(1).optional(),
  frame: countUpTo(MOST_STEPS, 0).optional(),
}).superRefine((given, context) => {
  if (given.run === undefined) all(stateRules, onlyWith(['frame'], ['run']))(given, context)
  else for (const key of STATE_KEYS) either('run', key)(given, context)
})

const time = object({
  end: numberAbove(0).optional(),
  frames: countUpTo(MOST_FRAMES).optional(),
  steady: flag.optional(),
  accelerate: flag.optional(),
  maxSteps: countUpTo(MOST_STEPS).optional(),
  tolerance: numberAbove(0).optional(),
  forceTolerance: numberAbove(0).optional(),
}).superRefine((given, context) => {
  onlyWith(['accelerate', 'maxSteps', 'tolerance', 'forceTolerance'], ['steady'])(given, context)
  if (Boolean(given.steady) !== (given.end === undefined)) {
    context.addIssue({
      code: 'custom',
      path: ['end'],
      message: 'does not apply to a steady case; remove it or "steady".',
    })
  }
})

const boundary = z.preprocess(
  (typed) => (isObject(typed) ? { ...typed, type: inAnyCase(BOUNDARY_TYPES, typed.type) } : typed),
  z.discriminatedUnion(
    'type',
    [
      object({ type: z.literal('wall'), curved: flag.optional() }),
      object({ type: z.literal('symmetry') }),
      object({ type: z.literal('axis') }),
      object({
        type: z.literal('outflow'),
        pressure: boundaryValue.optional(),
        temperature: boundaryValue.optional(),
        gas,
      }),
      object({ type: z.literal('inflow'), ...boundaryState })
        .superRefine(stateRules)
        .meta(NEEDS_STATE),
      object({ type: z.literal('farfield'), ...boundaryState, vortex: flag.optional() })
        .superRefine(stateRules)
        .meta(NEEDS_STATE),
      object({
        type: z.literal('reservoir'),
        totalPressure: boundaryValue,
        totalTemperature: boundaryValue,
        angle: boundaryValue.optional(),
        gas,
      }),
      object({ type: z.literal('massflow'), massFlow: boundaryValue, totalTemperature: boundaryValue, gas }),
      object({ type: z.literal('periodic'), with: z.union([z.string(), z.int()], 'must name another boundary') }),
    ],
    {
      error: ({ input }) =>
        isObject(input) ? unknownName(BOUNDARY_TYPES, input.type) : 'must be an object, such as { "type": "wall" }',
    },
  ),
)

const schemeOptions = object({
  name: oneOf(SCHEME_NAMES).optional(),
  stabilization: oneOf(STABILIZATIONS).optional(),
  flux: oneOf(FLUXES).optional(),
  correction: flag.optional(),
  stages: z.literal([1, 2], 'must be 1 or 2').optional(),
  cfl: numberAbove(0).optional(),
})

const scheme = schemeOptions.superRefine((choice, context) => {
  const conflict = conflictIn(resolveScheme(choice))
  if (conflict) context.addIssue({ code: 'custom', path: [conflict.key], message: conflict.reason })
})

/** Those of a scheme's options that are valid, whatever the user has typed for the others. */
export function checkScheme(typed: unknown): SchemeChoice {
  const entries = Object.entries(isObject(typed) ? typed : {})
  return Object.assign(
    {},
    ...entries.map(([key, value]) => schemeOptions.safeParse({ [key]: value }).data),
  ) as SchemeChoice
}

export const caseSchema = object({
  $schema: text.optional(),
  version: z
    .literal(CASE_VERSION, {
      error: ({ input }) =>
        typeof input === 'number' && input > CASE_VERSION
          ? 'is newer than this Staggerflow knows; update Staggerflow.'
          : `must be ${CASE_VERSION}`,
    })
    .optional(),
  title: text.optional(),
  description: text.optional(),
  units: oneOf(['SI']).optional(),
  coordinates: oneOf(COORDINATES).optional(),
  gas: gasSchema.optional(),
  gases: gasesSchema.optional(),
  mesh: meshSchema,
  adapt: object({ levels: countUpTo(MOST_SPLITS, 0), maxCells: countUpTo(MOST_CELLS).optional() }).optional(),
  definitions: z.record(z.string(), value, 'must be an object of names and formulas').optional(),
  initial: z.array(initialEntry, 'must be a list of at least one state, in [ ]').min(1),
  boundaries: z.record(z.string(), boundary, 'must be an object of names and conditions').optional(),
  exact: object(state).superRefine(stateRules).meta(NEEDS_STATE).optional(),
  reference: object({
    length: numberAbove(0).optional(),
    point: pair.optional(),
    area: numberAbove(0).optional(),
    pressure: z.number('must be a number that is 0 or above').min(0).optional(),
  }).optional(),
  scheme: scheme.optional(),
  compare: z
    .array(scheme, `must be a list of at most ${MOST_COMPARISONS} schemes, in [ ]`)
    .max(MOST_COMPARISONS)
    .optional(),
  view: viewSchema.optional(),
  time,
}).superRefine(({ units, coordinates = 'planar', gas, gases, reference, scheme, compare = [], time }, context) => {
  const report = (path: (string | number)[], message: string): void =>
    context.addIssue({ code: 'custom', path, message })
  const isMixed = Object.keys(gases ?? {}).length > 1
  if (gas && gases) report(['gas'], 'cannot be given together with "gases"; keep exactly one.')
  // It would pass for air.
  for (const [key, { name, gasConstant }] of Object.entries(units ? (gases ?? {}) : {}).slice(1))
    if (!knownGas(name ?? key) && gasConstant === undefined)
      report(
        ['gases', key],
        'is not a known gas; give its "gamma" and "gasConstant", or the "name" of one that is known.',
      )
  if (reference?.area !== undefined && coordinates !== 'axisymmetric')
    report(['reference', 'area'], 'applies only to an axisymmetric case; a planar one takes reference.length.')
  if (isMixed && time.accelerate)
    report(
      ['time', 'accelerate'],
      'cannot be true, because the implicit correction is not built for several gases; remove it.',
    )
  const flow = isMixed ? 'several gases' : coordinates !== 'planar' && `${coordinates} flow`
  ;[scheme, ...compare].forEach((choice, i) => {
    const conflict = flow && conflictWith(resolveScheme(choice), flow)
    if (conflict) report([...(i === 0 ? ['scheme'] : ['compare', i - 1]), conflict.key], conflict.reason)
  })
})

/** A case as it is written, with no defaults filled in. */
export type Case = z.infer<typeof caseSchema>
export type BoundarySpec = z.infer<typeof boundary>
export type Value = z.infer<typeof value>
export type TableValue = z.infer<typeof table>
export type BoundaryValue = z.infer<typeof boundaryValue>
export type BoundaryState = z.infer<z.ZodObject<typeof boundaryState>>
export type StateSpec = z.infer<z.ZodObject<typeof state>>
export type InitialEntry = Case['initial'][number]

/** The others take their gas from a stored run. */
export function givesState(entry: InitialEntry): boolean {
  return entry.run === undefined
}
