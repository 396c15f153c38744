import type { Range } from '../analysis/fields'
import type { Frame } from '../analysis/frame'
import { PROFILE_FIELDS, type ProfileField, solutionProfile } from '../analysis/profiles'
import { extentOf } from '../analysis/sampling'
import type { ViewSpec } from '../case/view'
import { BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { joined, timeNote } from './captions'
import { chart, type Curve, legend, padded } from './chart'
import { boxOf } from './field-scene'
import { referenceCurves } from './probe-charts'
import { canvas, heading, HEADING_HEIGHT, type Palette, type Rect, type Size, type SvgNode } from './svg'

const LABELS: Record<ProfileField, string> = { density: 'Density', velocity_x: 'Velocity', pressure: 'Pressure' }
const [GAP, RIGHT_MARGIN] = [14, 28]

/** The box around the legend and all three charts. */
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

/** Density, velocity and pressure along a 1D domain, one above the other. */
export function profileFigure(title: string, frame: Frame, view: ViewSpec, size: Size, palette: Palette): SvgNode {
  const { exact, errors, comparisons } = frame
  const runs = [frame, ...comparisons].map(({ label, solution }, i) => ({
    stroke: { label, colour: palette.series[i % palette.series.length], width: i === 0 ? 1.75 : 1.25 },
    ...solutionProfile(solution),
  }))
  const profiles = [
    ...(exact ? [{ stroke: { label: 'Exact', colour: palette.backdrop, width: 4.5 }, profile: exact }] : []),
    ...runs,
  ]
  const rows = PROFILE_FIELDS.map((field): Curve[] => [
    ...profiles.map(({ stroke, profile }) => ({ ...stroke, x: profile.x, y: profile[field] })),
    ...referenceCurves(
      view,
      field,
      palette,
      (along) => (along === 'time' ? undefined : (x) => x),
      field === (view.field ?? 'density'),
    ),
  ])

  const area = profileArea(size)
  const strokes = [...new Map(rows.flat().map((curve) => [curve.label, curve])).values()]
  const key = legend(strokes, area.x, area.y, area.width, palette)
  const height = Math.max(1, Math.floor((area.height - key.height - 2 * GAP) / 3))
  const charts = PROFILE_FIELDS.map((field, row) => {
    const range = view.ranges?.[field] ?? padded(widened(runs[0].ranges[field], rows[row]))
    const plot = { ...area, y: area.y + key.height + row * (height + GAP), height }
    const x = { label: 'x', range: spanOf(frame, view) }
    return chart(plot, x, { label: LABELS[field], range }, rows[row], palette, { bareX: row < 2 })
  })
  const note = joined(errors && `L¹ error of density ${errors.density.l1.toExponential(2)}`, timeNote(frame))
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
