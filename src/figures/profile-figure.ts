import { FIELDS, type Range } from '../analysis/fields'
import { type Frame, unitsOf } from '../analysis/frame'
import { PROFILE_FIELDS, type ProfileField, solutionProfile } from '../analysis/profiles'
import { extentOf } from '../analysis/sampling'
import { gasIndex } from '../case/gases'
import type { ViewSpec } from '../case/view'
import { BOTTOM_MARGIN, LEFT_MARGIN, withUnit } from './axes'
import { joined, timeNote } from './captions'
import { chart, type Curve, legend, padded } from './chart'
import { boxOf } from './field-scene'
import { referenceCurves } from './probe-charts'
import { canvas, heading, HEADING_HEIGHT, type Palette, type Rect, type Size, type SvgNode } from './svg'

const LABELS: Record<ProfileField, string> = { density: 'Density', velocity_x: 'Velocity', pressure: 'Pressure' }
const [GAP, RIGHT_MARGIN] = [14, 28]

/** The box around the legend and all the charts. */
export function profileArea({ width, height }: Size): Rect {
  const y = HEADING_HEIGHT - 4
  return {
    x: LEFT_MARGIN,
    y,
    width: Math.max(1, width - LEFT_MARGIN - RIGHT_MARGIN),
    height: Math.max(1, height - y - BOTTOM_MARGIN),
  }
}

export function spanOf({ solution }: Frame, view: ViewSpec): Range {
  const { min, max } = boxOf(solution.space.mesh)
  return view.span ?? [min[0], max[0]]
}

/** Density, velocity and pressure along a 1D domain, one above the other, and below them the fraction of each gas but the first. */
export function profileFigure(title: string, frame: Frame, view: ViewSpec, size: Size, palette: Palette): SvgNode {
  const [{ exact, errors, comparisons }, units] = [frame, unitsOf(frame, view)]
  const runs = [frame, ...comparisons].map(({ label, solution }, i) => ({
    stroke: { label, colour: palette.series[i % palette.series.length], width: i === 0 ? 1.75 : 1.25 },
    solution,
    ...solutionProfile(solution),
  }))
  const profiles = [
    ...(exact
      ? [{ stroke: { label: 'Exact', colour: palette.backdrop, width: 4.5 }, profile: exact, solution: frame.solution }]
      : []),
    ...runs,
  ]
  const rows = PROFILE_FIELDS.map((field) => {
    const curves: Curve[] = [
      ...profiles.map(({ stroke, profile }) => ({ ...stroke, x: profile.x, y: profile[field] })),
      ...referenceCurves(
        view,
        units,
        field,
        palette,
        (along) => (along === 'time' ? undefined : (x) => x),
        field === (view.field ?? 'density'),
      ),
    ]
    return {
      label: LABELS[field],
      quantity: FIELDS[field].quantity,
      curves,
      range: view.ranges?.[field] ?? padded(widened(runs[0].ranges[field], curves)),
    }
  })
  for (const { name } of frame.solution.gas.components?.slice(1) ?? []) {
    const curves = profiles.flatMap(({ stroke, profile, solution }) => {
      const y = profile.fractions[gasIndex(solution.gas.components ?? [], name)]
      return y ? { ...stroke, x: profile.x, y } : []
    })
    rows.push({ label: `Fraction of ${name}`, quantity: undefined, curves, range: padded([0, 1]) })
  }

  const area = profileArea(size)
  const strokes = [...new Map(rows.flatMap(({ curves }) => curves).map((curve) => [curve.label, curve])).values()]
  const key = legend(strokes, area.x, area.y, area.width, palette)
  const height = Math.max(1, Math.floor((area.height - key.height - (rows.length - 1) * GAP) / rows.length))
  const charts = rows.map(({ label, quantity, range, curves }, row) => {
    const plot = { ...area, y: area.y + key.height + row * (height + GAP), height }
    const x = { label: frame.solution.space.revolution ? 'Radius' : 'x', range: spanOf(frame, view) }
    return chart(plot, withUnit(x, units, 'length'), withUnit({ label, range }, units, quantity), curves, palette, {
      bareX: row < rows.length - 1,
    })
  })
  const note = joined(
    errors && `L¹ error of density ${errors.density.l1.toExponential(2)} ${units.of('density', 0).symbol}`.trimEnd(),
    timeNote(frame),
  )
  return canvas(size, palette, [heading(title, note, area.x, area.x + area.width, palette), key.node, ...charts])
}

/** A scheme that has blown up must not flatten all the others. */
function widened([low, high]: Range, curves: Curve[]): Range {
  const reach = 2 * (high - low)
  const extents = curves.map(({ y }) => extentOf(y))
  const least = Math.min(low, ...extents.map((extent) => extent[0]))
  const greatest = Math.max(high, ...extents.map((extent) => extent[1]))
  return [Math.max(least, low - reach), Math.min(greatest, high + reach)]
}
