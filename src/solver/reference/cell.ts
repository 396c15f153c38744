import type { Discretization } from '../discretization'
import { CellSampler } from '../elements/sampler'
import type { State } from '../elements/space'
import { pressureOf, soundSpeed } from '../gas'

/** A vector for each function of a basis. In 1D the y components are 0. */
export interface Vectors {
  x: Float64Array
  y: Float64Array
}

export function createVectors(count: number): Vectors {
  return { x: new Float64Array(count), y: new Float64Array(count) }
}

/** A cell's polynomials together with its shape. */
export class Cell extends CellSampler {
  constructor(readonly problem: Discretization) {
    super(problem.space, problem.gas)
  }

  /** s: the largest speed plus the largest sound speed among the coefficients. */
  waveSpeed(): number {
    const { density, energy, velocityX, velocityY, gas } = this
    let speedSquared = 0
    let sound = 0
    for (let s = 0; s < velocityX.length; s++) {
      speedSquared = Math.max(speedSquared, velocityX[s] * velocityX[s] + velocityY[s] * velocityY[s])
    }
    for (let a = 0; a < density.length; a++) {
      sound = Math.max(sound, soundSpeed(gas, density[a], pressureOf(gas, energy[a])))
    }
    return Math.sqrt(speedSquared) + sound
  }

  /** Loads a cell, and gives the time in which a wave crosses it: 2h / s. */
  crossingTime(state: State, cell: number): number {
    this.load(state, cell)
    return (2 * this.problem.geometry.inradius[cell]) / this.waveSpeed()
  }

  /** α: the wave speed, times a length in 2D. */
  dissipation(): number {
    const { dimension, geometry } = this.problem
    return this.waveSpeed() * (dimension === 1 ? 1 : geometry.longestEdge[this.cell] / 2)
  }

  /** The gradients of a basis, from its derivatives in barycentric coordinates. */
  gradients(derivatives: Float64Array, out: Vectors): void {
    const { dimension, geometry } = this.problem
    const corners = dimension + 1
    for (let f = 0; f < out.x.length; f++) out.x[f] = out.y[f] = 0
    for (let i = 0; i < corners; i++) {
      // ∇λᵢ = −|side| n / (d |K|), with the side that faces corner i.
      const side = this.cell * corners + (i === dimension ? 0 : i + 1)
      const scale = -geometry.sideLength[side] / (dimension * geometry.size[this.cell])
      const x = scale * geometry.normalX[side]
      const y = scale * geometry.normalY[side]
      for (let f = 0; f < out.x.length; f++) {
        out.x[f] += derivatives[f * corners + i] * x
        out.y[f] += derivatives[f * corners + i] * y
      }
    }
  }
}

/** The cell that waves cross soonest, and that therefore sets the time step. */
export function limitingCell(
  problem: Discretization,
  state: State,
  sampler = new Cell(problem),
): { cell: number; crossingTime: number } {
  const least = { cell: 0, crossingTime: Infinity }
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const crossingTime = sampler.crossingTime(state, cell)
    if (crossingTime < least.crossingTime) Object.assign(least, { cell, crossingTime })
  }
  return least
}
