// Where a dragged place comes to rest. All lengths are in the geometry's own units.
import { tidy } from '../case/shape-edits'
import { between, distanceToEdge, partAlongEdge, type Point } from '../mesh/mesher/shapes'
import { roundedPlace } from './probes'

const [GRID_PIXELS, PULL_PIXELS] = [8, 7]

export interface Magnets {
  pixel: number
  /** Their x and their y each pull. */
  corners: Point[]
  /** Slanted sides that an obstacle may stand on. */
  walls: [Point, Point][]
  isOff: boolean
}

/** 1, 2 or 5 times a power of ten. */
export function gridStep(pixel: number): number {
  const power = 10 ** Math.floor(Math.log10(GRID_PIXELS * pixel))
  return tidy(power * ([1, 2, 5].find((times) => times * power >= GRID_PIXELS * pixel) ?? 10))
}

function onGrid(value: number, step: number): number {
  return tidy(step * Math.round(value / step))
}

/** Where the first of some places goes, when they move as one. */
export function snapped(places: Point[], { pixel, corners, walls, isOff }: Magnets): Point {
  const [first] = places
  if (isOff) return roundedPlace(first, pixel)
  const [x, y] = [0, 1].map((axis) => {
    let [best, pull] = [onGrid(first[axis], gridStep(pixel)), PULL_PIXELS * pixel]
    for (const place of places) {
      for (const corner of corners) {
        const gap = Math.abs(corner[axis] - place[axis])
        if (gap >= pull) continue
        pull = gap
        best = place === first ? corner[axis] : corner[axis] + first[axis] - place[axis]
      }
    }
    return best
  })
  const wall = places.length === 1 && walls.find((ends) => distanceToEdge(first, ...ends) < PULL_PIXELS * pixel)
  if (!wall) return [x, y]
  const [along, across] = between(...wall, partAlongEdge([x, y], ...wall))
  return [tidy(along), tidy(across)]
}
