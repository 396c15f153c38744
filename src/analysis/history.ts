/** A run's vital signs at one step. The coefficients are those of all walls together, and need a far field. */
export interface Sample {
  steps: number
  time: number
  residual?: number
  lift?: number
  drag?: number
}
