import type { Flow } from '../../solver/problem'

export interface ExactSolution {
  flow: Flow
  /** The time up to which it holds. */
  until: number
}
