// Adaptive refinement: the meshes that a run goes through, and its state on each. The scheme knows nothing of it.
import type { Roots } from '../../mesh/tree/roots'
import { SplitTree } from '../../mesh/tree/split-tree'
import { type BoundaryValues, boundaryValuesOf } from '../boundary'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { initialState } from '../initial'
import { firstTree } from './first-tree'
import { type Grid, gridOf } from './grid'
import { Indicator } from './indicator'
import { wantedTree, type Wish } from './marking'
import type { Transfer, Transferred } from './transfer'

/** A mesh serves for so many steps, or for this much of the time that they were expected to take. */
export const REGRID_STEPS = 32
const OVERRUN = 1.25

/** A state on a mesh that suits it. */
export interface Adapted {
  grid: Grid
  state: State
  /** Whether `maxCells` has kept the mesh coarser than the flow asks for. */
  isLimited: boolean
  /** The longest that the mesh may serve. A steady flow has no time. */
  lifetime?: number
}

/** What the boundaries prescribe, and the span of time that a run still has before it. */
interface Outlook {
  valuesAt: (time: number) => BoundaryValues
  time: number
  end: number
}

export class Adapter {
  constructor(
    private readonly coarse: Discretization,
    private readonly roots: Roots,
    private readonly goal: Wish,
    private readonly transfer: Transfer,
  ) {}

  /** The initial formulas, projected afresh on each of several meshes, of which each is made for the last one's state. */
  start(initial: State, end: number): Adapted {
    let tree = firstTree(this.coarse, initial, this.roots, this.goal)
    let grid = gridOf(this.coarse, tree)
    let adapted: Adapted = { grid, state: tree.deepest > 0 ? initialState(grid.problem) : initial, isLimited: false }
    for (let round = 0; round <= this.goal.levels; round++) {
      const outlook = { valuesAt: boundaryValuesOf(grid.problem), time: 0, end }
      const plan = this.plan(grid, adapted.state, outlook, this.goal.levels)
      const isSame = haveSameSplits((tree = plan.tree), grid)
      if (!isSame) grid = gridOf(this.coarse, tree)
      adapted = { ...plan, grid, state: isSame ? adapted.state : initialState(grid.problem) }
      if (isSame) break
    }
    return adapted
  }

  /** The user's mesh split everywhere, as often as `maxCells` allows. */
  startUniformly(): Adapted {
    const { levels, maxCells } = this.goal
    const tree = new SplitTree(this.roots)
    let level = levels
    while (level > 0 && tree.rootCount * 4 ** level > maxCells) level--
    for (let root = 0; root < tree.rootCount; root++) tree.fill(root, level)
    const grid = gridOf(this.coarse, tree)
    return { grid, state: initialState(grid.problem), isLimited: level < levels }
  }

  /** The next mesh, of so many levels, and the state on it. That may be the present one. */
  regrid(grid: Grid, state: State, outlook: Outlook, levels: number): Adapted & Partial<Transferred> {
    const { tree, ...plan } = this.plan(grid, state, outlook, levels)
    const next = haveSameSplits(tree, grid) ? undefined : gridOf(this.coarse, tree)
    const moved = next && this.transfer.carry(grid, state, next)
    return next && moved ? { ...plan, grid: next, ...moved } : { ...plan, grid, state }
  }

  private plan(
    { cells, problem }: Grid,
    state: State,
    { valuesAt, time, end }: Outlook,
    levels: number,
  ): Omit<Adapted, 'grid' | 'state'> & { tree: SplitTree } {
    const indicator = new Indicator(problem, state)
    const now = valuesAt(time)
    indicator.addBoundary(now, true)
    const horizon = problem.steady ? undefined : REGRID_STEPS * indicator.timeStep()
    const lifetime = horizon && OVERRUN * horizon
    // A boundary that is yet to send in a wave must find the mesh ready for it.
    const later = lifetime === undefined ? now : valuesAt(Math.min(end, time + lifetime))
    if (later !== now) indicator.addBoundary(later, false)
    return { ...wantedTree(cells, indicator, { levels, maxCells: this.goal.maxCells, horizon }), lifetime }
  }
}

function haveSameSplits(tree: SplitTree, { cells }: Grid): boolean {
  return tree.size === cells.tree.size && tree.splits().every((isSplit, i) => isSplit === cells.splits[i])
}
