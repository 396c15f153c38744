import { exactSolution, type ExactSolution } from '../analysis/exact'
import { buildProblem } from '../case/problem'
import type { Case } from '../case/schema'
import type { LoadedMesh } from '../mesh/assembly'
import { boundaryValuesOf } from '../solver/boundary'
import { type Discretization, discretize } from '../solver/discretization'
import type { State } from '../solver/elements/space'
import { initialState } from '../solver/initial'
import type { Flow } from '../solver/problem'

/** A case that is ready to run. */
export interface Setup {
  spec: Case
  source: LoadedMesh
  problem: Discretization
  initial: State
  exact?: ExactSolution
}

/** Evaluates all of a case's formulas at t = 0, so that its faults come out before anything is replaced or written. */
export function prepare(spec: Case, source: LoadedMesh): Setup {
  const problem = discretize(buildProblem(spec, source.mesh))
  boundaryValuesOf(problem)
  return { spec, source, problem, initial: initialState(problem), exact: exactSolution(spec, problem) }
}

export function exactAt({ exact }: Setup, time: number): Flow | undefined {
  return exact && time <= exact.until ? exact.flow : undefined
}

/** The same case with each of the schemes that it is to be compared with. */
export function prepareComparisons({ spec: { compare = [], ...spec }, source }: Setup): Setup[] {
  return compare.map((scheme) => prepare({ ...spec, scheme }, source))
}
