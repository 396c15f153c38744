import type { Discretization } from '../discretization'
import { valueOf } from '../elements/bernstein'
import { energyOf, primitive } from '../gas'
import { type Cell, createVectors, type Vectors } from './cell'
import type { Faces } from './faces'
import type { Residuals } from './residuals'

/**
 * The centred residuals of a cell, before any stabilization:
 *
 *     Φ^ρ = −∫ ρ u·∇φ + ∮ f^ρ φ
 *     G   =  ∫ ψ ρ (u·∇)u − ∫ p ∇ψ + ∮ t ψ
 *     Φ^e =  ∫ φ (u·∇e + (e + p) div u)
 */
export class Galerkin {
  private readonly phiGradient: Vectors
  private readonly psiGradient: Vectors
  private readonly here = primitive()

  constructor(
    private readonly problem: Discretization,
    private readonly faces: Faces,
  ) {
    this.phiGradient = createVectors(problem.element.thermodynamic.size)
    this.psiGradient = createVectors(problem.element.velocity.size)
  }

  add(cell: Cell, out: Residuals): void {
    this.addInterior(cell, out)
    this.addSides(cell.cell, out)
  }

  private addInterior(cell: Cell, out: Residuals): void {
    const { phiGradient, psiGradient } = this
    const { element, geometry, gas } = this.problem
    // φ is at most linear, so its gradient is the same at every point.
    cell.gradients(element.points[0].phiDerivatives, phiGradient)
    const energyX = valueOf(cell.energy, 0, phiGradient.x)
    const energyY = valueOf(cell.energy, 0, phiGradient.y)

    for (const point of element.points) {
      const { phi, psi } = point
      const weight = point.weight * geometry.size[cell.cell]
      const { density, velocityX: u, velocityY: v, pressure } = cell.at(point, this.here)
      cell.gradients(point.psiDerivatives, psiGradient)
      const uX = valueOf(cell.velocityX, 0, psiGradient.x)
      const uY = valueOf(cell.velocityX, 0, psiGradient.y)
      const vX = valueOf(cell.velocityY, 0, psiGradient.x)
      const vY = valueOf(cell.velocityY, 0, psiGradient.y)
      const energyRate = u * energyX + v * energyY + (energyOf(gas, pressure) + pressure) * (uX + vY)

      for (let a = 0, i = cell.cell * phi.length; a < phi.length; a++, i++) {
        out.density[i] -= weight * density * (u * phiGradient.x[a] + v * phiGradient.y[a])
        out.energy[i] += weight * phi[a] * energyRate
      }
      for (let s = 0, i = cell.cell * psi.length; s < psi.length; s++, i++) {
        out.velocity.x[i] += weight * (psi[s] * density * (u * uX + v * uY) - pressure * psiGradient.x[s])
        out.velocity.y[i] += weight * (psi[s] * density * (u * vX + v * vY) - pressure * psiGradient.y[s])
      }
    }
  }

  private addSides(cell: number, out: Residuals): void {
    const { element, geometry } = this.problem
    for (let k = 0, side = cell * element.corners; k < element.corners; k++, side++) {
      for (let g = 0; g < element.pointsPerSide; g++) {
        const { phi, psi } = element.sidePoints[k][g]
        const weight = element.sidePoints[k][g].weight * geometry.sideLength[side]
        const { flux, tractionX, tractionY } = this.faces.points[side][g]
        out.momentumFlux.x[cell] += weight * flux.momentumX
        out.momentumFlux.y[cell] += weight * flux.momentumY
        out.energyFlux[cell] += weight * flux.energy
        for (let a = 0; a < phi.length; a++) out.density[cell * phi.length + a] += weight * phi[a] * flux.mass
        for (let s = 0; s < psi.length; s++) {
          out.velocity.x[cell * psi.length + s] += weight * psi[s] * tractionX
          out.velocity.y[cell * psi.length + s] += weight * psi[s] * tractionY
        }
      }
    }
  }
}
