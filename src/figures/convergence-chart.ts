import type { Convergence } from '../analysis/convergence'
import { ERROR_FIELDS } from '../analysis/errors'
import { capitalized } from '../base/wording'
import type { Curve } from './chart'
import { type LineFigure, logAxis } from './line-figure'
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
