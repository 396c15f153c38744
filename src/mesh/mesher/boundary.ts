// Places the mesh's first points, along the region's boundary.
import type { Curve } from './region'
import { between, distance, type Point, turnAt } from './shapes'

/** An edge may turn by this much along a curve, and for that may be down to this part of the curve's size. */
const [TURN_PER_EDGE, FINEST] = [0.12, 0.125]
/** Where the gas rounds a knife's edge, its size is this part of the curve's. */
const KNIFE_EDGE = 0.3

/** A curve by arc length, with the wanted edge length all along it. */
export class Track {
  readonly name: string
  readonly points: Point[]
  readonly along: number[] = [0]
  readonly sizes: number[]

  constructor({ name, size, points }: Curve) {
    this.name = name
    // A straight side needs points too, for the size to vary along it.
    const pieces = points.length === 2 ? 256 : 1
    const [start, end] = points
    this.points =
      pieces === 1
        ? points
        : Array.from({ length: pieces + 1 }, (_, i) => (i === pieces ? end : between(start, end, i / pieces)))
    this.points.slice(1).forEach((point, i) => this.along.push(this.along[i] + distance(this.points[i], point)))
    this.sizes = this.points.map((point, i) => {
      const [before, after] = [this.points[i - 1], this.points[i + 1]]
      const curvature =
        before && after ? (2 * turnAt(before, point, after)) / (this.along[i + 1] - this.along[i - 1]) : 0
      return Math.min(size, this.length, Math.max(FINEST * size, TURN_PER_EDGE / curvature))
    })
  }

  get length(): number {
    return this.along[this.along.length - 1]
  }

  pointAt(place: number): Point {
    const [i, part] = locate(this.along, place)
    return between(this.points[i], this.points[i + 1], part)
  }

  /** Places along the track, both ends included, that are about the wanted size apart. */
  divide(): { place: number; size: number }[] {
    const { along, sizes } = this
    const edges = [0]
    for (let i = 1; i < along.length; i++)
      edges.push(edges[i - 1] + (2 * (along[i] - along[i - 1])) / (sizes[i] + sizes[i - 1]))
    const total = edges[edges.length - 1]
    // Three edges at least for a full circle.
    const bend = this.points
      .slice(2)
      .reduce((sum, point, i) => sum + turnAt(this.points[i], this.points[i + 1], point), 0)
    const count = Math.max(1, Math.round(total), Math.ceil(bend / (Math.PI / 6) - 0.01))
    return Array.from({ length: count + 1 }, (_, k) => {
      const [i, part] = locate(edges, (total * k) / count)
      return {
        place: along[i] + part * (along[i + 1] - along[i]),
        size: (Math.min(count, total) / count) * (sizes[i] + part * (sizes[i + 1] - sizes[i])),
      }
    })
  }
}

/** The interval of a rising list that holds a value, and how far along it the value lies. */
function locate(values: number[], value: number): [number, number] {
  let [low, high] = [0, values.length - 1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (values[middle] <= value) low = middle
    else high = middle
  }
  return [low, (value - values[low]) / (values[high] - values[low])]
}

/** Loops of tracks on which the size nowhere grows faster than `grading` with distance. */
export function gradedTracks(loops: Curve[][], grading: number): Track[][] {
  const tracks = loops.map((loop) => loop.map((curve) => new Track(curve)))
  loops.forEach((loop, k) =>
    loop.forEach((curve, i) => {
      const [a, b, c] = [loop.at(i - 1)?.points.at(-2) ?? curve.points[0], curve.points[0], curve.points[1]]
      const turnsRight = (b[0] - a[0]) * (c[1] - b[1]) < (b[1] - a[1]) * (c[0] - b[0])
      const { sizes } = tracks[k][i]
      if (turnsRight && turnAt(a, b, c) > 0.75 * Math.PI) sizes[0] = Math.min(sizes[0], KNIFE_EDGE * curve.size)
    }),
  )

  const all = tracks.flat()
  for (const { sizes, along } of all) {
    for (let i = 1; i < sizes.length; i++)
      sizes[i] = Math.min(sizes[i], sizes[i - 1] + grading * (along[i] - along[i - 1]))
    for (let i = sizes.length - 2; i >= 0; i--)
      sizes[i] = Math.min(sizes[i], sizes[i + 1] + grading * (along[i + 1] - along[i]))
  }
  // Across the gas, too. Sources come finest first, so that the search can stop at one that is too coarse to matter.
  const sources = all
    .flatMap((track) => track.divide().map(({ place, size }) => ({ point: track.pointAt(place), size })))
    .sort((a, b) => a.size - b.size)
  for (const { points, sizes } of all) {
    points.forEach(([x, y], i) => {
      for (let k = 0; k < sources.length && sources[k].size < 0.95 * sizes[i]; k++) {
        const { point, size } = sources[k]
        sizes[i] = Math.min(sizes[i], size + grading * Math.sqrt((point[0] - x) ** 2 + (point[1] - y) ** 2))
      }
    })
  }
  return tracks
}
