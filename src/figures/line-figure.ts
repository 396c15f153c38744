// The small line charts: errors against cell size, and drift against time.
import type { Drift } from '../analysis/conservation'
import type { Convergence } from '../analysis/convergence'
import { ERROR_FIELDS } from '../analysis/errors'
import type { Range } from '../analysis/fields'
import type { Sample } from '../analysis/history'
import type { WallPoint } from '../analysis/wall'
import { type Axis, BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { chart, type Curve, legend, padded } from './chart'
import { canvas, heading, HEADING_HEIGHT, type Palette, type Size, type SvgNode } from './svg'

export interface LineFigure {
  title?: string
  note?: string
  x: Axis
  y: Axis
  curves: Curve[]
}

export function lineFigure({ title, note = '', x, y, curves }: LineFigure, size: Size, palette: Palette): SvgNode {
  const top = title === undefined ? 4 : HEADING_HEIGHT - 4
  const width = Math.max(1, size.width - LEFT_MARGIN - 28)
  const key = legend(
    curves.filter(({ label }) => label !== ''),
    LEFT_MARGIN,
    top,
    width,
    palette,
  )
  const plot = {
    x: LEFT_MARGIN,
    y: top + key.height,
    width,
    height: Math.max(1, size.height - top - key.height - BOTTOM_MARGIN),
  }
  return canvas(size, palette, [
    title !== undefined && heading(title, note, plot.x, plot.x + width, palette),
    key.node,
    chart(plot, x, y, curves, palette),
  ])
}

/** A logarithmic axis that holds all the positive values. */
export function logAxis(label: string, values: number[]): Axis {
  const positive = values.filter((value) => value > 0)
  const range: Range = positive.length > 0 ? [Math.min(...positive), Math.max(...positive)] : [0.1, 10]
  return { label, log: true, range: padded(range, true) }
}

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1)

/** Dashed lines of first and second order, from a little below the given point to the finest mesh. */
export function orderGuides(coarsest: number, finest: number, error: number, palette: Palette): Curve[] {
  return [1, 2].map((order) => ({
    label: `Order ${order}`,
    colour: order === 1 ? palette.backdrop : palette.muted,
    width: 1.25,
    dashed: true,
    x: [coarsest, finest],
    y: [error / 2, (error / 2) * (finest / coarsest) ** order],
  }))
}

export function convergenceLines({ rows }: Convergence, palette: Palette): LineFigure {
  const sizes = rows.map(({ h }) => h)
  const curves: Curve[] = ERROR_FIELDS.map((field, k) => ({
    label: capitalized(field),
    colour: palette.series[k],
    markers: true,
    x: sizes,
    y: rows.map(({ errors }) => errors[field].l1),
  }))
  if (rows.length > 1) curves.push(...orderGuides(sizes[0], sizes[sizes.length - 1], curves[0].y[0], palette))
  return {
    x: logAxis('Cell size', sizes),
    y: logAxis(
      'L¹ error',
      curves.flatMap(({ y }) => Array.from(y)),
    ),
    curves,
  }
}

/** A drift of exactly zero is drawn here, just under the rounding of a double. */
const LEAST_DRIFT = 1e-17

export function driftLines(frames: { time: number; drift: Drift }[], end: number, palette: Palette): LineFigure {
  const curves = (['mass', 'momentum', 'energy'] as const).map((total, k) => ({
    label: capitalized(total),
    colour: palette.series[k],
    x: frames.map(({ time }) => time),
    y: frames.map(({ drift }) => Math.max(LEAST_DRIFT, drift[total])),
  }))
  const y = logAxis('Relative drift', [LEAST_DRIFT, 1e-13, ...curves.map((curve) => Math.max(...curve.y))])
  return { x: { label: 't', range: [0, end] }, y, curves }
}

function linearAxis(label: string, values: number[]): Axis {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
  const least = 1e-4 * Math.max(Math.abs(low), Math.abs(high)) || 1
  return { label, range: high - low > least ? padded([low, high]) : [low - least, high + least] }
}

/** `history` must not be empty. */
export function historyLines(history: Sample[], quantity: 'residual' | 'lift' | 'drag', palette: Palette): LineFigure {
  const isSteady = history[0].residual !== undefined
  const x = history.map(({ steps, time }) => (isSteady ? steps : time))
  const y = history.map((sample) => sample[quantity] ?? 0)
  const label = capitalized(quantity)
  return {
    x: { label: isSteady ? 'Step' : 't', range: [0, x[x.length - 1]] },
    // The violence of the start would flatten all that follows.
    y: quantity === 'residual' ? logAxis(label, y) : linearAxis(label, y.slice(Math.floor(y.length / 20))),
    curves: [{ label: '', colour: palette.series[0], x, y }],
  }
}

/** Against x where the wall runs mostly along it, as an airfoil does. Suction points up, as is the custom. */
export function wallLines(points: WallPoint[], palette: Palette): LineFigure {
  const [xAxis, yAxis] = (['x', 'y'] as const).map((axis) =>
    linearAxis(
      axis,
      points.map((point) => point[axis]),
    ),
  )
  const extent = ({ range }: Axis): number => range[1] - range[0]
  const along = extent(xAxis) >= extent(yAxis) ? 'x' : 'y'
  const valueOf = ({ cp, pressure }: WallPoint): number => cp ?? pressure
  const { label, range } = linearAxis(
    points[0].cp === undefined ? 'Pressure' : 'Pressure coefficient',
    points.map(valueOf),
  )
  const curves = [...new Set(points.map(({ piece }) => piece))].map((piece) => {
    const run = points.filter((point) => point.piece === piece)
    return { label: '', colour: palette.series[0], x: run.map((point) => point[along]), y: run.map(valueOf) }
  })
  return {
    x: along === 'x' ? xAxis : yAxis,
    y: { label, range: points[0].cp === undefined ? range : [range[1], range[0]] },
    curves,
  }
}
