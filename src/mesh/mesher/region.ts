import Flatbush from 'flatbush'
import clipping from 'polygon-clipping'
import { InputError } from '../../base/errors'
import { areaOf, distance, distanceToEdge, type Outline, type Point, type Stretch, turnAt } from './shapes'

/** A smooth part of the region's boundary, with the gas on its left. It has both its end points. */
export interface Curve {
  name: string
  size: number
  points: Point[]
}

/** Within one stretch, a turn as sharp as this is a trailing edge, or a place where the stretch was cut. */
const CORNER = Math.PI / 6

function totalArea(region: Point[][][]): number {
  return region.flat().reduce((sum, ring) => sum + areaOf(ring), 0)
}

/** A hole's corner that stands on a slanted side becomes a point of that side. Rounding would leave a sliver of gas under it. */
function withFootings(domain: Outline, holes: Outline[]): Outline {
  const corners = holes.flat().map(({ points }) => points[0])
  return domain.map((stretch, i) => {
    const [from, to] = [stretch.points[0], domain[(i + 1) % domain.length].points[0]]
    if (stretch.points.length > 1) return stretch
    const tolerance = 1e-7 * distance(from, to)
    const footings = corners.filter(
      (corner) =>
        distanceToEdge(corner, from, to) < tolerance &&
        Math.min(distance(from, corner), distance(corner, to)) > tolerance,
    )
    return { ...stretch, points: [from, ...footings.sort((a, b) => distance(from, a) - distance(from, b))] }
  })
}

/** The domain less the holes, which may overlap its edge and one another: its area, and its boundary as closed loops. */
export function subtract(given: Outline, holes: Outline[]): { area: number; loops: Curve[][] } {
  const domain = withFootings(given, holes)
  const rings = [domain, ...holes].map((outline) => outline.flatMap(({ points }) => points))
  const nameOf = (shape: number): string => (shape === 0 ? 'the domain' : `hole ${shape}`)
  rings.forEach((ring, shape) => {
    const covered = totalArea(clipping.union([ring]))
    if (!(covered > 0) || Math.abs(Math.abs(areaOf(ring)) / covered - 1) > 1e-9) {
      throw new InputError(
        `the outline of ${nameOf(shape)} crosses itself or has no area; list its points in order, once around.`,
      )
    }
    if (shape > 0 && clipping.intersection([rings[0]], [ring]).length === 0) {
      throw new InputError(`${nameOf(shape)} lies outside the domain; move it in or remove it.`)
    }
  })
  const region = clipping.difference([rings[0]], ...rings.slice(1).map((ring) => [ring]))
  if (region.length === 0) throw new InputError('the holes cover the whole domain; make them smaller.')
  const sources = new Sources([domain, ...holes])
  return { area: totalArea(region), loops: region.flat().map((ring) => sources.curvesOf(ring)) }
}

/** Finds out which stretch each edge of the clipped region came from, since clipping keeps only the points. */
class Sources {
  private readonly edges: { from: Point; to: Point; stretch: Stretch }[]
  private readonly index: Flatbush
  private readonly tolerance: number

  constructor(outlines: Outline[]) {
    this.edges = outlines.flatMap((outline) => {
      const starts = outline.flatMap((stretch) => stretch.points.map((from) => ({ from, stretch })))
      return starts.map((start, i) => ({ ...start, to: starts[(i + 1) % starts.length].from }))
    })
    const index = (this.index = new Flatbush(this.edges.length))
    for (const { from, to } of this.edges) index.add(...boxOf(from, to, 0))
    index.finish()
    this.tolerance = 1e-12 * Math.max(...[index.minX, index.minY, index.maxX, index.maxY].map(Math.abs))
  }

  /** `ring` repeats its first point at the end. */
  curvesOf(ring: Point[]): Curve[] {
    // Clipping merges edges that are in line, though they may have different names, and can leave tiny ones.
    const all = ring.slice(1).flatMap((to, i) => [ring[i], ...this.cornersBetween(ring[i], to)])
    const points = all.filter((point, i) => distance(point, all[(i + 1) % all.length]) > 100 * this.tolerance)
    const at = (i: number): Point => points[(i + points.length) % points.length]
    const stretches = points.map((from, i) =>
      this.stretchAt([(from[0] + at(i + 1)[0]) / 2, (from[1] + at(i + 1)[1]) / 2]),
    )
    const corners = points.flatMap((_, i) =>
      stretches[i] !== stretches.at(i - 1) || turnAt(at(i - 1), at(i), at(i + 1)) > CORNER ? [i] : [],
    )
    if (corners.length === 0) corners.push(0)
    return corners.map((first, k) => {
      const count = (corners[k + 1] ?? corners[0] + points.length) - first + 1
      const { name, size } = stretches[first]
      return { name, size, points: Array.from({ length: count }, (_, i) => at(first + i)) }
    })
  }

  private cornersBetween(from: Point, to: Point): Point[] {
    const near = this.index.search(...boxOf(from, to, this.tolerance)).map((i) => this.edges[i].from)
    return near
      .filter((point) => distanceToEdge(point, from, to) <= this.tolerance)
      .sort((a, b) => distance(from, a) - distance(from, b))
  }

  private stretchAt(point: Point): Stretch {
    const near = this.index.neighbors(...point, 64).map((i) => this.edges[i])
    return near.reduce((best, edge) =>
      distanceToEdge(point, edge.from, edge.to) < distanceToEdge(point, best.from, best.to) ? edge : best,
    ).stretch
  }
}

function boxOf(a: Point, b: Point, margin: number): [number, number, number, number] {
  return [
    Math.min(a[0], b[0]) - margin,
    Math.min(a[1], b[1]) - margin,
    Math.max(a[0], b[0]) + margin,
    Math.max(a[1], b[1]) + margin,
  ]
}
