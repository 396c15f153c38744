import type { Range } from '../analysis/fields'
import { type Profile, PROFILE_FIELDS, type ProfileField } from '../analysis/profiles'
import { BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { chart, legend, padded, type Stroke } from './chart'
import { canvas, heading, HEADING_HEIGHT, type Palette, type Rect, type Size, type SvgNode } from './svg'

export interface ProfileFigure {
  title: string
  note: string
  span: Range
  /** The charts hold these, and the profiles too as far as they stay within reach of them. */
  ranges: Record<ProfileField, Range>
  /** Drawn in this order. */
  profiles: (Stroke & { profile: Profile })[]
}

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

export function exactStroke(palette: Palette): Stroke {
  return { label: 'Exact', colour: palette.backdrop, width: 4.5 }
}

/** Density, velocity and pressure along a 1D domain, one above the other. */
export function profileFigure(figure: ProfileFigure, size: Size, palette: Palette): SvgNode {
  const area = profileArea(size)
  const key = legend(figure.profiles, area.x, area.y, area.width, palette)
  const height = Math.max(1, Math.floor((area.height - key.height - 2 * GAP) / 3))
  const charts = PROFILE_FIELDS.map((field, row) => {
    const curves = figure.profiles.map(({ profile, ...stroke }) => ({ ...stroke, x: profile.x, y: profile[field] }))
    const range = widened(
      figure.ranges[field],
      curves.map(({ y }) => y),
    )
    const plot = { ...area, y: area.y + key.height + row * (height + GAP), height }
    return chart(
      plot,
      { label: 'x', range: figure.span },
      { label: LABELS[field], range: padded(range) },
      curves,
      palette,
      { bareX: row < 2 },
    )
  })
  return canvas(size, palette, [
    heading(figure.title, figure.note, area.x, area.x + area.width, palette),
    key.node,
    ...charts,
  ])
}

/** A scheme that has blown up must not flatten all the others. */
function widened([low, high]: Range, curves: Float64Array[]): Range {
  const reach = 2 * (high - low)
  const least = Math.min(low, ...curves.map((values) => values.reduce((a, b) => Math.min(a, b))))
  const greatest = Math.max(high, ...curves.map((values) => values.reduce((a, b) => Math.max(a, b))))
  return [Math.max(least, low - reach), Math.min(greatest, high + reach)]
}
