import { dirname } from 'node:path'
import { hottestAir } from '../analysis/checks/hot-gas'
import { contentsOf, type Totals } from '../analysis/conservation'
import { fluxesByBoundary } from '../analysis/openings'
import type { Solution } from '../analysis/solution'
import { InputError } from '../base/errors'
import { formatCount, formatNumber } from '../base/wording'
import { endOf, frameMarks } from '../case/problem'
import type { Case } from '../case/schema'
import type { State } from '../solver/elements/space'
import { FlowError, type Simulation } from '../solver/simulation'
import type { Lock } from '../storage/lock'
import { comparisonPath, type FrameRecord, type MarchMemory, type Restart, RunFolder } from '../storage/run-folder'
import { publishRun } from '../storage/run-folder/staging'
import { March } from './march'
import { type MeshedCase, meshedCase, prepareComparisons, type PreparedCase } from './prepare'
import { ProbeRecorder } from './probe-recorder'
import { isBeingSwept } from './sweep/holding'

/** Between frames, the state is saved this often; or less often, if that would take over a fiftieth of the time. */
const CHECKPOINT_MILLISECONDS = 10_000
const CHECKPOINT_PATIENCE = 50

/** A frame time this close to the present is the present, rounded another way. */
const SAME_TIME = 1e-12

/** A simulation that stops at the case's frame times and keeps each frame in a folder. */
export class Run {
  readonly march: March
  /** The runs of the schemes that the case is compared with. They keep pace with this one, or fail on their own. */
  comparisons: Run[] = []
  /** Spent on stepping. */
  seconds = 0
  /** Frames that were found damaged on resuming. */
  warnings: string[] = []
  /** The frames still to come, as readings of `clock`. */
  private ahead: number[] = []
  private savedSteps = 0
  private checkpointDue = performance.now() + CHECKPOINT_MILLISECONDS
  private lock?: Lock
  private readonly recorder = new ProbeRecorder()

  private constructor(
    readonly meshed: MeshedCase,
    readonly folder: RunFolder,
    state: State,
    threads?: number,
    memory?: MarchMemory,
  ) {
    this.march = new March(meshed, state, threads, memory)
    this.scheduleFrames()
  }

  static start(
    prepared: PreparedCase,
    path: string,
    { threads, replace = false }: { threads?: number; replace?: boolean } = {},
  ): Run {
    const runs: Run[] = []
    const placeOf = (root: string, i: number): string => (i === 0 ? root : comparisonPath(root, i - 1))
    try {
      const lock = publishRun(path, replace, (draft) => {
        for (const [i, { source: _, initial, ...meshed }] of [prepared, ...prepareComparisons(prepared)].entries()) {
          const { spec, problem, starts, adaptation } = meshed
          const folder = RunFolder.create(placeOf(draft, i), spec, problem, starts, adaptation?.roots)
          runs.push(new Run(meshed, folder, initial, threads))
          runs[i].store()
        }
      })
      runs.forEach(({ folder }, i) => (folder.path = placeOf(path, i)))
      return Object.assign(runs[0], { lock, comparisons: runs.slice(1) })
    } catch (error) {
      for (const run of runs) run.dispose()
      throw error
    }
  }

  /** Goes on from the latest state in a folder: to its case's end, or to the one that `retime` gives it. */
  static resume(
    path: string,
    { threads, retime }: { threads?: number; retime?: (spec: Case) => Case['time'] | undefined } = {},
  ): Run {
    if (isBeingSwept(dirname(path)))
      throw new InputError(`${path}: this run is a point of a sweep that is running; wait for that to end, or stop it.`)
    const { lock, folder } = RunFolder.claim(path)
    const runs: Run[] = []
    try {
      const { failure } = folder.manifest
      if (failure) throw new InputError(`${path}: this run failed, and would fail again at the same step. ${failure}`)
      const time = retime?.(folder.spec)
      const others = (folder.spec.compare ?? []).map((_, i) => RunFolder.open(comparisonPath(path, i)))
      for (const each of [folder, ...others]) runs.push(Run.restore(each, time, threads))
      const [run, ...comparisons] = runs
      Object.assign(run, { lock, comparisons })
      if (run.isOver && runs.some(({ isOver }) => !isOver)) folder.reopenAt(run.simulation.steps, folder.spec.time)
      run.warnings = runs.flatMap(({ warnings }) => warnings)
      return run
    } catch (error) {
      for (const run of runs) run.dispose()
      lock.release()
      throw error
    }
  }

  private static restore(folder: RunFolder, newTime: Case['time'] | undefined, threads?: number): Run {
    const { record, restart, damage } = folder.latestRestart()
    const { scheme, status } = folder.manifest
    const spec = { ...folder.spec, scheme, time: newTime ?? folder.spec.time }
    const clock = spec.time.steady ? record.steps : record.time
    if (endOf(spec) < clock) {
      const reached = spec.time.steady ? `step ${formatCount(clock)}` : `t = ${formatNumber(clock, 8)}`
      throw new InputError(`${folder.path}: the run has already reached ${reached}; give a later end.`)
    }
    folder.probedPoints = folder.readView().view.points ?? []
    const isExtended = newTime !== undefined && endOf(spec) > clock
    const memory = isExtended ? { ...restart.memory, verdict: undefined } : restart.memory
    const meshed = meshedCase(spec, folder.mesh, folder.starts, folder.roots)
    if (status === 'unfinished' || (status === 'finished' && (isExtended || damage.length > 0)))
      folder.reopenAt(record.steps, spec.time)

    const run = new Run(meshed, folder, restart.state, threads, memory)
    const { simulation } = run
    Object.assign(simulation, { time: record.time, steps: record.steps, longestStep: restart.longestStep })
    simulation.outflow.set(record.outflow)
    simulation.partialOutflow.set(record.partialOutflow ?? [])
    simulation.engine.boundaryFluxes().set(restart.boundaryFluxes)
    if (record.steps > folder.frames[folder.lastFrame].steps) run.recorder.takeUp(restart.probes)
    run.scheduleFrames()
    return Object.assign(run, { seconds: record.seconds, savedSteps: record.steps, warnings: damage })
  }

  get isOver(): boolean {
    return this.folder.manifest.status !== 'unfinished'
  }

  get simulation(): Simulation {
    return this.march.simulation
  }

  /** From 0 to 1. */
  get progress(): number {
    const awaited = this.hasArrived ? this.comparisons.filter(({ isOver }) => !isOver) : []
    return Math.min(...[this, ...awaited].map(({ march }) => march.progress))
  }

  private get clock(): number {
    return this.march.clock
  }

  private get hasArrived(): boolean {
    return this.march.hasArrived || this.ahead.length === 0
  }

  /** Steps for about this long, and at least once. If the run fails, its last good state is kept as a frame. */
  advance(milliseconds: number): void {
    const deadline = performance.now() + milliseconds
    while (!this.isOver) {
      if (!this.hasArrived) this.step()
      if (this.clock >= this.ahead[0] || this.hasArrived) {
        this.store()
        this.ahead.shift()
      }
      // A steady comparison may still have far to go when this run has arrived.
      for (const other of this.comparisons) other.catchUp(this.hasArrived ? Infinity : this.clock, deadline)
      if (this.hasArrived && this.comparisons.every(({ isOver }) => isOver)) this.close()
      else if (performance.now() > this.checkpointDue) this.checkpoint()
      if (performance.now() >= deadline) return
    }
  }

  /** Stores the current state, and that of each comparison, as an extra frame. */
  keepFrame(): void {
    for (const run of [this, ...this.comparisons]) if (!run.isOver) run.store()
  }

  /** Saves the current state for `resume`, but not as a frame. */
  checkpoint(): void {
    const start = performance.now()
    for (const other of this.comparisons) other.checkpoint()
    if (!this.isOver && this.simulation.steps > this.savedSteps) this.folder.addCheckpoint(...this.restartPoint())
    this.savedSteps = this.simulation.steps
    const end = performance.now()
    this.checkpointDue = end + Math.max(CHECKPOINT_MILLISECONDS, CHECKPOINT_PATIENCE * (end - start))
  }

  solution(): Solution {
    const { space, gas } = this.simulation.problem
    return { space, gas, stream: this.folder.manifest.stream, state: this.simulation.engine.state() }
  }

  /** Ends the helper threads, and lets go of the folder. The state can still be read. */
  dispose(): void {
    for (const { simulation } of [this, ...this.comparisons]) simulation.engine.dispose()
    this.lock?.release()
    this.lock = undefined
  }

  private restartPoint(): [Omit<FrameRecord, 'sha256'>, Restart] {
    const { problem, engine, time, steps, outflow, partialOutflow, longestStep } = this.simulation
    const [state, boundaryFluxes] = [engine.peek(), this.march.fluxes()]
    const solution = { space: problem.space, gas: problem.gas, state }
    return [
      {
        time,
        steps,
        seconds: this.seconds,
        ...(this.meshed.adaptation && { cells: problem.cellCount, ...this.march.work }),
        ...contentsOf(solution),
        hottest: problem.steady ? undefined : hottestAir(this.meshed.spec, solution),
        outflow: [...outflow] as Totals,
        partialOutflow: problem.gas.components && [...partialOutflow],
        fluxes: boundaryFluxes.some((flux) => flux !== 0) ? fluxesByBoundary(problem, boundaryFluxes) : undefined,
      },
      {
        space: problem.space,
        state,
        boundaryFluxes,
        longestStep,
        memory: this.march.memory(),
        probes: this.recorder.records(),
      },
    ]
  }

  private scheduleFrames(): void {
    this.ahead = frameMarks(this.meshed.spec, this.march.end).filter((mark) => mark > this.clock * (1 + SAME_TIME))
  }

  private store(): void {
    if (this.folder.frames.at(-1)?.steps === this.simulation.steps) return
    this.folder.addFrame(...this.restartPoint())
    this.recorder.clear()
    this.savedSteps = this.simulation.steps
    this.checkpointDue = Math.max(this.checkpointDue, performance.now() + CHECKPOINT_MILLISECONDS)
  }

  /** To a reading of the clock; or, with no end to that, until the deadline. */
  private catchUp(clock: number, deadline: number): void {
    try {
      if (clock === Infinity) this.advance(deadline - performance.now())
      else while (!this.isOver && (this.clock < clock || this.hasArrived)) this.advance(0)
    } catch (error) {
      // That a scheme fails may be the very point of the comparison, and is in its folder.
      if (!this.isOver) throw error
    }
  }

  private step(): void {
    const [start, { end }] = [performance.now(), this.march]
    try {
      const sample = this.march.step(this.ahead[0])
      if (sample) this.folder.history.push(sample)
    } catch (error) {
      // A lost thread or a bug says nothing about the flow, so the run stays unfinished and can be resumed.
      if (!(error instanceof FlowError || error instanceof InputError)) throw error
      // A failed step's fluxes belong to no state, and need not even be numbers.
      this.simulation.engine.boundaryFluxes().fill(0)
      this.keepFrame()
      this.close(error.message)
      throw error
    }
    const { probedPoints, frames, lastFrame } = this.folder
    this.recorder.record(this.simulation, probedPoints, this.simulation.steps - frames[lastFrame].steps)
    this.seconds += (performance.now() - start) / 1000
    // A run that goes on explicitly has a later end.
    if (this.march.end !== end) this.scheduleFrames()
  }

  private close(failure?: string): void {
    this.folder.close({ failure, settled: this.march.settled })
    this.dispose()
  }
}
