import { cellCount, cellSize } from '../mesh/mesh'
import { CellSampler } from '../solver/elements/sampler'
import { primitive, totalEnergy } from '../solver/gas'
import type { Solution } from './solution'

/** Mass, both components of momentum, and total energy. */
export type Totals = [number, number, number, number]

/** The drift of each total, net of what crossed the boundaries, relative to M, √(2ME) and E at the start. */
export interface Drift {
  mass: number
  momentum: number
  energy: number
}

export function totals({ space, gas, state }: Solution): Totals {
  const sampler = new CellSampler(space, gas)
  const here = primitive()
  const sums: Totals = [0, 0, 0, 0]
  const lost = new Float64Array(4)
  const mean = new Float64Array(4)
  for (let cell = 0; cell < cellCount(space.mesh); cell++) {
    sampler.load(state, cell)
    mean.fill(0)
    for (const point of sampler.element.points) {
      const mass = point.weight * sampler.at(point, here).density
      mean[0] += mass
      mean[1] += mass * here.velocityX
      mean[2] += mass * here.velocityY
      mean[3] += point.weight * totalEnergy(gas, here)
    }
    // Kahan's summation: a plain sum over a million cells would round by more than the scheme drifts.
    const size = cellSize(space.mesh, cell)
    for (let k = 0; k < 4; k++) {
      const term = size * mean[k] - lost[k]
      const sum = sums[k] + term
      lost[k] = sum - sums[k] - term
      sums[k] = sum
    }
  }
  return sums
}

export function drift(start: Totals, now: Totals, outflow: ArrayLike<number>): Drift {
  const [mass, momentumX, momentumY, energy] = now.map((total, k) => total + outflow[k] - start[k])
  return {
    mass: Math.abs(mass) / start[0],
    momentum: Math.hypot(momentumX, momentumY) / Math.sqrt(2 * start[0] * start[3]),
    energy: Math.abs(energy) / start[3],
  }
}
