import * as layout from '../layout'
import { both, first, Lanes, least, second } from './lanes'
import { duration, gamma, header, pairNodes, Task } from './memory'
import { gather, lowerAtNode, publishSums, startMinima } from './nodes'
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
  return task.byPair(layout.SIZES, layout.SIZE_VECTORS).from(pair * layout.SIZE_VECTORS)[layout.INNER_DIAMETER] / speed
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

/** The pass before a steady step: each cell finds its own Δt, and each node is offered its cells'. */
export function findLocalSteps(task: Task): void {
  const minima = startMinima(task, layout.NODE_COUNT)
  const steps = task.byPair(layout.CELL_STEPS, 1)
  const densities = task.densities(task.old)
  const energies = task.energies(task.old)
  const velocities = task.velocities(task.old)
  for (let pair = 0, count = task.pairCount; pair < count; pair++) {
    const step = both(duration()) * crossingTime(task, pair, densities, energies, velocities)
    const nodes = pairNodes(task.cellNodes, pair)
    steps[pair] = step
    for (let s = 0; s < NODES; s++) lowerAtNode(minima, nodes, s, step, step)
  }
  publishSums(task)
}
