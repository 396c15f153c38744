// Edits of the view's probes.
import type { Line } from '../analysis/probes'
import { InputError } from '../base/errors'
import { MOST_PROBES } from '../case/view'
import { visiblePart, viewBox } from '../figures/view'
import type { Point } from '../mesh/mesher/shapes'
import { useDisplay } from './stores/display'

/** With no more digits than it takes to hit the pixel. */
export function roundedPlace([x, y]: Point, pixel: number): Point {
  const decimals = Math.max(0, Math.min(100, Math.ceil(-Math.log10(pixel))))
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))]
}

/** A place in the part of the mesh that is on show, from 0 to 1 along each axis. */
function placeInView(across: number, up: number): Point {
  const { is2D, box, camera, plotSize, view } = useDisplay()
  const [from, to] = view.span ?? [box.min[0], box.max[0]]
  const { min, max } = is2D ? visiblePart(box, viewBox(camera, plotSize)) : { min: [from, 0], max: [to, 0] }
  return roundedPlace([min[0] + across * (max[0] - min[0]), min[1] + up * (max[1] - min[1])], (max[0] - min[0]) / 2000)
}

/** Each new probe gets a place of its own. */
const PLACES = [0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875, 0.45]

function added<Probe>(probes: Probe[] = [], make: (place: number) => Probe): Probe[] {
  if (probes.length >= MOST_PROBES)
    throw new InputError(`There can be ${MOST_PROBES} probes of each kind; remove one first.`)
  return [...probes, make(PLACES[probes.length])]
}

export function addLine(line?: Line): void {
  const { view, change } = useDisplay()
  change({
    probes: true,
    chart: 'probes',
    lines: added(view.lines, (up) => line ?? { from: placeInView(0.05, up), to: placeInView(0.95, up) }),
  })
}

export function addPoint(point?: Point): void {
  const { view, change } = useDisplay()
  change({ probes: true, chart: 'probes', points: added(view.points, (across) => point ?? placeInView(across, 0.6)) })
}

/** The places that can be dragged or typed: both ends of each line, and then the points. */
export function probePlaces(): Point[] {
  const { lines = [], points = [] } = useDisplay().view
  return [...lines.flatMap(({ from, to }) => [from, to]), ...points]
}

export function movePlace(index: number, place: Point): void {
  const { view, change } = useDisplay()
  const places = probePlaces().map((each, i) => (i === index ? place : each))
  const lines = view.lines?.map((_, i) => ({ from: places[2 * i], to: places[2 * i + 1] }))
  change({ lines, points: places.slice(2 * (lines?.length ?? 0)) })
}
