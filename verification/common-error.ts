// One measure of error for any mesh and any program. The error of cell means flatters coarse cells, since a mean cannot
// show what it misses within its cell.
import { cellCount, cellSize, type Mesh, nextCorner, NO_SIDE } from '../src/mesh/mesh'
import { Geometry } from '../src/solver/elements/geometry'

export type Density = (x: number, y: number) => number

/**
 * The L¹ distance of a density that is linear in each triangle from the true one, over the domain's area. It is summed
 * over small triangles of about this `side`. Four points with the second moments of each stand for its true mean.
 */
export function commonError(mesh: Mesh, corners: Float64Array, truth: Density, side = 0.0006): number {
  const { points, cells } = mesh
  const { size, longestEdge } = new Geometry(mesh)
  let [error, area] = [0, 0]
  for (let cell = 0; cell < size.length; cell++) {
    const rows = Math.max(1, Math.round(Math.min(longestEdge[cell], Math.sqrt((4 * size[cell]) / Math.sqrt(3))) / side))
    const part = size[cell] / rows ** 2
    const reach = Math.sqrt(part / (3 * Math.sqrt(3)))
    const [a, b, c] = [0, 1, 2].map((i) => 2 * cells[3 * cell + i])
    for (let turned = 0; turned < 2; turned++) {
      for (let i = 0; i < rows - turned; i++) {
        for (let j = 0; i + j < rows - turned; j++) {
          const s = (i + (1 + turned) / 3) / rows
          const t = (j + (1 + turned) / 3) / rows
          const r = 1 - s - t
          const x = r * points[a] + s * points[b] + t * points[c]
          const y = r * points[a + 1] + s * points[b + 1] + t * points[c + 1]
          const mean = (truth(x + reach, y) + truth(x - reach, y) + truth(x, y + reach) + truth(x, y - reach)) / 4
          error += part * Math.abs(r * corners[3 * cell] + s * corners[3 * cell + 1] + t * corners[3 * cell + 2] - mean)
        }
      }
    }
    area += size[cell]
  }
  return error / area
}

/** Gives a finite volume code's cell means Green–Gauss slopes, within the vertex limiter's bounds. Returns the corner values. */
export function withSlopes(mesh: Mesh, means: ArrayLike<number>): Float64Array {
  const { points, cells, opposite } = mesh
  const [least, most] = [Infinity, -Infinity].map((bound) => new Float64Array(points.length / 2).fill(bound))
  cells.forEach((vertex, corner) => {
    least[vertex] = Math.min(least[vertex], means[Math.floor(corner / 3)])
    most[vertex] = Math.max(most[vertex], means[Math.floor(corner / 3)])
  })
  const values = new Float64Array(cells.length)
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const [own, mean] = [[3 * cell, 3 * cell + 1, 3 * cell + 2], means[cell]]
    const at = (corner: number, axis: number): number => points[2 * cells[corner] + axis]
    let [slopeX, slopeY] = [0, 0]
    for (const side of own) {
      const rise = opposite[side] === NO_SIDE ? 0 : (means[Math.floor(opposite[side] / 3)] - mean) / 2
      slopeX += (rise * (at(nextCorner(side), 1) - at(side, 1))) / cellSize(mesh, cell)
      slopeY += (rise * (at(side, 0) - at(nextCorner(side), 0))) / cellSize(mesh, cell)
    }
    const [x, y] = [0, 1].map((axis) => own.reduce((sum, corner) => sum + at(corner, axis), 0) / 3)
    const rises = own.map((corner) => slopeX * (at(corner, 0) - x) + slopeY * (at(corner, 1) - y))
    const shares = rises.map((rise, i) => (rise === 0 ? 1 : ((rise > 0 ? most : least)[cells[own[i]]] - mean) / rise))
    rises.forEach((rise, i) => (values[own[i]] = mean + Math.min(1, ...shares) * rise))
  }
  return values
}
