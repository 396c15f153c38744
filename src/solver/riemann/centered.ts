import { totalEnergy } from '../gas'
import { createFlux, eulerFlux, type RiemannSolver } from './flux'

const other = createFlux()

/** The average of the two sides' fluxes, with no upwinding at all. */
export const centered: RiemannSolver = (gas, left, right, normalX, normalY, out) => {
  eulerFlux(left, totalEnergy(gas, left), normalX, normalY, out)
  eulerFlux(right, totalEnergy(gas, right), normalX, normalY, other)
  out.mass = (out.mass + other.mass) / 2
  out.momentumX = (out.momentumX + other.momentumX) / 2
  out.momentumY = (out.momentumY + other.momentumY) / 2
  out.energy = (out.energy + other.energy) / 2
  out.pressure = (out.pressure + other.pressure) / 2
}
