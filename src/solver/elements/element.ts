import type { Degrees } from '../scheme'
import { BernsteinBasis } from './bernstein'
import { cellRule, type QuadraturePoint, sideRule } from './quadrature'

/** A quadrature point with both bases evaluated: φ for density and energy, ψ for velocity. */
export interface BasisPoint extends QuadraturePoint {
  phi: Float64Array
  psi: Float64Array
  /** See `BernsteinBasis.derivatives`. */
  phiDerivatives: Float64Array
  psiDerivatives: Float64Array
}

/** What all cells of a scheme have in common. */
export class Element {
  readonly corners: number
  readonly thermodynamic: BernsteinBasis
  readonly velocity: BernsteinBasis
  /** Exact for ρ |u|², on which conservation rests. */
  readonly points: BasisPoint[]
  readonly sidePoints: BasisPoint[][]
  readonly pointsPerSide: number

  private static readonly made = new Map<string, Element>()

  static of(dimension: number, degrees: Degrees): Element {
    const key = [dimension, degrees.velocity, degrees.thermodynamic].join()
    const element = Element.made.get(key) ?? new Element(dimension, degrees)
    Element.made.set(key, element)
    return element
  }

  private constructor(dimension: number, degrees: Degrees) {
    this.corners = dimension + 1
    this.thermodynamic = new BernsteinBasis(dimension, degrees.thermodynamic)
    this.velocity = new BernsteinBasis(dimension, degrees.velocity)
    this.points = cellRule(dimension, degrees.thermodynamic + 2 * degrees.velocity).map((point) => this.tabulate(point))
    this.sidePoints = Array.from({ length: this.corners }, (_, side) =>
      sideRule(dimension, side, degrees.thermodynamic === 0 ? 1 : 2).map((point) => this.tabulate(point)),
    )
    this.pointsPerSide = this.sidePoints[0].length
  }

  tabulate({ barycentric, weight }: QuadraturePoint): BasisPoint {
    return {
      barycentric,
      weight,
      phi: this.thermodynamic.values(barycentric),
      psi: this.velocity.values(barycentric),
      phiDerivatives: this.thermodynamic.derivatives(barycentric),
      psiDerivatives: this.velocity.derivatives(barycentric),
    }
  }
}

/**
 * Replaces the moments of a polynomial of degree 0 or 1 (the means of φₐ f over the cell) by its coefficients.
 * With n functions the mass matrix is (I + 11ᵀ) / (n (n + 1)), and its inverse n ((n + 1) I − 11ᵀ).
 */
export function invertMass(moments: Float64Array, first: number, count: number): void {
  let sum = 0
  for (let a = 0; a < count; a++) sum += moments[first + a]
  for (let a = 0; a < count; a++) moments[first + a] = count * ((count + 1) * moments[first + a] - sum)
}
