import { gasAccounts } from '../analysis/conservation'
import { ERROR_FIELDS } from '../analysis/errors'
import { type Field, fieldOf, FIELDS, fractionNames, fractionOf } from '../analysis/fields'
import { COEFFICIENT_NAMES } from '../analysis/forces'
import type { Frame } from '../analysis/frame'
import { extrapolationOf, quantityNames } from '../analysis/levels'
import { type Line, pointsAlong, probe } from '../analysis/probes'
import { valuesAtNodes } from '../analysis/sampling'
import { cellMeans } from '../analysis/solution'
import { wallPressure } from '../analysis/wall'
import { InputError } from '../base/errors'
import { type FieldName, isFraction, TOTAL_NAMES, type ViewSpec } from '../case/view'
import { LINE_POINTS } from '../figures/probe-charts'
import type { Table } from '../formats/csv'
import { cellCount } from '../mesh/mesh'
import { Element } from '../solver/elements/element'
import { cellRule } from '../solver/elements/quadrature'
import { createWeight } from '../solver/elements/weight'
import type { Gas } from '../solver/gas'
import type { TableName } from './request'
import { type ExportSource, figureDataOf, imageOf, storedRunOf } from './source'

/** One whose rows are made as they are read says what share of them these first ones are. */
type LongTable = Table & { shareOf?(rows: number): number }

const PRIMITIVES = ['density', 'velocity_x', 'velocity_y', 'pressure'] as const

/** The fraction of each gas, and then the view's fields, unless they are among those that are always written. */
export function extraFields(view: ViewSpec, gas: Gas): { name: FieldName; field: Field }[] {
  const shown = new Set([view.field, view.mirror ? view.mirrorField : undefined].flatMap((name) => name ?? []))
  const names = [...shown].filter((name) => !isFraction(name) && !PRIMITIVES.some((each) => each === name))
  return [...fractionNames(gas), ...names].map((name) => ({ name, field: fieldOf({ ...view, field: name }) }))
}

function probedFields(view: ViewSpec, gas: Gas): { names: FieldName[]; fields: Field[] } {
  const columns = [...PRIMITIVES.map((name) => ({ name, field: FIELDS[name] })), ...extraFields(view, gas)]
  return { names: columns.map(({ name }) => name), fields: columns.map(({ field }) => field) }
}

function cellTable({ solution, time }: Frame, view: ViewSpec): Table & { rows: Iterable<number[]> } {
  const { dimension } = solution.space.mesh
  const rule = cellRule(dimension, 5)
  const extras = extraFields(view, solution.gas)
  // A cell's fraction is that of all its mass, and no mean of values at points.
  const gases = solution.gas.components ?? []
  const weights = createWeight(solution.space, Element.of(dimension, solution.space.degrees))
  const samples = extras.slice(gases.length).map(({ field }) =>
    valuesAtNodes(
      solution,
      field,
      time,
      rule.map(({ barycentric }) => barycentric),
    ),
  )
  function* rows(): Generator<number[]> {
    let at = 0
    for (const mean of cellMeans(solution)) {
      const { centroid, size, density, velocityX, velocityY, pressure } = mean
      const ring = weights.in(at / rule.length)
      // Counted from the first value, a constant such as a level comes out exactly.
      const means = samples.map((values) =>
        rule.reduce(
          (sum, { weight, barycentric }, k) =>
            sum + weight * (ring.at(barycentric) / ring.mean) * (values[at + k] - values[at]),
          values[at],
        ),
      )
      const fractions = gases.map((_, k) => fractionOf(mean, k))
      yield [
        ...centroid,
        size,
        density,
        ...[velocityX, velocityY].slice(0, dimension),
        pressure,
        ...fractions,
        ...means,
      ]
      at += rule.length
    }
  }
  const axes = ['x', 'y'].slice(0, dimension)
  const header = [...axes, 'size', 'density', ...axes.map((axis) => `velocity_${axis}`), 'pressure']
  return { header: [...header, ...extras.map(({ name }) => name)], rows: rows() }
}

/** The rows of the mirror image follow the flow's own. */
function cellsTable(source: ExportSource, view: ViewSpec, index?: number): LongTable {
  const frame = source.frame(index)
  const [own, image] = [cellTable(frame, view), imageOf(source, frame, view)]
  function* rows(): Generator<number[]> {
    yield* own.rows
    if (image) yield* cellTable(image, view).rows
  }
  const count = (image ? 2 : 1) * cellCount(frame.solution.space.mesh)
  return { header: own.header, rows: rows(), shareOf: (made) => made / count }
}

export function lineTable(frame: Frame, line: Line, count: number, view: ViewSpec): Table & { rows: number[][] } {
  const { points, distances } = pointsAlong(line, count)
  const { names, fields } = probedFields(view, frame.solution.gas)
  const columns = probe(frame, fields, points)
  return {
    header: ['distance', 'x', 'y', ...names],
    rows: points.map((point, i) => [distances[i], ...point, ...columns.map((column) => column[i])]),
  }
}

function linesTable(source: ExportSource, view: ViewSpec, index?: number): Table {
  if (!view.lines?.length) throw new InputError('There is no line probe; add one first.')
  const frame = source.frame(index)
  const tables = view.lines.map((line) => lineTable(frame, line, LINE_POINTS, view))
  return {
    header: [...tables[0].header, 'line'],
    rows: tables.flatMap(({ rows }, i) => rows.map((row) => [...row, i + 1])),
  }
}

function pointsTable(source: ExportSource, view: ViewSpec): LongTable {
  const { points = [] } = view
  if (points.length === 0) throw new InputError('There is no point probe; add one first.')
  const stored = storedRunOf(source)
  const { frames, manifest } = stored.folder
  const { names } = probedFields(view, manifest.gas)
  const choices = names.map((field) => ({ field, formula: view.formula }))
  let reached = 0
  function* rows(): Generator<(number | undefined)[]> {
    for (const { time, steps, values } of stored.readings(choices, points)) {
      reached = steps
      // Between frames, only the points that were recorded have a row.
      for (const [i, own] of values.entries()) if (own) yield [time, steps, i + 1, ...points[i], ...own]
    }
  }
  const shareOf = (): number => reached / (frames[frames.length - 1].steps || 1)
  return { header: ['time', 'steps', 'point', 'x', 'y', ...names], rows: rows(), shareOf }
}

function wallTable(source: ExportSource, view: ViewSpec, index?: number): Table {
  const { frame, wall } = figureDataOf(source, view, index)
  if (!wall) throw new InputError('A 1D run has no wall pressure table; export its cells instead.')
  const header = ['distance', 'x', 'y', 'pressure', 'cp', 'piece'] as const
  const points = wallPressure(frame.solution, wall)
  return { header: [...header], rows: points.map((point) => header.map((key) => point[key])) }
}

function totalsTable(source: ExportSource): Table {
  const stored = storedRunOf(source)
  const { frames, manifest } = stored.folder
  const gases = manifest.gas.components ?? []
  const { boundaries } = stored.folder.mesh
  return {
    header: [
      ...['time', 'steps', ...TOTAL_NAMES, 'mass_drift', 'momentum_drift', 'energy_drift'],
      ...boundaries.flatMap(({ name }) => TOTAL_NAMES.map((total) => `${total}_out:${name}`)),
      ...gases.flatMap(({ name }) => [`mass:${name}`, `mass_drift:${name}`]),
    ],
    rows: stored
      .timeline()
      .frames.map(({ totals, drift, fluxes }, index) => [
        ...[frames[index].time, frames[index].steps, ...totals],
        ...[drift.mass, drift.momentum, drift.energy].map((value) => (stored.isSteady ? undefined : value)),
        ...boundaries.flatMap((_, i) => TOTAL_NAMES.map((_, k) => fluxes?.[i]?.[k])),
        ...gasAccounts(manifest.gas, frames[index]).flatMap(({ name, mass }) => [
          mass,
          stored.isSteady ? undefined : drift.gases?.[name],
        ]),
      ]),
  }
}

function historyTable(source: ExportSource): Table {
  const { history } = storedRunOf(source).folder
  if (history.length === 0)
    throw new InputError(
      'This run has no history of residual or forces; that needs a steady case, or a wall in a moving far field or inflow.',
    )
  const keys = ['steps', 'time', 'residual', ...COEFFICIENT_NAMES] as const
  const openings = Object.keys(history.at(-1)?.massFlow ?? {})
  return {
    header: [...keys, ...openings.map((name) => `massFlow:${name}`)],
    rows: history.map((sample) => [
      ...keys.map((key) => sample[key]),
      ...openings.map((name) => sample.massFlow?.[name]),
    ]),
  }
}

/** A row for each mesh, and a last one for cells of no size. */
function studyTable(source: ExportSource): Table {
  const study = storedRunOf(source).folder.readStudy()
  if (!study)
    throw new InputError(
      'This run has no convergence study; make one in the Convergence tab, or with "staggerflow converge RUN --refine 0,1,2".',
    )
  const { levels, rows } = study
  const names = quantityNames(levels)
  const extrapolated = names.map((name) => extrapolationOf(levels, name).extrapolated ?? undefined)
  return {
    header: ['cells', 'h', ...names, ...ERROR_FIELDS.map((field) => `error:${field}`)],
    rows: [
      ...levels.map(({ cells, h, values }, i) => [
        cells,
        h,
        ...names.map((name) => values[name]),
        ...ERROR_FIELDS.map((field) => rows.at(i)?.errors[field].l1),
      ]),
      ...(extrapolated.some((value) => value !== undefined)
        ? [[undefined, 0, ...extrapolated, ...ERROR_FIELDS.map(() => undefined)]]
        : []),
    ],
  }
}

export const TABLES: Record<TableName, (source: ExportSource, view: ViewSpec, index?: number) => LongTable> = {
  cells: cellsTable,
  lines: linesTable,
  points: pointsTable,
  wall: wallTable,
  totals: totalsTable,
  history: historyTable,
  convergence: studyTable,
}
