import { formatCount } from '../base/wording'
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

export function wasAccelerated(history: Sample[]): boolean {
  return history.at(0)?.cfl !== undefined
}

export function isStillAccelerated(history: Sample[]): boolean {
  return history.at(-1)?.cfl !== undefined
}

/** What to say of a run that began with the implicit correction, and has given it up. */
export function fallbackNote(history: Sample[]): string | undefined {
  const first = history.findIndex(({ cfl }) => cfl === undefined)
  if (first <= 0) return undefined
  return `The implicit correction did not converge, so after step ${formatCount(history[first - 1].steps)} the run went on without it, which is slower.`
}
