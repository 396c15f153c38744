import type { Gas, Primitive } from '../gas'

/** What crosses a face along its normal, per length and time. */
export interface Flux {
  mass: number
  momentumX: number
  momentumY: number
  energy: number
  /** p*: the pressure on the face itself, at x/t = 0. */
  pressure: number
}

/** `inner` lies behind the unit normal and `outer` ahead of it. */
export type RiemannSolver = (
  gas: Gas,
  inner: Primitive,
  outer: Primitive,
  normalX: number,
  normalY: number,
  out: Flux,
) => void

export function createFlux(): Flux {
  return { mass: NaN, momentumX: NaN, momentumY: NaN, energy: NaN, pressure: NaN }
}

export function normalVelocity(state: Primitive, normalX: number, normalY: number): number {
  return state.velocityX * normalX + state.velocityY * normalY
}

/** The Euler flux of a state with the given total energy. */
export function eulerFlux(state: Primitive, energy: number, normalX: number, normalY: number, out: Flux): void {
  const velocity = normalVelocity(state, normalX, normalY)
  out.mass = state.density * velocity
  out.momentumX = out.mass * state.velocityX + state.pressure * normalX
  out.momentumY = out.mass * state.velocityY + state.pressure * normalY
  out.energy = (energy + state.pressure) * velocity
  out.pressure = state.pressure
}
