import { scaleLinear, scaleLog } from 'd3-scale'
import type { Range } from '../analysis/fields'
import { fromSI, labelled, NO_UNIT, type Quantity, toSI, type Unit, type Units } from '../base/units'
import { fitted, node, type Palette, type Rect, round, type SvgNode, text, textWidth } from './svg'

export interface Axis {
  label: string
  /** In SI, as the curves are. Only the ticks and the label are in the unit. */
  range: Range
  log?: boolean
  unit?: Unit
}

export function withUnit(axis: Axis, units: Units, quantity: Quantity | undefined): Axis {
  return { ...axis, unit: units.across(quantity, axis.range) }
}

export function axisLabel({ label, unit = NO_UNIT }: Axis): string {
  return labelled(label, unit)
}

/** The unit must not be what is cut off. */
export function fittedLabel(axis: Axis, width: number): string {
  const room = width - textWidth(axisLabel({ ...axis, label: '' }))
  return axisLabel({ ...axis, label: fitted(axis.label, room) })
}

export interface Tick {
  position: number
  label: string
}

/** From a value to a pixel. */
export function scaleOf({ range, log }: Axis, from: number, to: number): (value: number) => number {
  return (log ? scaleLog() : scaleLinear()).domain(range).range([from, to])
}

export function horizontalScale(axis: Axis, plot: Rect): (value: number) => number {
  return scaleOf(axis, plot.x, plot.x + plot.width)
}

export function verticalScale(axis: Axis, plot: Rect): (value: number) => number {
  return scaleOf(axis, plot.y + plot.height, plot.y)
}

const SUPERSCRIPTS: Record<string, string> = { '-': '⁻', ...Object.fromEntries([...'⁰¹²³⁴⁵⁶⁷⁸⁹'].entries()) }

function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((sign) => SUPERSCRIPTS[sign]).join('')}`
}

/** Round values, each with just the digits that tell it from its neighbours. */
function linearTicks(range: Range, count: number): [number, string][] {
  const scale = scaleLinear().domain([Math.min(...range), Math.max(...range)])
  // Asked for few, d3 may find only one.
  const values =
    [count, count + 1, count + 2].map((wanted) => scale.ticks(wanted)).find(({ length }) => length >= 2) ?? range
  const stepExponent = Math.floor(Math.log10(values[1] - values[0]) + 1e-6)
  const exponent = Math.floor(Math.log10(Math.max(...values.map(Math.abs))))
  const scientific = exponent < -3 || exponent > 5
  const digits = (wanted: number): number => Math.max(0, Math.min(15, wanted))
  const label = (value: number): string => {
    if (!scientific) return value.toFixed(digits(-stepExponent))
    return value === 0 ? '0' : `${(value / 10 ** exponent).toFixed(digits(exponent - stepExponent))}e${exponent}`
  }
  return values.map((value) => [value, label(value).replaceAll('-', '−')])
}

function logTicks(range: Range, count: number): [number, string][] {
  const [low, high] = range.map(Math.log10)
  if (high - low < 0.7) return linearTicks(range, count)
  const stride = Math.ceil((high - low) / count)
  const ticks: [number, string][] = []
  for (let exponent = stride * Math.floor(low / stride); exponent <= high; exponent += stride) {
    for (const factor of high - low < count / 2.5 || high - low < 2 ? [1, 2, 5] : [1]) {
      const value = Number(`${factor}e${exponent}`)
      const plain = low >= -3 && high < 5
      ticks.push([value, plain ? String(value) : `${factor === 1 ? '' : `${factor}·`}${powerOfTen(exponent)}`])
    }
  }
  return ticks.filter(([value]) => value >= range[0] && value <= range[1])
}

/** About `count` values that are round in the axis's unit: each in SI, and as it is written. */
export function tickValues({ range, log, unit = NO_UNIT }: Axis, count: number): [number, string][] {
  const shown: Range = [fromSI(range[0], unit), fromSI(range[1], unit)]
  const ticks = (log && unit.offset === 0 ? logTicks : linearTicks)(shown, count)
  return ticks.map(([value, label]) => [toSI(value, unit), label])
}

/** Ticks about `spacing` pixels apart. */
export function ticksOf(axis: Axis, from: number, to: number, spacing: number): Tick[] {
  const scale = scaleOf(axis, from, to)
  const count = Math.max(2, Math.round(Math.abs(to - from) / spacing))
  return tickValues(axis, count).map(([value, label]) => ({ position: round(scale(value)), label }))
}

export const LEFT_MARGIN = 72
export const BOTTOM_MARGIN = 46

export interface FrameOptions {
  grid?: boolean
  /** Stacked charts label only the lowest x axis. */
  bareX?: boolean
  /** Plots side by side label only the leftmost y axis. */
  bareY?: boolean
}

/** The box of a plot, with its ticks and labels. */
export function plotFrame(
  plot: Rect,
  x: Axis,
  y: Axis,
  palette: Palette,
  { grid, bareX, bareY }: FrameOptions = {},
): SvgNode {
  const [left, right, top, bottom] = [plot.x, plot.x + plot.width, plot.y, plot.y + plot.height]
  const xTicks = ticksOf(x, left, right, 90)
  const yTicks = ticksOf(y, bottom, top, Math.max(30, Math.min(70, plot.height / 4)))
  const lines = (across: string, up: string, stroke: string): SvgNode => {
    const paths = [
      ...xTicks.map(({ position }) => `M${position} ${bottom}${across}`),
      ...yTicks.map(({ position }) => `M${left} ${position}${up}`),
    ]
    return node('path', { d: paths.join(''), stroke, fill: 'none', 'shape-rendering': 'crispEdges' })
  }
  const labelX = Math.max(8, left - Math.max(52, 20 + Math.max(...yTicks.map(({ label }) => textWidth(label)))))
  const middle = round((top + bottom) / 2)
  // A single letter reads better upright.
  const turn = axisLabel(y).length > 1 ? `rotate(-90 ${round(labelX)} ${middle})` : undefined
  return node('g', {}, [
    grid && lines(`V${top}`, `H${right}`, palette.grid),
    lines('v4', 'h-4', palette.muted),
    node('rect', { ...plot, fill: 'none', stroke: palette.muted, 'shape-rendering': 'crispEdges' }),
    node('g', { fill: palette.muted }, [
      ...(bareX
        ? []
        : xTicks.map(({ position, label }) => text(label, position, bottom + 15, { 'text-anchor': 'middle' }))),
      ...(bareY ? [] : yTicks.map(({ position, label }) => text(label, left - 8, position, { 'text-anchor': 'end' }))),
    ]),
    !bareX && text(axisLabel(x), (left + right) / 2, bottom + 34, { 'text-anchor': 'middle' }),
    !bareY && text(fittedLabel(y, plot.height + 50), labelX, middle, { 'text-anchor': 'middle', transform: turn }),
  ])
}
