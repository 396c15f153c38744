import { RunError } from '../base/errors'
import { formatCount, formatNumber, formatPlace } from '../base/wording'
import { cellCentroid } from '../mesh/mesh'
import { type BoundaryValues, boundaryValuesOf } from './boundary'
import type { Discretization } from './discretization'
import type { Engine, Step } from './engine'
import { gasCount } from './gas'
import { Positivity } from './positivity'
import { limitingCell } from './reference/cell'
import { radialTotal } from './revolution'
import { defendsPositivity, describeScheme } from './scheme'
import { remedyFor } from './scheme-advice'

const MOST_HALVINGS = 12

/** A step may be stretched by this part of itself, so that rounding leaves no sliver before a frame. */
const STRETCH = 1e-9

/** A run whose stable step has fallen to this part of its longest would never end. */
const COLLAPSE = 1e-7

/** The flow cannot be computed further, and another try would fail at the same step. */
export class FlowError extends RunError {}

/** `fluxes` has a value for each of the totals, face after face. */
function accumulate(totals: Float64Array, fluxes: Float64Array, duration: number): void {
  for (let k = 0; k < totals.length; k++) {
    let rate = 0
    for (let i = k; i < fluxes.length; i += totals.length) rate += fluxes[i]
    totals[k] += duration * rate
  }
}

/** Marches an engine through time: chooses each step, and keeps density and energy positive without clipping. */
export class Simulation {
  time = 0
  steps = 0
  /** The mass, both momentum components and the energy that have left through the boundaries so far. */
  readonly outflow = new Float64Array(4)
  /** The same for the mass of each gas but the first. */
  readonly partialOutflow: Float64Array
  longestStep = 0
  boundaryValuesAt: (time: number) => BoundaryValues
  private positivity: Positivity

  constructor(
    public problem: Discretization,
    public engine: Engine,
  ) {
    this.boundaryValuesAt = boundaryValuesOf(problem)
    this.partialOutflow = new Float64Array(gasCount(problem.gas) - 1)
    this.positivity = new Positivity(problem)
  }

  /** Goes on with the same flow on another mesh. What the gas has `gained` by that counts as having entered. */
  moveTo(problem: Discretization, engine: Engine, gained: ArrayLike<number> = []): void {
    this.problem = problem
    this.engine = engine
    this.boundaryValuesAt = boundaryValuesOf(problem)
    this.positivity = new Positivity(problem)
    for (let k = 0; k < gained.length; k++) {
      if (k >= 4) this.partialOutflow[k - 4] -= gained[k]
      else if (k !== radialTotal(problem)) this.outflow[k] -= gained[k]
    }
  }

  /** Takes one step, shortened if need be to land on `limit`. If it throws, the last good state stands. */
  step(limit: number): void {
    const { engine, problem } = this
    const start = this.boundaryValuesAt(this.time)
    const stable = problem.scheme.cfl * engine.crossingTime(start)
    const wanted = limit - this.time <= stable * (1 + STRETCH) ? limit : this.time + stable
    this.longestStep = Math.max(this.longestStep, wanted - this.time)
    if (!(stable > COLLAPSE * this.longestStep))
      throw this.failure(
        limitingCell(problem, engine.state()).cell,
        'has become unstable, and its time step has collapsed,',
      )
    const end = this.stepTo(wanted, start)

    accumulate(this.outflow, engine.boundaryFluxes(), end - this.time)
    if (problem.gas.components) accumulate(this.partialOutflow, engine.partialFluxes(), end - this.time)
    const radial = radialTotal(problem)
    if (radial) this.outflow[radial] = 0
    this.time = end
    this.steps++
  }

  /** One step towards a steady state. Each cell goes at its own pace, so there is no time, and nothing is conserved. */
  iterate(boundaryValues = this.boundaryValuesAt(0)): void {
    this.stepTo(this.problem.scheme.cfl, boundaryValues)
    this.steps++
  }

  /** Tries ever stronger remedies until a step keeps positive, and returns the time that it reached. */
  private stepTo(end: number, start: BoundaryValues): number {
    const { engine, problem, positivity } = this
    const hasSensor = problem.scheme.stabilization === 'adaptive'
    const pooling: Step['mendEnergy'] = defendsPositivity(problem.scheme)
      ? (state, failed) => positivity.poolEnergy(state, failed)
      : undefined
    let cautious: Uint8Array | undefined
    let mendEnergy = hasSensor ? undefined : pooling

    for (let halvings = 0; ;) {
      const duration = end - this.time
      const failed = engine.tryStep({
        duration,
        boundaryValues: [start, problem.steady ? start : this.boundaryValuesAt(end)],
        cautious,
        mendEnergy,
      })
      if (failed.length === 0) return end
      // 1. First order around the cells that failed.
      if (hasSensor && positivity.markWithNeighbours(failed, (cautious ??= new Uint8Array(problem.cellCount)))) continue
      // 2. Energy pooled with the neighbours'.
      if (mendEnergy !== pooling) mendEnergy = pooling
      // 3. A shorter step.
      else if (halvings++ < MOST_HALVINGS) end = this.time + duration / 2
      else throw this.failure(failed[0], 'could not keep density and pressure positive')
    }
  }

  private failure(cell: number, predicate: string): FlowError {
    const { mesh, scheme, dimension, revolution, gas } = this.problem
    const when = this.problem.steady ? `step ${formatCount(this.steps)}` : `t = ${formatNumber(this.time)}`
    return new FlowError(
      `The run stopped at ${when}: the scheme (${describeScheme(scheme)}) ${predicate} at ` +
        `${formatPlace(cellCentroid(mesh, cell))}; ${remedyFor(scheme, dimension, revolution || gas.components ? 'K1T0' : 'FV')}.`,
    )
  }
}
