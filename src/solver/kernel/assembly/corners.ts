// Mixing and conduction at corners and in wakes, added to what the faces have handed to the cells. See the reference's.
import { CONDUCTION, MIXING, MOST_CONDUCTED } from '../../constants'
import * as layout from '../layout'
import { facesOf, fetch, fetchVelocities, offset } from './faces'
import { both, clamp, greatest, Lanes, least, loadApart, storeApart } from './lanes'
import { energiesOf, gamma, header, Task, word, wordAddress } from './memory'
import { COEFFICIENTS, SIDE_POINTS } from './scheme'
import { thermodynamicTrace, velocityTrace } from './sides'
import { blockAt } from './team'
import { isSteady } from './time-step'

const PAIR_BYTES = 16 * COEFFICIENTS

/** The offset of a cell's lane in a table of this many vectors for each pair, from the offset of one of its coefficients. */
function rowOffset(coefficient: usize, width: i32): usize {
  return (coefficient / PAIR_BYTES) * 16 * width + (coefficient & 8)
}

/** A vector of a table by pairs, for the cells on one side of two faces. `ends` is INNER_ENDS or OUTER_ENDS. */
function ofCells(table: usize, width: i32, vector: i32, faces: Lanes, ends: i32): v128 {
  const start = table + 16 * vector
  return loadApart(start + rowOffset(offset(faces, ends, 0), width), start + rowOffset(offset(faces, ends, 1), width))
}

function trait(vector: i32, faces: Lanes, ends: i32): v128 {
  return ofCells(header(layout.TRAITS), layout.TRAIT_VECTORS, vector, faces, ends)
}

function larger(vector: i32, faces: Lanes): v128 {
  return greatest(trait(vector, faces, layout.INNER_ENDS), trait(vector, faces, layout.OUTER_ENDS))
}

function meanOf(field: usize, faces: Lanes, ends: i32): v128 {
  let sum = both(0)
  for (let a = 0; a < COEFFICIENTS; a++) sum += ofCells(field, COEFFICIENTS, a, faces, ends)
  return sum * both(1.0 / COEFFICIENTS)
}

function isNearShear(task: Task): bool {
  let sheared = task.word(layout.SHEARED)
  const neighbours = wordAddress(header(layout.NEIGHBOURS), task.word(layout.FIRST_NEIGHBOUR))
  for (let i = 0, count = task.word(layout.NEIGHBOUR_COUNT); i < count; i++)
    sheared |= word(blockAt(word(neighbours, i)), layout.SHEARED)
  return sheared != 0
}

export function mixAndConduct(task: Task): void {
  if (!isNearShear(task)) return
  let faces = facesOf(task)
  for (let left = task.word(layout.FACE_PAIR_COUNT); left > 0; left--, faces = faces.from(layout.FACE_VECTORS)) {
    const shear = larger(layout.SHEAR, faces)
    if (!v128.any_true(f64x2.gt(shear, both(0)))) continue
    const speed = least(
      trait(layout.WAVE_SPEED, faces, layout.INNER_ENDS),
      trait(layout.WAVE_SPEED, faces, layout.OUTER_ENDS),
    )
    const sweep = speed * faces[layout.LENGTH]
    mix(task, faces, both(MIXING / SIDE_POINTS) * shear * sweep)
    pass(task, faces, layout.SIDE_ENERGY, layout.SIDE_ENERGY, conducted(task, faces) * sweep)
  }
}

/** `volume` is the gas that is exchanged at each point, per time. */
function mix(task: Task, faces: Lanes, volume: v128): void {
  const densityDrop = task.locals
  const energyDrop = densityDrop.from(2)
  const nodeU = energyDrop.from(2)
  const nodeV = nodeU.from(3)
  const energies = energiesOf(task.source)
  for (let end = 0; end < 2; end++) {
    densityDrop[end] =
      fetch(task.source, faces, layout.INNER_ENDS + end) - fetch(task.source, faces, layout.OUTER_ENDS + end)
    energyDrop[end] = fetch(energies, faces, layout.INNER_ENDS + end) - fetch(energies, faces, layout.OUTER_ENDS + end)
  }
  fetchVelocities(task.velocities(task.source), faces, nodeU, nodeV)

  for (let g = 0; g < SIDE_POINTS; g++) {
    const u = velocityTrace(nodeU[g], nodeU[1 - g], nodeU[2])
    const v = velocityTrace(nodeV[g], nodeV[1 - g], nodeV[2])
    const mass = volume * thermodynamicTrace(densityDrop[g], densityDrop[1 - g])
    const heat = volume * both(gamma()) * thermodynamicTrace(energyDrop[g], energyDrop[1 - g])
    const here = layout.POINT_VECTORS * g
    const there = layout.POINT_VECTORS * (SIDE_POINTS - 1 - g)
    pass(task, faces, here + layout.POINT_MASS, there + layout.POINT_MASS, mass)
    pass(task, faces, here + layout.POINT_ENERGY_EXCESS, there + layout.POINT_ENERGY_EXCESS, heat)
    pass(task, faces, layout.SIDE_MOMENTUM_X, layout.SIDE_MOMENTUM_X, mass * u)
    pass(task, faces, layout.SIDE_MOMENTUM_Y, layout.SIDE_MOMENTUM_Y, mass * v)
    pass(task, faces, layout.SIDE_ENERGY, layout.SIDE_ENERGY, heat + mass * (u * u + v * v) * both(0.5))
  }
}

/** The heat that the inner cell gives to the outer, for each unit of wave speed and of length. */
function conducted(task: Task, faces: Lanes): v128 {
  const energies = energiesOf(task.source)
  const densityIn = meanOf(task.source, faces, layout.INNER_ENDS)
  const densityOut = meanOf(task.source, faces, layout.OUTER_ENDS)
  const enthalpyIn = (both(gamma()) * meanOf(energies, faces, layout.INNER_ENDS)) / densityIn
  const enthalpyOut = (both(gamma()) * meanOf(energies, faces, layout.OUTER_ENDS)) / densityOut
  const drop = enthalpyIn - enthalpyOut
  const totalDrop =
    drop +
    trait(layout.KINETIC_ENERGY, faces, layout.INNER_ENDS) -
    trait(layout.KINETIC_ENERGY, faces, layout.OUTER_ENDS)
  const difference = isSteady()
    ? clamp(totalDrop, both(-MOST_CONDUCTED) * enthalpyOut, both(MOST_CONDUCTED) * enthalpyIn)
    : clamp(drop, least(both(0), totalDrop), greatest(both(0), totalDrop))
  return both(CONDUCTION / gamma()) * larger(layout.PURE_SHEAR, faces) * least(densityIn, densityOut) * difference
}

/** Adds to what leaves the inner cell, and takes as much from what leaves the outer. */
function pass(task: Task, faces: Lanes, innerVector: i32, outerVector: i32, amount: v128): void {
  addToSides(task.sides.from(innerVector).address, faces, layout.INNER_SIDE, amount)
  addToSides(task.sides.from(outerVector).address, faces, layout.OUTER_SIDE, -amount)
}

function addToSides(sides: usize, faces: Lanes, index: i32, amount: v128): void {
  storeApart(sides + offset(faces, index, 0), sides + offset(faces, index, 1), fetch(sides, faces, index) + amount)
}
