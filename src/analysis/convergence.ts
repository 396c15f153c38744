import type { Units } from '../base/units'
import { ERROR_FIELDS, type ErrorField, errorLabel, type Errors } from './errors'
import type { Level } from './levels'

/** The values that a study gives `mesh.cells`, or `mesh.refine`. */
export type MeshSequence = { cells: number[] } | { refine: number[] }

export interface ConvergenceRow {
  cells: number
  /** The side of a square, or the length, that has the mean cell's size. */
  h: number
  errors: Errors
  /** Of the L¹ errors, from the row before to this one. Null where there is none to be had. */
  orders: Record<ErrorField, number | null>
}

export interface Convergence {
  scheme: string
  /** A steady case has none. */
  time?: number
  /** With no exact solution, each mesh is measured against the next finer one, which gives the same orders. */
  reference: 'exact' | 'finer mesh'
  rows: ConvergenceRow[]
  /** The forces and mass flows on each mesh, from coarse to fine. */
  levels: Level[]
}

export function nextRow(
  previous: ConvergenceRow | undefined,
  cells: number,
  h: number,
  errors: Errors,
): ConvergenceRow {
  const [density, velocity, pressure] = ERROR_FIELDS.map((field) => {
    const order = previous && Math.log(previous.errors[field].l1 / errors[field].l1) / Math.log(previous.h / h)
    return order !== undefined && Number.isFinite(order) ? order : null
  })
  return { cells, h, errors, orders: { density, velocity, pressure } }
}

/** A header and a line for each mesh, as the terminal and the window both show them. */
export function convergenceTable({ rows }: Convergence, units: Units): string[][] {
  return [
    ['Cells', ...ERROR_FIELDS.flatMap((field) => [errorLabel(field, units), 'order'])],
    ...rows.map(({ cells, errors, orders }) => [
      String(cells),
      ...ERROR_FIELDS.flatMap((field) => [errors[field].l1.toExponential(2), orders[field]?.toFixed(2) ?? '–']),
    ]),
  ]
}

export function convergenceCaption({ scheme, reference, time }: Convergence, units: Units): string {
  const truth = reference === 'exact' ? 'exact solution' : 'next finer mesh'
  return `${scheme}: L¹ errors against the ${truth}${time === undefined ? '' : ` at t = ${units.format('time', time)}`}`
}
