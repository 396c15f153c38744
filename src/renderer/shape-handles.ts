// What can be taken hold of on a shape, and what moving it does.
import type { ShapeSpec } from '../case/mesh-schema'
import {
  isInFile,
  kindOfSide,
  middleOfSide,
  moved,
  pointsOfSide,
  tidy,
  withCornerAt,
  withNewCorner,
  withoutCorner,
  withSide,
} from '../case/shape-edits'
import { cornersOf, sideOf } from '../case/sides'
import { boundingBox } from '../mesh/mesh'
import { airfoilOutline, discOutline, distance, nacaSection, type Point } from '../mesh/mesher/shapes'

export interface Handle {
  kind: 'corner' | 'side' | 'centre' | 'radius'
  /** It follows the shape's name: "Hole 1, corner 2". */
  name: string
  place: Point
  /** The places that move with it and are snapped. `movedTo` is told where the first of them goes. */
  carried: Point[]
  /** The length that it stands for. It is hidden while that is too short on the screen. */
  room: number
  movedTo: (place: Point) => ShapeSpec | undefined
  /** The shape without this corner, or with a corner on this side. */
  removed?: () => ShapeSpec
  halved?: () => ShapeSpec
}

export function handlesOf(shape: ShapeSpec, isDomain: boolean): Handle[] {
  const { disc, radius = 1, at = [0, 0], drawing } = shape
  if (drawing) return []
  const centre = (place: Point, carried = [place], name = 'centre'): Handle => ({
    kind: 'centre',
    name,
    place,
    carried,
    room: Infinity,
    movedTo: ([x, y]) => {
      const size = Math.max(Math.hypot(x, y), Math.hypot(...carried[0]))
      return moved(shape, [tidy(x - carried[0][0], size), tidy(y - carried[0][1], size)])
    },
  })
  if (disc) {
    const place: Point = [disc[0] + radius, disc[1]]
    const movedTo = ([x]: Point): ShapeSpec | undefined => {
      const reach = tidy(Math.abs(x - disc[0]), Math.max(Math.abs(x), radius))
      return reach > 0 ? { ...shape, radius: reach } : undefined
    }
    const rim: Handle = { kind: 'radius', name: 'radius', place, carried: [place], room: radius, movedTo }
    return isDomain ? [rim] : [centre(disc), rim]
  }
  const corners = cornersOf(shape)
  if (corners.length === 0) return [centre(at, [at], 'nose')]

  const isFixed = (side: number): boolean => isInFile(sideOf(shape, (side + corners.length) % corners.length))
  const own = corners.flatMap((corner, i): Handle[] => {
    const [room, middle, side] = [
      distance(corner, corners[(i + 1) % corners.length]),
      middleOfSide(shape, i),
      sideOf(shape, i),
    ]
    const halved = (): ShapeSpec => withNewCorner(shape, i, isDomain)
    const handles: Handle[] = []
    if (!isFixed(i) && !isFixed(i - 1)) {
      handles.push({
        kind: 'corner',
        name: `corner ${i + 1}`,
        place: corner,
        carried: [corner],
        room: Math.max(room, distance(corner, corners[(i + corners.length - 1) % corners.length])),
        movedTo: (place) => withCornerAt(shape, i, place),
        removed: () => withoutCorner(shape, i, isDomain),
      })
    }
    if (middle) {
      const movedTo = (place: Point): ShapeSpec | undefined =>
        kindOfSide(side) === 'arc' ? withSide(shape, i, { arc: place }) : withCornerAt(halved(), i + 1, place)
      handles.push({
        kind: 'side',
        name: `side ${i + 1}`,
        place: middle,
        carried: [middle],
        room: room / 5,
        movedTo,
        halved,
      })
    }
    return handles
  })
  if (isDomain || corners.some((_, i) => isFixed(i))) return own
  const places = own.map(({ place }) => place)
  const [x, y] = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length)
  return [centre([x, y], corners), ...own]
}

/** Its outline, less any side that has a fault or is in a file. */
export function linesOf(shape: ShapeSpec): Point[][] {
  const { disc, radius = 1, naca, airfoil, at = [0, 0], chord = 1, angle = 0 } = shape
  const section = naca === undefined ? airfoil : nacaSection(naca)
  const outline = disc
    ? discOutline(disc, radius, '', 0)
    : Array.isArray(section) && airfoilOutline(section, { at, chord, angle }, '', 0)
  if (outline) return [[...outline.flatMap(({ points }) => points), outline[0].points[0]]]
  return cornersOf(shape).map((_, i) => pointsOfSide(shape, i) ?? [])
}

export function spanOf(lines: Point[][]): number {
  const { min, max } = boundingBox({ dimension: 2, points: lines.flat(2) })
  return Math.max(max[0] - min[0], max[1] - min[1])
}
