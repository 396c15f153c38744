import type { Connectivity } from '../mesh/periodic'
import type { Gas, Mixture } from './gas'
import type { Domain } from './revolution'
import type { Flow } from './samples'
import type { Scheme } from './scheme'

export type { Flow }

/** A number at a place and time. */
export type Scalar = (x: number, y: number, time: number) => number

/** Which of several gases is at a place and time. */
export type Supply = (x: number, y: number, time: number) => Mixture

/** The unit vector along which gas enters at a point of a boundary, whose outward normal is given. */
export type Heading = (x: number, y: number, time: number, normalX: number, normalY: number) => [number, number]

export type Condition =
  | { type: 'wall'; curved: boolean }
  | { type: 'symmetry' }
  | { type: 'axis' }
  | { type: 'outflow'; pressure?: Scalar; temperature?: Scalar; supply?: Supply; varies: boolean }
  /** With `vortex`, a steady run adds the body's point vortex to a far field's flow. */
  | { type: 'inflow' | 'farfield'; flow: Flow; varies: boolean; vortex?: boolean }
  | {
      type: 'reservoir'
      totalPressure: Scalar
      totalTemperature: Scalar
      heading?: Heading
      supply?: Supply
      varies: boolean
    }
  /** `massFlow` enters through all the patches that have this very condition, together. */
  | { type: 'massflow'; massFlow: Scalar; totalTemperature: Scalar; supply?: Supply; varies: boolean }

/** Sides that share a condition. */
export interface Patch {
  name: string
  sides: Int32Array
  condition: Condition
}

/** Everything that the solver is asked, with no trace of the files that it came from. */
export interface Problem extends Domain {
  connectivity: Connectivity
  gas: Gas
  scheme: Scheme
  /** Only the end state is wanted, so each cell may take its own time step. */
  steady: boolean
  initial: Flow
  /** If so, one sample of `initial` is enough. */
  startsUniform: boolean
  /** Each side that `connectivity` leaves open is in exactly one. */
  patches: Patch[]
}
