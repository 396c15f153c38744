// A sweep's curves. Only points that have finished and settled lie on a line.
import {
  isSound,
  measuresOf,
  pointLabel,
  type Sweep,
  type SweepMeasure,
  type SweepPoint,
  unitOfMeasure,
  unitOfVariable,
  variableLabel,
} from '../analysis/sweep-table'
import { fromSI, labelled, type Units } from '../base/units'
import type { Curve } from './chart'
import { linearAxis, type LineFigure } from './line-figure'
import type { Palette } from './svg'

export const POLAR = 'polar'

export interface SweepChart {
  /** `polar`, or the name of a measure. */
  name: string
  label: string
}

interface Coordinate {
  label: string
  of(point: SweepPoint): number
}

/**
 * The index of the variable that the curves follow, or -1: the first that is a number. A polar follows an angle, or
 * else the variable with the most values. The others tell the curves apart.
 */
function abscissaOf({ variables, points }: Sweep, isPolar: boolean): number {
  const numeric = variables
    .map(({ quantity }, k) => ({ k, quantity, values: [...new Set(points.map(({ values }) => values[k]))] }))
    .filter(({ values }) => values.length > 1 && values.every((value) => typeof value === 'number'))
  if (isPolar)
    numeric.sort(
      (a, b) => Number(b.quantity === 'angle') - Number(a.quantity === 'angle') || b.values.length - a.values.length,
    )
  return numeric[0]?.k ?? -1
}

/** The charts that the points so far can fill, with the likeliest first. */
export function sweepCharts(sweep: Sweep): SweepChart[] {
  const charts = measuresOf(sweep).map(({ name, label }) => ({ name, label }))
  const hasPolar = charts[0]?.name === 'lift'
  return hasPolar ? [charts[0], { name: POLAR, label: 'Drag polar' }, ...charts.slice(1)] : charts
}

function measured(sweep: Sweep, measure: SweepMeasure | undefined, units: Units): Coordinate {
  if (!measure) return { label: '', of: () => NaN }
  const unit = unitOfMeasure(sweep, measure, units)
  return { label: labelled(measure.label, unit), of: (point) => fromSI(measure.of(point) ?? NaN, unit) }
}

function varied(sweep: Sweep, index: number, units: Units): Coordinate {
  if (index < 0) return { label: 'Point', of: (point) => sweep.points.indexOf(point) + 1 }
  const unit = unitOfVariable(sweep, index, units)
  return {
    label: labelled(variableLabel(sweep.variables[index]), unit),
    of: ({ values }) => fromSI(Number(values[index]), unit),
  }
}

/** A chart of `sweepCharts`. A point that failed leaves a gap, and one that did not settle is a grey dot beside the line. */
export function sweepLines(sweep: Sweep, name: string, units: Units, palette: Palette): LineFigure {
  const along = abscissaOf(sweep, name === POLAR)
  const measures = measuresOf(sweep)
  const result = (wanted: string): Coordinate =>
    measured(
      sweep,
      measures.find((each) => each.name === wanted),
      units,
    )
  const variable = varied(sweep, along, units)
  const [x, y] = name === POLAR ? [result('drag'), result('lift')] : [variable, result(name)]
  const others = [...sweep.variables.keys()].filter((k) => k !== along)
  const families = new Map<string, SweepPoint[]>()
  for (const point of sweep.points) {
    const key = JSON.stringify(others.map((k) => point.values[k]))
    families.set(key, [...(families.get(key) ?? []), point])
  }
  const { series } = palette
  const curves = [...families.values()].map((family, i): Curve => {
    const points = family.sort((a, b) => variable.of(a) - variable.of(b))
    return {
      // Beyond so many, a key would fill the figure, and its strokes would repeat.
      label: families.size > 2 * series.length ? '' : pointLabel(sweep, points[0], units, others),
      colour: series[i % series.length],
      dashed: i >= series.length,
      markers: true,
      x: points.map(x.of),
      y: points.map((point) => (isSound(point) ? y.of(point) : NaN)),
    }
  })
  const doubtful = sweep.points.filter(({ results }) => results?.settled === false)
  if (doubtful.length > 0)
    curves.push({ label: 'Not settled', colour: palette.muted, dots: 7, x: doubtful.map(x.of), y: doubtful.map(y.of) })
  return {
    x: linearAxis(
      x.label,
      curves.map((curve) => curve.x),
    ),
    y: linearAxis(
      y.label,
      curves.map((curve) => curve.y),
    ),
    curves,
  }
}
