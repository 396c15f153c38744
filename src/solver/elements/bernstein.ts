/**
 * The Bernstein basis of an interval or a triangle, in barycentric coordinates λ.
 *
 * Degree 2 lists the corners (λᵢ²) and then the edges (2 λᵢ λⱼ), edge `i` running from corner `i` to the next.
 * All functions of a basis are positive and have the same integral, so a mean is the plain average of coefficients.
 */
export class BernsteinBasis {
  /** For each function, the corners whose λ it multiplies together. */
  readonly factors: number[][]
  readonly size: number
  private readonly corners: number[]

  constructor(
    dimension: number,
    readonly degree: 0 | 1 | 2,
  ) {
    const corners = (this.corners = dimension === 1 ? [0, 1] : [0, 1, 2])
    const edges = dimension === 1 ? [[0, 1]] : corners.map((i) => [i, (i + 1) % 3])
    this.factors = [[[]], corners.map((i) => [i]), [...corners.map((i) => [i, i]), ...edges]][degree]
    this.size = this.factors.length
  }

  values(barycentric: ArrayLike<number>): Float64Array {
    const values = new Float64Array(this.size)
    this.factors.forEach((factors, f) => (values[f] = multiplicity(factors) * product(factors, barycentric)))
    return values
  }

  /** The derivative of function `f` with respect to λᵢ, at `f * corners + i`. */
  derivatives(barycentric: ArrayLike<number>): Float64Array {
    const derivatives = new Float64Array(this.size * this.corners.length)
    this.factors.forEach((factors, f) =>
      factors.forEach((corner, k) => {
        const other = factors.length === 2 ? barycentric[factors[1 - k]] : 1
        derivatives[f * this.corners.length + corner] += multiplicity(factors) * other
      }),
    )
    return derivatives
  }

  /** The point that each function belongs to: a corner, an edge's midpoint or the centroid. */
  nodes(): number[][] {
    const { corners, degree } = this
    return this.factors.map((factors) =>
      corners.map((i) =>
        degree === 0 ? 1 / corners.length : factors.filter((factor) => factor === i).length / degree,
      ),
    )
  }
}

function multiplicity(factors: number[]): number {
  return factors.length === 2 && factors[0] !== factors[1] ? 2 : 1
}

function product(factors: number[], barycentric: ArrayLike<number>): number {
  return factors.reduce((result, corner) => result * barycentric[corner], 1)
}

/** The mean of the polynomial whose `count` coefficients start at `first`. */
export function meanOf(coefficients: Float64Array, first: number, count: number): number {
  let sum = 0
  for (let i = 0; i < count; i++) sum += coefficients[first + i]
  return sum / count
}

/** The value of the polynomial whose coefficients start at `first`, given the basis functions' values. */
export function valueOf(coefficients: Float64Array, first: number, basis: Float64Array): number {
  let sum = 0
  for (let i = 0; i < basis.length; i++) sum += coefficients[first + i] * basis[i]
  return sum
}
