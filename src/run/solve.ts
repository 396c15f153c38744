import type { Sample } from '../analysis/history'
import { type Results, resultsOf, type Work } from '../analysis/results'
import type { Solution } from '../analysis/solution'
import { March } from './march'
import type { PreparedCase } from './prepare'

export interface Solved {
  solution: Solution
  results: Results
  history: Sample[]
  steps: number
  work: Work
  isSettled: boolean
}

/** As a run would go, but with no frames and no folder. It reports its progress, from 0 to 1, and pauses after every step. */
export function* solving(
  prepared: PreparedCase,
  threads?: number,
  report?: (progress: number) => void,
): Generator<void, Solved> {
  const { spec, initial } = prepared
  const march = new March(prepared, initial, threads)
  const history: Sample[] = []
  try {
    while (!march.hasArrived) {
      const sample = march.step()
      if (sample) history.push(sample)
      report?.(march.progress)
      yield
    }
  } finally {
    march.simulation.engine.dispose()
  }
  const { problem, engine, time, steps } = march.simulation
  const solution = { space: problem.space, gas: problem.gas, state: engine.state() }
  const ending = { solution, history, steps, isSettled: march.settled !== undefined }
  const rest = {
    fluxes: march.fluxes(),
    time,
    limit: march.work.limit,
    status: 'finished',
    initial: () => initial,
  } as const
  return { ...ending, work: march.work, results: resultsOf(spec, problem, { ...ending, ...rest }) }
}

export function solveToEnd(prepared: PreparedCase, threads?: number): Solved {
  for (const work = solving(prepared, threads); ;) {
    const next = work.next()
    if (next.done) return next.value
  }
}
