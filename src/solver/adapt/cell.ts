import { type Mesh, signedArea } from '../../mesh/mesh'
import { BernsteinBasis } from '../elements/bernstein'
import { cellRule } from '../elements/quadrature'
import type { Space } from '../elements/space'
import { weightAt } from '../revolution'

const RULE = cellRule(2, 5)
/** The rule that is exact for ρ |u|², as tables: each point's weight, its λ, and its ψ. */
export const WEIGHTS = Float64Array.from(RULE, ({ weight }) => weight)
export const PLACES = Float64Array.from(RULE.flatMap(({ barycentric }) => barycentric))
const BASES = Float64Array.from(RULE.flatMap(({ barycentric }) => [...new BernsteinBasis(2, 2).values(barycentric)]))

/** A quadratic with these Bernstein coefficients, at a point. */
export function quadraticAt(values: Float64Array, a: number, b: number, c: number): number {
  return (
    a * (a * values[0] + 2 * b * values[3]) +
    b * (b * values[1] + 2 * c * values[4]) +
    c * (c * values[2] + 2 * a * values[5])
  )
}

/** One cell of K2T1 at a time, with the integrals that a transfer needs. The sampler does the same for any scheme, slowly. */
export class TransferCell {
  cell = -1
  area = 0.5
  /** w at the corners. */
  readonly weights = Float64Array.of(1, 1, 1)
  /** ρ̃, which stands for w ρ wherever it multiplies the velocity. */
  readonly inertia = new Float64Array(3)
  readonly velocityX = new Float64Array(6)
  readonly velocityY = new Float64Array(6)

  /** At the rule's points. */
  private readonly momenta = new Float64Array(2 * WEIGHTS.length)

  /** `mesh` has the places in which to take the space's cells. */
  constructor(
    private readonly space: Space,
    private readonly mesh: Mesh,
  ) {}

  goTo(cell: number): void {
    const { points, cells } = this.mesh
    const { revolution } = this.space
    this.cell = cell
    this.area = signedArea(points, cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2])
    for (let i = 0; revolution && i < 3; i++)
      this.weights[i] = weightAt(revolution, points[2 * cells[3 * cell + i] + 1])
  }

  load(cell: number, density: Float64Array, velocity: Float64Array): void {
    this.goTo(cell)
    this.loadDensity(density)
    this.loadVelocity(velocity)
  }

  loadDensity(density: Float64Array): void {
    const { inertia, weights } = this
    const first = 3 * this.cell
    if (!this.space.revolution) {
      for (let i = 0; i < 3; i++) inertia[i] = density[first + i]
      return
    }
    // The L² projection of a product of two linear functions, w ρ, on those.
    const weight = weights[0] + weights[1] + weights[2]
    const sum = density[first] + density[first + 1] + density[first + 2]
    const paired = weights[0] * density[first] + weights[1] * density[first + 1] + weights[2] * density[first + 2]
    for (let i = 0; i < 3; i++) {
      const own = density[first + i]
      inertia[i] = (4 * (weights[i] * (sum + 2 * own) + weight * own) - weight * sum - paired) / 20
    }
  }

  loadVelocity(velocity: Float64Array): void {
    const { cellNodes } = this.space
    for (let s = 0; s < 6; s++) {
      const node = cellNodes[6 * this.cell + s]
      this.velocityX[s] = velocity[2 * node]
      this.velocityY[s] = velocity[2 * node + 1]
    }
  }

  /** ∫ w f, for a field of density's degree. */
  integral(field: Float64Array): number {
    const { weights } = this
    const weight = weights[0] + weights[1] + weights[2]
    let sum = 0
    for (let i = 0; i < 3; i++) sum += (weight + weights[i]) * field[3 * this.cell + i]
    return (this.area * sum) / 12
  }

  /** Adds a multiple of the cell's momentum and kinetic energy to three values of `out`. */
  addMotion(multiple: number, out: Float64Array, first: number): void {
    for (let q = 0; q < WEIGHTS.length; q++) {
      const mass = multiple * this.massAt(q)
      const u = valueAt(this.velocityX, q)
      const v = valueAt(this.velocityY, q)
      out[first] += mass * u
      out[first + 1] += mass * v
      out[first + 2] += 0.5 * mass * (u * u + v * v)
    }
  }

  /** Adds ∫ ρ̃ ψ to each of its nodes. */
  addNodalMasses(out: Float64Array): void {
    const { inertia, area } = this
    const { cellNodes } = this.space
    const sum = inertia[0] + inertia[1] + inertia[2]
    for (let i = 0; i < 3; i++) {
      out[cellNodes[6 * this.cell + i]] += (area * (sum + 2 * inertia[i])) / 30
      out[cellNodes[6 * this.cell + 3 + i]] += (area * (sum + inertia[i] + inertia[(i + 1) % 3])) / 30
    }
  }

  /** Adds ∫ ρ̃ u ψ to each of its nodes. */
  addNodalMomenta(out: Float64Array): void {
    const { cellNodes } = this.space
    const { momenta } = this
    for (let q = 0; q < WEIGHTS.length; q++) {
      const mass = this.massAt(q)
      momenta[2 * q] = mass * valueAt(this.velocityX, q)
      momenta[2 * q + 1] = mass * valueAt(this.velocityY, q)
    }
    for (let s = 0; s < 6; s++) {
      let x = 0
      let y = 0
      for (let q = 0; q < WEIGHTS.length; q++) {
        x += BASES[6 * q + s] * momenta[2 * q]
        y += BASES[6 * q + s] * momenta[2 * q + 1]
      }
      out[2 * cellNodes[6 * this.cell + s]] += x
      out[2 * cellNodes[6 * this.cell + s] + 1] += y
    }
  }

  private massAt(q: number): number {
    const { inertia } = this
    const density = inertia[0] * PLACES[3 * q] + inertia[1] * PLACES[3 * q + 1] + inertia[2] * PLACES[3 * q + 2]
    return this.area * WEIGHTS[q] * density
  }
}

function valueAt(values: Float64Array, q: number): number {
  return quadraticAt(values, PLACES[3 * q], PLACES[3 * q + 1], PLACES[3 * q + 2])
}
