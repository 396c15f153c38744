// The residual terms of `adaptive`, which is this project's stabilization and not the paper's.
import type { Discretization } from '../discretization'
import { energyOf, primitive, soundSpeed, speedSquared } from '../gas'
import { normalVelocity } from '../riemann/flux'
import type { Cell } from './cell'
import type { Faces } from './faces'
import { addLaxFriedrichs } from './paper-stabilizations'
import type { Residuals } from './residuals'

/** For a cell, and shared among its edges. With less, noise grows in a 1D stream between Mach 0.4 and 1. */
const CURVATURE_DAMPING = 0.3

export class AdaptiveStabilization {
  private readonly mean = primitive()

  constructor(
    private readonly problem: Discretization,
    private readonly faces: Faces,
  ) {}

  /** Makes G into G + λ ρ̄ D + (1 − λ) ρ̄ B: first order at shocks, and nearly undamped where the flow is smooth. */
  apply(cell: Cell, meanDivergence: number, cautious: boolean, out: Residuals): void {
    cell.mean(this.mean)
    const sensor = (out.sensor[cell.cell] = cautious ? 1 : this.shockSensor(cell.cell, meanDivergence))
    const strength = this.mean.density * cell.dissipation()
    addLaxFriedrichs(out.velocity.x, cell.cell, cell.velocityX, sensor * strength)
    addLaxFriedrichs(out.velocity.y, cell.cell, cell.velocityY, sensor * strength)
    this.dampCurvature(out.velocity.x, cell.cell, cell.velocityX, (1 - sensor) * strength)
    this.dampCurvature(out.velocity.y, cell.cell, cell.velocityY, (1 - sensor) * strength)
    this.upwindEnergy(cell.cell, out.energy)
  }

  /** λ: the compression across the cell in sound speeds, plus the largest jump in pressure on its sides. */
  private shockSensor(cell: number, meanDivergence: number): number {
    const { gas, geometry, element, dimension } = this.problem
    const sound = soundSpeed(gas, this.mean.density, this.mean.pressure)
    let jump = 0
    for (let side = cell * element.corners; side < (cell + 1) * element.corners; side++) {
      for (const { pressureJump } of this.faces.points[side]) jump = Math.max(jump, pressureJump)
    }
    return Math.min(1, ((geometry.longestEdge[cell] * Math.max(0, -meanDivergence)) / sound + jump) / dimension)
  }

  /** B: pulls each edge's coefficient towards its ends' mean. Without it, rounding noise grows in a gas at rest. */
  private dampCurvature(residual: Float64Array, cell: number, velocity: Float64Array, strength: number): void {
    const { corners, velocity: basis } = this.problem.element
    const first = cell * basis.size
    const damping = (CURVATURE_DAMPING / (basis.size - corners)) * strength
    for (let edge = corners; edge < basis.size; edge++) {
      const from = basis.factors[edge][0]
      const to = basis.factors[edge][1]
      const pull = damping * (velocity[edge] - (velocity[from] + velocity[to]) / 2)
      residual[first + edge] += pull
      residual[first + from] -= pull / 2
      residual[first + to] -= pull / 2
    }
  }

  /** Adds ∮ φ (f^E − u·f^m + ½|u|² f^ρ − e u·n): the Riemann solver's flux of internal energy, less the cell's own. */
  private upwindEnergy(cell: number, residual: Float64Array): void {
    const { gas, geometry, element } = this.problem
    for (let k = 0, side = cell * element.corners; k < element.corners; k++, side++) {
      for (let g = 0; g < element.pointsPerSide; g++) {
        const { phi, weight } = element.sidePoints[k][g]
        const { trace, flux } = this.faces.points[side][g]
        const work = trace.velocityX * flux.momentumX + trace.velocityY * flux.momentumY
        const own =
          energyOf(gas, trace.pressure) * normalVelocity(trace, geometry.normalX[side], geometry.normalY[side])
        const excess = flux.energy - work + 0.5 * speedSquared(trace) * flux.mass - own
        for (let a = 0; a < phi.length; a++) {
          residual[cell * phi.length + a] += weight * geometry.sideLength[side] * phi[a] * excess
        }
      }
    }
  }
}
