import { exactSolution, type ExactSolution } from '../analysis/exact'
import { buildProblem } from '../case/problem'
import type { Case } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { boundaryValuesOf } from '../solver/boundary'
import { type Discretization, discretize } from '../solver/discretization'
import type { State } from '../solver/elements/space'
import { initialState } from '../solver/initial'
import type { Flow } from '../solver/problem'

/** A case on its mesh. */
export interface MeshedCase {
  spec: Case
  problem: Discretization
  exact?: ExactSolution
}

/** A case that is ready to run from its start. */
export interface PreparedCase extends MeshedCase {
  source: LoadedMesh
  initial: State
}

export function meshedCase(spec: Case, mesh: Mesh): MeshedCase {
  const problem = discretize(buildProblem(spec, mesh))
  boundaryValuesOf(problem)
  return { spec, problem, exact: exactSolution(spec, problem) }
}

/** Evaluates all of a case's formulas at t = 0, so that its faults come out before anything is replaced or written. */
export function prepare(spec: Case, source: LoadedMesh): PreparedCase {
  const meshed = meshedCase(spec, source.mesh)
  return { ...meshed, source, initial: initialState(meshed.problem) }
}

export function exactAt(exact: ExactSolution | undefined, time: number): Flow | undefined {
  return exact && time <= exact.until ? exact.flow : undefined
}

/** The same case with each of the schemes that it is to be compared with. */
export function prepareComparisons({ spec: { compare = [], ...spec }, source }: PreparedCase): PreparedCase[] {
  return compare.map((scheme) => prepare({ ...spec, scheme }, source))
}
