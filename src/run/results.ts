import { hotter } from '../analysis/checks/hot-gas'
import { type Results, resultsOf } from '../analysis/results'
import type { Solution } from '../analysis/solution'
import type { Discretization } from '../solver/discretization'
import type { RunFolder } from '../storage/run-folder'

/** The results at a run's last frame, whose solution and boundary fluxes are given. */
export function lastResults(
  folder: RunFolder,
  problem: Discretization,
  last: { solution: Solution; fluxes: Float64Array },
): Results {
  const { spec, frames, history, manifest } = folder
  const { time, steps, limit } = frames[folder.lastFrame]
  return resultsOf(spec, problem, {
    ...last,
    time,
    steps,
    history,
    limit,
    hottest: hotter(frames.map(({ hottest }) => hottest)),
    status: manifest.status,
    isSettled: manifest.settled !== undefined,
    initial: () => folder.readFrame(0).state,
  })
}
