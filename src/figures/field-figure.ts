// All of a 2D figure but the field itself, which the shader or the rasteriser draws into each plot's box.
import { unitsOf } from '../analysis/frame'
import { mirroredSide, sidesOn } from '../analysis/mirror'
import { lineName } from '../analysis/probes'
import { arrows, streamlines, withArrowheads } from '../analysis/streamlines'
import { showsLayer, type ViewSpec } from '../case/view'
import { type Mesh, nextCorner, sideMiddle } from '../mesh/mesh'
import { axisLabel, plotFrame } from './axes'
import { type BoundaryMark, CONDITIONS, drawMarks } from './boundary-marks'
import { joined, timeNote } from './captions'
import { legend, type Stroke, strokeOf } from './chart'
import { BAR_MARGIN, colourBars } from './colour-bar'
import { labelContours } from './contour-labels'
import { around } from './field-layout'
import { type FieldScene, halvesOf } from './field-scene'
import { Labels } from './labels'
import {
  canvas,
  clipped,
  fitted,
  heading,
  HEADING_HEIGHT,
  LIGHT,
  node,
  type Palette,
  type Rect,
  round,
  type Size,
  type SvgNode,
  text,
  textWidth,
} from './svg'
import { lengthUnit, pathOf, toPixels, type View, viewBox, viewRanges } from './view'

export interface Outline {
  sides: Int32Array
  colour: string
  width: number
  dashed?: boolean
  /** It is pointed at, and so shows even along a mirror. */
  isMarked?: boolean
}

export interface FieldFigure {
  title: string
  scene: FieldScene
  view: ViewSpec
  camera: View
  size: Size
  plots: Rect[]
  palette: Palette
  /** Drawn if the view asks for the boundaries. */
  marks?: BoundaryMark[]
  /** The window colours the boundaries by their conditions, and has its shader draw the mesh. */
  onScreen?: { outlines: Outline[] }
}

/** In pixels. */
const [ARROW_SPACING, STREAMLINE_SPACING] = [26, 24]
const MOST_OUTLINE_POINTS = 300
/** Lines over colours have a dark rim, so that they show at both ends of any map. */
const RIM = { colour: '#10141c', opacity: 0.4, width: 1.4 }

export function fieldFigure(figure: FieldFigure): SvgNode {
  const { title, scene, view, camera, size, plots, palette } = figure
  const { panels, subtracted, mirrored } = scene
  // The bars are in the order of their halves.
  const bars = [...new Set(halvesOf(scene).map((half) => half.colours))]
  if (mirrored && mirrored.mirror.normal[1] < 0) bars.reverse()
  const whole = around(plots)
  const hasColours = showsLayer(view, 'colours')
  const { frame } = panels[0]
  const run = subtracted
    ? `(${frame.label}) − (${subtracted.label})`
    : panels.length === 1 && panels[0].contours.length < 2 && frame.label
  const note = joined(!hasColours && bars.map(axisLabel).join(' / '), run, timeNote(frame))
  const isCramped = textWidth(note) > whole.width || textWidth(title, 14) > whole.width
  const unit = lengthUnit(unitsOf(frame, view), camera, plots[0])
  return canvas(size, palette, [
    heading(
      title,
      note,
      whole.x,
      whole.x + whole.width + (isCramped ? BAR_MARGIN - 8 : 0),
      palette,
      whole.y - HEADING_HEIGHT,
    ),
    ...plots.flatMap((plot, i) => {
      const [x, y] = viewRanges(camera, plot).map((range, axis) => ({ label: 'xy'[axis], range, unit }))
      const bare = { bareX: plot.y + plot.height < whole.y + whole.height, bareY: plot.x > whole.x }
      return [
        clipped(
          plot,
          halvesOf(scene)
            .reverse()
            .flatMap((half) => layers(figure, half, i, plot)),
        ),
        clipped(plot, annotations(figure, i, plot)),
        panels.length > 1 && tag(panels[i].frame.label, plot, palette),
        plotFrame(plot, x, y, palette, bare),
        ...(showsLayer(view, 'probes') ? probeMarks(view, camera, plot) : []),
      ]
    }),
    ...(hasColours ? colourBars(bars, whole, palette) : []),
  ])
}

function annotations({ scene, view, camera, marks = [] }: FieldFigure, index: number, plot: Rect): SvgNode[] {
  const { mesh } = scene.panels[index].frame.solution.space
  const sides = view.contourLabels ? mesh.boundaries.flatMap((boundary) => [...boundary.sides]) : []
  const outline = sides.filter((_, i) => i % Math.ceil(sides.length / MOST_OUTLINE_POINTS) === 0)
  const labels = new Labels(
    plot,
    outline.map((side) => toPixels(camera, plot, sideMiddle(mesh, side))),
  )
  const labelled = view.contourLabels ? halvesOf(scene).slice(0, scene.mirrored?.colours === scene.colours ? 1 : 2) : []
  return [
    ...(view.boundaries && index === 0 ? drawMarks(marks, mesh, camera, plot, labels) : []),
    ...labelled.flatMap(({ panels, colours }) =>
      labelContours(panels[index].contours[0]?.lines ?? [], camera, plot, labels, colours.unit),
    ),
  ]
}

function layers(
  { view, scene, camera, palette, marks, onScreen }: FieldFigure,
  half: FieldScene,
  index: number,
  plot: Rect,
): SvgNode[] {
  const panel = half.panels[index]
  const { solution } = panel.frame
  const { mesh } = solution.space
  const hasColours = showsLayer(view, 'colours')
  const isDarkMap = hasColours && !['grey', 'blue-red'].includes(half.colours.map)
  const ink = isDarkMap ? '#ffffff' : hasColours ? LIGHT.ink : palette.ink
  const box = viewBox(camera, plot)

  function draw(part: string, segments: Float64Array, stroke: Omit<Stroke, 'label'>, opacity?: number): SvgNode {
    const attributes = { ...strokeOf({ label: part, ...stroke }), 'stroke-opacity': opacity }
    return node('path', { d: pathOf(segments, camera, plot), 'data-layer': part, ...attributes })
  }
  function rimmed(part: string, segments: Float64Array, colour = ink, width = 1): SvgNode[] {
    const line = draw(part, segments, { colour, width })
    const rim = {
      d: line.attributes.d,
      ...strokeOf({ label: part, ...RIM, width: width + RIM.width }),
      'stroke-opacity': RIM.opacity,
    }
    return isDarkMap ? [node('path', rim), line] : [line]
  }

  const contours = panel.contours.map(({ label, lines }, i) => ({
    label,
    segments: concatenated(lines.map(({ segments }) => segments)),
    colour: i === 0 ? ink : palette.series[i % palette.series.length],
    width: 0.9,
  }))
  // A mirrored flow has no edge along its mirror.
  const isMirror = scene.mirrored ? sidesOn(scene.mirrored.mirror, mesh) : () => false
  const outlines = (
    index === 0 && onScreen
      ? onScreen.outlines.map((outline) => ({
          ...outline,
          sides: half === scene ? outline.sides : outline.sides.map(mirroredSide),
        }))
      : mesh.boundaries.map(({ name, sides }): Outline => {
          const mark = view.boundaries ? marks?.find((each) => each.name === name) : undefined
          return mark
            ? { sides, colour: CONDITIONS[mark.type].colour, width: 2.5 }
            : { sides, colour: palette.ink, width: 1 }
        })
  ).map(({ sides, isMarked, ...stroke }) => ({
    sides: isMarked ? sides : sides.filter((side) => !isMirror(side)),
    ...stroke,
  }))
  return [
    ...(showsLayer(view, 'mesh') && !onScreen
      ? [draw('mesh', edgesOf(mesh, everyEdge(mesh)), { colour: ink, width: 0.3 }, 0.55)]
      : []),
    ...contours.map(({ segments, ...stroke }) => draw('contours', segments, stroke, isDarkMap ? 0.8 : 1)),
    ...(showsLayer(view, 'streamlines')
      ? rimmed('streamlines', withArrowheads(streamlines(solution, box, STREAMLINE_SPACING * camera.pixel)), ink, 0.9)
      : []),
    ...(showsLayer(view, 'arrows') ? rimmed('arrows', arrows(solution, box, ARROW_SPACING * camera.pixel)) : []),
    ...outlines.map(({ sides, ...stroke }) => draw('boundary', edgesOf(mesh, sides), stroke)),
    ...(contours.length > 1 && half === scene ? [contourLegend(contours, plot, palette, isDarkMap)] : []),
  ]
}

function concatenated(lists: Float64Array[]): Float64Array {
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0))
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0)
  return all
}

function everyEdge({ opposite }: Mesh): Int32Array {
  return opposite.map((_, side) => side).filter((side) => opposite[side] > side)
}

function edgesOf({ points, cells }: Mesh, sides: ArrayLike<number>): Float64Array {
  return new Float64Array(4 * sides.length).map((_, i) => {
    const side = sides[i >> 2]
    return points[2 * cells[i & 2 ? nextCorner(side) : side] + (i & 1)]
  })
}

/** Black on white, which shows on anything. A line's name is at its start. */
function probeMarks({ lines = [], points = [] }: ViewSpec, camera: View, plot: Rect): SvgNode[] {
  function badge(point: number[], name: string, r: number): SvgNode[] {
    const [cx, cy] = toPixels(camera, plot, point).map(round)
    if (Math.min(cx - plot.x, plot.x + plot.width - cx, cy - plot.y, plot.y + plot.height - cy) < -1) return []
    const disc = node('circle', { cx, cy, r, fill: LIGHT.paper, stroke: LIGHT.ink })
    return name
      ? [disc, text(name, cx, cy, { 'text-anchor': 'middle', 'font-size': 10, 'font-weight': 600, fill: LIGHT.ink })]
      : [disc]
  }
  return [
    ...lines.flatMap(({ from, to }, i) => {
      const d = pathOf(Float64Array.of(...from, ...to), camera, plot)
      return [
        clipped(plot, [
          node('path', { d, stroke: LIGHT.paper, 'stroke-width': 3 }),
          node('path', { d, stroke: LIGHT.ink, 'stroke-width': 1.25, 'data-layer': 'probe' }),
        ]),
        ...badge(from, lineName(i), 8),
        ...badge(to, '', 4),
      ]
    }),
    ...points.flatMap((point, i) => badge(point, String(i + 1), 8)),
  ]
}

function tag(label: string, plot: Rect, palette: Palette): SvgNode {
  const words = fitted(label, plot.width - 28)
  const box = { x: plot.x + 6, y: plot.y + 6, width: round(textWidth(words) + 10), height: 20 }
  return node('g', {}, [
    node('rect', { ...box, rx: 4, fill: palette.paper, stroke: palette.grid }),
    text(words, box.x + 6, box.y + 10),
  ])
}

/** White lines get a dark ground. */
function contourLegend(strokes: Stroke[], plot: Rect, palette: Palette, isDark: boolean): SvgNode {
  const width = 42 + Math.min(260, Math.max(...strokes.map(({ label }) => textWidth(label))))
  const [x, y] = [plot.x + plot.width - width - 8, plot.y + 8]
  const ground = isDark
    ? { ...palette, paper: LIGHT.ink, muted: LIGHT.paper }
    : strokes[0].colour === LIGHT.ink
      ? LIGHT
      : palette
  const key = legend(strokes, x + 8, y + 3, 0, ground)
  return node('g', {}, [
    node('rect', { x, y, width, height: key.height, rx: 4, fill: ground.paper, stroke: palette.grid }),
    key.node,
  ])
}
