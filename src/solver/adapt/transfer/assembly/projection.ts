// Turns what a changed cell has gathered into coefficients that the scheme can take.
import { List } from '../../../assembly/heap'
import { writeInverseMass } from '../../../assembly/mass'
import { LIMITER_FLOOR } from '../../../constants'
import { cell, pairAt, setPair, times } from './cell'
import { changed } from './gathering'
import { CAPACITY, DENSITY, endOfNode, ENERGY, FIRST_PARTIAL, fresh } from './grid'

/** A fraction that is this little out of range is so by rounding, and must not flatten the other gases. */
const ROUNDING = 1e-15

const inverse = changetype<List<f64>>(memory.data(48, 8))
/** The values that the field which was scaled last had before. */
const unscaled = changetype<List<f64>>(memory.data(24, 8))

/**
 * Projects in L², and scales slopes, keeping the means. With several gases it scales those of the fractions and of the
 * pressure, as the limiter does, so that uniform ones stay uniform.
 */
export function project(index: i32, leastCapacity: f64, mostCapacity: f64): void {
  cell.goTo(fresh, index)
  writeInverseMass(cell.weights[0], cell.weights[1], cell.weights[2], inverse, 1)
  for (let field = 0; field < fresh.fieldCount; field++) {
    const values = valuesOf(field)
    const a = values[0]
    const b = values[1]
    values[0] = inverse[0] * a + inverse[1] * b + inverse[3] * values[2]
    values[1] = inverse[1] * a + inverse[2] * b + inverse[4] * values[2]
    values[2] = inverse[3] * a + inverse[4] * b + inverse[5] * values[2]
  }
  scaleSlope(DENSITY, LIMITER_FLOOR * cell.meanOf(DENSITY), Infinity)
  if (fresh.fieldCount <= CAPACITY) return scaleSlope(ENERGY, LIMITER_FLOOR * cell.meanOf(ENERGY), Infinity)

  boundFractions()
  scaleSlope(CAPACITY, leastCapacity, mostCapacity)
  const pressure = ratioOf(ENERGY, CAPACITY)
  let share = 1.0
  for (let i = 0; i < 3; i++)
    share = within(share, riseOf(ENERGY, CAPACITY, pressure, i), (LIMITER_FLOOR - 1) * pressure)
  rebuild(ENERGY, CAPACITY, share)
}

function valuesOf(field: i32): List<f64> {
  return fresh.values(field, cell.index)
}

/** The share, or less if that much of the rise would go below the bound. */
function within(share: f64, rise: f64, bound: f64): f64 {
  return rise < 0 && share * rise < bound ? max(0, bound / rise) : share
}

function scaleSlope(field: i32, least: f64, most: f64): void {
  const values = valuesOf(field)
  const mean = cell.meanOf(field)
  let share = 1.0
  for (let i = 0; i < 3; i++) {
    unscaled[i] = values[i]
    share = within(within(share, values[i] - mean, least - mean), mean - values[i], mean - most)
  }
  for (let i = 0; share < 1 && i < 3; i++) values[i] = mean + share * (values[i] - mean)
}

function boundFractions(): void {
  let share = 1.0
  for (let i = 0; i < 3; i++) {
    // The first gas is what the others leave.
    let rest = 1.0
    let restRise = 0.0
    for (let field = FIRST_PARTIAL; field < fresh.fieldCount; field++) {
      const fraction = ratioOf(field, DENSITY)
      const rise = riseOf(field, DENSITY, fraction, i)
      share = within(share, rise, -fraction - ROUNDING)
      rest -= fraction
      restRise -= rise
    }
    share = within(share, restRise, -rest - ROUNDING)
  }
  for (let field = FIRST_PARTIAL; field < fresh.fieldCount; field++) rebuild(field, DENSITY, share)
}

function ratioOf(field: i32, base: i32): f64 {
  return cell.meanOf(field) / cell.meanOf(base)
}

/** Of a corner's ratio to the field that was scaled last, over the ratio of their means. */
function riseOf(field: i32, base: i32, ratio: f64, i: i32): f64 {
  return (valuesOf(field)[i] - ratio * unscaled[i]) / valuesOf(base)[i]
}

function rebuild(field: i32, base: i32, share: f64): void {
  const ratio = ratioOf(field, base)
  for (let i = 0; i < 3; i++) valuesOf(field)[i] = (ratio + share * riseOf(field, base, ratio, i)) * valuesOf(base)[i]
}

/** An edge's coefficient is not its midpoint's value: u(mid) = (uᵢ + 2 uᵢⱼ + uⱼ) / 4. */
export function interpolate(index: i32): void {
  const velocity = fresh.velocity
  for (let s = 3; s < 6; s++) {
    if (changed.isSet[fresh.nodes[6 * index + s]]) continue
    changed.isSet[fresh.nodes[6 * index + s]] = true
    const ends = f64x2.add(
      pairAt(velocity, fresh.slot(index, s - 3)),
      pairAt(velocity, fresh.slot(index, endOfNode(s))),
    )
    setPair(
      velocity,
      fresh.slot(index, s),
      f64x2.sub(times(2, pairAt(velocity, fresh.slot(index, s))), times(0.5, ends)),
    )
  }
}
