import { drift, type Drift, totals } from '../analysis/conservation'
import { errorNorms, type Errors } from '../analysis/errors'
import { type Force, massFlows, wallForces } from '../analysis/forces'
import type { Solution } from '../analysis/solution'
import { messageOf } from '../base/errors'
import { endOf, frameMarks, steadyGoal } from '../case/problem'
import { pressureOf } from '../solver/gas'
import { describeScheme } from '../solver/scheme'
import { Simulation } from '../solver/simulation'
import { createEngine } from './engines'
import { Monitor, SAMPLE_STEPS, type Verdict } from './monitor'
import { comparisonPath, RunFolder } from './run-folder'
import { exactAt, prepareComparisons, type Setup } from './setup'

/** What `run --json` prints. */
export interface RunSummary {
  cells: number
  steps: number
  time: number
  seconds: number
  engine: 'kernel' | 'reference'
  threads: number
  minDensity: number
  minPressure: number
  /** Absent when steady. */
  conservation?: Drift
  steady?: { settled: Verdict | false; residual?: number }
  massFlow: Record<string, number>
  forces: Record<string, Force>
  scheme: string
  /** Where an exact solution is known. */
  errors?: Errors
  failure?: string
  comparisons?: RunSummary[]
}

/** A simulation that stops at the case's frame times and keeps each frame in a folder. */
export class Run {
  readonly folder: RunFolder
  readonly simulation: Simulation
  /** The runs of the schemes that the case is compared with. They keep pace with this one, or fail on their own. */
  readonly comparisons: Run[]
  /** Spent on stepping. */
  seconds = 0
  private readonly monitor: Monitor
  /** The frames still to come, as readings of `clock`. */
  private readonly ahead: number[]

  constructor(
    readonly setup: Setup,
    path: string,
    threads?: number,
  ) {
    this.ahead = frameMarks(setup.spec)
    this.folder = RunFolder.create(path, setup)
    this.simulation = new Simulation(setup.problem, createEngine(setup.problem, setup.initial, threads))
    this.monitor = new Monitor(this.simulation, setup.spec.reference?.length ?? 1, steadyGoal(setup.spec))
    this.comparisons = prepareComparisons(setup).map((other, i) => new Run(other, comparisonPath(path, i), threads))
    this.keepFrame()
  }

  get isOver(): boolean {
    return this.folder.manifest.status !== 'unfinished'
  }

  /** The time or, in a steady run, the number of steps. */
  get clock(): number {
    return this.setup.problem.steady ? this.simulation.steps : this.simulation.time
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.monitor.verdict ? 1 : this.clock / endOf(this.setup.spec)
  }

  /** Steps for about this long, and at least once. If the run fails, its last good state is kept as a frame. */
  advance(milliseconds: number): void {
    const deadline = performance.now() + milliseconds
    do {
      this.step()
      for (const other of this.comparisons) other.catchUp(this.monitor.verdict ? Infinity : this.clock)
      if (this.clock < this.ahead[0] && !this.monitor.verdict) continue
      this.store()
      this.ahead.shift()
      if (this.ahead.length === 0 || this.monitor.verdict) this.close()
    } while (!this.isOver && performance.now() < deadline)
  }

  /** Stores the current state, and that of each comparison, as an extra frame. */
  keepFrame(): void {
    for (const run of [this, ...this.comparisons]) run.store()
  }

  private store(): void {
    const { time, steps, outflow } = this.simulation
    if (this.folder.frames.at(-1)?.steps === steps) return
    const solution = this.solution()
    this.folder.addFrame(
      { time, steps, seconds: this.seconds, totals: totals(solution), outflow: [...outflow] },
      solution.state,
    )
  }

  solution(): Solution {
    const { space, gas } = this.setup.problem
    return { space, gas, state: this.simulation.engine.state() }
  }

  /** As of the last frame. */
  summary(): RunSummary {
    const { problem, engine, steps, time } = this.simulation
    const { density, energy } = engine.state()
    const { frames, manifest, history } = this.folder
    const exact = exactAt(this.setup, time)
    const last = frames[frames.length - 1]
    const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b))
    return {
      cells: problem.cellCount,
      steps,
      time,
      seconds: this.seconds,
      engine: engine.name,
      threads: engine.threads,
      minDensity: least(density),
      minPressure: pressureOf(problem.gas, least(energy)),
      conservation: problem.steady ? undefined : drift(frames[0].totals, last.totals, last.outflow),
      steady: problem.steady ? { settled: manifest.settled ?? false, residual: history.at(-1)?.residual } : undefined,
      // A failed step's fluxes belong to no state.
      forces: manifest.failure
        ? {}
        : wallForces(problem, engine.boundaryFluxes(), time, this.setup.spec.reference?.length),
      massFlow: manifest.failure ? {} : massFlows(problem, engine.boundaryFluxes()),
      scheme: describeScheme(problem.scheme),
      errors: exact && errorNorms(this.solution(), exact, time),
      failure: manifest.failure,
      comparisons: this.comparisons.length > 0 ? this.comparisons.map((other) => other.summary()) : undefined,
    }
  }

  /** Ends the helper threads. The state can still be read. */
  dispose(): void {
    for (const { simulation } of [this, ...this.comparisons]) simulation.engine.dispose()
  }

  private catchUp(clock: number): void {
    try {
      while (!this.isOver && this.clock < clock) this.advance(0)
    } catch (error) {
      // That a scheme fails may be the very point of the comparison, and is in its folder.
      if (!this.isOver) throw error
    }
  }

  private step(): void {
    const start = performance.now()
    try {
      if (this.setup.problem.steady) this.simulation.iterate()
      else this.simulation.step(this.ahead[0])
    } catch (error) {
      this.keepFrame()
      this.close(messageOf(error))
      throw error
    }
    this.seconds += (performance.now() - start) / 1000
    const sample = this.simulation.steps % SAMPLE_STEPS === 0 && this.monitor.sample()
    if (sample) this.folder.history.push(sample)
  }

  private close(failure?: string): void {
    this.dispose()
    this.folder.close({ failure, settled: this.monitor.verdict })
  }
}
