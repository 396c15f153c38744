import type { BoundaryValues } from '../boundary'
import type { Discretization } from '../discretization'
import { cellFieldsOf, compositionOf, createState, type State } from '../elements/space'
import type { Engine, Step, StepReport } from '../engine'
import { flattened } from '../limiter'
import { resolveScheme, type Scheme } from '../scheme'
import { Arena, blockCount } from './arena'
import type { KernelExports } from './instance'
import * as layout from './layout'
import { packCells, packNodes, unpackCell, unpackCells, unpackNodes } from './order'
import { type Order, TableBuilder } from './tables'
import { type KernelHost, Team } from './team'

/** The kernel has K1T0 and K2T1 on triangles, with their default options at any CFL number. */
export function kernelCanRun(dimension: number, scheme: Scheme): boolean {
  const defaults = resolveScheme({ name: scheme.name, cfl: scheme.cfl })
  const isDefault = (Object.keys(defaults) as (keyof Scheme)[]).every((key) => scheme[key] === defaults[key])
  return dimension === 2 && (scheme.name === 'K1T0' || scheme.name === 'K2T1') && isDefault
}

/** Each is compiled by itself, so that a planar flow of one gas pays nothing for the others. */
export function kernelName({ scheme, revolution, gas }: Discretization): string {
  return [scheme.name, revolution, gas.components && 'gases'].filter(Boolean).join('-')
}

/** The engine for real work: WebAssembly SIMD, on threads that share one memory. */
export class KernelEngine implements Engine {
  readonly name = 'kernel'
  readonly threads: number
  /** How many tasks the helper threads have done. */
  tasksShared = 0
  /** How many times a block has been skipped for a step. */
  blocksSkipped = 0
  private readonly skipQuiet: boolean
  private readonly order: Order
  /** Kept only if there may be another mesh. */
  private readonly builder?: TableBuilder
  private readonly arena: Arena
  private readonly kernel: KernelExports
  private current: number
  private next: number
  /** Where the cells of the last `peekAt` are, and a copy of each of their nodes. */
  private watched?: { cells: readonly number[]; positions: number[]; copies: number[] }

  /** It takes over the memory and the threads of the run's `last` engine, which can then not be used. */
  constructor(
    private readonly problem: Discretization,
    initial: State,
    host: KernelHost,
    last?: KernelEngine,
  ) {
    this.skipQuiet = host.skipQuiet && !problem.steady
    const isAdapting = problem.mesh.refinement !== undefined
    const builder = last?.builder ?? new TableBuilder(host.tableModule)
    const { tables, order } = builder.build(problem, this.skipQuiet)
    if (isAdapting) this.builder = builder
    this.order = order
    this.threads = Math.min(host.threads, blockCount(problem))
    const arena = (this.arena = new Arena(problem, tables, this.threads, (start, end) =>
      Team.withRoom(host, start, end, isAdapting, last?.arena.team),
    ))
    this.kernel = arena.team.kernel
    arena.team.enlist(this.threads)
    this.current = arena.states[0]
    this.next = arena.states[1]
    this.load(initial, this.current)
    this.kernel.measure(this.current)
  }

  crossingTime(boundaryValues: BoundaryValues): number {
    this.arena.doubles(layout.BOUNDARY_VALUES).set(boundaryValues)
    return this.kernel.crossingTime(this.current)
  }

  tryStep({ duration, boundaryValues: [atStart, atEnd], cautious, mendEnergy }: Step): number[] {
    const { arena } = this
    const { header } = arena
    arena.headerDoubles()[layout.DURATION] = duration
    const given = arena.doubles(layout.BOUNDARY_VALUES)
    given.set(atStart)
    given.set(atEnd, atStart.length)
    header[layout.OLD_STATE] = this.current
    header[layout.FIRST_SOURCE] = cautious ? this.next : this.current
    header[layout.NEXT_STATE] = this.next
    header[layout.ANY_CAUTIOUS] = Number(cautious !== undefined)
    if (cautious) {
      const marks = arena.bytes(layout.CAUTIOUS)
      this.order.cellAt.forEach((cell, position) => (marks[position] = cautious[cell]))
      // Stage 1 has done with this state by the time that it is overwritten.
      this.load(flattened(this.problem, this.state(), cautious), this.next)
    }

    // Mending between stages can carry a wave further than a step does.
    const { stages } = this.problem.scheme
    header[layout.SKIPPING] = Number(this.skipQuiet && !(mendEnergy && stages > 1))
    this.blocksSkipped += this.kernel.beginStep()

    // A stage's result can be mended only if the threads stop after it.
    const stride = mendEnergy ? 1 : stages
    for (let stage = stride; stage <= stages; stage += stride) {
      this.tasksShared += this.kernel.runStages(stage - stride, stage)
      if (!header[layout.ANY_FAILURE]) continue
      const failed = this.handleFailures(stage === stages ? this.next : header[layout.PREDICTED_STATE], mendEnergy)
      this.kernel.measure(failed.length > 0 ? this.current : this.next)
      if (failed.length > 0) return failed
    }
    ;[this.current, this.next] = [this.next, this.current]
    return []
  }

  boundaryFluxes(): Float64Array {
    return this.arena.doubles(layout.BOUNDARY_FLUXES)
  }

  partialFluxes(): Float64Array {
    return this.arena.doubles(layout.PARTIAL_FLUXES)
  }

  state(into?: State): State {
    return this.read(this.current, into)
  }

  peek(): State {
    return this.read(this.current, this.idleState())
  }

  peekAt(cells: readonly number[]): State {
    const { cellAt, nodeOfCopy } = this.order
    const { space, element } = this.problem
    if (this.watched?.cells !== cells) {
      const { size } = element.velocity
      const nodes = cells.flatMap((cell) => [...space.cellNodes.subarray(cell * size, (cell + 1) * size)])
      const positions = cells.map((cell) => cellAt.indexOf(cell))
      this.watched = { cells, positions, copies: nodes.map((node) => nodeOfCopy.indexOf(node)) }
    }
    const { positions, copies } = this.watched
    const [state, fields] = [this.idleState(), this.arena.fields(this.current)]
    const packed = cellFieldsOf(fields)
    cellFieldsOf(state).forEach((field, k) => {
      for (const position of positions)
        unpackCell(packed[k], position, cellAt[position], element.thermodynamic.size, field)
    })
    for (const copy of copies)
      state.velocity.set(fields.velocity.subarray(2 * copy, 2 * copy + 2), 2 * nodeOfCopy[copy])
    return state
  }

  replaceState(fill: (state: State) => void): void {
    const state = this.idleState()
    fill(state)
    this.load(state, this.current)
    if (!this.problem.steady) this.kernel.measure(this.current)
  }

  reportStep(): StepReport {
    const { arena, order } = this
    // The state before the step is needed no more, and becomes the rates.
    this.kernel.findRates(this.next, this.current)
    const { returnedWork: _, ...rates } = this.read(this.next, this.idleState())
    const [durations, sensors, shears] = [layout.CELL_STEPS, layout.SENSORS, layout.LARGER_SHEARS].map((table, k) =>
      unpackCells(arena.doubles(table), order.cellAt, 1, this.idleCells(k + 1)),
    )
    return { rates, durations, sensors, shears }
  }

  dispose(): void {
    this.kernel.stop()
  }

  /** The residuals' tables are idle between steps, and large enough. */
  private idleState(): State {
    const { arena, problem } = this
    const coefficients = problem.cellCount * problem.element.thermodynamic.size
    return {
      density: arena.doubles(layout.DENSITY_RESIDUALS).subarray(0, coefficients),
      energy: arena.doubles(layout.ENERGY_RESIDUALS).subarray(0, coefficients),
      ...compositionOf(problem.gas, (k) =>
        arena.doubles(layout.GAS_RESIDUALS).subarray(k * coefficients, (k + 1) * coefficients),
      ),
      velocity: arena.doubles(layout.CORRECTED_RESIDUALS).subarray(0, 2 * problem.space.nodeCount),
      ...(problem.returnsWork && { returnedWork: this.idleCells(0) }),
    }
  }

  /** The `k`th of several idle arrays that have a value for each cell. */
  private idleCells(k: number): Float64Array {
    const { cellCount } = this.problem
    return this.arena.doubles(layout.VELOCITY_RESIDUALS).subarray(k * cellCount, (k + 1) * cellCount)
  }

  private read(address: number, state = createState(this.problem.space, this.problem.gas)): State {
    const fields = this.arena.fields(address)
    const { cellAt, nodeOfCopy } = this.order
    const { size } = this.problem.element.thermodynamic
    const packed = cellFieldsOf(fields)
    cellFieldsOf(state).forEach((field, k) => unpackCells(packed[k], cellAt, size, field))
    unpackNodes(fields.velocity, nodeOfCopy, state.velocity)
    if (!this.problem.returnsWork) return state
    const returnedWork = state.returnedWork ?? new Float64Array(cellAt.length)
    return { ...state, returnedWork: unpackCells(fields.returnedWork, cellAt, 1, returnedWork) }
  }

  private load(state: State, address: number): void {
    const fields = this.arena.fields(address)
    const { cellAt, nodeOfCopy } = this.order
    const { size } = this.problem.element.thermodynamic
    const packed = cellFieldsOf(fields)
    cellFieldsOf(state).forEach((field, k) => {
      // An empty last lane needs a gas too: the first, with 1 for ρ, e and Γ.
      packed[k].fill(k < 3 ? 1 : 0, -2 * size)
      packCells(field, cellAt, size, packed[k])
    })
    packNodes(state.velocity, nodeOfCopy, fields.velocity)
    if (!this.problem.returnsWork) return
    if (state.returnedWork) packCells(state.returnedWork, cellAt, 1, fields.returnedWork)
    else fields.returnedWork.fill(0)
  }

  /** The cells that failed first, less those whose energy in the state at `result` could be mended. */
  private handleFailures(result: number, mendEnergy: Step['mendEnergy']): number[] {
    const notes = this.arena.bytes(layout.FAILURES)
    const earliest = notes.reduce((least, note) => (note > 0 ? Math.min(least, note) : least), Infinity)
    const failed = [...this.order.cellAt.filter((_, position) => notes[position] === earliest).sort()]
    notes.fill(0)
    this.arena.header[layout.ANY_FAILURE] = 0
    if (!mendEnergy || earliest % 2 === layout.DENSITY_FAILED) return failed
    const state = this.read(result)
    const remaining = mendEnergy(state, failed)
    this.load(state, result)
    return remaining
  }
}
