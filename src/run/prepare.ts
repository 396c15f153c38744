import { isDeepStrictEqual } from 'node:util'
import { bodyOf } from '../analysis/body'
import { exactSolution, type ExactSolution } from '../analysis/exact'
import { flatteningNote } from '../case/mesh'
import { faultAt } from '../case/parse'
import { buildProblem } from '../case/problem'
import type { Case } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import type { Roots } from '../mesh/tree/roots'
import { rootsOfProblem } from '../solver/adapt/grid'
import { boundaryValuesOf } from '../solver/boundary'
import { type Discretization, discretize } from '../solver/discretization'
import type { Space, State } from '../solver/elements/space'
import type { Gas } from '../solver/gas'
import { initialState } from '../solver/initial'
import type { Flow } from '../solver/problem'
import { canFollowFlow } from '../solver/scheme'
import type { Starts } from '../storage/run-folder'
import { mostCellsFor } from './estimate'

/** What a case asks of adaptive refinement. */
export interface Adaptation {
  roots: Roots
  levels: number
  maxCells: number
  /** Only K2T1's mesh can. Any other scheme gets the mesh that it stands in for, which is fine everywhere. */
  followsFlow: boolean
  /** What the user should know before the run. */
  notes: string[]
}

/** A case on its mesh. */
export interface MeshedCase {
  spec: Case
  problem: Discretization
  starts: Starts
  exact?: ExactSolution
  adaptation?: Adaptation
}

/** A case that is ready to run from its start. */
export interface PreparedCase extends MeshedCase {
  source: LoadedMesh
  initial: State
}

/** A stored run keeps its own `roots`. */
export function meshedCase(spec: Case, mesh: Mesh, starts: Starts, roots?: Roots): MeshedCase {
  const problem = discretize(buildProblem(spec, mesh, starts))
  boundaryValuesOf(problem)
  refuseIdleVortex(spec, problem)
  return { spec, problem, starts, exact: exactSolution(spec, problem), adaptation: adaptationOf(spec, problem, roots) }
}

function adaptationOf(spec: Case, problem: Discretization, stored?: Roots): Adaptation | undefined {
  const { levels = 0, maxCells } = spec.adapt ?? {}
  if (levels === 0) return undefined
  if (problem.dimension === 1)
    throw faultAt(['adapt'], 'needs a mesh of triangles, and this case is 1D; remove it, and raise mesh.cells instead.')
  const { roots, flattened } = rootsOfProblem(problem)
  const { name } = problem.scheme
  const followsFlow = canFollowFlow(problem.scheme)
  const notes = [
    ...(flattened > 0 ? [flatteningNote(flattened)] : []),
    ...(followsFlow
      ? []
      : [`Only K2T1’s mesh follows the flow, so for ${name} it is refined everywhere, which takes longer.`]),
  ]
  return { roots: stored ?? roots, levels, maxCells: maxCells ?? mostCellsFor(spec), followsFlow, notes }
}

/** Evaluates all of a case's formulas at t = 0, so that its faults come out before anything is replaced or written. */
export function prepare(spec: Case, source: LoadedMesh, starts: Starts = []): PreparedCase {
  const meshed = meshedCase(spec, source.mesh, starts)
  return { ...meshed, source, initial: storedAsItIs(meshed) ?? initialState(meshed.problem) }
}

/** A stored state that fills the very same unknowns needs no projecting, and so keeps its bits. */
function storedAsItIs({ spec, problem: { space, gas, returnsWork }, starts }: MeshedCase): State | undefined {
  const last = spec.initial.length - 1
  const stored = spec.initial[last].where === undefined ? starts[last]?.solution : undefined
  const unknownsOf = ({ mesh, revolution, degrees, cellNodes }: Space, { gamma, components }: Gas): unknown => [
    mesh.points,
    mesh.cells,
    revolution,
    degrees,
    cellNodes,
    gamma,
    components?.map((each) => [each.name, each.gamma]),
  ]
  if (!stored || !isDeepStrictEqual(unknownsOf(stored.space, stored.gas), unknownsOf(space, gas))) return undefined
  return { ...stored.state, returnedWork: returnsWork ? stored.state.returnedWork : undefined }
}

/** A vortex that was asked for must not be left out in silence. In a supersonic stream it rightly does nothing. */
function refuseIdleVortex({ boundaries = {} }: Case, problem: Discretization): void {
  const key = Object.keys(boundaries).find((name) => 'vortex' in boundaries[name] && boundaries[name].vortex)
  if (key === undefined) return
  const isPeriodic = problem.connectivity.opposite !== problem.mesh.opposite
  const need = !problem.steady
    ? 'a steady case'
    : problem.revolution
      ? 'a planar case, because a body of revolution has no lift'
      : problem.dimension === 1 || bodyOf(problem).shape !== 'closed' || isPeriodic
        ? 'a whole body in the open, with no plane of symmetry through it and no periodic boundary'
        : undefined
  if (need) throw faultAt(['boundaries', key, 'vortex'], `needs ${need}; remove it.`)
}

export function exactAt(exact: ExactSolution | undefined, time: number): Flow | undefined {
  return exact && time <= exact.until ? exact.flow : undefined
}

/** The same case with each of the schemes that it is to be compared with. */
export function prepareComparisons({ spec: { compare = [], ...spec }, source, starts }: PreparedCase): PreparedCase[] {
  return compare.map((scheme) => prepare({ ...spec, scheme }, source, starts))
}
