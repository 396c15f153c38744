import { cellCount, cellSize, distanceBetween, type Mesh, nextCorner } from '../../mesh/mesh'

/** A side's length (1 in 1D) and its outward unit normal. */
export interface SideShape {
  length: number
  normalX: number
  normalY: number
}

export function measureSide({ dimension, points, cells }: Mesh, side: number): SideShape {
  if (dimension === 1) return { length: 1, normalX: side % 2 === 0 ? -1 : 1, normalY: 0 }
  const from = cells[side]
  const to = cells[nextCorner(side)]
  const length = distanceBetween(points, from, to)
  return {
    length,
    normalX: (points[2 * to + 1] - points[2 * from + 1]) / length,
    normalY: (points[2 * from] - points[2 * to]) / length,
  }
}

/** The larger eigenvalue of a symmetric 2 × 2 matrix. */
function largerEigenvalue(xx: number, xy: number, yy: number): number {
  return (xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy)
}

/** μ, the larger eigenvalue of Σ g gᵀ over a triangle's three barycentric gradients g. It belongs to the short direction. */
export function steepness(gradient: (corner: number, axis: number) => number): number {
  let [xx, xy, yy] = [0, 0, 0]
  for (let corner = 0; corner < 3; corner++) {
    const x = gradient(corner, 0)
    const y = gradient(corner, 1)
    xx += x * x
    xy += x * y
    yy += y * y
  }
  return largerEigenvalue(xx, xy, yy)
}

export class Geometry {
  /** By cell: |K|, the longest edge L and the inradius h. */
  readonly size: Float64Array
  readonly longestEdge: Float64Array
  readonly inradius: Float64Array
  private sides?: Record<keyof SideShape, Float64Array>

  constructor(private readonly mesh: Mesh) {
    const { dimension, points, cells } = mesh
    const [size, longestEdge, inradius] = [0, 1, 2].map(() => new Float64Array(cellCount(mesh)))
    for (let cell = 0; cell < size.length; cell++) {
      size[cell] = cellSize(mesh, cell)
      let perimeter = dimension === 1 ? 2 : 0
      let longest = dimension === 1 ? size[cell] : 0
      for (let side = 3 * cell; dimension === 2 && side < 3 * cell + 3; side++) {
        const length = distanceBetween(points, cells[side], cells[nextCorner(side)])
        perimeter += length
        longest = Math.max(longest, length)
      }
      longestEdge[cell] = longest
      inradius[cell] = (dimension * size[cell]) / perimeter
    }
    this.size = size
    this.longestEdge = longestEdge
    this.inradius = inradius
  }

  // By side. Only the reference engine needs these tables, so they are made on demand.

  get sideLength(): Float64Array {
    return (this.sides ?? this.measureSides()).length
  }

  get normalX(): Float64Array {
    return (this.sides ?? this.measureSides()).normalX
  }

  get normalY(): Float64Array {
    return (this.sides ?? this.measureSides()).normalY
  }

  private measureSides(): Record<keyof SideShape, Float64Array> {
    const table = (key: keyof SideShape): Float64Array =>
      Float64Array.from(this.mesh.cells, (_, side) => measureSide(this.mesh, side)[key])
    return (this.sides = { length: table('length'), normalX: table('normalX'), normalY: table('normalY') })
  }
}

/**
 * The length of the rectangle that has the domain's second moments. For a rectangle or an interval this is its longest
 * side; unlike a bounding box, it does not change when the domain is turned.
 */
export function domainLength({ dimension, points, cells }: Mesh, { size }: Geometry): number {
  const corners = dimension + 1
  let [total, sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0, 0]
  for (let cell = 0; cell < size.length; cell++) {
    // Over a simplex of n corners, the mean of x y is (Σ xᵢ yᵢ + Σ xᵢ Σ yᵢ) / (n (n + 1)).
    const weight = size[cell] / (corners * (corners + 1))
    let xs = 0
    let ys = 0
    for (let corner = cell * corners; corner < (cell + 1) * corners; corner++) {
      const x = points[dimension * cells[corner]] - points[0]
      const y = dimension === 1 ? 0 : points[2 * cells[corner] + 1] - points[1]
      xs += x
      ys += y
      sumXX += weight * x * x
      sumXY += weight * x * y
      sumYY += weight * y * y
    }
    total += size[cell]
    sumX += (size[cell] * xs) / corners
    sumY += (size[cell] * ys) / corners
    sumXX += weight * xs * xs
    sumXY += weight * xs * ys
    sumYY += weight * ys * ys
  }
  const xx = sumXX / total - (sumX / total) ** 2
  const yy = sumYY / total - (sumY / total) ** 2
  const xy = sumXY / total - (sumX * sumY) / total ** 2
  return Math.sqrt(12 * largerEigenvalue(xx, xy, yy))
}
