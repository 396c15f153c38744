import type { BoundaryValues } from './boundary'
import type { State } from './elements/space'

export interface Step {
  /** In a steady problem, each cell's step is this many of its own crossing times. */
  duration: number
  /** At the step's start and at its end. */
  boundaryValues: [BoundaryValues, BoundaryValues]
  /** By cell: 1 where the scheme must fall back to first order. */
  cautious?: Uint8Array
  /** Mends a stage's energies where the given cells' are not positive, and returns the cells that it could not mend. */
  mendEnergy?: (state: State, failed: number[]) => number[]
}

/** What a steady step of the adaptive stabilization has found. */
export interface StepReport {
  /** The change of each coefficient, over its own Δt. */
  rates: State
  /** By cell: Δt, and the larger λ and χ of the two stages. */
  durations: Float64Array
  sensors: Float64Array
  shears: Float64Array
}

/** Holds a state and advances it. The reference and the kernel are the two kinds. */
export interface Engine {
  readonly name: 'reference' | 'kernel'
  readonly threads: number
  /** The least time in which a wave crosses a cell, be it the cell's own or one that an open boundary sends in. */
  crossingTime(boundaryValues: BoundaryValues): number
  /** Takes a step, unless density or energy would not stay positive: then it returns those cells and changes nothing. */
  tryStep(step: Step): number[]
  /** What left through each boundary face per time in the last step: mass, both momentum components, energy. */
  boundaryFluxes(): Float64Array
  /** The same for the mass of each gas but the first. */
  partialFluxes(): Float64Array
  /** A copy of the current state, in `into` if that is given. */
  state(into?: State): State
  /** The current state in no memory of its own. It holds until the next step, and must not be changed or posted. */
  peek(): State
  /** As `peek`, but right only in these cells and at their nodes. It is quick if it is given the same list again. */
  peekAt(cells: readonly number[]): State
  /** Takes the state that `fill` writes, in place of the current one. `fill` must write all of it. */
  replaceState(fill: (state: State) => void): void
  /** Once, of the step that has just been taken. It too has no memory of its own, and holds until any other call. */
  reportStep(): StepReport
  dispose(): void
}
