// All of a 2D figure but the field itself, which a rasteriser draws into the plot's box.
import type { Range } from '../analysis/fields'
import { type Box, type Mesh, nextCorner } from '../mesh/mesh'
import { BOTTOM_MARGIN, horizontalScale, LEFT_MARGIN, plotFrame, ticksOf, verticalScale } from './axes'
import { legend, type Stroke, strokeOf } from './chart'
import { COLOUR_MAPS, type ColourMapName } from './colour-maps'
import {
  canvas,
  clipped,
  heading,
  HEADING_HEIGHT,
  node,
  type Palette,
  type Rect,
  round,
  type Size,
  type SvgNode,
  text,
  textWidth,
} from './svg'
import { fitView, type View, viewRanges } from './view'

export interface Outline {
  sides: Int32Array
  colour: string
  width: number
}

export interface Colours {
  label: string
  map: ColourMapName
  range: Range
}

export interface FieldFigure {
  title: string
  note: string
  mesh: Mesh
  view: View
  outlines: Outline[]
  /** Sets of contour lines. Two or more get a legend. */
  contours: (Stroke & { segments: Float64Array })[]
  colours?: Colours
}

const RIGHT_MARGIN = 116
const [BAR_GAP, BAR_WIDTH, LEAST_BAR_HEIGHT] = [18, 14, 120]

export function fieldPlot({ width, height }: Size): Rect {
  return {
    x: LEFT_MARGIN,
    y: HEADING_HEIGHT,
    width: Math.max(1, Math.floor(width - LEFT_MARGIN - RIGHT_MARGIN)),
    height: Math.max(1, Math.floor(height - HEADING_HEIGHT - BOTTOM_MARGIN)),
  }
}

/** A page whose plot has the shape of `box`, within limits that leave room for the heading and the colour bar. */
export function pageFor(box: Box): { size: Size; view: View } {
  const { pixel } = fitView(box, { width: 720, height: 560 })
  const [width, height] = [0, 1].map((axis) =>
    Math.max([260, LEAST_BAR_HEIGHT][axis], Math.round((box.max[axis] - box.min[axis]) / pixel)),
  )
  const size = { width: width + LEFT_MARGIN + RIGHT_MARGIN, height: height + HEADING_HEIGHT + BOTTOM_MARGIN }
  return { size, view: fitView(box, { width, height }) }
}

export function fieldFigure(figure: FieldFigure, size: Size, palette: Palette): SvgNode {
  const plot = fieldPlot(size)
  const [x, y] = viewRanges(figure.view, plot).map((range, axis) => ({ label: 'xy'[axis], range }))
  const [toX, toY] = [horizontalScale(x, plot), verticalScale(y, plot)]
  const { points, cells } = figure.mesh
  const at = (corner: number): string =>
    `${round(toX(points[2 * cells[corner]]))} ${round(toY(points[2 * cells[corner] + 1]))}`
  const outlines = figure.outlines.map(({ sides, colour, width }) => {
    const d = Array.from(sides, (side) => `M${at(side)}L${at(nextCorner(side))}`).join('')
    return node('path', { d, fill: 'none', stroke: colour, 'stroke-width': width, 'stroke-linecap': 'round' })
  })
  const contours = figure.contours.map(({ segments, ...stroke }) => {
    let d = ''
    for (let i = 0; i < segments.length; i += 2)
      d += `${i % 4 === 0 ? 'M' : 'L'}${round(toX(segments[i]))} ${round(toY(segments[i + 1]))}`
    return node('path', { d, 'data-contours': stroke.label, 'stroke-linecap': 'round', ...strokeOf(stroke) })
  })
  return canvas(size, palette, [
    heading(figure.title, figure.note, plot.x, plot.x + plot.width, palette),
    clipped(plot, [...contours, ...outlines]),
    figure.contours.length > 1 && contourLegend(figure.contours, plot, palette),
    plotFrame(plot, x, y, palette),
    figure.colours &&
      colourBar(
        figure.colours,
        { x: plot.x + plot.width + BAR_GAP, y: plot.y, width: BAR_WIDTH, height: plot.height },
        palette,
      ),
  ])
}

function contourLegend(strokes: Stroke[], plot: Rect, palette: Palette): SvgNode {
  const width = 42 + Math.max(...strokes.map(({ label }) => textWidth(label)))
  const [x, y] = [plot.x + plot.width - width - 8, plot.y + 8]
  const key = legend(strokes, x + 8, y + 3, 0, palette)
  return node('g', {}, [
    node('rect', { x, y, width, height: key.height, rx: 4, fill: palette.paper, stroke: palette.grid }),
    key.node,
  ])
}

function colourBar({ label, map, range }: Colours, bar: Rect, palette: Palette): SvgNode {
  const stops = Array.from({ length: 33 }, (_, i) =>
    node('stop', { offset: i / 32, 'stop-color': COLOUR_MAPS[map].at(i / 32) }),
  )
  const right = bar.x + bar.width
  const ticks = ticksOf({ label, range }, bar.y + bar.height, bar.y, 60)
  const widest = Math.max(...ticks.map((tick) => textWidth(tick.label)))
  const [labelX, labelY] = [
    right + Math.min(RIGHT_MARGIN - BAR_GAP - BAR_WIDTH - 8, 24 + widest),
    bar.y + bar.height / 2,
  ].map(round)
  return node('g', { 'data-part': 'colour-bar' }, [
    node('linearGradient', { id: `colours-${map}`, x1: 0, y1: 1, x2: 0, y2: 0 }, stops),
    node('rect', { ...bar, fill: `url(#colours-${map})`, stroke: palette.muted, 'shape-rendering': 'crispEdges' }),
    node('path', {
      d: ticks.map(({ position }) => `M${right} ${position}h4`).join(''),
      stroke: palette.muted,
      'shape-rendering': 'crispEdges',
    }),
    ...ticks.map((tick) => text(tick.label, right + 8, tick.position, { fill: palette.muted })),
    text(label, labelX, labelY, { 'text-anchor': 'middle', transform: `rotate(-90 ${labelX} ${labelY})` }),
  ])
}
