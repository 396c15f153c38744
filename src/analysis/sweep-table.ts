// A sweep as plain data, and its table in words.
import type { KeyPath } from '../base/errors'
import {
  formatIn,
  labelled,
  type Per,
  type Quantity,
  shownValue,
  type Unit,
  type UnitChoice,
  Units,
} from '../base/units'
import { capitalized, countOf, formatCount, formatNumber, inWords } from '../base/wording'
import { COEFFICIENT_NAMES } from './forces'
import type { ResultTable } from './result-tables'

/** A number is in SI. */
export type SweepValue = number | string

export interface SweepVariable {
  /** As it was typed. */
  key: string
  paths: KeyPath[]
  quantity?: Quantity
}

/** At a run's last frame. The coefficients are those of the body, and mass flows count outwards. */
export interface PointResults {
  lift?: number
  drag?: number
  moment?: number
  massFlow: Record<string, number>
  thrust?: number
  /** Only of a steady run. */
  settled?: boolean
  checks: { id: string; text: string }[]
}

export interface SweepPoint {
  /** The name of its run's folder, within the sweep's. */
  run: string
  /** One for each variable. */
  values: SweepValue[]
  status: 'waiting' | 'running' | 'finished' | 'failed'
  /** From 0 to 1. */
  progress: number
  /** Whether there is a run to open. A point that has not begun has none, and nor has one whose case is at fault. */
  hasRun: boolean
  results?: PointResults
  failure?: string
}

export interface Sweep {
  /** Of the case. */
  name: string
  units?: 'SI'
  /** What mass flows and thrust are counted for. */
  per?: Per
  variables: SweepVariable[]
  /** Every combination, with the last variable changing fastest. */
  points: SweepPoint[]
}

/** A column of results. */
export interface SweepMeasure {
  /** As in `table.csv`: `lift`, `drag`, `moment`, `massFlow:NAME` or `thrust`. */
  name: string
  label: string
  quantity?: Quantity
  of(point: SweepPoint): number | undefined
}

export function hasEnded({ status }: SweepPoint): boolean {
  return status === 'finished' || status === 'failed'
}

/** It has finished and, if it is steady, settled. */
export function isSound({ status, results }: SweepPoint): boolean {
  return status === 'finished' && results?.settled !== false
}

/** From 0 to 1. */
export function progressOf({ points }: Sweep): number {
  return points.reduce((sum, { progress }) => sum + progress, 0) / points.length
}

/** Those that some point has a value for. */
export function measuresOf({ points }: Sweep): SweepMeasure[] {
  const openings = new Set(points.flatMap(({ results }) => Object.keys(results?.massFlow ?? {})))
  const measures: SweepMeasure[] = [
    ...COEFFICIENT_NAMES.map((name): SweepMeasure => ({
      name,
      label: `${capitalized(name)} coefficient`,
      of: ({ results }) => results?.[name],
    })),
    { name: 'thrust', label: 'Thrust', quantity: 'force', of: ({ results }) => results?.thrust },
    ...[...openings].map((name): SweepMeasure => ({
      name: `massFlow:${name}`,
      label: `Mass out at ${name}`,
      quantity: 'massFlow',
      of: ({ results }) => results?.massFlow[name],
    })),
  ]
  return measures.filter((measure) => points.some((point) => measure.of(point) !== undefined))
}

export function unitOfMeasure({ points, per }: Sweep, measure: SweepMeasure, units: Units): Unit {
  const values = points.map((point) => measure.of(point) ?? 0)
  return units.across(measure.quantity, values, per)
}

export function unitsOfSweep({ units }: Sweep, choice?: UnitChoice): Units {
  return new Units(units === 'SI', choice)
}

export function unitOfVariable({ variables, points, per }: Sweep, index: number, units: Units): Unit {
  const { quantity } = variables[index]
  const numbers = points.map(({ values }) => values[index]).filter((value) => typeof value === 'number')
  return units.across(quantity, numbers, quantity === 'massFlow' ? per : undefined)
}

const STREAM_LABELS = new Map([
  ['angle', 'Angle of attack'],
  ['mach', 'Mach number'],
  ['altitude', 'Altitude'],
])

/** A short name, such as "farfield angle" for `boundaries.farfield.angle`. */
export function variableLabel({ paths }: SweepVariable): string {
  const [first, ...rest] = (paths.find(([key]) => key === 'boundaries') ?? paths[0]).map(String)
  if (first === 'definitions' && rest.length > 0) return rest.join(' ')
  // The whole stream is varied, and not one boundary's.
  const ofStream = first === 'boundaries' && paths.some(([key]) => key === 'initial') && STREAM_LABELS.get(rest[1])
  if (ofStream) return ofStream
  const isNamed = first === 'boundaries' && rest.length > 0
  return capitalized((isNamed ? [rest[0], ...rest.slice(1).map(inWords)] : [first, ...rest].map(inWords)).join(' '))
}

/** Such as "alpha = 4, Scheme name = K1T0", for these of the variables. */
export function pointLabel(sweep: Sweep, { values }: SweepPoint, units: Units, indices = [...values.keys()]): string {
  return indices
    .map((k) => {
      const value = values[k]
      const shown = typeof value === 'number' ? formatIn(value, unitOfVariable(sweep, k, units), 8) : value
      return `${variableLabel(sweep.variables[k])} = ${shown}`
    })
    .join(', ')
}

/** One or two words. */
function statusOf({ status, progress, results }: SweepPoint): string {
  if (status === 'running') return `${Math.floor(100 * progress)} %`
  if (status !== 'finished' || !results) return capitalized(status)
  if (results.settled === false) return 'Not settled'
  const word = results.settled ? 'Settled' : 'Finished'
  return results.checks.length > 0 ? `${word}, ${countOf(results.checks.length, 'warning')}` : word
}

/** Such as "9 points: 7 finished, 1 not settled, 1 failed." */
export function sweepCaption({ points }: Sweep): string {
  const kinds: [string, (point: SweepPoint) => boolean][] = [
    ['finished', isSound],
    ['not settled', ({ results }) => results?.settled === false],
    ['failed', ({ status }) => status === 'failed'],
    ['still to do', (point) => !hasEnded(point)],
  ]
  const counts = kinds.flatMap(([words, holds]) => {
    const count = points.filter(holds).length
    return count > 0 ? `${formatCount(count)} ${words}` : []
  })
  return `${countOf(points.length, 'point')}: ${counts.join(', ')}.`
}

/** A row for each point, in the order of `points`. */
export function sweepTable(sweep: Sweep, units: Units, measures = measuresOf(sweep)): ResultTable {
  const given = sweep.variables.map((_, k) => unitOfVariable(sweep, k, units))
  const found = measures.map((measure) => unitOfMeasure(sweep, measure, units))
  const shown = (value: SweepValue | undefined, unit: Unit, digits: number): string =>
    typeof value === 'number' ? formatNumber(shownValue(value, unit), digits) : (value ?? '')
  return {
    caption: sweepCaption(sweep),
    header: [
      ...sweep.variables.map((variable, k) => labelled(variableLabel(variable), given[k])),
      ...measures.map(({ label }, k) => labelled(label.replace(/ coefficient$/, ''), found[k])),
      'Status',
    ],
    rows: sweep.points.map((point) => [
      ...point.values.map((value, k) => shown(value, given[k], 8)),
      ...measures.map((measure, k) => shown(measure.of(point), found[k], 4)),
      statusOf(point),
    ]),
  }
}

/** Why points failed, and what the checks have found: each sentence once, after the points that it is about. */
export function sweepNotes(sweep: Sweep, units: Units): string[] {
  const subjects = new Map<string, SweepPoint[]>()
  for (const point of sweep.points)
    for (const text of point.failure
      ? [`Failed: ${point.failure}`]
      : (point.results?.checks.map(({ text }) => text) ?? []))
      subjects.set(text, [...(subjects.get(text) ?? []), point])
  const finished = sweep.points.filter(({ results }) => results).length
  return [...subjects].map(([text, points]) => {
    if (points.length > 1 && points.length === finished && points[0].results) return `At every point: ${text}`
    const named = points.slice(0, 3).map((point) => pointLabel(sweep, point, units))
    return `At ${named.join('; ')}${points.length > 3 ? ` and ${formatCount(points.length - 3)} more` : ''}: ${text}`
  })
}
