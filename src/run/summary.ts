import { drift, type Drift } from '../analysis/conservation'
import { errorNorms, type Errors } from '../analysis/errors'
import { isStillAccelerated } from '../analysis/history'
import type { Results } from '../analysis/results'
import { pressureCoefficients } from '../solver/elements/space'
import { pressureOf } from '../solver/gas'
import { describeScheme } from '../solver/scheme'
import type { Verdict } from '../storage/run-folder'
import type { Run } from '.'
import { exactAt } from './prepare'
import { lastResults } from './results'

/** What `run --json` prints. */
export interface RunSummary extends Omit<Results, 'checks' | 'passed'> {
  /** Of the last mesh, and of the largest. */
  cells: number
  mostCells: number
  steps: number
  /** The sum over the steps of each one's cells. */
  cellSteps: number
  time: number
  seconds: number
  /** If the mesh adapts: how often a new one was planned, and the part of `seconds` that this took since the last start. */
  regrids?: { count: number; seconds: number }
  engine: 'kernel' | 'reference'
  threads: number
  minDensity: number
  minPressure: number
  /** Absent when steady. */
  conservation?: Drift
  steady?: { settled: Verdict | false; residual?: number; accelerated: boolean }
  checks: { id: string; text: string }[]
  scheme: string
  /** Where an exact solution is known. */
  errors?: Errors
  failure?: string
  comparisons?: RunSummary[]
}

function least(values: Float64Array): number {
  let result = Infinity
  for (let i = 0; i < values.length; i++) result = Math.min(result, values[i])
  return result
}

/** Of a run that is over. */
export function summarize({ meshed, march, simulation, folder, seconds, comparisons }: Run): RunSummary {
  const { problem, engine, steps, time } = simulation
  const { frames, manifest, history } = folder
  const state = engine.peek()
  const solution = { space: problem.space, gas: problem.gas, state }
  const { checks, passed: _, ...figures } = lastResults(folder, problem, { solution, fluxes: march.fluxes() })
  const exact = exactAt(meshed.exact, time)
  const last = frames[folder.lastFrame]
  return {
    cells: problem.cellCount,
    mostCells: march.work.mostCells,
    steps,
    cellSteps: march.work.cellSteps,
    time,
    seconds,
    regrids: march.refiner && { count: march.refiner.memory().regrids, seconds: march.refiner.seconds },
    engine: engine.name,
    threads: engine.threads,
    minDensity: least(state.density),
    minPressure: state.composition
      ? least(pressureCoefficients(problem.gas, state))
      : pressureOf(problem.gas, least(state.energy)),
    conservation: problem.steady ? undefined : drift(problem.gas, frames[0], last),
    steady: problem.steady
      ? {
          settled: manifest.settled ?? false,
          residual: history.at(-1)?.residual,
          accelerated: isStillAccelerated(history),
        }
      : undefined,
    ...figures,
    checks: checks.map(({ id, text }) => ({ id, text })),
    scheme: describeScheme(problem.scheme),
    errors: exact && errorNorms(solution, exact, time),
    failure: manifest.failure,
    comparisons: comparisons.length > 0 ? comparisons.map(summarize) : undefined,
  }
}
