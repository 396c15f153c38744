import { MOST_FRAMES } from '../base/limits'
import { formatPlace } from '../base/wording'
import type { Mesh } from '../mesh/mesh'
import type { Primitive } from '../solver/gas'
import type { Flow, Problem } from '../solver/problem'
import { resolveScheme } from '../solver/scheme'
import { assignBoundaries, pathOfBoundary } from './boundaries'
import { checkDomain, checkStreams, revolutionOf } from './coordinates'
import { gasOf } from './gases'
import { faultAt } from './parse'
import { type Case, DEFAULT_FRAMES, givesState, type InitialEntry, STEADY_DEFAULTS } from './schema'
import { Scope } from './scope'
import { flowOf, readState } from './states'
import { StoredFlow, type StoredSolution } from './stored-flow'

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

/** The stored states that a case starts from, each at the index of its entry in `initial`. */
export type StoredStates = ({ solution: StoredSolution } | undefined)[]

export function buildProblem(spec: Case, mesh: Mesh, starts: StoredStates = []): Problem {
  const domain = { mesh, revolution: revolutionOf(spec) }
  checkDomain(domain)
  const scope = new Scope(spec, mesh.dimension)
  const problem = {
    ...domain,
    gas: gasOf(spec),
    scheme: resolveScheme(spec.scheme),
    steady: spec.time.steady === true,
    initial: initialFlow(spec, scope, mesh, starts),
    startsUniform: spec.initial.every(
      ({ gas, ...entry }) =>
        entry.where === undefined &&
        typeof gas !== 'object' &&
        Object.values(entry)
          .flat()
          .every((value) => typeof value === 'number'),
    ),
    ...assignBoundaries(spec.boundaries, domain, scope),
  }
  checkStreams(problem, (name) => pathOfBoundary(spec, mesh, name))
  return problem
}

/** The solution that the case itself states, if it does. */
export function statedSolution(spec: Case, dimension: number): Flow | undefined {
  return spec.exact && flowOf(new Scope(spec, dimension), ['exact'], spec.exact).flow
}

/** Where no entry has gas, a stored run's reaches this part of an edge beyond its boundary. */
const LAST_RESORT = 0.25

/** Later entries win where their condition holds and, if they name a run, where that has gas. */
function initialFlow({ initial }: Case, scope: Scope, mesh: Mesh, starts: StoredStates): Flow {
  type Reader = (x: number, y: number, out: Primitive, slack: number) => boolean
  function readerOf(entry: InitialEntry, i: number): Reader {
    if (givesState(entry)) {
      const { read } = readState(scope, ['initial', i], entry)
      return (_x, _y, out) => (read(out), true)
    }
    const solution = starts[i]?.solution
    if (!solution) throw new Error(`The run of initial[${i}] has not been read.`)
    const { dimension } = solution.space.mesh
    if (dimension !== mesh.dimension)
      throw faultAt(
        ['initial', i, 'run'],
        `is a ${dimension}D run, and this case is ${mesh.dimension}D; choose another run.`,
      )
    const flow = new StoredFlow(solution, mesh)
    const adopt = scope.adoption(['initial', i, 'run'], solution.gas)
    return (x, y, out, slack) => flow.sample(x, y, out, slack) && (adopt(out), true)
  }
  const entries = initial
    .map((entry, i) => ({
      holds: scope.quantity(['initial', i, 'where'], entry.where ?? 1, 'finite'),
      read: readerOf(entry, i),
    }))
    .reverse()
  const cure = initial.every(givesState)
    ? '; start it with an entry that has no "where".'
    : ', where the stored run has no gas; put a state for the rest of the mesh before the run.'
  const flow: Flow = (x, y, _time, out) => {
    scope.moveTo(x, y, 0)
    for (const { holds, read } of entries) if (holds() !== 0 && read(x, y, out, 0)) return
    for (const { holds, read } of entries) if (holds() !== 0 && read(x, y, out, LAST_RESORT)) return
    throw faultAt(['initial'], `gives no state at ${formatPlace([x, y].slice(0, mesh.dimension))}${cure}`)
  }
  const atMany = initial.every(givesState) && initial[0].where === undefined ? scope.batch?.flowOf(initial) : undefined
  flow.atMany = atMany && ((samples) => atMany(samples, 0))
  return flow
}
