import { type Per, Units } from '../base/units'
import type { Case } from '../case/schema'
import type { ViewSpec } from '../case/view'
import type { Domain, Revolution } from '../solver/revolution'
import type { Drift, Totals } from './conservation'
import type { Errors } from './errors'
import type { Sample } from './history'
import type { Profile } from './profiles'
import type { Solution } from './solution'

/** One run at one moment. Its solution carries its own mesh, which need not be that of the run's other frames. */
export interface Frame {
  label: string
  solution: Solution
  time: number
  /** Given in a steady case, which has no time. */
  steps?: number
  /** Without them, numbers are in the user's own units. */
  units?: 'SI'
  /** The frames of other runs that are shown with it. */
  comparisons: Frame[]
  /** Of a 1D case, while one is known. */
  exact?: Profile
  errors?: Errors
}

/** How the frame's numbers are shown in this view. */
export function unitsOf({ units, solution }: Partial<Pick<Frame, 'units' | 'solution'>>, view: ViewSpec = {}): Units {
  return new Units(
    units === 'SI',
    view.units,
    solution && perOf(solution.space.mesh.dimension, solution.space.revolution),
  )
}

/** By the case's own view, for what is said where no other is at hand. */
export function unitsOfCase({ units, view }: Case, { mesh, revolution }: Domain): Units {
  return new Units(units === 'SI', view?.units, perOf(mesh.dimension, revolution))
}

export function perOf(dimension: number, revolution?: Revolution): Per {
  if (revolution) return revolution === 'cylindrical' ? 'm' : undefined
  return dimension === 2 ? 'm' : 'm²'
}

/** A run through time. Its clock reads the time or, if it is steady, the number of steps. */
export interface Timeline {
  steady: boolean
  end: number
  /** `fluxes` are in the order of the mesh's boundaries. */
  frames: { clock: number; totals: Totals; drift: Drift; fluxes?: (Totals | null)[] }[]
  history: Sample[]
}

export const NO_TIMELINE: Timeline = { steady: false, end: 1, frames: [], history: [] }

/** How a case stands before it has run. */
export const NO_PROGRESS = { phase: 'ready', worthSaving: false, steps: 0, progress: 0, timeline: NO_TIMELINE } as const

/** A field at some points, with a row for each frame. */
export interface Trace {
  clocks: number[]
  rows: Float64Array[]
}
