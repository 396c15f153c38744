import { transient } from '../base/transient'
import { coordinateAt } from '../mesh/mesh'
import type { Discretization } from './discretization'
import { meanOf, valueOf } from './elements/bernstein'
import { invertMass } from './elements/element'
import { cellRule, type Rule, subdivided } from './elements/quadrature'
import { createState, type State } from './elements/space'
import { energyOf, type Primitive, primitive } from './gas'
import { VertexLimiter } from './limiter'

/** Points on a cell's outline are moved in by this part of the cell, so that a jump along an edge has a clear side. */
const INSET = 1e-7

/** A cell holds a jump if a line misses its corner values by more than this part of their range. */
const ROUGHNESS = 0.1

/** A miss below this part of the whole field's range is not worth more points. The tails of smooth bumps are full of them. */
const NEGLIGIBLE = 1e-3

/** Turns the problem's initial flow into coefficients. */
export function initialState(problem: Discretization): State {
  const state = createState(problem.space)
  if (problem.startsUniform) return fillUniformly(problem, state)
  new Projector(problem).project(state)
  if (problem.space.degrees.thermodynamic === 1) {
    const limiter = new VertexLimiter(problem)
    limiter.limit(state.density)
    limiter.limit(state.energy)
  }
  interpolateVelocity(problem, state)
  return state
}

function fillUniformly({ initial, gas, dimension }: Discretization, state: State): State {
  const everywhere = primitive()
  initial(0, 0, 0, everywhere)
  state.density.fill(everywhere.density)
  state.energy.fill(energyOf(gas, everywhere.pressure))
  state.velocity.fill(everywhere.velocityX)
  for (let i = 1; dimension === 2 && i < state.velocity.length; i += 2) state.velocity[i] = everywhere.velocityY
  return state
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

  solve(): void {
    // A constant is kept free of rounding, so that a uniform gas starts exactly uniform.
    if (this.least === this.greatest) this.coefficients.fill(this.least)
    else invertMass(this.coefficients, 0, this.coefficients.length)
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

  store(field: Float64Array, cell: number, degree: number): void {
    const { coefficients } = this
    if (degree === 1) field.set(coefficients, cell * coefficients.length)
    else field[cell] = this.least === this.greatest ? this.least : meanOf(coefficients, 0, coefficients.length)
  }
}

class Projector {
  private readonly rule: Rule
  private readonly fineRule: Rule
  private readonly corners: { barycentric: number[]; basis: Float64Array }[]
  private readonly density: LinearFit
  private readonly energy: LinearFit
  private readonly point = primitive()

  constructor(private readonly problem: Discretization) {
    const { corners } = problem.element
    this.rule = cellRule(problem.dimension, 5)
    this.fineRule = subdivided(this.rule).flatMap(({ barycentric, weight }) =>
      straddle(barycentric).map((beside) => ({ barycentric: beside, weight: weight / 2 })),
    )
    this.corners = Array.from({ length: corners }, (_, corner) => {
      const barycentric = inset(Array.from({ length: corners }, (_, i) => Number(i === corner)))
      return { barycentric, basis: Float64Array.from(barycentric) }
    })
    this.density = new LinearFit(corners, problem.cellCount)
    this.energy = new LinearFit(corners, problem.cellCount)
  }

  project(state: State): void {
    const { problem, density, energy } = this
    for (let cell = 0; cell < problem.cellCount; cell++) {
      this.fit(cell, this.rule, state)
      this.checkCorners(cell)
    }
    for (let cell = 0; cell < problem.cellCount; cell++)
      if (density.holdsJump(cell) || energy.holdsJump(cell)) this.fit(cell, this.fineRule, state)
  }

  private fit(cell: number, rule: Rule, state: State): void {
    const { problem, density, energy, point } = this
    density.reset()
    energy.reset()
    for (const { barycentric, weight } of rule) {
      sample(problem, cell, barycentric, point)
      density.add(point.density, barycentric, weight)
      energy.add(energyOf(problem.gas, point.pressure), barycentric, weight)
    }
    density.solve()
    energy.solve()
    density.store(state.density, cell, problem.space.degrees.thermodynamic)
    energy.store(state.energy, cell, problem.space.degrees.thermodynamic)
  }

  private checkCorners(cell: number): void {
    const { problem, density, energy, point } = this
    for (const { barycentric, basis } of this.corners) {
      sample(problem, cell, barycentric, point)
      density.checkCorner(cell, point.density, basis)
      energy.checkCorner(cell, energyOf(problem.gas, point.pressure), basis)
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
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const cellMass =
      geometry.size[cell] * meanOf(density, cell * element.thermodynamic.size, element.thermodynamic.size)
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
