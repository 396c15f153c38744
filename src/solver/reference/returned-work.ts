// In a steady run, most of the energy that a cell loses to its neighbours through the nodes is handed back to it.
import { SENSOR_GAIN, WORK_RELAXATION, WORK_RETURNED } from '../constants'
import type { Discretization } from '../discretization'
import type { Residuals } from './residuals'

/** w, by node: 1 at shocks and wakes, and nearly 0 in smooth flow, whose accuracy the exchange belongs to. */
export function workWeights({ space, element }: Discretization, { sensor, shear }: Residuals): Float64Array {
  const weights = new Float64Array(space.nodeCount)
  space.cellNodes.forEach((node, i) => {
    const cell = Math.floor(i / element.velocity.size)
    weights[node] = Math.max(weights[node], Math.min(1, shear[cell] + SENSOR_GAIN * sensor[cell]))
  })
  return weights
}

/** Y as a step uses it: a cell that has fallen back to first order forgets its own. */
export function workInUse(returned: Float64Array, cautious?: Uint8Array): Float64Array {
  return returned.map((work, cell) => (cautious?.[cell] ? 0 : work))
}

/** Y follows the exchange W slowly. W sums to zero over the mesh, so Y only moves energy about. */
export function relaxWork(returned: Float64Array, exchanged: Float64Array): Float64Array {
  return returned.map((work, cell) => work + WORK_RELAXATION * (WORK_RETURNED * exchanged[cell] - work))
}
