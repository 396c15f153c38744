import type { Discretization } from '../discretization'
import { invertMass } from '../elements/element'
import type { State } from '../elements/space'
import type { Step } from '../engine'
import { isPositive } from '../gas'
import { VertexLimiter } from '../limiter'
import type { Durations } from './durations'
import type { Residuals } from './residuals'
import { relaxWork, workInUse, workWeights } from './returned-work'
import { VelocityUpdate } from './velocity'

/** One stage of a time step: from the state at tⁿ and a set of residuals to a new state that conserves exactly. */
export class Stage {
  private readonly velocity: VelocityUpdate
  private readonly limiter: VertexLimiter
  /** By cell: the rate at which internal energy has to fall for total energy to be conserved. */
  private readonly energyLoss: Float64Array
  private readonly energyResidual: Float64Array

  constructor(private readonly problem: Discretization) {
    this.velocity = new VelocityUpdate(problem)
    this.limiter = new VertexLimiter(problem)
    this.energyLoss = new Float64Array(problem.cellCount)
    this.energyResidual = new Float64Array(problem.cellCount * problem.element.thermodynamic.size)
  }

  /** Fills `next`, and returns the cells whose density or energy is not positive. The order of the steps matters. */
  advance(old: State, residuals: Residuals, step: Step, durations: Durations, next: State): number[] {
    const { dimension, scheme } = this.problem

    // 1. Density, which is in conservation form already.
    const emptied = this.updateThermodynamic(old.density, residuals.density, step, durations, next.density)
    if (emptied.length > 0) return emptied

    // 2. Velocity, corrected to conserve momentum with the new density.
    this.velocity.useDensities(old, next)
    const returned = old.returnedWork && workInUse(old.returnedWork, step.cautious)
    const work = returned && {
      returned,
      weights: workWeights(this.problem, residuals),
      exchanged: returned.map(() => 0),
    }
    this.energyLoss.set(returned?.map((amount, cell) => amount + residuals.energyFlux[cell]) ?? residuals.energyFlux)
    for (let axis = 0; axis < dimension; axis++) {
      this.velocity.advance(axis, old, residuals, durations, next)
      if (scheme.correction) this.velocity.addKineticEnergyGain(durations.byCell, this.energyLoss)
      if (work) this.velocity.addExchangedWork(work.weights, work.exchanged)
    }
    if (work) next.returnedWork = relaxWork(work.returned, work.exchanged)

    // 3. Internal energy, corrected to conserve total energy with the new density and velocity.
    this.energyResidual.set(residuals.energy)
    if (scheme.correction) this.correctEnergy()
    const cold = this.updateThermodynamic(old.energy, this.energyResidual, step, durations, next.energy)
    return cold.length > 0 && step.mendEnergy ? step.mendEnergy(next.energy, cold) : cold
  }

  /** Shifts a cell's energy residuals equally, so that its total energy changes by its boundary flux alone. */
  private correctEnergy(): void {
    const { energyResidual, energyLoss } = this
    const { size } = this.problem.element.thermodynamic
    for (let cell = 0; cell < energyLoss.length; cell++) {
      let defect = energyLoss[cell]
      for (let i = cell * size; i < (cell + 1) * size; i++) defect -= energyResidual[i]
      for (let i = cell * size; i < (cell + 1) * size; i++) energyResidual[i] += defect / size
    }
  }

  /** M Δf = −Δt Φ. The paper lumps M; `adaptive` inverts it, and limits the result. */
  private updateThermodynamic(
    old: Float64Array,
    residual: Float64Array,
    step: Step,
    { byCell }: Durations,
    next: Float64Array,
  ): number[] {
    const { cellCount, element, geometry, scheme } = this.problem
    const { size } = element.thermodynamic
    const adaptive = scheme.stabilization === 'adaptive'
    for (let cell = 0, first = 0; cell < cellCount; cell++, first += size) {
      const scale = ((adaptive ? 1 : size) * byCell[cell]) / geometry.size[cell]
      for (let i = first; i < first + size; i++) next[i] = scale * residual[i]
      if (adaptive) invertMass(next, first, size)
      for (let i = first; i < first + size; i++) next[i] = old[i] - next[i]
    }
    if (adaptive) this.limiter.limit(next, step.cautious)

    const failed: number[] = []
    for (let i = 0; i < next.length; i++) {
      if (!isPositive(next[i]) && failed.at(-1) !== Math.floor(i / size)) failed.push(Math.floor(i / size))
    }
    return failed
  }
}
