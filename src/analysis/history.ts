import type { Coefficients } from './forces'

/** A run's vital signs at one step. The coefficients are the body's, and need a stream. */
export interface Sample extends Partial<Coefficients> {
  steps: number
  time: number
  residual?: number
  /** Of the implicit correction, while the run is accelerated. */
  cfl?: number
  /** What leaves through each open boundary, by name. */
  massFlow?: Record<string, number>
}
