import { Balance } from '../analysis/forces'
import type { Sample } from '../analysis/history'
import { massFlows, openingsOf } from '../analysis/openings'
import type { Work } from '../analysis/results'
import type { Solution } from '../analysis/solution'
import { stalledRegion } from '../analysis/stall'
import { endOf, steadyGoal } from '../case/problem'
import { ACCELERATED_CYCLES } from '../case/schema'
import type { BoundaryValues } from '../solver/boundary'
import { hasOpening } from '../solver/boundary-faces'
import type { State } from '../solver/elements/space'
import type { Problem } from '../solver/problem'
import { Simulation } from '../solver/simulation'
import { ImplicitCorrection } from '../solver/steady'
import { canAccelerate, stepsPerCycle } from '../solver/steady/cycle'
import { hasVortex, withVortex } from '../solver/steady/point-vortex'
import type { MarchMemory, Verdict } from '../storage/run-folder'
import { CycleMonitor } from './cycle-monitor'
import { createEngine, createSystem } from './engines'
import { collectGarbage } from './memory'
import { Monitor, SAMPLE_STEPS } from './monitor'
import type { MeshedCase } from './prepare'
import { isInSupersonicStream, RATTLING_CHANGE, WILD_CHANGE } from './rattle'
import { type Pace, Refiner } from './refining'

/** A residual below this is rounding, however small the first one was. */
const ROUNDING = 1e-14

function isAccelerated({ spec, problem }: MeshedCase): boolean {
  return spec.time.accelerate !== false && canAccelerate(problem)
}

/** That takes a wall and a stream. */
function mayHaveLift({ patches }: Problem): boolean {
  return (
    patches.some(({ condition }) => condition.type === 'wall') && patches.some(({ condition }) => 'flow' in condition)
  )
}

/** While a steady run refines its mesh: the cycles on the user's at most, and those or the explicit steps on each later one. */
const [FIRST_CYCLES, CYCLES_PER_MESH, STEPS_PER_MESH] = [100, 24, 300]

/** The clock's last reading. An accelerated run that has not settled in so many cycles is not going to. */
function lastReading({ spec, problem }: MeshedCase, accelerated: boolean): number {
  return accelerated ? (spec.time.maxSteps ?? ACCELERATED_CYCLES * stepsPerCycle(problem.scheme)) : endOf(spec)
}

/** However few steps there are, a third of them is left for the last mesh. */
function paceOf(meshed: MeshedCase, accelerated: boolean): Pace {
  const levels = meshed.adaptation?.levels ?? 0
  const [third, cycle] = [lastReading(meshed, accelerated) / 3, stepsPerCycle(meshed.problem.scheme)]
  return {
    first: Math.ceil(Math.min(third, accelerated ? FIRST_CYCLES * cycle : Infinity)),
    between: Math.ceil(Math.min(third / (2 * levels), accelerated ? CYCLES_PER_MESH * cycle : STEPS_PER_MESH)),
  }
}

/** Takes a case's steps, samples its forces and, if it is steady, tells when it has settled. It knows no frames or files. */
export class March {
  readonly simulation: Simulation
  private verdict?: MarchMemory['verdict']
  readonly refiner?: Refiner
  private balanced?: Balance
  /** A steady run has one of these two, and may go from the first to the second. */
  private accelerated?: { correction: ImplicitCorrection; monitor: CycleMonitor }
  private explicit?: Monitor
  private peakResidual: number
  /** The far field's point vortex, once there is a lift to give it. */
  private vortex?: { circulation: number; boundaryValues: BoundaryValues }

  /** With a memory, it goes on as it began: a run that was explicit stays so. */
  constructor(
    private readonly meshed: MeshedCase,
    state: State,
    private readonly threads?: number,
    memory?: MarchMemory,
  ) {
    const { adaptation } = meshed
    const accelerates = memory ? memory.accelerated !== undefined : isAccelerated(meshed)
    const first = adaptation && Refiner.start(meshed, adaptation, state, paceOf(meshed, accelerates), memory?.refining)
    const { problem } = (this.refiner = first?.refiner) ?? meshed
    collectGarbage(problem.cellCount)
    const simulation = (this.simulation = new Simulation(
      problem,
      createEngine(problem, first?.state ?? state, threads),
    ))
    collectGarbage(problem.cellCount)
    this.verdict = memory?.verdict
    this.peakResidual = memory?.peak ?? 0
    if (memory?.circulation !== undefined) this.setVortex(memory.circulation)
    try {
      if (accelerates) this.accelerate(memory?.accelerated)
      else this.goExplicitly(memory)
    } catch (error) {
      simulation.engine.dispose()
      throw error
    }
  }

  /** The time or, in a steady run, the number of steps. */
  get clock(): number {
    return this.meshed.problem.steady ? this.simulation.steps : this.simulation.time
  }

  get end(): number {
    return lastReading(this.meshed, this.accelerated !== undefined)
  }

  get work(): Work {
    const { problem, steps } = this.simulation
    const { cellSteps = steps * problem.cellCount, mostCells = problem.cellCount, limit } = this.refiner?.memory() ?? {}
    return { cellSteps, mostCells, limit }
  }

  /** What told that the flow is steady, if it is. */
  get settled(): Verdict | undefined {
    return this.verdict === 'stalled' ? undefined : this.verdict
  }

  get hasArrived(): boolean {
    return this.verdict !== undefined || this.clock >= this.end
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.verdict ? 1 : this.clock / this.end
  }

  /** The boundary fluxes that the results come from. */
  fluxes(): Float64Array {
    const { accelerated, verdict, simulation } = this
    return accelerated && verdict === 'forces' ? accelerated.monitor.meanFluxes() : simulation.engine.boundaryFluxes()
  }

  /** It has no memory of its own, and holds until the next step. */
  memory(): MarchMemory {
    const { accelerated, explicit, verdict, peakResidual, vortex } = this
    return {
      peak: peakResidual,
      watched: [],
      ...explicit?.memory(),
      verdict,
      circulation: vortex?.circulation,
      refining: this.refiner?.memory(),
      accelerated: accelerated && { correction: accelerated.correction.memory(), cycles: accelerated.monitor.memory },
    }
  }

  /** Takes one step, which in time is shortened to land on `limit`. Now and then it returns a sample. */
  step(limit = this.end): Sample | undefined {
    if (this.refiner?.isDue(this.simulation) && this.rattles(RATTLING_CHANGE)) this.giveUpCorrection()
    // Before a step and not after it, so that a frame's boundary fluxes are those of its own mesh.
    if (this.refiner?.keepUp(this.simulation, this.threads)) this.takeUpMesh()
    const sample = this.advance(limit)
    this.refiner?.countStep()
    return sample
  }

  /** Of the present mesh. Most regrids in time have no use for one. */
  private get balance(): Balance {
    return (this.balanced ??= new Balance(this.simulation.problem, this.meshed.spec.reference))
  }

  /** It holds until the next step. */
  private get solution(): Solution {
    const { problem, engine } = this.simulation
    return { space: problem.space, gas: problem.gas, state: engine.peek() }
  }

  /** What was learnt on the last mesh is dropped, but for the lift. */
  private takeUpMesh(): void {
    this.balanced = undefined
    if (this.vortex) this.setVortex(this.vortex.circulation)
    if (this.accelerated) this.accelerate()
    else this.goExplicitly()
  }

  private advance(limit: number): Sample | undefined {
    const { simulation, accelerated, explicit, vortex } = this
    if (accelerated) {
      const { correction, monitor } = accelerated
      const residual = correction.iterate(vortex?.boundaryValues)
      if (residual === undefined) return undefined
      monitor.record(simulation.engine.boundaryFluxes(), correction.memory())
      const sample = { ...this.judge(residual, () => monitor.hasSettled()), cfl: correction.cfl }
      const hasFailed = this.hasArrived
        ? this.verdict === 'forces' && this.rattles(RATTLING_CHANGE)
        : monitor.isStuck || (monitor.isOverdue && this.rattles(WILD_CHANGE))
      if (hasFailed) this.giveUpCorrection()
      return sample
    }
    if (explicit) simulation.iterate(vortex?.boundaryValues)
    else simulation.step(limit)
    if (simulation.steps % SAMPLE_STEPS !== 0) return undefined
    if (explicit) return this.judge(explicit.record(), (fall) => explicit.hasSettled(fall))
    const sample = mayHaveLift(simulation.problem) ? this.sample() : undefined
    return sample?.lift === undefined ? undefined : sample
  }

  private accelerate(memory?: MarchMemory['accelerated']): void {
    const { simulation, balance } = this
    const correction = new ImplicitCorrection(
      simulation,
      (plan) => createSystem(simulation.engine, plan),
      memory?.correction,
    )
    const { units } = correction.memory()
    const monitor = new CycleMonitor(simulation.problem, balance, units, this.forceTolerance, memory?.cycles)
    this.accelerated = { correction, monitor }
    collectGarbage(simulation.problem.cellCount)
  }

  private rattles(change: number): boolean {
    return (this.accelerated?.monitor.largestChange ?? 0) > change && isInSupersonicStream(this.balance, this.solution)
  }

  private giveUpCorrection(): void {
    this.verdict = undefined
    this.goExplicitly()
    this.refiner?.changePace(paceOf(this.meshed, false), this.simulation)
  }

  private goExplicitly(memory?: MarchMemory): void {
    this.accelerated = undefined
    if (this.meshed.problem.steady)
      this.explicit = new Monitor(this.simulation, this.balance, this.forceTolerance, memory)
  }

  private get forceTolerance(): number {
    return steadyGoal(this.meshed.spec)?.forceTolerance ?? NaN
  }

  private sample(residual?: number): Sample {
    const { engine, steps, time } = this.simulation
    const { x: _x, y: _y, ...coefficients } = this.balance.onBody(engine.boundaryFluxes(), time) ?? { x: 0, y: 0 }
    return { steps, time, ...(residual !== undefined && { residual }), ...coefficients }
  }

  /** Samples a steady run, and gives the verdict if it has settled. */
  private judge(residual: number, forcesHaveSettled: (fall: number) => boolean): Sample {
    const [{ spec }, { problem }] = [this.meshed, this.simulation]
    const peak = (this.peakResidual = Math.max(this.peakResidual, residual))
    // An accelerated run stops on its residual only if its case asks for that.
    const tolerance = (this.accelerated ? spec.time : steadyGoal(spec))?.tolerance ?? 0
    if (residual <= Math.max(ROUNDING, tolerance * peak)) this.verdict = 'residual'
    else if (forcesHaveSettled(residual / peak)) this.verdict = 'forces'
    if (this.verdict && this.refiner?.isUnfinished) {
      this.refiner.bringForward(this.simulation)
      this.verdict = undefined
    }
    if (this.verdict && this.accelerated && this.hasStalled()) this.verdict = 'stalled'

    const sample = this.sample(residual)
    if (problem.patches.some(({ condition }) => hasVortex(condition)))
      this.setVortex(this.balance.circulation(sample.lift ?? 0))
    return hasOpening(problem)
      ? { ...sample, massFlow: massFlows(problem, this.simulation.engine.boundaryFluxes()) }
      : sample
  }

  private hasStalled(): boolean {
    const [{ problem, engine }, { solution }] = [this.simulation, this]
    const openings = openingsOf(problem, solution, engine.boundaryFluxes())
    return stalledRegion(problem, this.balance, solution, openings) !== undefined
  }

  private setVortex(circulation: number): void {
    const { simulation, balance } = this
    const boundaryValues = withVortex(
      simulation.problem,
      simulation.boundaryValuesAt(0),
      balance.quarterChord,
      circulation,
    )
    this.vortex = { circulation, boundaryValues }
  }
}
