import type { Primitive } from '../solver/gas'
import type { Drift, Totals } from './conservation'
import type { Errors } from './errors'
import type { Sample } from './history'
import type { Profile } from './profiles'
import type { Solution } from './solution'

/** One run at one moment. */
export interface Still {
  label: string
  solution: Solution
  time: number
  /** Given in a steady case, which has no time. */
  steps?: number
}

/** A still, with what it is measured against. */
export interface Snapshot extends Still {
  /** What pressure coefficients refer to. */
  stream?: Primitive
  /** Of a 1D case, while one is known. */
  exact?: Profile
  errors?: Errors
  comparisons: Still[]
}

/** A run through time. Its clock reads the time or, if it is steady, the number of steps. */
export interface Course {
  steady: boolean
  end: number
  /** `fluxes` are in the order of the mesh's boundaries. */
  frames: { clock: number; totals: Totals; drift: Drift; fluxes?: (Totals | null)[] }[]
  history: Sample[]
}

export const NO_COURSE: Course = { steady: false, end: 1, frames: [], history: [] }

/** How a case stands before it has run. */
export const NO_PROGRESS = { phase: 'ready', worthSaving: false, steps: 0, progress: 0, course: NO_COURSE } as const

/** A field at some points, with a row for each frame. */
export interface Trace {
  clocks: number[]
  rows: Float64Array[]
}
