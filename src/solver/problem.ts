import type { Mesh } from '../mesh/mesh'
import type { Connectivity } from '../mesh/periodic'
import type { Gas, Primitive } from './gas'
import type { Scheme } from './scheme'

/** Writes the gas at a place and time into `out`. */
export type Flow = (x: number, y: number, time: number, out: Primitive) => void

/** A number at a place and time. */
export type Scalar = (x: number, y: number, time: number) => number

/** The unit vector along which gas enters at a point of a boundary, whose outward normal is given. */
export type Heading = (x: number, y: number, time: number, normalX: number, normalY: number) => [number, number]

export type Condition =
  | { type: 'wall'; curved: boolean }
  | { type: 'symmetry' }
  | { type: 'outflow'; pressure?: Scalar; temperature?: Scalar; varies: boolean }
  /** With `vortex`, a steady run adds the body's point vortex to a far field's flow. */
  | { type: 'inflow' | 'farfield'; flow: Flow; varies: boolean; vortex?: boolean }
  | { type: 'reservoir'; totalPressure: Scalar; totalTemperature: Scalar; heading?: Heading; varies: boolean }
  /** `massFlow` enters through all the patches that have this very condition, together. */
  | { type: 'massflow'; massFlow: Scalar; totalTemperature: Scalar; varies: boolean }

/** Sides that share a condition. */
export interface Patch {
  name: string
  sides: Int32Array
  condition: Condition
}

/** Everything that the solver is asked, with no trace of the files that it came from. */
export interface Problem {
  mesh: Mesh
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
