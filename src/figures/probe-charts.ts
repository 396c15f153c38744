// Charts of the field in space: along lines, at points, against distance, and along a wall.
import { fieldOf } from '../analysis/fields'
import { type Frame, unitsOf } from '../analysis/frame'
import { lineName, pointsAlong, probe } from '../analysis/probes'
import { type ReferenceData, referenceFor, referenceInSI } from '../analysis/reference'
import { extentOf, sampledMeans } from '../analysis/sampling'
import { referenceOnWall, wallPressure } from '../analysis/wall'
import { facesOf } from '../analysis/wall-faces'
import { InputError } from '../base/errors'
import type { Units } from '../base/units'
import type { FieldName, ViewSpec } from '../case/view'
import { cellCentroid } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import { type Axis, withUnit } from './axes'
import { clockAxis, joined, timeNote } from './captions'
import type { Curve } from './chart'
import { rangeKey } from './colour-maps'
import type { FigureData } from './data'
import { boxOf, runLabel, sampledOf } from './field-scene'
import { linearAxis, type LineFigure, logAxis } from './line-figure'
import type { Palette } from './svg'

export const LINE_POINTS = 801

/** Few points are measurements, and are drawn as such. */
const MOST_DOTS = 150

/** Solvers list a wall's points in the order of their mesh, and a line through those would be a scribble. */
function isInOrder(x: number[]): boolean {
  return x.filter((value, i) => (value - x[i - 1]) * (x[i + 1] - value) < 0).length < 10
}

/** The user's data for a quantity. `placing` tells how the first column turns into the chart's x, if it does. */
export function referenceCurves(
  { reference }: ViewSpec,
  units: Units,
  quantity: FieldName | 'cp',
  palette: Palette,
  placing: (along: ReferenceData['along']) => ((value: number) => number) | undefined,
  takesUnnamed = true,
): Curve[] {
  if (!reference) return []
  const { along, columns } = referenceFor(units.isSI ? referenceInSI(reference) : reference, quantity, takesUnnamed)
  const place = placing(along)
  if (!place) return []
  return columns.map(({ label, x, y }, i) => ({
    label,
    colour: i === 0 ? palette.ink : palette.series[palette.series.length - 1 - ((i - 1) % palette.series.length)],
    ...(x.length <= MOST_DOTS ? { dots: 5 } : isInOrder(x) ? { dashed: true, width: 1.25 } : { dots: 2.5 }),
    x: x.map(place),
    y,
  }))
}

const asItIs = (value: number): number => value
const colourAt = ({ series }: Palette, index: number): string => series[index % series.length]

/** It follows the colours in being locked or logarithmic. */
function fieldAxis(view: ViewSpec, curves: Curve[], units: Units): Axis {
  const { label, quantity } = fieldOf(view)
  const locked = view.ranges?.[rangeKey(view)]
  const extent = locked ?? extentOf(curves.flatMap(({ y }) => extentOf(y)).filter(Number.isFinite))
  const log = view.log === true && extent[0] > 0
  const axis = locked
    ? { label, range: locked, log }
    : log
      ? logAxis(label, extent.filter(Number.isFinite))
      : linearAxis(label, [extent])
  return withUnit(axis, units, quantity)
}

function noteOf({ frame }: FigureData, ...more: (string | false)[]): string {
  return joined(...more, frame.comparisons.length === 0 && frame.label, timeNote(frame))
}

function refuseIn1D({ frame }: FigureData, what: string): void {
  if (frame.solution.space.mesh.dimension === 1) throw new InputError(`${what} needs a 2D run.`)
}

export function linesChart(data: FigureData, view: ViewSpec, palette: Palette): LineFigure {
  const { frame } = data
  const [{ lines = [] }, units] = [view, unitsOf(frame, view)]
  refuseIn1D(data, 'A line probe')
  if (lines.length === 0) throw new InputError('There is no line probe; add one to see the profile along it.')
  const runs = [frame, ...frame.comparisons]
  const curves: Curve[] = lines.flatMap((line, i) => {
    const { points, distances } = pointsAlong(line, LINE_POINTS)
    return runs.map((run, k) => ({
      label: joined(lines.length > 1 && lineName(i), runs.length > 1 && runLabel(run, view)),
      colour: colourAt(palette, i * runs.length + k),
      x: distances,
      y: probe(run, [fieldOf(view)], points)[0],
    }))
  })
  const longest = Math.max(...curves.map(({ x }) => x[x.length - 1])) || 1

  // Data that are given against a coordinate go with the first line.
  const [{ from, to }] = lines
  const length = Math.hypot(to[0] - from[0], to[1] - from[1])
  const alongLine = (axis: number): typeof asItIs | undefined =>
    from[axis] === to[axis] ? undefined : (value) => (length * (value - from[axis])) / (to[axis] - from[axis])
  const placings = {
    time: undefined,
    distance: asItIs,
    x: alongLine(0),
    y: alongLine(1),
    position: alongLine(0) ?? alongLine(1),
  }
  curves.push(...referenceCurves(view, units, view.field ?? 'density', palette, (along) => placings[along]))
  const course = lines.length === 1 && `from ${units.place(from)} towards ${units.place(to)}`
  // The axis has a unit of its own, and a label with two would confuse.
  const label = course && !units.isSI ? `Distance ${course}` : 'Distance along the line'
  return {
    note: noteOf(data, units.isSI && course),
    x: withUnit({ label, range: [0, longest] }, units, 'length'),
    y: fieldAxis(view, curves, units),
    curves,
  }
}

export function pointsChart({ frame, timeline, trace }: FigureData, view: ViewSpec, palette: Palette): LineFigure {
  const [{ points = [] }, units] = [view, unitsOf(frame, view)]
  if (points.length === 0) throw new InputError('There is no point probe; add one to see its history.')
  const { clocks, rows } = trace(points)
  const curves: Curve[] = points.map((point, i) => ({
    label: `${i + 1}: ${units.place(point.slice(0, frame.solution.space.mesh.dimension))}`,
    colour: colourAt(palette, i),
    markers: clocks.length === 1,
    x: clocks,
    y: rows.map((row) => row[i]),
  }))
  curves.push(
    ...referenceCurves(view, units, view.field ?? 'density', palette, (along) =>
      along === 'time' ? asItIs : undefined,
    ),
  )
  const end = (timeline.steady && clocks.at(-1)) || timeline.end
  return { note: frame.label, x: clockAxis(timeline, end, units), y: fieldAxis(view, curves, units), curves }
}

export function scatterCentre({ solution }: Frame, view: ViewSpec): Point {
  const { min, max } = boxOf(solution.space.mesh)
  return view.centre ?? [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2]
}

/** Every cell's mean against its distance from a point. A flow that is radially symmetric falls on one curve. */
export function scatterChart(data: FigureData, view: ViewSpec, palette: Palette): LineFigure {
  const { frame } = data
  refuseIn1D(data, 'A scatter of cells')
  const [centre, units] = [scatterCentre(frame, view), unitsOf(frame, view)]
  const runs = [frame, ...frame.comparisons]
  const curves: Curve[] = runs.map((run, i) => {
    const y = sampledMeans(sampledOf(run, view))
    const x = y.map((_, cell) => {
      const centroid = cellCentroid(run.solution.space.mesh, cell)
      return Math.hypot(centroid[0] - centre[0], centroid[1] - centre[1])
    })
    return { label: runs.length > 1 ? runLabel(run, view) : '', colour: colourAt(palette, i), dots: 1.8, x, y }
  })
  const furthest = Math.max(...curves.map(({ x }) => extentOf(x)[1])) || 1
  curves.push(
    ...referenceCurves(view, units, view.field ?? 'density', palette, (along) =>
      along === 'time' ? undefined : asItIs,
    ),
  )
  const x = withUnit(
    { label: `Distance from ${units.isSI ? 'the centre' : units.place(centre)}`, range: [0, furthest] },
    units,
    'length',
  )
  return {
    note: noteOf(data, units.isSI && `centre ${units.place(centre)}`),
    x,
    y: fieldAxis(view, curves, units),
    curves,
  }
}

const FACES = { x: { high: 'Upper', low: 'Lower' }, y: { high: 'Right', low: 'Left' } }

/** Against x where the wall runs mostly along it, as an airfoil does. Suction points up, as is the custom. */
export function wallChart(data: FigureData, view: ViewSpec, palette: Palette): LineFigure {
  const { frame, wall } = data
  if (!wall) throw new InputError('The pressure along a wall needs a 2D run.')
  const [{ stream }, units] = [frame.solution, unitsOf(frame, view)]
  const runs = [frame, ...frame.comparisons].flatMap(({ label, solution }) => {
    if (solution.given) {
      const points = referenceOnWall(solution, frame.solution, wall)
      const isEmpty = points.every(({ cp, pressure }) => Number.isNaN(cp ?? pressure))
      return { label: isEmpty ? `${label}: no pressure here` : label, points }
    }
    const boundary = solution.space.mesh.boundaries.find(({ name }) => name === wall.name)
    // All the curves must be of one kind: coefficients, each on its own stream if it has one, or else pressures.
    const shown = { ...solution, stream: stream && (solution.stream ?? stream) }
    return boundary ? { label, points: wallPressure(shown, boundary) } : []
  })
  const axes = (['x', 'y'] as const).map((axis) => ({
    axis,
    extent: extentOf(runs[0].points.map((point) => point[axis])),
  }))
  const [wide, tall] = axes.map(({ extent: [low, high] }) => high - low)
  // A circle is as tall as it is wide, but for its mesh.
  const { axis, extent } = axes[Number(tall > 1.05 * wide)]
  const curves: Curve[] = runs.flatMap(({ label, points }, i) =>
    facesOf(points, axis).map(({ side, points: face }, k, faces) => ({
      label:
        faces.findIndex((other) => other.side === side) < k
          ? ''
          : joined(runs.length > 1 && label, side && FACES[axis][side]),
      colour: colourAt(
        palette,
        runs.length > 1 ? i : side ? Number(side === 'low') : faces.some((each) => each.side) ? 2 : 0,
      ),
      dashed: side === 'low',
      x: face.map((point) => point[axis]),
      y: face.map(({ cp, pressure }) => cp ?? pressure),
    })),
  )
  curves.push(
    ...referenceCurves(
      view,
      units,
      stream ? 'cp' : 'pressure',
      palette,
      (along) => (along === axis || along === 'position' ? asItIs : undefined),
      false,
    ),
  )
  const { label, range } = linearAxis(
    stream ? 'Pressure coefficient' : 'Pressure',
    curves.map(({ y }) => y),
  )
  return {
    note: noteOf(data, wall.name),
    x: withUnit(linearAxis(axis, [extent]), units, 'length'),
    y: stream ? { label, range: [range[1], range[0]] } : withUnit({ label, range }, units, 'pressure'),
    curves,
  }
}
