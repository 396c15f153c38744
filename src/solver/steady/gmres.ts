// Saad and Schultz, SIAM J. Sci. Stat. Comput. 7 (1986), with no restart. It is preconditioned on the right, because on
// the left it reports convergence when the factors are unstable.
import type { LinearSystem } from './system'

/** J is only an approximation, so a closer solution gains nothing. */
const TOLERANCE = 0.1
const MOST_ITERATIONS = 20

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

function addMultiple(target: Float32Array, factor: number, vector: Float32Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i]
}

/** Returns the length that the vector had. */
function normalize(vector: Float32Array): number {
  const length = Math.sqrt(dot(vector, vector))
  for (let i = 0; length > 0 && i < vector.length; i++) vector[i] /= length
  return length
}

export class Gmres {
  /** It grows as it is needed, which is seldom beyond five vectors. */
  private readonly basis: Float32Array[] = []
  private readonly work: Float32Array

  constructor(
    private readonly matrix: Pick<LinearSystem, 'multiply' | 'precondition'>,
    private readonly size: number,
  ) {
    this.work = new Float32Array(size)
  }

  /** Solves J x = b roughly, and returns |b − J x| / |b|. That is NaN if the factors have broken down. */
  solve(b: Float32Array, x: Float32Array): number {
    const { matrix, work } = this
    this.vector(0).set(b)
    const length = normalize(this.vector(0))
    x.fill(0)
    if (length === 0) return 0

    // Rotations keep the Hessenberg matrix triangular. The last entry of `rest` is then the residual.
    const triangle: number[][] = []
    const rotations: [cos: number, sin: number][] = []
    const rest = [1]
    for (let k = 0; k < MOST_ITERATIONS && Math.abs(rest[k]) > TOLERANCE; k++) {
      const column = this.extendBasis(k)
      const rotate = (values: number[], i: number): void => {
        const [[cos, sin], upper, lower = 0] = [rotations[i], values[i], values[i + 1]]
        values[i] = cos * upper + sin * lower
        values[i + 1] = cos * lower - sin * upper
      }
      for (let i = 0; i < k; i++) rotate(column, i)
      const radius = Math.sqrt(column[k] ** 2 + column[k + 1] ** 2)
      rotations.push([column[k] / radius, column[k + 1] / radius])
      rotate(column, k)
      rotate(rest, k)
      triangle.push(column)
    }

    work.fill(0)
    for (let k = triangle.length - 1; k >= 0; k--) {
      const weight = rest[k] / triangle[k][k]
      for (let i = 0; i < k; i++) rest[i] -= weight * triangle[k][i]
      addMultiple(work, length * weight, this.vector(k))
    }
    matrix.precondition(work, x)

    // In single precision the estimate can be far from the truth.
    matrix.multiply(x, work)
    addMultiple(work, -1, b)
    return Math.sqrt(dot(work, work)) / length
  }

  /** Arnoldi's step. Returns the new column of the Hessenberg matrix. */
  private extendBasis(k: number): number[] {
    const fresh = this.vector(k + 1)
    this.matrix.precondition(this.vector(k), this.work)
    this.matrix.multiply(this.work, fresh)
    const column = this.basis.slice(0, k + 1).map((old) => {
      const overlap = dot(fresh, old)
      addMultiple(fresh, -overlap, old)
      return overlap
    })
    return [...column, normalize(fresh)]
  }

  private vector(k: number): Float32Array {
    return (this.basis[k] ??= new Float32Array(this.size))
  }
}
