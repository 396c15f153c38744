import type { BoundaryValues } from '../boundary'
import type { Discretization } from '../discretization'
import { assignState, copyState, createState, type State } from '../elements/space'
import type { Engine, Step, StepReport } from '../engine'
import { flattened } from '../limiter'
import { AdaptiveStabilization } from './adaptive'
import { Cell } from './cell'
import { CompositionResiduals } from './composition'
import { Corners } from './corners'
import { findCrossingTimes } from './crossing-times'
import { Durations } from './durations'
import { Faces } from './faces'
import { Galerkin } from './galerkin'
import { PaperStabilization } from './paper-stabilizations'
import { Residuals } from './residuals'
import { Stage } from './stage'

/** The method as it is written down: every variant, in any dimension and degree, on one thread. */
export class ReferenceEngine implements Engine {
  readonly name = 'reference'
  readonly threads = 1
  private current: State
  private next: State
  private readonly cell: Cell
  private readonly faces: Faces
  private readonly galerkin: Galerkin
  private readonly composition: CompositionResiduals
  private readonly adaptive: AdaptiveStabilization
  private readonly corners: Corners
  private readonly paper: PaperStabilization
  private readonly stage: Stage
  private readonly crossingTimes: Float64Array
  private readonly durations: Durations
  private readonly residuals: Residuals
  private readonly predictedResiduals: Residuals

  constructor(
    private readonly problem: Discretization,
    initial: State,
  ) {
    this.current = copyState(initial)
    this.current.returnedWork = problem.returnsWork
      ? (this.current.returnedWork ?? new Float64Array(problem.cellCount))
      : undefined
    this.next = createState(problem.space, problem.gas)
    this.cell = new Cell(problem)
    this.faces = new Faces(problem)
    this.galerkin = new Galerkin(problem, this.faces)
    this.composition = new CompositionResiduals(problem, this.faces)
    this.adaptive = new AdaptiveStabilization(problem, this.faces)
    this.corners = new Corners(problem, this.faces)
    this.paper = new PaperStabilization(problem)
    this.stage = new Stage(problem)
    this.crossingTimes = new Float64Array(problem.cellCount)
    this.durations = new Durations(problem)
    this.residuals = new Residuals(problem)
    this.predictedResiduals = new Residuals(problem)
  }

  crossingTime(boundaryValues: BoundaryValues): number {
    findCrossingTimes(this.cell, this.current, boundaryValues, this.crossingTimes)
    return this.crossingTimes.reduce((least, time) => Math.min(least, time))
  }

  tryStep(step: Step): number[] {
    const { current, next, residuals, predictedResiduals, durations } = this
    const [atStart, atEnd] = step.boundaryValues
    if (this.problem.steady) {
      findCrossingTimes(this.cell, current, atStart, this.crossingTimes)
      durations.setLocal((cell) => step.duration * this.crossingTimes[cell])
    } else durations.setAll(step.duration)

    // Stage 1 is an Euler step.
    this.findResiduals(
      step.cautious ? flattened(this.problem, current, step.cautious) : current,
      atStart,
      step.cautious,
      residuals,
    )
    let failed = this.stage.advance(current, residuals, step, durations, next)

    // Stage 2 starts from tⁿ again, with the mean of the residuals at both ends of the step.
    if (failed.length === 0 && this.problem.scheme.stages === 2) {
      this.findResiduals(next, atEnd, step.cautious, predictedResiduals)
      residuals.averageWith(predictedResiduals)
      failed = this.stage.advance(current, residuals, step, durations, next)
    }

    if (failed.length === 0) [this.current, this.next] = [next, current]
    return failed
  }

  boundaryFluxes(): Float64Array {
    return this.residuals.boundaryFluxes
  }

  partialFluxes(): Float64Array {
    return this.residuals.partialFluxes
  }

  state(into?: State): State {
    return into ? assignState(into, this.current) : copyState(this.current)
  }

  peek(): State {
    return this.current
  }

  peekAt(): State {
    return this.current
  }

  replaceState(fill: (state: State) => void): void {
    fill(this.current)
  }

  reportStep(): StepReport {
    const { current, next: before, durations, residuals, predictedResiduals } = this
    const ratesOf = (field: 'density' | 'energy' | 'velocity', steps: Float64Array): Float64Array => {
      const width = current[field].length / steps.length
      return current[field].map((value, i) => (value - before[field][i]) / steps[Math.floor(i / width)])
    }
    return {
      rates: {
        density: ratesOf('density', durations.byCell),
        energy: ratesOf('energy', durations.byCell),
        velocity: ratesOf('velocity', durations.byNode),
      },
      durations: durations.byCell,
      sensors: residuals.sensor,
      shears: residuals.shear.map((shear, cell) => Math.max(shear, predictedResiduals.shear[cell])),
    }
  }

  dispose(): void {}

  private findResiduals(
    state: State,
    boundaryValues: BoundaryValues,
    cautious: Uint8Array | undefined,
    out: Residuals,
  ): void {
    const { cell, galerkin, problem } = this
    const isAdaptive = problem.scheme.stabilization === 'adaptive'
    out.clear()
    this.faces.solve(state, boundaryValues)
    this.faces.integrateBoundary(out.boundaryFluxes, out.partialFluxes)
    if (isAdaptive) this.corners.apply(state, out)
    for (let index = 0; index < problem.cellCount; index++) {
      cell.load(state, index)
      galerkin.add(cell, out)
      if (cell.composition && out.composition) this.composition.add(cell, cell.composition, out.composition)
      if (isAdaptive) this.adaptive.apply(cell, cautious?.[index] === 1, out)
      else this.paper.apply(cell, state, out)
    }
  }
}
