// A case's forces and mass flows on finer and finer meshes, and what they say of the answer on no mesh at all.
import { fromSI, labelled, type Unit, Units } from '../base/units'
import { capitalized, countOf, formatCount, formatNumber } from '../base/wording'
import { type Extrapolation, extrapolate, noExtrapolation } from './extrapolation'
import { COEFFICIENT_NAMES, type Force } from './forces'
import type { Sample } from './history'
import type { ResultTable } from './result-tables'
import type { Results } from './results'

/** Of the largest quantity of its kind: what rounding gathers in a run. */
const ROUNDING = 1e-9
const MASS_FLOW = 'massFlow:'

/** By name: `lift`, `drag` and `moment`, or with no stream `forceX` and `forceY`; `massFlow:NAME`; and `thrust`. */
export type Quantities = Record<string, number>

export interface Level {
  refine?: number
  cells: number
  /** The side of a square, or the length, that has the mean cell's size. */
  h: number
  steps: number
  /** Of a steady case. */
  settled?: boolean
  values: Quantities
  /** How much each still moved as its steady run stopped. */
  drifts: Quantities
  /** What looks wrong with this mesh or its run. */
  warnings: string[]
}

function quantitiesOf(body: Partial<Force> = {}, massFlow: Quantities = {}): Quantities {
  const forces = body.lift === undefined ? { forceX: body.x, forceY: body.y } : pickCoefficients(body)
  const flows = Object.entries(massFlow).map(([name, flow]) => [MASS_FLOW + name, flow])
  return Object.fromEntries([...Object.entries(forces), ...flows].filter(([, value]) => value !== undefined))
}

function pickCoefficients(body: Partial<Force>): Partial<Force> {
  return Object.fromEntries(COEFFICIENT_NAMES.map((name) => [name, body[name]]))
}

/**
 * `sonicFlow` is about the most mass that could pass. The forces in a closed box are those of the ambient pressure, and
 * the steady flow through an only opening is 0, so neither counts.
 */
export function valuesOf({ body, massFlow, thrust }: Results, isSteady: boolean, sonicFlow: number): Quantities {
  const flows = Object.entries(massFlow).map(([name, flow]) => [name, Math.abs(flow) < ROUNDING * sonicFlow ? 0 : flow])
  const values = quantitiesOf(
    flows.length > 0 ? body : undefined,
    isSteady && flows.length === 1 ? {} : Object.fromEntries(flows),
  )
  return thrust === undefined ? values : { ...values, thrust }
}

/** The change of the mean from the last sixth of the samples but one to the last. */
export function driftsOf(history: Sample[]): Quantities {
  const size = Math.floor(history.length / 6)
  const [before, last] = [history.slice(-2 * size, -size), history.slice(-size)].map((samples) =>
    samples.map((sample) => quantitiesOf(sample, sample.massFlow)),
  )
  const mean = (block: Quantities[], name: string): number => block.reduce((sum, each) => sum + each[name], 0) / size
  const names = size > 0 ? Object.keys(last[0]) : []
  return Object.fromEntries(names.map((name) => [name, Math.abs(mean(last, name) - mean(before, name))]))
}

/** But for those that are 0 on every mesh. */
export function quantityNames(levels: Level[]): string[] {
  return Object.keys(levels[0]?.values ?? {}).filter((name) => levels.some(({ values }) => values[name] !== 0))
}

export function quantityLabel(name: string): string {
  if (name.startsWith(MASS_FLOW)) return `Mass out of ${name.slice(MASS_FLOW.length)}`
  return { forceX: 'Force x', forceY: 'Force y' }[name] ?? capitalized(name)
}

/** The one for a quantity's values on all the meshes. */
export function quantityUnit(levels: Level[], name: string, units: Units): Unit {
  const quantity = name.startsWith(MASS_FLOW) ? 'massFlow' : /^(force|thrust)/.test(name) ? 'force' : undefined
  return units.across(
    quantity,
    levels.map(({ values }) => values[name]),
  )
}

export function extrapolationOf(levels: Level[], name: string): Extrapolation {
  const restless = levels.slice(-3).find(({ settled }) => settled === false)
  if (restless) return noExtrapolation(`The flow did not settle on ${countOf(restless.cells, 'cell')}.`)
  const isKin = (other: string): boolean => other.startsWith(MASS_FLOW) === name.startsWith(MASS_FLOW)
  return extrapolate(
    levels.map(({ h, values, drifts }) => {
      const scale = Math.max(
        ...Object.keys(values)
          .filter(isKin)
          .map((other) => Math.abs(values[other])),
      )
      return { h, value: values[name], noise: (drifts[name] ?? 0) + ROUNDING * scale }
    }),
  )
}

export function extrapolationsOf(levels: Level[]): Record<string, Extrapolation> {
  return Object.fromEntries(quantityNames(levels).map((name) => [name, extrapolationOf(levels, name)]))
}

/** A row for each quantity, and a column for each mesh. There is none for a case with no forces and no mass flows. */
export function levelTable(levels: Level[], units = Units.NONE): ResultTable | undefined {
  const shown = (value: number | null, format: (value: number) => string): string =>
    value === null ? '–' : format(value)
  const rows = Object.entries(extrapolationsOf(levels)).map(([name, { order, extrapolated, gci }]) => {
    const unit = quantityUnit(levels, name, units)
    const inUnit = (value: number): string => formatNumber(fromSI(value, unit), 5)
    return [
      labelled(quantityLabel(name), unit),
      ...levels.map(({ values }) => inUnit(values[name])),
      shown(order, (value) => value.toFixed(2)),
      shown(extrapolated, inUnit),
      shown(gci, (value) => `${formatNumber(100 * value, 2)} %`),
    ]
  })
  if (rows.length === 0) return undefined
  return {
    caption:
      'The value on each mesh, and extrapolated to cells of no size. The grid convergence index (GCI) is the likely error on the finest mesh.',
    header: ['Cells', ...levels.map(({ cells }) => formatCount(cells)), 'Order', 'Extrapolated', 'GCI'],
    rows,
  }
}

/** Says each text once, after all that it is about. */
function gathered(remarks: { subject: string; text?: string }[], words: (subjects: string[]) => string): string[] {
  return [...new Set(remarks.flatMap(({ text }) => text ?? []))].map(
    (said) => `${words(remarks.filter(({ text }) => text === said).map(({ subject }) => subject))}: ${said}`,
  )
}

/** Why quantities have no extrapolation, and what looks wrong on the meshes. */
export function levelNotes(levels: Level[]): string[] {
  const reasons = Object.entries(extrapolationsOf(levels)).map(([name, { reason }]) => ({
    subject: quantityLabel(name),
    text: reason,
  }))
  const warnings = levels.flatMap(({ warnings, cells }) =>
    warnings.map((text) => ({ subject: formatCount(cells), text })),
  )
  return [
    ...gathered(reasons, (labels) => labels.join(', ')),
    ...gathered(warnings, (counts) => `On ${counts.join(' and ')} cells`),
  ]
}
