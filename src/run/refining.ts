import { type Adapted, Adapter, REGRID_STEPS } from '../solver/adapt'
import { type Grid, gridWith } from '../solver/adapt/grid'
import type { State } from '../solver/elements/space'
import type { Simulation } from '../solver/simulation'
import type { RefiningMemory } from '../storage/run-folder'
import { createEngine, createTransfer } from './engines'
import type { Adaptation, MeshedCase } from './prepare'

/** A steady run makes each level's mesh twice, because the first is placed by a flow that is a level coarser. */
const ROUNDS_PER_LEVEL = 2

/** How many steps a steady run takes at most on the user's mesh, and on each mesh before its last. */
export interface Pace {
  first: number
  between: number
}

/** Tells when a run needs a new mesh, and moves it there. */
export class Refiner {
  /** Spent on regrids, by this process. */
  seconds = 0

  private constructor(
    private readonly adapter: Adapter,
    private readonly adaptation: Adaptation,
    private pace: Pace,
    private readonly end: number,
    private grid: Grid,
    private readonly now: RefiningMemory,
  ) {}

  /** `state` is on the user's mesh or, with a memory, on that one's. The state that is returned is on the first mesh. */
  static start(
    { problem, spec }: MeshedCase,
    adaptation: Adaptation,
    state: State,
    pace: Pace,
    memory?: RefiningMemory,
  ): { refiner: Refiner; state: State } {
    const adapter = new Adapter(problem, adaptation.roots, adaptation, createTransfer(problem))
    const end = spec.time.end ?? 0
    if (memory)
      return {
        refiner: new Refiner(
          adapter,
          adaptation,
          pace,
          end,
          gridWith(problem, adaptation.roots, memory.splits),
          memory,
        ),
        state,
      }
    const first: Adapted = !adaptation.followsFlow
      ? adapter.startUniformly()
      : problem.steady
        ? { grid: gridWith(problem, adaptation.roots), state, isLimited: false }
        : adapter.start(state, end)
    const now = { splits: first.grid.cells.splits, regrids: 0, cellSteps: 0, mostCells: 0 }
    const refiner = new Refiner(adapter, adaptation, pace, end, first.grid, now)
    refiner.take(first, { steps: 0, time: 0 })
    return { refiner, state: first.state }
  }

  get problem(): Grid['problem'] {
    return this.grid.problem
  }

  /** Whether there are more meshes to come. */
  get isUnfinished(): boolean {
    return this.now.dueStep !== undefined
  }

  memory(): RefiningMemory {
    return this.now
  }

  countStep(): void {
    this.now.cellSteps += this.grid.problem.cellCount
  }

  /** A steady flow that has settled need not wait. */
  bringForward({ steps }: Simulation): void {
    this.now.dueStep = steps
  }

  /** A steady run that changes its way of stepping stays on this mesh for a whole further round. */
  changePace(pace: Pace, { steps }: Simulation): void {
    this.pace = pace
    if (this.isUnfinished) this.now.dueStep = steps + pace.between
  }

  isDue({ steps, time }: Simulation): boolean {
    return steps >= (this.now.dueStep ?? Infinity) || time > (this.now.dueTime ?? Infinity)
  }

  /** Regrids if it is time to, and tells whether the mesh has changed. */
  keepUp(simulation: Simulation, threads?: number): boolean {
    const { grid } = this
    while (this.isDue(simulation)) this.regrid(simulation, threads)
    return this.grid !== grid
  }

  private regrid(simulation: Simulation, threads?: number): void {
    const [start, { grid, now, adaptation }] = [performance.now(), this]
    const { engine, time, steps, boundaryValuesAt: valuesAt } = simulation
    const { steady } = grid.problem
    const levels = steady ? Math.floor(now.regrids / ROUNDS_PER_LEVEL) + 1 : adaptation.levels
    const next = this.adapter.regrid(grid, engine.peek(), { valuesAt, time, end: this.end }, levels)
    const { problem, cells } = next.grid
    if (next.grid !== grid) simulation.moveTo(problem, createEngine(problem, next.state, threads, engine), next.gained)
    now.regrids++
    this.take(next, simulation)
    // A regrid adds one level. A wave that is born on a coarse mesh would go far in its long steps, so it gets all at once.
    if (!steady && cells.tree.deepest > grid.cells.tree.deepest && cells.tree.deepest < levels) now.dueStep = steps
    this.seconds += (performance.now() - start) / 1000
  }

  private take({ grid, isLimited, lifetime }: Adapted, { steps, time }: Pick<Simulation, 'steps' | 'time'>): void {
    const { now, pace, adaptation } = this
    const { steady, cellCount } = grid.problem
    this.grid = grid
    now.splits = grid.cells.splits
    now.mostCells = Math.max(now.mostCells, cellCount)
    if (isLimited) now.limit ??= { maxCells: adaptation.maxCells, steps, time }
    const isLast = !adaptation.followsFlow || (steady && now.regrids >= ROUNDS_PER_LEVEL * adaptation.levels)
    now.dueStep = isLast ? undefined : steps + (!steady ? REGRID_STEPS : now.regrids === 0 ? pace.first : pace.between)
    now.dueTime = lifetime && time + lifetime
  }
}
