import { LIMITER_FLOOR } from '../constants'
import type { State } from '../elements/space'
import type { CellWeight } from '../elements/weight'
import { capacityRange, type Gas } from '../gas'

/** A fraction that is this little out of range is so by rounding, and must not flatten the other gases. */
const ROUNDING = 1e-15

/**
 * Scales a projected cell's slopes, keeping its means, until its corner values are ones that the scheme can take. With
 * several gases it scales those of the fractions and of the pressure, as the limiter does, so that uniform ones stay so.
 */
export class SlopeGuard {
  private readonly unscaled = new Float64Array(3)
  private readonly means: number[] = []
  private readonly capacities: [number, number]

  constructor(
    gas: Gas,
    private readonly state: State,
  ) {
    this.capacities = capacityRange(gas)
  }

  apply(cell: number, weight: CellWeight): void {
    const { density, energy, composition } = this.state
    const first = 3 * cell
    const meanDensity = weight.meanOf(density, first)
    const meanEnergy = weight.meanOf(energy, first)
    this.scale(density, first, meanDensity, LIMITER_FLOOR * meanDensity, Infinity)
    if (!composition) return this.scale(energy, first, meanEnergy, LIMITER_FLOOR * meanEnergy, Infinity)

    this.boundFractions(composition.partialDensities, first, weight, meanDensity)
    const { capacity } = composition
    const meanCapacity = weight.meanOf(capacity, first)
    const pressure = meanEnergy / meanCapacity
    this.scale(capacity, first, meanCapacity, this.capacities[0], this.capacities[1])
    let share = 1
    for (let i = 0; i < 3; i++)
      share = within(share, this.riseOf(energy, first, i, pressure, capacity), (LIMITER_FLOOR - 1) * pressure)
    this.rebuild(energy, first, pressure, share, capacity)
  }

  /** Also notes the values that the field had. */
  private scale(field: Float64Array, first: number, mean: number, least: number, most: number): void {
    let share = 1
    for (let i = 0; i < 3; i++) {
      const rise = (this.unscaled[i] = field[first + i]) - mean
      share = within(within(share, rise, least - mean), -rise, mean - most)
    }
    for (let i = first; share < 1 && i < first + 3; i++) field[i] = mean + share * (field[i] - mean)
  }

  private boundFractions(partials: Float64Array[], first: number, weight: CellWeight, meanDensity: number): void {
    const { means } = this
    const { density } = this.state
    partials.forEach((partial, k) => (means[k] = weight.meanOf(partial, first) / meanDensity))
    let share = 1
    for (let i = 0; i < 3; i++) {
      // The first gas is what the others leave.
      let rest = 1
      let restRise = 0
      for (let k = 0; k < partials.length; k++) {
        const rise = this.riseOf(partials[k], first, i, means[k], density)
        share = within(share, rise, -means[k] - ROUNDING)
        rest -= means[k]
        restRise -= rise
      }
      share = within(share, restRise, -rest - ROUNDING)
    }
    partials.forEach((partial, k) => this.rebuild(partial, first, means[k], share, density))
  }

  /** Of a corner's ratio to the field that was scaled last, over the ratio of their means. */
  private riseOf(field: Float64Array, first: number, i: number, ratio: number, base: Float64Array): number {
    return (field[first + i] - ratio * this.unscaled[i]) / base[first + i]
  }

  private rebuild(field: Float64Array, first: number, ratio: number, share: number, base: Float64Array): void {
    for (let i = 0; i < 3; i++)
      field[first + i] = (ratio + share * this.riseOf(field, first, i, ratio, base)) * base[first + i]
  }
}

/** The share, or less if that much of the rise would go below the bound. */
function within(share: number, rise: number, bound: number): number {
  return rise < 0 && share * rise < bound ? Math.max(0, bound / rise) : share
}
