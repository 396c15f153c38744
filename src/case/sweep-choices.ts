// The values of a case that a sweep may vary, in plain words and with values to begin with. The likeliest comes first.
import { attempt, beginsWith, type KeyPath } from '../base/errors'
import { fromSI, type Units } from '../base/units'
import { capitalized, inWords } from '../base/wording'
import { withValue } from './overrides'
import { checkCase, valueAt } from './parse'
import { isInMeshUnits, quantityAt } from './quantities'
import { type Case, STATE_KEYS } from './schema'
import { isObject } from './schema-parts'
import { parseValues, type Variation } from './sweep-plan'

export interface SweepChoice {
  /** As the command line would name it. */
  key: string
  /** All of these take each value together. */
  paths: KeyPath[]
  label: string
  group: string
  /** As the user would type it. */
  proposal: string
}

const GROUPS = {
  boundaries: 'Boundaries',
  definitions: 'Definitions',
  initial: 'Initial state',
  gas: 'Gas',
  gases: 'Gas',
  mesh: 'Mesh',
  adapt: 'Mesh',
  scheme: 'Scheme and time',
  time: 'Scheme and time',
} satisfies Partial<Record<keyof Case, string>>

const WORDS = new Map([
  ['mach', 'Mach number'],
  ['cfl', 'CFL number'],
  ['gamma', 'ratio of specific heats'],
  ['naca', 'NACA section'],
  ['end', 'end time'],
  ['levels', 'levels of adaptive refinement'],
  ['refine', 'refinement'],
  ['size', 'cell size'],
  ['disc', 'centre'],
  ['at', 'position'],
  ['name', 'scheme'],
])
/** Lists of points, names of things, and settings that decide only how long a run is or what it keeps. */
const LEFT_OUT = new Set(
  'table airfoil polygon rectangle interval drawing contour points with zone frame frames maxSteps maxCells stages'.split(
    ' ',
  ),
)
/** Checking every value of a long list would hold up the typing. The rest are checked before the sweep starts. */
const MOST_CHECKED = 24

function keyOf(path: KeyPath): string {
  return path
    .map((key, i) => (/[.[\]=+]|^\s|\s$/.test(String(key)) ? `["${key}"]` : i === 0 ? key : `.${key}`))
    .join('')
}

function numbersIn(value: unknown, path: KeyPath): KeyPath[] {
  if (LEFT_OUT.has(String(path.at(-1))) && path.length > 1 && !isChosenName(path)) return []
  if (typeof value === 'number' || path.at(-1) === 'naca') return value === undefined ? [] : [path]
  if (Array.isArray(value)) return value.flatMap((entry, i) => numbersIn(entry, [...path, i]))
  return isObject(value) ? Object.entries(value).flatMap(([key, entry]) => numbersIn(entry, [...path, key])) : []
}

function isChosenName(path: KeyPath): boolean {
  return path.length === 2 && ['boundaries', 'definitions', 'gases'].includes(String(path[0]))
}

/** Those that the case may leave out, and that are worth varying all the same. */
function unstated(spec: Case, dimension: number): KeyPath[] {
  const boundaries = Object.entries(spec.boundaries ?? {})
  const isFed = boundaries.some(([, { type }]) => type === 'reservoir' || type === 'massflow')
  const keys = boundaries.flatMap(([name, condition]): KeyPath[] => {
    if (condition.type === 'outflow' && isFed && !condition.pressure) return [['boundaries', name, 'pressure']]
    const hasAngle = dimension === 2 && spec.coordinates !== 'axisymmetric' && 'mach' in condition
    return hasAngle && condition.mach !== undefined && !condition.angle ? [['boundaries', name, 'angle']] : []
  })
  return [...keys, ['mesh', 'refine'], ['scheme', 'name']]
}

/** The far fields, inflows and initial states that hold the very same stream as this boundary, itself first. */
function sameStream(spec: Case, name: string): KeyPath[] {
  const stateOf = (entry: object): string =>
    JSON.stringify(STATE_KEYS.map((key) => valueAt(entry, [key]) ?? (key === 'angle' ? 0 : null)))
  const streams = Object.entries(spec.boundaries ?? {}).filter(
    ([, { type }]) => type === 'farfield' || type === 'inflow',
  )
  const own = streams.find(([other]) => other === name)?.[1]
  if (!own) return [['boundaries', name]]
  const places = [
    ...streams.map(([other]): KeyPath => ['boundaries', other]),
    ...spec.initial.map((_, i): KeyPath => ['initial', i]),
  ]
  return places.filter((place) => stateOf(valueAt(spec, place) as object) === stateOf(own))
}

function wordsOf(keys: KeyPath): string {
  const wordOf = (key: string | number, i: number): string => {
    if (typeof key === 'string') return WORDS.get(key) ?? inWords(key)
    return ['velocity', 'disc', 'at'].includes(String(keys[i - 1])) ? 'xy'[key] : String(key + 1)
  }
  return keys.map((key, i) => (key === 'holes' ? 'hole' : wordOf(key, i))).join(' ')
}

function labelOf(spec: Case, path: KeyPath): string {
  const [first, name, ...rest] = path
  if (first === 'definitions') return String(name)
  if (first === 'gases') return capitalized(`${wordsOf(rest)} of ${name}`)
  if (first === 'initial')
    return name === 0 ? `Initial ${wordsOf(rest)}` : capitalized(`${wordsOf(rest)} in region ${name}`)
  if (first !== 'boundaries') return capitalized(wordsOf(path.slice(name === 'geometry' ? 2 : 1)))
  const { type } = spec.boundaries?.[name] ?? {}
  if (type === 'farfield' && rest[0] === 'angle') return 'Angle of attack'
  const words = type === 'outflow' && rest[0] === 'pressure' ? 'back pressure' : wordsOf(rest)
  return `${capitalized(words)} at ${name === '*' ? 'the other boundaries' : name}`
}

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits))

function proposalFor(spec: Case, path: KeyPath, units: Units): string {
  const [last, given] = [String(path.at(-1)), valueAt(spec, path)]
  const value = typeof given === 'number' ? given : 0
  const isNamed = path[0] === 'definitions'
  const fixed = new Map([
    ['name', 'K1T0, K2T1'],
    ['naca', '0012, 2412, 4412'],
    ['refine', '0, 1, 2'],
    ['levels', '0, 1, 2'],
    ['altitude', '0:10000:2500'],
    ['gamma', '1.2, 1.3, 1.4'],
    ['angle', Math.abs(value) <= 8 ? '0:8:2' : `${Math.round(value) - 4}:${Math.round(value) + 4}:2`],
    ['cells', `${value}, ${2 * value}, ${4 * value}`],
  ]).get(last)
  if (fixed && !isNamed) return fixed
  // A shock is faster than sound.
  if (path.at(-2) === 'shock') return [0.5, 1, 1.5, 2].map((factor) => rounded(1 + factor * (value - 1), 4)).join(', ')
  const total = Object.values(spec.boundaries ?? {})
    .map((condition) => valueAt(condition, ['totalPressure']))
    .find((pressure) => typeof pressure === 'number')
  const isBack = last === 'pressure' && valueAt(spec, [...path.slice(0, -1), 'type']) === 'outflow'
  const initial = spec.initial[0].pressure
  const size = value || (isBack && typeof initial === 'number' ? initial : 0)
  // A rocket's nozzle is far from unchoking, and only the pressures near its own mean something.
  const middle = isBack && total !== undefined && (value === 0 || value > 0.3 * total) ? total : size
  const factors = middle === total && isBack ? [0.5, 0.6, 0.7, 0.8, 0.9] : [0.8, 0.9, 1, 1.1, 1.2]
  const unit = units.of(isInMeshUnits(path) ? undefined : quantityAt(path), middle)
  const values = middle === 0 ? [0, 0.5, 1] : factors.map((factor) => rounded(fromSI(factor * middle, unit), 3))
  return [...new Set(values)].map((each) => `${each} ${unit.symbol}`.trim()).join(', ')
}

/** The lower, the likelier. */
function rankOf(spec: Case, [first, name, key, inner]: KeyPath): number {
  const types = Object.values(spec.boundaries ?? {}).map(({ type }) => type)
  const type = first === 'boundaries' ? spec.boundaries?.[name].type : undefined
  const isHalved = types.includes('symmetry') || spec.coordinates === 'axisymmetric'
  const ranks = [
    type === 'farfield' && key === 'angle' && !isHalved,
    type === 'outflow' && key === 'pressure',
    key === 'shock' && inner === 'mach',
    type !== undefined && key === 'mach',
    first === 'initial' && name !== 0 && key === 'pressure',
    type !== undefined && key !== 'angle',
    first === 'definitions',
  ]
  return ranks.includes(true) ? ranks.indexOf(true) : ranks.length
}

export function sweepChoices(spec: Case, dimension: number, units: Units): SweepChoice[] {
  const stated = Object.keys(GROUPS).flatMap((key) => numbersIn(valueAt(spec, [key]), [key]))
  const all = [...stated, ...unstated(spec, dimension)].sort(
    (a, b) => Number(b[0] === 'boundaries') - Number(a[0] === 'boundaries'),
  )
  const taken = new Set<string>()
  const choices = all.flatMap((path) => {
    if (taken.has(keyOf(path))) return []
    const places = path[0] === 'boundaries' ? sameStream(spec, String(path[1])) : undefined
    const others = places?.map((place) => [...place, ...path.slice(2)]).filter((other) => keyOf(other) !== keyOf(path))
    const paths = [path, ...(others ?? [])]
    for (const each of paths) taken.add(keyOf(each))
    // A definition that stands for a boundary's value is called by that, and is as likely.
    const twin = path[0] === 'definitions' ? placeOfName(spec, String(path[1])) : undefined
    const like = twin ?? path
    const choice = {
      key: paths.map(keyOf).join('+'),
      paths,
      label: twin ? `${labelOf(spec, twin)} (${path[1]})` : labelOf(spec, path),
      group: GROUPS[path[0] as keyof typeof GROUPS],
      proposal: proposalFor(twin ? (withValue(spec, twin, valueAt(spec, path)) as Case) : spec, like, units),
    }
    return { choice, rank: rankOf(spec, like) }
  })
  return choices.sort((a, b) => a.rank - b.rank).map(({ choice }) => choice)
}

function placeOfName({ boundaries = {} }: Case, word: string): KeyPath | undefined {
  return Object.entries(boundaries).flatMap(([name, condition]) =>
    Object.entries(condition)
      .filter(([key, value]) => key !== 'type' && typeof value === 'string' && value.trim() === word)
      .map(([key]) => ['boundaries', name, key]),
  )[0]
}

/** Reads the values, and tries them in the case. A fault is a sentence to go beside their field. */
export function checkedVariation(
  spec: Case,
  { key, paths }: Pick<SweepChoice, 'key' | 'paths'>,
  typed: string,
): { variation?: Variation; fault?: string } {
  const { value: values, fault } = attempt(() => parseValues(typed, paths[0]))
  if (fault) return { fault: fault.message }
  for (const value of new Set([...values.slice(0, MOST_CHECKED), values[values.length - 1]])) {
    const tried = attempt(() => checkCase(paths.reduce<unknown>((rest, path) => withValue(rest, path, value), spec)))
    const own = tried.fault ?? tried.value.faults?.find(({ path = [] }) => isAlong(path, paths[0]))
    if (own) return { fault: own.message }
  }
  return { variation: { key, paths, values } }
}

function isAlong(one: KeyPath, other: KeyPath): boolean {
  return beginsWith(one, other) || beginsWith(other, one)
}
