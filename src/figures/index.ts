// Lays out any figure of a run. The window, the exports and the command line all draw from here.
import { fieldOf } from '../analysis/fields'
import type { Sample } from '../analysis/history'
import { FIGURE_NAMES, type FigureName, mirrorView, showsLayer, type ViewSpec } from '../case/view'
import type { Box } from '../mesh/mesh'
import { BOTTOM_MARGIN, LEFT_MARGIN } from './axes'
import { BAR_MARGIN } from './colour-bar'
import type { FigureData } from './data'
import { fieldFigure } from './field-figure'
import { around, shapedPlots } from './field-layout'
import { fieldScene, halvesOf } from './field-scene'
import { framed, type Page } from './framing'
import { type LineFigure, lineFigure } from './line-figure'
import { linesChart, pointsChart, scatterChart, wallChart } from './probe-charts'
import { profileFigure } from './profile-figure'
import { rasterize } from './raster'
import { HEADING_HEIGHT, LIGHT, type Palette, type Sheet, type Size } from './svg'
import { conservationChart, fluxesChart, historyChart, integralsChart, massFlowChart } from './timeline-charts'
import { fitView, visiblePart } from './view'
import { xtFigure } from './xt-figure'

export type ChartFigure = Exclude<FigureName, 'field' | 'xt'>

const FIGURE_LABELS: Record<Exclude<FigureName, 'field'>, string> = {
  xt: 'x–t diagram',
  lines: 'Line probes',
  points: 'Point probes',
  scatter: 'Scatter of cells',
  integrals: 'Domain integral',
  fluxes: 'Boundary fluxes',
  conservation: 'Conservation',
  residual: 'Residual',
  lift: 'Lift',
  drag: 'Drag',
  moment: 'Moment',
  massflow: 'Mass flow',
  wall: 'Wall pressure',
}

export function figureName(name: FigureName, view: ViewSpec, is2D: boolean): string {
  if (name !== 'field') return FIGURE_LABELS[name]
  const views = new Set([view, view.mirror ? mirrorView(view) : view])
  return is2D ? [...views].map((each) => fieldOf(each).label).join(' and ') : 'Profiles'
}

/** Each throws an `InputError` that says why, if the run has no such chart. */
export const CHARTS: Record<ChartFigure, (data: FigureData, view: ViewSpec, palette: Palette) => LineFigure> = {
  lines: linesChart,
  points: pointsChart,
  scatter: scatterChart,
  integrals: integralsChart,
  fluxes: fluxesChart,
  conservation: conservationChart,
  residual: (data, _view, palette) => historyChart('residual', data, palette),
  lift: (data, _view, palette) => historyChart('lift', data, palette),
  drag: (data, _view, palette) => historyChart('drag', data, palette),
  moment: (data, _view, palette) => historyChart('moment', data, palette),
  massflow: massFlowChart,
  wall: wallChart,
}

export function figuresOf({ frame, timeline }: Pick<FigureData, 'frame' | 'timeline'>, view: ViewSpec): FigureName[] {
  const [is2D, hasRun] = [frame.solution.space.mesh.dimension === 2, timeline.frames.length > 0]
  const isPlanar = !frame.solution.space.revolution
  const follows = (quantity: keyof Sample): boolean => timeline.history.some((sample) => sample[quantity] !== undefined)
  const applies: Record<FigureName, boolean> = {
    field: true,
    xt: !is2D && hasRun,
    lines: is2D && Boolean(view.lines?.length),
    points: hasRun && Boolean(view.points?.length),
    scatter: is2D,
    integrals: hasRun,
    fluxes: hasRun,
    conservation: hasRun && !timeline.steady,
    residual: follows('residual'),
    lift: follows('lift') && isPlanar,
    drag: follows('drag'),
    moment: follows('moment') && isPlanar,
    massflow: follows('massFlow'),
    wall: is2D,
  }
  return FIGURE_NAMES.filter((name) => applies[name])
}

const PROFILE_PAGE: Size = { width: 800, height: 720 }
const XT_PAGE: Size = { width: 800, height: 600 }
const CHART_PAGE: Size = { width: 720, height: 450 }
/** At this area a figure's text has its natural size, and below the least page it would crowd out the plot. */
const USUAL_AREA = 840 * 560
const LEAST_PAGE: Size = { width: 440, height: 300 }

/** The page on which a figure of so many pixels is laid out, so that its text and lines are in proportion. */
export function pageFor({ width, height }: Size): Size {
  const scale = Math.min(Math.sqrt((width * height) / USUAL_AREA), width / LEAST_PAGE.width, height / LEAST_PAGE.height)
  return { width: width / scale, height: height / scale }
}

export function windowOf({ window }: ViewSpec): Box | undefined {
  return window && { min: window[0], max: window[1] }
}

/** A figure for paper, with the view's title and caption. With no page given, it takes one that suits it. */
export function drawFigure(name: FigureName, data: FigureData, view: ViewSpec, page?: Page): Sheet {
  const draw = (title: string, room?: Page): Sheet => bareFigure(name, { ...data, title }, view, room)
  return framed(draw, view.title ?? data.title, view.caption ?? '', page)
}

/** A narrow page is taller than in proportion, since the margins do not shrink with it. */
function sizeOn(page: Page | undefined, usual: Size): Size {
  if (!page) return usual
  const { width, height = Math.round(usual.height * (0.25 + (0.75 * width) / usual.width)) } = page
  return { width, height }
}

function bareFigure(name: FigureName, data: FigureData, view: ViewSpec, page?: Page): Sheet {
  const { title, frame } = data
  if (name === 'xt') return xtFigure(data, view, sizeOn(page, XT_PAGE), LIGHT)
  if (name === 'field' && frame.solution.space.mesh.dimension === 2) return fieldSheet(data, view, page)
  const size = sizeOn(page, name === 'field' ? PROFILE_PAGE : CHART_PAGE)
  const svg =
    name === 'field'
      ? profileFigure(title, frame, view, size, LIGHT)
      : lineFigure({ ...CHARTS[name](data, view, LIGHT), title }, size, LIGHT)
  return { size, svg, pictures: [] }
}

/** Two colour bars, one above the other, need this height for their labels. */
const TWO_BARS_HEIGHT = 220

function tallEnough({ min, max }: Box, page: Page): Box {
  const least = ((max[0] - min[0]) * TWO_BARS_HEIGHT) / (page.width - LEFT_MARGIN - BAR_MARGIN)
  return { min, max: [max[0], Math.max(max[1], min[1] + least)] }
}

function fieldSheet({ title, frame, mirror, marks }: FigureData, view: ViewSpec, page?: Page): Sheet {
  const scene = fieldScene(frame, view, mirror)
  const box = visiblePart(scene.box, windowOf(view) ?? scene.box)
  const hasTwoBars = scene.mirrored !== undefined && scene.mirrored.colours !== scene.colours
  const shape = page && hasTwoBars ? tallEnough(box, page) : box
  const snugHeight = (width: number): number =>
    around(shapedPlots({ width, height: page?.mostHeight ?? width }, scene.panels.length, shape).plots).height +
    HEADING_HEIGHT +
    BOTTOM_MARGIN
  const room = page && { width: page.width, height: page.height ?? snugHeight(page.width) }
  const { size, plots } = shapedPlots(room, scene.panels.length, shape)
  const camera = fitView(box, plots[0])
  const pictures = scene.panels.map((_, i) => ({
    rect: plots[i],
    paint: (pixels: Size) => {
      const finer = { ...camera, pixel: (camera.pixel * plots[i].width) / pixels.width }
      const picture = new Uint8Array(4 * pixels.width * pixels.height)
      for (const { panels, colours } of halvesOf(scene))
        rasterize(panels[i].frame.solution.space.mesh, panels[i].sampled.values, colours, finer, pixels, picture)
      return picture
    },
  }))
  const svg = fieldFigure({ title, scene, view, camera, size, plots, marks, palette: LIGHT })
  return { size, svg, pictures: showsLayer(view, 'colours') ? pictures : [] }
}
