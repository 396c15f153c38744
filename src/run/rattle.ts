// At a bow shock on fine cells the implicit correction can be unstable where the explicit steps are not. It then shakes
// the flow, often about forces that look settled. Such a flow is no answer, and no guide to a finer mesh.
import type { Balance } from '../analysis/forces'
import { cellMeans, type Solution } from '../analysis/solution'
import { machNumber } from '../solver/gas'

/** The correction's largest change is under 0.04 by the time that a sound run stops, and over 0.2 in one that rattles. */
export const RATTLING_CHANGE = 0.1
/** It is over 1 where the forces are shaken too. A bubble that swings by itself, behind a step, gives 0.15. */
export const WILD_CHANGE = 0.5

/** Elsewhere large changes come from a stall or from a jet's flapping edge, for which explicit steps are no cure. */
export function isInSupersonicStream(balance: Balance, solution: Solution): boolean {
  const stream = balance.streamAt(0)
  if (!stream || machNumber(solution.gas, stream) <= 1) return false
  let supersonicExcess = 0
  for (const mean of cellMeans(solution)) supersonicExcess += Math.sign(machNumber(solution.gas, mean) - 1) * mean.size
  return supersonicExcess > 0
}
