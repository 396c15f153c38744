// How the weight w of a flow about an axis enters a cell's integrals. In a planar flow it is 1.
import { radiusOf } from '../../mesh/axis'
import { coordinateAt, nextCorner } from '../../mesh/mesh'
import { type Domain, startShare, weightAt, weightSlopeAt } from '../revolution'
import { meanOf, valueOf } from './bernstein'
import { type BasisPoint, type Element, invertMass } from './element'

/** One cell at a time. Fields are of density's degree, and a cell's coefficients start at `first`. */
export interface CellWeight {
  in(cell: number): CellWeight
  /** w̄ = ∫ w / |K| */
  readonly mean: number
  /** For each quadrature point, what the coefficients of f are multiplied by to give f̃, which stands in for w f. */
  readonly bases: Float64Array[]
  at(barycentric: number[]): number
  slopeAt(barycentric: number[]): number
  /** ∫ w f / ∫ w */
  meanOf(field: Float64Array, first: number): number
  /** The part of an amount that a basis function takes, if f is to change by a constant. */
  shareOf(amount: number, basis: number): number
  /** Replaces the means of w φₐ f over the cell by the coefficients of f. */
  invertMass(moments: Float64Array, first: number): void
}

export function createWeight(domain: Domain, element: Element): CellWeight {
  return domain.revolution ? new RadialWeight(domain, element) : new PlanarWeight(element)
}

class PlanarWeight implements CellWeight {
  readonly mean = 1
  readonly bases: Float64Array[]
  private readonly size: number

  constructor({ thermodynamic, points }: Element) {
    this.size = thermodynamic.size
    this.bases = points.map(({ phi }) => phi)
  }

  in(): this {
    return this
  }

  at(): number {
    return 1
  }

  slopeAt(): number {
    return 0
  }

  meanOf(field: Float64Array, first: number): number {
    return meanOf(field, first, this.size)
  }

  shareOf(amount: number): number {
    return amount / this.size
  }

  invertMass(moments: Float64Array, first: number): void {
    invertMass(moments, first, this.size)
  }
}

class RadialWeight implements CellWeight {
  mean = NaN
  private cell = -1
  private readonly size: number
  /** w at the quadrature points, and ∫ w φₐ / ∫ w. */
  private readonly values: Float64Array
  private readonly shares: Float64Array
  private readonly matrix: Float64Array
  private readonly table: Float64Array[]
  private tabulated = -1

  constructor(
    private readonly domain: Domain,
    private readonly element: Element,
  ) {
    const size = (this.size = element.thermodynamic.size)
    this.values = new Float64Array(element.points.length)
    this.shares = new Float64Array(size)
    this.matrix = new Float64Array(size * size)
    this.table = element.points.map(() => new Float64Array(size))
  }

  in(cell: number): this {
    if (cell === this.cell) return this
    const { values, shares, size } = this
    const { points } = this.element
    this.cell = cell
    this.mean = 0
    for (let q = 0; q < points.length; q++) this.mean += points[q].weight * (values[q] = this.at(points[q].barycentric))
    for (let a = 0; a < size; a++) {
      let moment = 0
      for (let q = 0; q < points.length; q++) moment += points[q].weight * values[q] * points[q].phi[a]
      shares[a] = moment / this.mean
    }
    return this
  }

  /**
   * On a triangle f̃ is the L² projection of w f on the space of f, so that the planar integrals stay exact. In 1D it is
   * w f itself: the projection of r² would leave a sphere's centre of first order.
   */
  get bases(): Float64Array[] {
    const { table, values, size } = this
    if (this.tabulated === this.cell) return table
    const { points } = this.element
    const projections = this.domain.mesh.dimension === 2 ? this.massMatrix() : undefined
    for (let a = 0; a < size; a++) {
      if (projections) invertMass(projections, a * size, size)
      for (let q = 0; q < points.length; q++)
        table[q][a] = projections ? valueOf(projections, a * size, points[q].phi) : values[q] * points[q].phi[a]
    }
    this.tabulated = this.cell
    return table
  }

  at(barycentric: number[]): number {
    return weightAt(this.domain.revolution, this.radiusAt(barycentric))
  }

  slopeAt(barycentric: number[]): number {
    return weightSlopeAt(this.domain.revolution, this.radiusAt(barycentric))
  }

  /** Counted from the first coefficient, a constant comes out exactly. */
  meanOf(field: Float64Array, first: number): number {
    let rise = 0
    for (let a = 1; a < this.size; a++) rise += this.shares[a] * (field[first + a] - field[first])
    return field[first] + rise
  }

  shareOf(amount: number, basis: number): number {
    return amount * this.shares[basis]
  }

  /** Gauss–Jordan. The matrix is positive definite, and needs no pivoting. */
  invertMass(moments: Float64Array, first: number): void {
    const [{ size }, matrix] = [this, this.massMatrix()]
    for (let pivot = 0; pivot < size; pivot++) {
      for (let row = 0; row < size; row++) {
        if (row === pivot) continue
        const multiple = matrix[row * size + pivot] / matrix[pivot * size + pivot]
        for (let b = pivot; b < size; b++) matrix[row * size + b] -= multiple * matrix[pivot * size + b]
        moments[first + row] -= multiple * moments[first + pivot]
      }
    }
    for (let a = 0; a < size; a++) moments[first + a] /= matrix[a * size + a]
  }

  /** The means of w φₐ φ_b, in a matrix that the caller may use up. */
  private massMatrix(): Float64Array {
    const { matrix, values, size } = this
    const { points } = this.element
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = 0
        for (let q = 0; q < points.length; q++)
          sum += points[q].weight * values[q] * points[q].phi[a] * points[q].phi[b]
        matrix[a * size + b] = matrix[b * size + a] = sum
      }
    }
    return matrix
  }

  private radiusAt(barycentric: number[]): number {
    const { mesh } = this.domain
    return coordinateAt(mesh, this.cell, barycentric, mesh.dimension - 1)
  }
}

/**
 * A side's quadrature points, whose weights include w. An edge's only point moves to the centre of w, or else the cells
 * on the axis have several times the error.
 */
export function sidePointsOf({ mesh, revolution }: Domain, element: Element, side: number): BasisPoint[] {
  const cell = Math.floor(side / element.corners)
  const corner = side % element.corners
  if (!revolution) return element.sidePoints[corner]
  return element.sidePoints[corner].map((point) => {
    const weight = point.weight * weightAt(revolution, coordinateAt(mesh, cell, point.barycentric, mesh.dimension - 1))
    if (mesh.dimension === 1 || element.pointsPerSide > 1) return { ...point, weight }
    const share = startShare(radiusOf(mesh, mesh.cells[side]), radiusOf(mesh, mesh.cells[nextCorner(side)]))
    const barycentric = point.barycentric.map((b, i) => (i === corner ? share : b > 0 ? 1 - share : 0))
    return element.tabulate({ barycentric, weight })
  })
}
