import { transient } from '../base/transient'
import { axisNodes } from './axis'
import type { Discretization } from './discretization'
import { valueOf } from './elements/bernstein'
import { Element } from './elements/element'
import { cellRule, type Rule, subdivided } from './elements/quadrature'
import { cellFieldsOf, createState, type State } from './elements/space'
import { type CellWeight, createWeight } from './elements/weight'
import { energyOf, type Gas } from './gas'
import { VertexLimiter } from './limiter'
import { CellSamples, MOST_SAMPLES, Samples } from './samples'
import { DEGREES } from './scheme'

/** Points on a cell's outline are moved in by this part of the cell, so that a jump along an edge has a clear side. */
const INSET = 1e-7

/** A cell holds a jump if a line misses its corner values by more than this part of their range. */
const ROUGHNESS = 0.1

/** A miss below this part of the whole field's range is not worth more points. The tails of smooth bumps are full of them. */
const NEGLIGIBLE = 1e-3

/** Turns the problem's initial flow into coefficients. */
export function initialState(problem: Discretization): State {
  const { space, gas, element, dimension } = problem
  const state = createState(space, gas)
  if (problem.startsUniform) fillUniformly(problem, state)
  else {
    new Projector(problem, state).project()
    if (space.degrees.thermodynamic === 1) {
      const limiter = new VertexLimiter(problem)
      limiter.limitDensities(state)
      limiter.limitEnergy(state)
    }
    interpolateVelocity(problem, state)
  }
  for (const node of axisNodes(space, element)) state.velocity[dimension * (node + 1) - 1] = 0
  return state
}

/** Writes the `k`th of the fields that `cellFieldsOf` lists, at so many samples from the `first` on. */
function readField(gas: Gas, samples: Samples, first: number, count: number, k: number, out: Float64Array): void {
  const { density, pressure, mixtures } = samples
  for (let i = first; i < first + count; i++) {
    if (k === 0) out[i - first] = density[i]
    else if (!gas.components) out[i - first] = energyOf(gas, pressure[i])
    else if (k === 1) out[i - first] = pressure[i] * mixtures[i].capacity
    else out[i - first] = k === 2 ? mixtures[i].capacity : density[i] * mixtures[i].fractions[k - 2]
  }
}

function fillUniformly({ initial, gas, dimension }: Discretization, state: State): void {
  const [everywhere, value] = [new Samples(), new Float64Array(1)]
  everywhere.count = 1
  everywhere.take(initial, 0)
  cellFieldsOf(state).forEach((field, k) => (readField(gas, everywhere, 0, 1, k, value), field.fill(value[0])))
  state.velocity.fill(everywhere.velocityX[0])
  for (let i = 1; dimension === 2 && i < state.velocity.length; i += 2) state.velocity[i] = everywhere.velocityY[0]
}

/** A point of a cell, moved just inside it. */
export function inset(barycentric: number[]): number[] {
  return barycentric.map((b) => b + INSET * (1 / barycentric.length - b))
}

/**
 * A jump on a mesh's line of symmetry runs right through sample points, and rounding would then decide their side.
 * Two points, just beside the one, share it fairly.
 */
function straddle(barycentric: number[]): number[][] {
  const offsets = barycentric.length === 2 ? [1, -1] : [1, -0.37, -0.63]
  return [1, -1].map((sign) => barycentric.map((b, i) => b + (sign * offsets[i] * INSET) / 10))
}

/** One field's L² projection onto the linear functions of a cell. Its mean is the projection onto constants. */
class LinearFit {
  readonly coefficients: Float64Array
  private least = 0
  private greatest = 0
  /** By cell: how far its fit is from a corner's value, if that hints at a jump. */
  private readonly misses: Float64Array
  private fieldLeast = Infinity
  private fieldGreatest = -Infinity

  constructor(corners: number, cells: number) {
    this.coefficients = new Float64Array(corners)
    this.misses = transient(Float64Array, cells)
  }

  /** `moments` has, for each of `count` points in turn, what its value counts for in each corner's moment. */
  solve(values: Float64Array, count: number, moments: Float64Array, weight: CellWeight): void {
    const { coefficients } = this
    const corners = coefficients.length
    let least = values[0]
    let greatest = values[0]
    for (let q = 1; q < count; q++) {
      if (values[q] < least) least = values[q]
      if (values[q] > greatest) greatest = values[q]
    }
    this.least = least
    this.greatest = greatest
    // A constant is kept free of rounding, so that a uniform gas starts exactly uniform.
    for (let i = 0; i < corners; i++) {
      let sum = 0
      for (let q = 0; q < count; q++) sum += moments[q * corners + i] * values[q]
      coefficients[i] = least === greatest ? least : sum
    }
    if (least !== greatest) weight.invertMass(coefficients, 0)
  }

  checkCorner(cell: number, value: number, barycentric: Float64Array): void {
    const least = Math.min(this.least, value)
    const greatest = Math.max(this.greatest, value)
    const miss = Math.abs(valueOf(this.coefficients, 0, barycentric) - value)
    if (greatest > least && miss > ROUGHNESS * (greatest - least)) this.misses[cell] = Math.max(this.misses[cell], miss)
    this.fieldLeast = Math.min(this.fieldLeast, least)
    this.fieldGreatest = Math.max(this.fieldGreatest, greatest)
  }

  /** Known once all cells' corners have been checked. */
  holdsJump(cell: number): boolean {
    return this.misses[cell] > NEGLIGIBLE * (this.fieldGreatest - this.fieldLeast)
  }

  store(field: Float64Array, cell: number, degree: number, weight: CellWeight): void {
    const { coefficients } = this
    if (degree === 1)
      for (let i = 0; i < coefficients.length; i++) field[cell * coefficients.length + i] = coefficients[i]
    else field[cell] = this.least === this.greatest ? this.least : weight.meanOf(coefficients, 0)
  }
}

class Projector {
  /** The basis functions just inside each corner. */
  private readonly corners: Float64Array[]
  private readonly fields: Float64Array[]
  private readonly fits: LinearFit[]
  private readonly weight: CellWeight
  private readonly values = new Float64Array(MOST_SAMPLES)
  private readonly moments = new Float64Array(3 * MOST_SAMPLES)

  constructor(
    private readonly problem: Discretization,
    state: State,
  ) {
    const element = Element.of(problem.dimension, DEGREES.K2T1)
    this.corners = element.thermodynamic.nodes().map((corner) => Float64Array.from(inset(corner)))
    this.fields = cellFieldsOf(state)
    this.fits = this.fields.map(() => new LinearFit(element.corners, problem.cellCount))
    this.weight = createWeight(problem, element)
  }

  project(): void {
    const { mesh, initial, dimension, cellCount } = this.problem
    const rule = cellRule(dimension, 5)
    const fineRule = subdivided(rule).flatMap(({ barycentric, weight }) =>
      straddle(barycentric).map((beside) => ({ barycentric: beside, weight: weight / 2 })),
    )
    const placesOf = (points: Rule): number[][] => points.map(({ barycentric }) => barycentric)
    const samples = new CellSamples(mesh, initial, 0, [...placesOf(rule), ...this.corners.map((corner) => [...corner])])
    this.weigh(rule, 0)
    for (let cell = 0; cell < cellCount; cell++) this.fit(cell, rule, samples, true)
    const fineSamples = new CellSamples(mesh, initial, 0, placesOf(fineRule), false)
    this.weigh(fineRule, 0)
    for (let cell = 0; cell < cellCount; cell++) if (this.holdsJump(cell)) this.fit(cell, fineRule, fineSamples, false)
  }

  private holdsJump(cell: number): boolean {
    for (let k = 0; k < this.fits.length; k++) if (this.fits[k].holdsJump(cell)) return true
    return false
  }

  private weigh(rule: Rule, cell: number): void {
    const cellWeight = this.weight.in(cell)
    let at = 0
    for (const { barycentric, weight } of rule) {
      const share = weight * cellWeight.at(barycentric)
      for (const coordinate of barycentric) this.moments[at++] = share * coordinate
    }
  }

  /** All fields take the same points, so that a uniform ratio of two stays uniform. The corners' samples may follow the rule's. */
  private fit(cell: number, rule: Rule, samples: CellSamples, hasCorners: boolean): void {
    const { fits, values, corners } = this
    const { gas, space, revolution } = this.problem
    const cellWeight = this.weight.in(cell)
    const checked = hasCorners ? corners.length : 0
    if (revolution) this.weigh(rule, cell)
    for (let k = 0; k < fits.length; k++) {
      readField(gas, samples, samples.of(cell), rule.length + checked, k, values)
      fits[k].solve(values, rule.length, this.moments, cellWeight)
      fits[k].store(this.fields[k], cell, space.degrees.thermodynamic, cellWeight)
      for (let i = 0; i < checked; i++) fits[k].checkCorner(cell, values[rule.length + i], corners[i])
    }
  }
}

/** Each cell interpolates the velocity from within. Where cells disagree, a node takes their mean, weighted by mass. */
function interpolateVelocity(problem: Discretization, { density, velocity }: State): void {
  const { mesh, initial, dimension, element, space, geometry } = problem
  const { factors, size } = element.velocity
  const samples = new CellSamples(mesh, initial, 0, element.velocity.nodes().map(inset).flatMap(straddle))
  const mass = transient(Float64Array, space.nodeCount)
  const weights = createWeight(problem, element)

  function addCell(cell: number): void {
    const weight = weights.in(cell)
    const cellMass = geometry.size[cell] * weight.mean * weight.meanOf(density, cell * element.thermodynamic.size)
    const first = samples.of(cell)
    for (let s = 0; s < size; s++) {
      const node = space.cellNodes[cell * size + s]
      const share = cellMass / (mass[node] += cellMass)
      for (let axis = 0; axis < dimension; axis++) {
        const values = axis === 0 ? samples.velocityX : samples.velocityY
        let value = (values[first + 2 * s] + values[first + 2 * s + 1]) / 2
        if (s >= element.corners) {
          // An edge's coefficient is not its midpoint's value: u(mid) = (uᵢ + 2 uᵢⱼ + uⱼ) / 4.
          const from = first + 2 * factors[s][0]
          const to = first + 2 * factors[s][1]
          value = 2 * value - (values[from] + values[from + 1] + (values[to] + values[to + 1])) / 4
        }
        // A running mean, which is exact where the cells agree.
        velocity[node * dimension + axis] += share * (value - velocity[node * dimension + axis])
      }
    }
  }
  for (let cell = 0; cell < problem.cellCount; cell++) addCell(cell)
}
