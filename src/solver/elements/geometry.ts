import { cellCount, cellSize, coordinateAt, distanceBetween, type Mesh, nextCorner } from '../../mesh/mesh'
import { cellRule } from './quadrature'

export interface Geometry {
  /** By cell: |K|, the longest edge L and the inradius h. */
  size: Float64Array
  longestEdge: Float64Array
  inradius: Float64Array
  /** By side: its length (1 in 1D) and its outward unit normal. */
  sideLength: Float64Array
  normalX: Float64Array
  normalY: Float64Array
}

export function measureCells(mesh: Mesh): Geometry {
  const { dimension, points, cells } = mesh
  const [size, longestEdge, inradius] = [0, 1, 2].map(() => new Float64Array(cellCount(mesh)))
  const [sideLength, normalX, normalY] = [0, 1, 2].map(() => new Float64Array(cells.length))
  for (let cell = 0; cell < size.length; cell++) {
    size[cell] = cellSize(mesh, cell)
    let perimeter = 0
    for (let side = cell * (dimension + 1); side < (cell + 1) * (dimension + 1); side++) {
      if (dimension === 1) {
        sideLength[side] = 1
        normalX[side] = side % 2 === 0 ? -1 : 1
      } else {
        const from = cells[side]
        const to = cells[nextCorner(side)]
        sideLength[side] = distanceBetween(points, from, to)
        normalX[side] = (points[2 * to + 1] - points[2 * from + 1]) / sideLength[side]
        normalY[side] = (points[2 * from] - points[2 * to]) / sideLength[side]
      }
      perimeter += sideLength[side]
      longestEdge[cell] = Math.max(longestEdge[cell], dimension === 1 ? size[cell] : sideLength[side])
    }
    inradius[cell] = (dimension * size[cell]) / perimeter
  }
  return { size, longestEdge, inradius, sideLength, normalX, normalY }
}

/**
 * The length of the rectangle that has the domain's second moments. For a rectangle or an interval this is its longest
 * side; unlike a bounding box, it does not change when the domain is turned.
 */
export function domainLength(mesh: Mesh, { size }: Geometry): number {
  const rule = cellRule(mesh.dimension, 2)
  const originX = coordinateAt(mesh, 0, rule[0].barycentric, 0)
  const originY = coordinateAt(mesh, 0, rule[0].barycentric, 1)
  let [total, sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0, 0]
  for (let cell = 0; cell < size.length; cell++) {
    for (const { barycentric, weight } of rule) {
      const x = coordinateAt(mesh, cell, barycentric, 0) - originX
      const y = coordinateAt(mesh, cell, barycentric, 1) - originY
      const w = weight * size[cell]
      total += w
      sumX += w * x
      sumY += w * y
      sumXX += w * x * x
      sumXY += w * x * y
      sumYY += w * y * y
    }
  }
  const xx = sumXX / total - (sumX / total) ** 2
  const yy = sumYY / total - (sumY / total) ** 2
  const xy = sumXY / total - (sumX * sumY) / total ** 2
  const greatestVariance = (xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy)
  return Math.sqrt(12 * greatestVariance)
}
