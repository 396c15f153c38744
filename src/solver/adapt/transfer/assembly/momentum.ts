import { List, zeros } from '../../../assembly/heap'
import { cell, inner, pairAt, setPair, times } from './cell'
import { changed } from './gathering'
import { fresh } from './grid'

/**
 * Shifts the six velocities of each changed cell alike, by the momentum that it lacks. That leaves in its `motions` the
 * shift v, and then δ: the internal energy that it is owed.
 */
export function restoreMomentum(): void {
  const masses = zeros<f64>(2 * fresh.nodeCount)
  const halfShifts = zeros<f64>(2 * fresh.nodeCount)
  const momenta = zeros<f64>(2 * fresh.nodeCount)
  const touched = zeros<i32>(fresh.cellCount)
  const count = listTouched(touched)
  for (let k = 0; k < count; k++) {
    cell.load(fresh, touched[k])
    cell.addNodalMasses(masses)
    const place = changed.places[touched[k]]
    if (place > 0) cell.addMotion(-1, changed.motions.from(3 * (place - 1)))
  }
  for (let k = 0; k < changed.count; k++) findShift(changed.cells[k], changed.motions.from(3 * k), masses, halfShifts)
  // With the velocity halfway through its shift, Θ · v is exactly the kinetic energy that the shift v adds.
  addToVelocity(halfShifts)
  for (let k = 0; k < count; k++) {
    cell.load(fresh, touched[k])
    cell.addNodalMomenta(momenta)
  }
  addToVelocity(halfShifts)
  for (let k = 0; k < changed.count; k++) {
    const motion = changed.motions.from(3 * k)
    for (let s = 0; s < 6; s++) {
      const slot = fresh.slot(changed.cells[k], s)
      motion[2] -= inner(allowed(pairAt(motion, 0), masses, slot), pairAt(momenta, slot))
    }
  }
}

/** The cells that share a vertex with a changed one. Returns how many there are. */
function listTouched(out: List<i32>): i32 {
  const marks = zeros<bool>(fresh.nodeCount)
  for (let k = 0; k < changed.count; k++)
    for (let i = 0; i < 3; i++) marks[fresh.nodes[6 * changed.cells[k] + i]] = true
  let count = 0
  for (let index = 0; index < fresh.cellCount; index++) {
    const nodes = fresh.nodes.from(6 * index)
    if (marks[nodes[0]] || marks[nodes[1]] || marks[nodes[2]]) out[count++] = index
  }
  return count
}

/** What a node takes of a shift. */
function allowed(shift: v128, masses: List<f64>, slot: i32): v128 {
  return v128.and(shift, f64x2.gt(pairAt(masses, slot), f64x2.splat(0)))
}

function findShift(index: i32, motion: List<f64>, masses: List<f64>, halfShifts: List<f64>): void {
  let mass = f64x2.splat(0)
  for (let s = 0; s < 6; s++) mass = f64x2.add(mass, pairAt(masses, fresh.slot(index, s)))
  const shift = f64x2.div(pairAt(motion, 0), mass)
  setPair(motion, 0, shift)
  for (let s = 0; s < 6; s++) {
    const slot = fresh.slot(index, s)
    setPair(halfShifts, slot, f64x2.add(pairAt(halfShifts, slot), times(0.5, allowed(shift, masses, slot))))
  }
}

function addToVelocity(shifts: List<f64>): void {
  for (let i = 0; i < 2 * fresh.nodeCount; i++) fresh.velocity[i] += shifts[i]
}
