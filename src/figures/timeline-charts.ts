// Charts of a run as a whole, against its clock.
import type { Timeline } from '../analysis/frame'
import type { Sample } from '../analysis/history'
import { extentOf } from '../analysis/sampling'
import { InputError } from '../base/errors'
import { capitalized } from '../base/wording'
import { TOTAL_NAMES, type TotalName, type ViewSpec } from '../case/view'
import type { Axis } from './axes'
import { clockLabel } from './captions'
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

/** A drift of exactly zero is drawn here, just under the rounding of a double. */
const LEAST_DRIFT = 1e-17

function clockAxis(timeline: Timeline): Axis {
  if (timeline.frames.length === 0) throw new InputError('This chart appears as the case runs.')
  return { label: clockLabel(timeline), range: [0, (timeline.steady && timeline.frames.at(-1)?.clock) || timeline.end] }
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
  const x = clockAxis(timeline)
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
    y: totalAxis(`${TOTAL_LABELS[total]} in the domain`, curves, scaleOf(timeline, k)),
    curves,
  }
}

export function fluxesChart(
  { frame, timeline }: FigureData,
  { total = 'mass' }: ViewSpec,
  palette: Palette,
): LineFigure {
  const x = clockAxis(timeline)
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
  return { note: frame.label, x, y: totalAxis(`${TOTAL_LABELS[total]} out per time`, curves, scale), curves }
}

export function conservationChart({ frame, timeline }: FigureData, _view: ViewSpec, palette: Palette): LineFigure {
  if (timeline.steady) throw new InputError('A steady run uses local time steps, so it has no conservation history.')
  const x = clockAxis(timeline)
  const curves = (['mass', 'momentum', 'energy'] as const).map((total, k) => ({
    label: capitalized(total),
    colour: palette.series[k],
    x: timeline.frames.map(({ clock }) => clock),
    y: timeline.frames.map(({ drift }) => Math.max(LEAST_DRIFT, drift[total])),
  }))
  const y = logAxis('Relative drift', [LEAST_DRIFT, 1e-13, ...curves.map((curve) => extentOf(curve.y)[1])])
  return { note: frame.label, x, y, curves }
}

type Quantity = keyof Omit<Sample, 'steps' | 'time'>

export function historyChart(quantity: Quantity, { frame, timeline }: FigureData, palette: Palette): LineFigure {
  const { history, steady } = timeline
  if (history[0]?.[quantity] === undefined) {
    throw new InputError(
      quantity === 'residual'
        ? 'The residual appears as a steady case runs.'
        : 'Lift and drag appear as a case runs, if it has a wall and a moving far field.',
    )
  }
  const x = history.map(({ steps, time }) => (steady ? steps : time))
  const y = history.map((sample) => sample[quantity] ?? 0)
  const label = capitalized(quantity)
  return {
    note: frame.label,
    x: { label: clockLabel(timeline), range: [0, x[x.length - 1]] },
    // The violence of the start would flatten all that follows.
    y: quantity === 'residual' ? logAxis(label, y) : linearAxis(label, [y.slice(Math.floor(y.length / 20))]),
    curves: [{ label: '', colour: palette.series[0], x, y }],
  }
}
