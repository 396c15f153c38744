import { cellCount, cellSize, type Mesh, vertexCount } from '../mesh/mesh'
import { meanOf } from '../solver/elements/bernstein'

/** ∇λ of a cell's corners, as x and y in turn. */
export function barycentricGradients(mesh: Mesh, cell: number, out: Float64Array): Float64Array {
  const { dimension, points, cells } = mesh
  const size = cellSize(mesh, cell)
  if (dimension === 1) out.set([-1 / size, 0, 1 / size, 0])
  for (let i = 0; dimension === 2 && i < 3; i++) {
    const b = 2 * cells[3 * cell + ((i + 1) % 3)]
    const c = 2 * cells[3 * cell + ((i + 2) % 3)]
    out[2 * i] = (points[b + 1] - points[c + 1]) / (2 * size)
    out[2 * i + 1] = (points[c] - points[b]) / (2 * size)
  }
  return out
}

export function meansOf(mesh: Mesh, coefficients: Float64Array): Float64Array {
  const size = coefficients.length / cellCount(mesh)
  return new Float64Array(cellCount(mesh)).map((_, cell) => meanOf(coefficients, cell * size, size))
}

const [COUNT, X, Y, F, XX, XY, YY, XF, YF, MOMENTS] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]

/**
 * The gradient in each cell, as x and y in turn, of a field that is known by its cell means. It is a least-squares fit
 * to the cells around the cell's corners, so it sees jumps between cells, and is exact for a linear field.
 */
export function fittedGradients(mesh: Mesh, means: Float64Array): Float64Array {
  const { dimension, points, cells } = mesh
  const corners = dimension + 1
  const coordinate = (corner: number, axis: number): number =>
    axis < dimension ? points[dimension * cells[corner] + axis] : 0
  const sums = new Float64Array(MOMENTS * vertexCount(mesh))
  for (let corner = 0; corner < cells.length; corner++) {
    const first = corner - (corner % corners)
    let x = 0
    let y = 0
    for (let other = first; other < first + corners; other++) {
      x += (coordinate(other, 0) - coordinate(corner, 0)) / corners
      y += (coordinate(other, 1) - coordinate(corner, 1)) / corners
    }
    const f = means[first / corners] - means[0]
    const at = MOMENTS * cells[corner]
    sums[at + COUNT] += 1
    sums[at + X] += x
    sums[at + Y] += y
    sums[at + F] += f
    sums[at + XX] += x * x
    sums[at + XY] += x * y
    sums[at + YY] += y * y
    sums[at + XF] += x * f
    sums[at + YF] += y * f
  }

  function covariance(cell: number, product: number, a: number, b: number): number {
    let sum = 0
    for (let corner = cell * corners; corner < (cell + 1) * corners; corner++) {
      const at = MOMENTS * cells[corner]
      sum += sums[at + product] - (sums[at + a] * sums[at + b]) / sums[at + COUNT]
    }
    return sum
  }
  const gradients = new Float64Array(2 * means.length)
  for (let cell = 0; cell < means.length; cell++) {
    const xx = covariance(cell, XX, X, X)
    const xy = covariance(cell, XY, X, Y)
    const yy = covariance(cell, YY, Y, Y)
    const xf = covariance(cell, XF, X, F)
    const yf = covariance(cell, YF, Y, F)
    const determinant = xx * yy - xy * xy
    // Centroids in a row, as in 1D, tell only the slope along it.
    const isRow = determinant <= 1e-14 * (xx + yy) ** 2
    gradients[2 * cell] = isRow ? xf / (xx + yy) || 0 : (yy * xf - xy * yf) / determinant
    gradients[2 * cell + 1] = isRow ? yf / (xx + yy) || 0 : (xx * yf - xy * xf) / determinant
  }
  return gradients
}

/** For each vertex, the mean by size of what the cells there have at that corner. Cells with no value do not count. */
export function vertexMeans(mesh: Mesh, valueAt: (cell: number, corner: number) => number): Float64Array {
  const corners = mesh.dimension + 1
  const means = new Float64Array(vertexCount(mesh))
  const weights = new Float64Array(means.length)
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const size = cellSize(mesh, cell)
    for (let i = 0; i < corners; i++) {
      const vertex = mesh.cells[corners * cell + i]
      const value = valueAt(cell, i)
      if (!Number.isNaN(value)) means[vertex] += (size / (weights[vertex] += size)) * (value - means[vertex])
    }
  }
  return means.map((mean, vertex) => (weights[vertex] > 0 ? mean : NaN))
}
