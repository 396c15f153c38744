import Flatbush from 'flatbush'
import { type Boundary, cellCount, type Mesh, nextCorner } from './mesh'
import { distanceToEdge, type Point } from './mesher/shapes'

export interface Location {
  cell: number
  barycentric: number[]
}

/** How far outside a cell, in barycentric terms, a point still counts as on its edge. */
const SLACK = 1e-9

/** Finds the cell that holds a point. */
export class PointLocator {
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
      const margin = SLACK * (right - left + top - bottom)
      this.index.add(left - margin, bottom - margin, right + margin, top + margin)
    }
    this.index.finish()
  }

  locate(x: number, y = 0): Location | undefined {
    return this.index
      .search(x, y, x, y)
      .map((cell) => ({ cell, barycentric: this.barycentric(cell, x, y) }))
      .find(({ barycentric }) => barycentric.every((weight) => weight >= -SLACK))
  }

  private barycentric(cell: number, x: number, y: number): number[] {
    const { dimension, points, cells } = this.mesh
    if (dimension === 1) {
      const [left, right] = [points[cells[2 * cell]], points[cells[2 * cell + 1]]]
      return [(right - x) / (right - left), (x - left) / (right - left)]
    }
    const areas = [0, 1, 2].map((i) => {
      const [b, c] = [2 * cells[3 * cell + ((i + 1) % 3)], 2 * cells[3 * cell + ((i + 2) % 3)]]
      return (points[b] - x) * (points[c + 1] - y) - (points[c] - x) * (points[b + 1] - y)
    })
    return areas.map((area) => area / (areas[0] + areas[1] + areas[2]))
  }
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
