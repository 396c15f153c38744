import Flatbush from 'flatbush'
import { Memo } from '../base/memo'
import { type Boundary, cellCount, distanceBetween, type Mesh, nextCorner } from './mesh'
import { distanceToEdge, partAlongEdge, type Point } from './mesher/shapes'

export interface Location {
  cell: number
  barycentric: number[]
}

/** A point counts as on a cell's edge within this part of the cell's width: files round their coordinates. */
const SLACK = 1e-6

const locators = new Memo<Mesh, PointLocator>()

export function locatorOf(mesh: Mesh): PointLocator {
  return locators.get(mesh, [], () => new PointLocator(mesh))
}

/** Finds the cell that holds a point. */
class PointLocator {
  private readonly index: Flatbush

  constructor(private readonly mesh: Mesh) {
    const { dimension, points, cells } = mesh
    this.index = new Flatbush(cellCount(mesh))
    for (let first = 0; first < cells.length; first += dimension + 1) {
      let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity]
      for (let corner = first; corner <= first + dimension; corner++) {
        const x = points[cells[corner] * dimension]
        const y = dimension === 2 ? points[cells[corner] * 2 + 1] : 0
        left = Math.min(left, x)
        right = Math.max(right, x)
        bottom = Math.min(bottom, y)
        top = Math.max(top, y)
      }
      const margin = reachAt(left, bottom, right - left + top - bottom)
      this.index.add(left - margin, bottom - margin, right + margin, top + margin)
    }
    this.index.finish()
  }

  locate(x: number, y = 0): Location | undefined {
    let nearest: (Location & { outside: number }) | undefined
    for (const cell of this.index.search(x, y, x, y)) {
      const candidate = this.mesh.dimension === 1 ? this.inInterval(cell, x) : this.inTriangle(cell, x, y)
      if (candidate.outside <= 0) return candidate
      if (candidate.outside < (nearest?.outside ?? 1)) nearest = candidate
    }
    if (!nearest) return undefined
    const weights = nearest.barycentric.map((weight) => Math.max(0, weight))
    const sum = weights.reduce((a, b) => a + b)
    return { cell: nearest.cell, barycentric: weights.map((weight) => weight / sum) }
  }

  /** As `locate`, in 2D. A point outside the mesh gets the nearest place on an edge, if one is within reach. */
  locateNear(point: Point, reach: number): Location | undefined {
    const { points, cells } = this.mesh
    const [x, y] = point
    const endAt = (corner: number): Point => [points[2 * cells[corner]], points[2 * cells[corner] + 1]]
    let nearest = this.locate(x, y)
    for (const cell of nearest ? [] : this.index.search(x - reach, y - reach, x + reach, y + reach)) {
      for (let i = 0; i < 3; i++) {
        const ends = [endAt(3 * cell + i), endAt(nextCorner(3 * cell + i))] as const
        const [gap, along] = [distanceToEdge(point, ...ends), partAlongEdge(point, ...ends)]
        if (gap >= reach) continue
        reach = gap
        nearest = { cell, barycentric: [0, 1, 2].map((k) => (k === i ? 1 - along : k === (i + 1) % 3 ? along : 0)) }
      }
    }
    return nearest
  }

  /** `outside` is the distance from the cell, as a part of what is let pass. */
  private inInterval(cell: number, x: number): Location & { outside: number } {
    const { points, cells } = this.mesh
    const [left, right] = [points[cells[2 * cell]], points[cells[2 * cell + 1]]]
    const barycentric = [(right - x) / (right - left), (x - left) / (right - left)]
    return { cell, barycentric, outside: Math.max(left - x, x - right) / reachAt(x, 0, right - left) }
  }

  private inTriangle(cell: number, x: number, y: number): Location & { outside: number } {
    const { points, cells } = this.mesh
    const barycentric = [0, 0, 0]
    let [area, distance, width] = [0, -Infinity, 0]
    for (let i = 0; i < 3; i++) {
      const b = cells[3 * cell + ((i + 1) % 3)]
      const c = cells[3 * cell + ((i + 2) % 3)]
      const length = distanceBetween(points, b, c)
      barycentric[i] = (points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * c] - x) * (points[2 * b + 1] - y)
      area += barycentric[i]
      distance = Math.max(distance, -barycentric[i] / length)
      width = Math.max(width, length)
    }
    for (let i = 0; i < 3; i++) barycentric[i] /= area
    return { cell, barycentric, outside: distance / reachAt(x, y, width) }
  }
}

function reachAt(x: number, y: number, width: number): number {
  return SLACK * width + 8 * Number.EPSILON * (Math.abs(x) + Math.abs(y))
}

/** The boundary of a 2D mesh that comes nearest to a point, within a reach. Of groups that overlap there, the smallest. */
export function nearestBoundary(
  { points, cells, boundaries }: Mesh,
  point: Point,
  reach: number,
): Boundary | undefined {
  const endAt = (corner: number): Point => [points[2 * cells[corner]], points[2 * cells[corner] + 1]]
  let nearest: Boundary | undefined
  for (const boundary of [...boundaries].sort((a, b) => a.sides.length - b.sides.length)) {
    for (const side of boundary.sides) {
      const gap = distanceToEdge(point, endAt(side), endAt(nextCorner(side)))
      if (gap < reach) [nearest, reach] = [boundary, gap]
    }
  }
  return nearest
}
