import { MOST_FRAMES } from '../base/limits'
import { formatPlace } from '../base/wording'
import type { Mesh } from '../mesh/mesh'
import type { Gas } from '../solver/gas'
import type { Flow, Problem } from '../solver/problem'
import { resolveScheme } from '../solver/scheme'
import { assignBoundaries } from './boundaries'
import { faultAt } from './parse'
import { type Case, DEFAULT_FRAMES, DEFAULT_GAS, STEADY_DEFAULTS } from './schema'
import { Scope } from './scope'

export function gasOf({ gas }: Case): Gas {
  return { gamma: gas?.gamma ?? DEFAULT_GAS.gamma, gasConstant: gas?.gasConstant ?? DEFAULT_GAS.gasConstant }
}

/** When a steady run may stop. */
export type SteadyGoal = typeof STEADY_DEFAULTS

export function steadyGoal({ time }: Case): SteadyGoal | undefined {
  const {
    maxSteps = STEADY_DEFAULTS.maxSteps,
    tolerance = STEADY_DEFAULTS.tolerance,
    forceTolerance = STEADY_DEFAULTS.forceTolerance,
  } = time
  return time.steady ? { maxSteps, tolerance, forceTolerance } : undefined
}

/** Where a run ends: at a time or, if it is steady, at a number of steps at the latest. */
export function endOf(spec: Case): number {
  return steadyGoal(spec)?.maxSteps ?? spec.time.end ?? 0
}

/** A steady case's own `maxSteps` differs from the default, which an accelerated run does not use. */
export function haveSameEnd({ time: one }: Case, { time: other }: Case): boolean {
  return one.end === other.end && one.maxSteps === other.maxSteps
}

/** The times, or for a steady run the steps, at which a frame is kept after the first. */
export function frameMarks(spec: Case, end = endOf(spec)): number[] {
  const { steady, frames = DEFAULT_FRAMES } = spec.time
  const marks = Array.from({ length: frames }, (_, i) => (i + 1 === frames ? end : (end * (i + 1)) / frames))
  return steady ? [...new Set(marks.map(Math.ceil))] : marks
}

/** The case's time with another end, and frames as far apart as before. */
export function withEnd(spec: Case, end: number): Case['time'] {
  const { steady, frames = DEFAULT_FRAMES } = spec.time
  const count = Math.max(1, Math.min(MOST_FRAMES, Math.round((frames * end) / endOf(spec))))
  return { ...spec.time, frames: count, ...(steady ? { maxSteps: end } : { end }) }
}

export function buildProblem(spec: Case, mesh: Mesh): Problem {
  const scope = new Scope(spec.definitions, mesh.dimension, gasOf(spec))
  return {
    mesh,
    gas: gasOf(spec),
    scheme: resolveScheme(spec.scheme),
    steady: spec.time.steady === true,
    initial: initialFlow(spec, scope, mesh.dimension),
    startsUniform: spec.initial.every(
      (entry) =>
        entry.where === undefined &&
        Object.values(entry)
          .flat()
          .every((value) => typeof value === 'number'),
    ),
    ...assignBoundaries(spec.boundaries, mesh, scope),
  }
}

/** The solution that the case itself states, if it does. */
export function statedSolution(spec: Case, dimension: number): Flow | undefined {
  return spec.exact && new Scope(spec.definitions, dimension, gasOf(spec)).flow(['exact'], spec.exact).flow
}

/** Later entries win where their condition holds. */
function initialFlow({ initial }: Case, scope: Scope, dimension: number): Flow {
  const entries = initial
    .map((entry, i) => ({
      holds: scope.quantity(['initial', i, 'where'], entry.where ?? 1, 'finite'),
      read: scope.state(['initial', i], entry).read,
    }))
    .reverse()
  return (x, y, _time, out) => {
    scope.moveTo(x, y, 0)
    for (const { holds, read } of entries) if (holds() !== 0) return read(out)
    const place = formatPlace([x, y].slice(0, dimension))
    throw faultAt(['initial'], `gives no state at ${place}; start it with an entry that has no "where".`)
  }
}
