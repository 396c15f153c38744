// In a steady run, most of the energy that a cell loses to its neighbours through the nodes is handed back to it.
import { SENSOR_GAIN, WORK_RELAXATION, WORK_RETURNED } from '../../constants'
import * as layout from '../layout'
import { both, firsts, least, seconds } from './lanes'
import { pairNodes, Task } from './memory'
import { collectMinima, gather, lowerAtNode, publishSums, startMinima } from './nodes'
import { NODES, SECOND_ORDER } from './scheme'
import { cautiousLanes } from './thermodynamic'
import { isSteady } from './time-step'
import { nodalSum } from './triangle'

export function returnsWork(): bool {
  return SECOND_ORDER && isSteady()
}

/** Y as a step uses it: a cell that has fallen back to first order forgets its own. */
export function workInUse(task: Task, pair: i32): v128 {
  return task.returnedWork(task.old)[pair] * (both(1) - cautiousLanes(task, pair))
}

/** Offers each node its cells' min(1, χ + 5 λ), negated, so that a minimum finds the largest. */
export function offerWorkWeights(task: Task): void {
  const minima = startMinima(task, layout.NODE_COUNT)
  const shears = task.byPair(layout.FIRST_SHEARS, 1)
  const sensors = task.byPair(layout.SENSORS, 1)
  const cellNodes = task.cellNodes
  for (let pair = 0, count = task.pairCount; pair < count; pair++) {
    const weight = -least(both(1), shears[pair] + both(SENSOR_GAIN) * sensors[pair])
    for (let s = 0; s < NODES; s++) lowerAtNode(minima, pairNodes(cellNodes, pair), s, weight, weight)
  }
  publishSums(task)
}

/** The pass after the stages: Y follows W = Σ w θ·(Ψ + |K| Δu / (6 Δt)). */
export function relaxWork(task: Task): void {
  const before = task.velocities(task.old)
  const after = task.velocities(task.target)
  const steps = task.byNode(layout.NODE_STEPS)
  // θ becomes w θ, and the weights become w θ·Δu / Δt.
  const momenta = task.byNode(layout.NODAL_MOMENTA)
  const powers = task.nodeValues
  collectMinima(task, powers)
  for (let node = 0, count = task.word(layout.NODE_COUNT); node < count; node++) {
    momenta[node] = -powers[node] * momenta[node]
    const parts = (momenta[node] * (after[node] - before[node])) / steps[node]
    powers[node] = firsts(parts, parts) + seconds(parts, parts)
  }

  const sizes = task.byPair(layout.SIZES, layout.SIZE_VECTORS)
  const residuals = task.byPair(layout.CORRECTED_RESIDUALS, 2 * NODES)
  const returned = task.returnedWork(task.target)
  const cellNodes = task.cellNodes
  const theta = task.locals
  const power = theta.from(2 * NODES)
  for (let pair = 0, count = task.pairCount; pair < count; pair++) {
    const psi = residuals.from(pair * 2 * NODES)
    gather(momenta, pairNodes(cellNodes, pair), theta, theta.from(NODES))
    gather(powers, pairNodes(cellNodes, pair), power, power)
    let exchanged = nodalSum(power) * sizes.from(pair * layout.SIZE_VECTORS)[layout.AREA] * both(1.0 / NODES)
    for (let s = 0; s < NODES; s++) exchanged += theta[s] * psi[s] + theta[NODES + s] * psi[NODES + s]
    const work = workInUse(task, pair)
    returned[pair] = work + both(WORK_RELAXATION) * (both(WORK_RETURNED) * exchanged - work)
  }
}
