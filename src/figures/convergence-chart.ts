import type { Convergence } from '../analysis/convergence'
import { ERROR_FIELDS, errorLabel } from '../analysis/errors'
import { extrapolationOf, type Level, quantityLabel, quantityUnit } from '../analysis/levels'
import type { Units } from '../base/units'
import { withUnit } from './axes'
import type { Curve } from './chart'
import { linearAxis, type LineFigure, logAxis } from './line-figure'
import type { Palette } from './svg'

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

export function convergenceLines({ rows }: Convergence, units: Units, palette: Palette): LineFigure {
  const sizes = rows.map(({ h }) => h)
  const curves: Curve[] = ERROR_FIELDS.map((field, k) => ({
    label: errorLabel(field, units),
    colour: palette.series[k],
    markers: true,
    x: sizes,
    y: rows.map(({ errors }) => errors[field].l1),
  }))
  if (rows.length > 1) curves.push(...orderGuides(sizes[0], sizes[sizes.length - 1], curves[0].y[0], palette))
  return {
    x: withUnit(logAxis('Cell size', sizes), units, 'length'),
    y: logAxis(
      'L¹ error',
      curves.flatMap(({ y }) => Array.from(y)),
    ),
    curves,
  }
}

/** One quantity against the size of the cells, with the curve that leads to its extrapolated value at size 0. */
export function levelLines(levels: Level[], name: string, units: Units, palette: Palette): LineFigure {
  const [x, y] = [levels.map(({ h }) => h / levels[0].h), levels.map(({ values }) => values[name])]
  const curves: Curve[] = [{ label: 'On each mesh', colour: palette.series[0], markers: true, x, y }]
  const { order, extrapolated } = extrapolationOf(levels, name)
  if (order !== null && extrapolated !== null) {
    const [third, finest, value] = [x[x.length - 3], x[x.length - 1], y[y.length - 1]]
    const sizes = Array.from({ length: 41 }, (_, i) => (third * i) / 40)
    const fitted = sizes.map((size) => extrapolated + (value - extrapolated) * (size / finest) ** order)
    curves.push({ label: `Order ${order.toFixed(2)}`, colour: palette.muted, dashed: true, x: sizes, y: fitted })
  }
  return {
    x: { label: 'Relative cell size', range: [0, 1.05] },
    y: {
      ...linearAxis(
        quantityLabel(name),
        curves.map((curve) => curve.y),
      ),
      unit: quantityUnit(levels, name, units),
    },
    curves,
  }
}
