import { transient } from '../base/transient'
import { coordinateAt } from '../mesh/mesh'
import { axisNodes } from './axis'
import type { Discretization } from './discretization'
import { valueOf } from './elements/bernstein'
import { Element } from './elements/element'
import { cellRule, type Rule, subdivided } from './elements/quadrature'
import { cellFieldsOf, createState, type State } from './elements/space'
import { type CellWeight, createWeight } from './elements/weight'
import { energyIn, type Gas, type Primitive, primitive } from './gas'
import { VertexLimiter } from './limiter'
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

/** The value at a point of the `k`th of the fields that `cellFieldsOf` lists. */
function fieldValue(gas: Gas, here: Primitive, k: number): number {
  const { density, pressure, mixture } = here
  if (k === 0) return density
  if (!mixture) return energyIn(gas, here)
  return k === 1 ? pressure * mixture.capacity : k === 2 ? mixture.capacity : density * mixture.fractions[k - 2]
}

function fillUniformly({ initial, gas, dimension }: Discretization, state: State): void {
  const everywhere = primitive()
  initial(0, 0, 0, everywhere)
  cellFieldsOf(state).forEach((field, k) => field.fill(fieldValue(gas, everywhere, k)))
  state.velocity.fill(everywhere.velocityX)
  for (let i = 1; dimension === 2 && i < state.velocity.length; i += 2) state.velocity[i] = everywhere.velocityY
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

function sample({ mesh, initial }: Discretization, cell: number, barycentric: number[], out: Primitive): void {
  initial(coordinateAt(mesh, cell, barycentric, 0), coordinateAt(mesh, cell, barycentric, 1), 0, out)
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

  reset(): void {
    this.coefficients.fill(0)
    this.least = Infinity
    this.greatest = -Infinity
  }

  add(value: number, barycentric: number[], weight: number): void {
    for (let i = 0; i < barycentric.length; i++) this.coefficients[i] += weight * value * barycentric[i]
    this.least = Math.min(this.least, value)
    this.greatest = Math.max(this.greatest, value)
  }

  solve(weight: CellWeight): void {
    // A constant is kept free of rounding, so that a uniform gas starts exactly uniform.
    if (this.least === this.greatest) this.coefficients.fill(this.least)
    else weight.invertMass(this.coefficients, 0)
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
    if (degree === 1) field.set(coefficients, cell * coefficients.length)
    else field[cell] = this.least === this.greatest ? this.least : weight.meanOf(coefficients, 0)
  }
}

class Projector {
  private readonly rule: Rule
  private readonly fineRule: Rule
  private readonly corners: { barycentric: number[]; basis: Float64Array }[]
  private readonly fields: Float64Array[]
  private readonly fits: LinearFit[]
  private readonly weight: CellWeight
  private readonly point = primitive()

  constructor(
    private readonly problem: Discretization,
    state: State,
  ) {
    const { corners } = problem.element
    this.rule = cellRule(problem.dimension, 5)
    this.fineRule = subdivided(this.rule).flatMap(({ barycentric, weight }) =>
      straddle(barycentric).map((beside) => ({ barycentric: beside, weight: weight / 2 })),
    )
    this.corners = Array.from({ length: corners }, (_, corner) => {
      const barycentric = inset(Array.from({ length: corners }, (_, i) => Number(i === corner)))
      return { barycentric, basis: Float64Array.from(barycentric) }
    })
    this.fields = cellFieldsOf(state)
    this.fits = this.fields.map(() => new LinearFit(corners, problem.cellCount))
    this.weight = createWeight(problem, Element.of(problem.dimension, DEGREES.K2T1))
  }

  project(): void {
    const { problem, fits } = this
    for (let cell = 0; cell < problem.cellCount; cell++) {
      this.fit(cell, this.rule)
      this.checkCorners(cell)
    }
    for (let cell = 0; cell < problem.cellCount; cell++)
      if (fits.some((fit) => fit.holdsJump(cell))) this.fit(cell, this.fineRule)
  }

  /** All fields take the same points, so that a uniform ratio of two stays uniform. */
  private fit(cell: number, rule: Rule): void {
    const { problem, fits, point } = this
    const cellWeight = this.weight.in(cell)
    for (const fit of fits) fit.reset()
    for (const { barycentric, weight } of rule) {
      sample(problem, cell, barycentric, point)
      const share = weight * cellWeight.at(barycentric)
      for (let k = 0; k < fits.length; k++) fits[k].add(fieldValue(problem.gas, point, k), barycentric, share)
    }
    for (let k = 0; k < fits.length; k++) {
      fits[k].solve(cellWeight)
      fits[k].store(this.fields[k], cell, problem.space.degrees.thermodynamic, cellWeight)
    }
  }

  private checkCorners(cell: number): void {
    const { problem, fits, point } = this
    for (const { barycentric, basis } of this.corners) {
      sample(problem, cell, barycentric, point)
      for (let k = 0; k < fits.length; k++) fits[k].checkCorner(cell, fieldValue(problem.gas, point, k), basis)
    }
  }
}

/** Each cell interpolates the velocity from within. Where cells disagree, a node takes their mean, weighted by mass. */
function interpolateVelocity(problem: Discretization, { density, velocity }: State): void {
  const { dimension, element, space, geometry } = problem
  const { factors, size } = element.velocity
  const nodes = element.velocity.nodes().map(inset).map(straddle)
  const beside = primitive()
  const values = nodes.map(() => primitive())
  const mass = transient(Float64Array, space.nodeCount)
  const weights = createWeight(problem, element)
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const weight = weights.in(cell)
    const cellMass = geometry.size[cell] * weight.mean * weight.meanOf(density, cell * element.thermodynamic.size)
    for (let s = 0; s < size; s++) {
      const value = values[s]
      sample(problem, cell, nodes[s][0], value)
      sample(problem, cell, nodes[s][1], beside)
      value.velocityX = (value.velocityX + beside.velocityX) / 2
      value.velocityY = (value.velocityY + beside.velocityY) / 2
      if (s >= element.corners) {
        // An edge's coefficient is not its midpoint's value: u(mid) = (uᵢ + 2 uᵢⱼ + uⱼ) / 4.
        const [from, to] = [values[factors[s][0]], values[factors[s][1]]]
        value.velocityX = 2 * value.velocityX - (from.velocityX + to.velocityX) / 2
        value.velocityY = 2 * value.velocityY - (from.velocityY + to.velocityY) / 2
      }
      // A running mean, which is exact where the cells agree.
      const node = space.cellNodes[cell * size + s]
      const share = cellMass / (mass[node] += cellMass)
      velocity[node * dimension] += share * (value.velocityX - velocity[node * dimension])
      if (dimension === 2) velocity[2 * node + 1] += share * (value.velocityY - velocity[2 * node + 1])
    }
  }
}
