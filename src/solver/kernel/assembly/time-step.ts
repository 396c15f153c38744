import { WALL } from '../../boundary-kinds'
import * as layout from '../layout'
import { boundaryFaceAt, enteringWaveSpeed } from './boundary'
import { both, first, Lanes, least, second } from './lanes'
import { duration, gamma, header, pairNodes, Task, word } from './memory'
import { collectMinima, gather, lowerAtNode, publishSums, startMinima } from './nodes'
import { COEFFICIENTS, NODES } from './scheme'
import { waveSpeed } from './triangle'

export function isSteady(): bool {
  return header(layout.STEADY) != 0
}

/** Δt of a pair's cells. */
export function cellStep(task: Task, pair: i32): v128 {
  return isSteady() ? task.byPair(layout.CELL_STEPS, 1)[pair] : both(duration())
}

/** 2h/s of a pair's cells. */
function crossingTime(task: Task, pair: i32, densities: Lanes, energies: Lanes, velocities: Lanes): v128 {
  const u = task.locals
  const v = u.from(NODES)
  gather(velocities, pairNodes(task.cellNodes, pair), u, v)
  const speed = waveSpeed(gamma(), densities.from(pair * COEFFICIENTS), energies.from(pair * COEFFICIENTS), u, v)
  return task.byPair(layout.SIZES, layout.SIZE_VECTORS).from(pair * layout.SIZE_VECTORS)[layout.CROSSING_LENGTH] / speed
}

/** The block's least crossing time in the target state, for the next step. */
export function measureCrossingTime(task: Task): void {
  const densities = task.densities(task.target)
  const energies = task.energies(task.target)
  const velocities = task.velocities(task.target)
  let time = both(Infinity)
  for (let pair = 0, count = task.pairCount; pair < count; pair++)
    time = least(time, crossingTime(task, pair, densities, energies, velocities))
  store<f64>(task.block + 8 * layout.CROSSING_TIME, min(first(time), second(time)))
}

/** The time in which a wave from beyond a boundary face crosses the face's cell, in the source state. */
function enteringTime(task: Task, face: usize): f64 {
  if (word(face, layout.BOUNDARY_KIND) == WALL) return Infinity
  const cell = word(face, layout.BOUNDARY_CELL)
  const size = task.byPair(layout.SIZES, layout.SIZE_VECTORS).from((cell >> 1) * layout.SIZE_VECTORS)
  return load<f64>(size.from(layout.CROSSING_LENGTH).address + 8 * (cell & 1)) / enteringWaveSpeed(task, face)
}

/** The block's least crossing time, with the waves that its open boundaries send in. */
export function leastCrossingTime(task: Task): f64 {
  let time = load<f64>(task.block + 8 * layout.CROSSING_TIME)
  for (let i = 0, count = task.word(layout.BOUNDARY_FACE_COUNT); i < count; i++)
    time = min(time, enteringTime(task, boundaryFaceAt(task, i)))
  return time
}

/** The pass before a steady step: each cell finds its own Δt, and each node is offered its cells'. */
export function findLocalSteps(task: Task): void {
  const steps = task.byPair(layout.CELL_STEPS, 1)
  const densities = task.densities(task.source)
  const energies = task.energies(task.source)
  const velocities = task.velocities(task.source)
  for (let pair = 0, count = task.pairCount; pair < count; pair++)
    steps[pair] = both(duration()) * crossingTime(task, pair, densities, energies, velocities)
  for (let i = 0, count = task.word(layout.BOUNDARY_FACE_COUNT); i < count; i++) {
    const face = boundaryFaceAt(task, i)
    const step = steps.address + 8 * word(face, layout.BOUNDARY_CELL)
    store<f64>(step, min(load<f64>(step), duration() * enteringTime(task, face)))
  }

  const minima = startMinima(task, layout.NODE_COUNT)
  const cellNodes = task.cellNodes
  for (let pair = 0, count = task.pairCount; pair < count; pair++) {
    for (let s = 0; s < NODES; s++) lowerAtNode(minima, pairNodes(cellNodes, pair), s, steps[pair], steps[pair])
  }
  publishSums(task)
}

/** Completes the nodes' steps, in the pass that follows. */
export function collectLocalSteps(task: Task): void {
  if (isSteady() && task.stage == 0) collectMinima(task, task.byNode(layout.NODE_STEPS))
}

/** Puts, in place of each coefficient at tⁿ, its change over its own Δt. */
export function replaceByRates(task: Task): void {
  const cellSteps = task.byPair(layout.CELL_STEPS, 1)
  const densities = task.densities(task.old)
  const energies = task.energies(task.old)
  const newDensities = task.densities(task.target)
  const newEnergies = task.energies(task.target)
  for (let pair = 0, count = task.pairCount; pair < count; pair++) {
    for (let a = 0; a < COEFFICIENTS; a++) {
      const i = pair * COEFFICIENTS + a
      densities[i] = (newDensities[i] - densities[i]) / cellSteps[pair]
      energies[i] = (newEnergies[i] - energies[i]) / cellSteps[pair]
    }
  }
  const nodeSteps = task.byNode(layout.NODE_STEPS)
  const velocities = task.velocities(task.old)
  const newVelocities = task.velocities(task.target)
  for (let node = 0, count = task.word(layout.NODE_COUNT); node < count; node++)
    velocities[node] = (newVelocities[node] - velocities[node]) / nodeSteps[node]
}
