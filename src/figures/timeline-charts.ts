// Charts of a run as a whole, against its clock.
import { labelledDrifts } from '../analysis/conservation'
import type { Coefficients } from '../analysis/forces'
import { type Frame, type Timeline, unitsOf } from '../analysis/frame'
import type { Sample } from '../analysis/history'
import { extentOf } from '../analysis/sampling'
import { InputError } from '../base/errors'
import type { Quantity } from '../base/units'
import { capitalized } from '../base/wording'
import { TOTAL_NAMES, type TotalName, type ViewSpec } from '../case/view'
import { type Axis, withUnit } from './axes'
import { clockAxis } from './captions'
import type { Curve } from './chart'
import type { FigureData } from './data'
import { linearAxis, type LineFigure, logAxis } from './line-figure'
import type { Palette } from './svg'

export const TOTAL_LABELS: Record<TotalName, string> = {
  mass: 'Mass',
  momentum_x: 'Momentum x',
  momentum_y: 'Momentum y',
  energy: 'Energy',
}

/** What each total measures, and its flux. */
export const TOTAL_QUANTITIES: Record<TotalName, [total: Quantity, flux: Quantity]> = {
  mass: ['mass', 'massFlow'],
  momentum_x: ['momentum', 'force'],
  momentum_y: ['momentum', 'force'],
  energy: ['energy', 'power'],
}

/** A drift of exactly zero is drawn here, just under the rounding of a double. */
const LEAST_DRIFT = 1e-17

function runAxis(frame: Frame, timeline: Timeline): Axis {
  if (timeline.frames.length === 0) throw new InputError('This chart appears as the case runs.')
  return clockAxis(timeline, (timeline.steady && timeline.frames.at(-1)?.clock) || timeline.end, unitsOf(frame))
}

/** A total that changes by rounding alone, beside `scale`, shows as the level line that it is. */
function totalAxis(label: string, curves: Curve[], scale: number): Axis {
  const lists = curves.map(({ y }) => y)
  const [low, high] = extentOf(lists.flatMap(extentOf).filter(Number.isFinite))
  const middle = Math.abs(low) < 1e-9 * scale ? 0 : low
  return high - low < 1e-9 * scale
    ? { label, range: [middle - scale / 10, middle + scale / 10] }
    : linearAxis(label, lists)
}

function scaleOf({ frames: [{ totals }] }: Timeline, total: number): number {
  return total === 1 || total === 2 ? Math.sqrt(2 * totals[0] * totals[3]) : totals[total]
}

export function integralsChart(
  { frame, timeline }: FigureData,
  { total = 'mass' }: ViewSpec,
  palette: Palette,
): LineFigure {
  const x = runAxis(frame, timeline)
  const k = TOTAL_NAMES.indexOf(total)
  const curves = [
    {
      label: '',
      colour: palette.series[0],
      x: timeline.frames.map(({ clock }) => clock),
      y: timeline.frames.map(({ totals }) => totals[k]),
    },
  ]
  return {
    note: frame.label,
    x,
    y: withUnit(
      totalAxis(`${TOTAL_LABELS[total]} in the domain`, curves, scaleOf(timeline, k)),
      unitsOf(frame),
      TOTAL_QUANTITIES[total][0],
    ),
    curves,
  }
}

export function fluxesChart(
  { frame, timeline }: FigureData,
  { total = 'mass' }: ViewSpec,
  palette: Palette,
): LineFigure {
  const x = runAxis(frame, timeline)
  const k = TOTAL_NAMES.indexOf(total)
  const curves = frame.solution.space.mesh.boundaries
    .map(({ name }, i) => ({
      label: name,
      colour: palette.series[i % palette.series.length],
      x: timeline.frames.map(({ clock }) => clock),
      y: timeline.frames.map(({ fluxes }) => fluxes?.[i]?.[k] ?? NaN),
    }))
    .filter(({ y }) => y.some(Number.isFinite))
  const scale = scaleOf(timeline, k) / (timeline.steady ? 1e3 : timeline.end)
  const y = totalAxis(`${TOTAL_LABELS[total]} out per time`, curves, scale)
  return { note: frame.label, x, y: withUnit(y, unitsOf(frame), TOTAL_QUANTITIES[total][1]), curves }
}

export function conservationChart({ frame, timeline }: FigureData, _view: ViewSpec, palette: Palette): LineFigure {
  if (timeline.steady) throw new InputError('A steady run uses local time steps, so it has no conservation history.')
  const x = runAxis(frame, timeline)
  const drifts = timeline.frames.map(({ drift }) => labelledDrifts(drift, frame.solution.space))
  const curves = drifts[0].map(([label], k) => ({
    label: capitalized(label),
    colour: palette.series[k % palette.series.length],
    x: timeline.frames.map(({ clock }) => clock),
    y: drifts.map((row) => Math.max(LEAST_DRIFT, row[k][1])),
  }))
  const y = logAxis('Relative drift', [LEAST_DRIFT, 1e-13, ...curves.map((curve) => extentOf(curve.y)[1])])
  return { note: frame.label, x, y, curves }
}

/** A value through the samples that have it. */
function sampled(
  { history, steady }: Timeline,
  value: (sample: Sample) => number | undefined,
): { x: number[]; y: number[] } {
  const samples = history.filter((sample) => value(sample) !== undefined)
  return {
    x: samples.map(({ steps, time }) => (steady ? steps : time)),
    y: samples.map((sample) => value(sample) ?? NaN),
  }
}

/** The violence of the start would flatten all that follows. */
function afterStart(values: number[]): number[] {
  return values.slice(Math.floor(values.length / 20))
}

export function historyChart(
  quantity: 'residual' | keyof Coefficients,
  { frame, timeline }: FigureData,
  palette: Palette,
): LineFigure {
  const { x, y } = sampled(timeline, (sample) => sample[quantity])
  if (x.length === 0) {
    throw new InputError(
      quantity === 'residual'
        ? 'The residual appears as a steady case runs.'
        : 'Lift, drag and moment appear as a case runs, if it has a wall and a moving far field or inflow.',
    )
  }
  const label = capitalized(quantity)
  return {
    note: frame.label,
    x: clockAxis(timeline, x[x.length - 1], unitsOf(frame)),
    y: quantity === 'residual' ? logAxis(label, y) : linearAxis(label, [afterStart(y)]),
    curves: [{ label: '', colour: palette.series[0], x, y }],
  }
}

/** Each boundary counts in the direction that it ends with, so that an inlet's and an outlet's curves meet. */
export function massFlowChart({ frame, timeline }: FigureData, _view: ViewSpec, palette: Palette): LineFigure {
  const curves = Object.entries(timeline.history.at(-1)?.massFlow ?? {}).map(([name, last], i) => {
    const { x, y } = sampled(timeline, ({ massFlow }) => massFlow?.[name])
    const label = `${last < 0 ? 'In' : 'Out'}: ${name}`
    return {
      label,
      colour: palette.series[i % palette.series.length],
      x,
      y: y.map((flow) => (last < 0 ? -flow : flow)),
    }
  })
  if (curves.length === 0) throw new InputError('Mass flows appear as a steady case runs, if it has an open boundary.')
  return {
    note: frame.label,
    x: clockAxis(timeline, curves[0].x[curves[0].x.length - 1], unitsOf(frame)),
    y: withUnit(
      linearAxis(
        'Mass flow',
        curves.map(({ y }) => afterStart(y)),
      ),
      unitsOf(frame),
      'massFlow',
    ),
    curves,
  }
}
