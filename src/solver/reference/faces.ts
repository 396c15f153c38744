import { NO_SIDE } from '../../mesh/mesh'
import { type BoundaryValues, valuesAt } from '../boundary'
import { MASS_FLOW, WALL } from '../boundary-kinds'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { type Primitive, primitive, totalEnergy } from '../gas'
import { RIEMANN_SOLVERS } from '../riemann'
import { createFlux, eulerFlux, type Flux } from '../riemann/flux'
import { Cell } from './cell'
import { ghostState } from './ghost'

/** A quadrature point of a side, as its own cell sees it. */
export interface FacePoint {
  trace: Primitive
  /** Outward. */
  flux: Flux
  /** t: the force per length with which the cell pushes on what lies beyond. */
  tractionX: number
  tractionY: number
  /** |p_L − p_R| / (p_L + p_R) */
  pressureJump: number
}

/** Solves the Riemann problem at every face point of a state. */
export class Faces {
  /** By side. */
  readonly points: FacePoint[][]
  private readonly cell: Cell
  private readonly mean = primitive()

  constructor(private readonly problem: Discretization) {
    this.cell = new Cell(problem)
    this.points = Array.from(problem.mesh.cells, () =>
      Array.from({ length: problem.element.pointsPerSide }, () => ({
        trace: primitive(),
        flux: createFlux(),
        tractionX: NaN,
        tractionY: NaN,
        pressureJump: NaN,
      })),
    )
  }

  solve(state: State, boundaryValues: BoundaryValues): void {
    this.takeTraces(state)
    this.solveInterior()
    this.solveBoundary(state, boundaryValues)
  }

  /** Integrates the fluxes over each boundary face, in the order of `Engine.boundaryFluxes`. */
  integrateBoundary(out: Float64Array): void {
    const { boundary, element, geometry } = this.problem
    out.fill(0)
    boundary.sides.forEach((side, face) => {
      this.points[side].forEach(({ flux }, g) => {
        const weight = element.sidePoints[0][g].weight * geometry.sideLength[side]
        out[4 * face] += weight * flux.mass
        out[4 * face + 1] += weight * flux.momentumX
        out[4 * face + 2] += weight * flux.momentumY
        out[4 * face + 3] += weight * flux.energy
      })
    })
  }

  private takeTraces(state: State): void {
    const { corners, sidePoints, pointsPerSide } = this.problem.element
    for (let cell = 0; cell < this.problem.cellCount; cell++) {
      this.cell.load(state, cell)
      for (let i = 0; i < corners; i++) {
        for (let g = 0; g < pointsPerSide; g++) this.cell.at(sidePoints[i][g], this.points[cell * corners + i][g].trace)
      }
    }
  }

  private solveInterior(): void {
    const { gas, scheme, geometry, connectivity, element } = this.problem
    const solve = RIEMANN_SOLVERS[scheme.flux]
    for (let side = 0; side < this.points.length; side++) {
      const other = connectivity.opposite[side]
      if (other === NO_SIDE || other < side) continue
      for (let g = 0; g < element.pointsPerSide; g++) {
        const here = this.points[side][g]
        const there = this.points[other][element.pointsPerSide - 1 - g]
        solve(gas, here.trace, there.trace, geometry.normalX[side], geometry.normalY[side], here.flux)
        here.tractionX = here.flux.pressure * geometry.normalX[side]
        here.tractionY = here.flux.pressure * geometry.normalY[side]
        here.pressureJump = pressureJump(here.trace, there.trace)
        reverse(here, there)
      }
    }
  }

  private solveBoundary(state: State, values: BoundaryValues): void {
    const { gas, scheme, geometry, boundary, element } = this.problem
    boundary.sides.forEach((side, face) => {
      const [kind, normalX, normalY] = [boundary.kinds[face], geometry.normalX[side], geometry.normalY[side]]
      this.cell.load(state, Math.floor(side / element.corners))
      this.cell.mean(this.mean)
      this.points[side].forEach((point, g) => {
        const { trace, flux } = point
        const given = valuesAt(values, face * element.pointsPerSide + g)
        const ghost = ghostState(gas, kind, given, trace, this.mean, normalX, normalY)
        // With no Riemann solver between, exactly the given mass enters.
        if (kind === MASS_FLOW) eulerFlux(ghost, totalEnergy(gas, ghost), normalX, normalY, flux)
        else RIEMANN_SOLVERS[scheme.flux](gas, trace, ghost, normalX, normalY, flux)
        // The ghost has a velocity of its own, which reaches the cell through the traction.
        point.tractionX = flux.momentumX - trace.velocityX * flux.mass
        point.tractionY = flux.momentumY - trace.velocityY * flux.mass
        point.pressureJump = pressureJump(trace, ghost)
      })
      if (kind === WALL) seal(this.points[side])
    })
  }
}

/** Gas that follows a wall's curve leaves through one half of an edge and returns through the other. Nothing may be left over. */
function seal(points: FacePoint[]): void {
  const mass = points.reduce((sum, { flux }) => sum + flux.mass, 0) / points.length
  const energy = points.reduce((sum, { flux }) => sum + flux.energy, 0) / points.length
  for (const { flux, trace } of points) {
    flux.mass -= mass
    flux.momentumX -= mass * trace.velocityX
    flux.momentumY -= mass * trace.velocityY
    flux.energy -= energy
  }
}

function pressureJump(left: Primitive, right: Primitive): number {
  return Math.abs(left.pressure - right.pressure) / (left.pressure + right.pressure)
}

/** What leaves one cell enters the other. */
export function reverse(here: FacePoint, there: FacePoint): void {
  there.flux.mass = -here.flux.mass
  there.flux.momentumX = -here.flux.momentumX
  there.flux.momentumY = -here.flux.momentumY
  there.flux.energy = -here.flux.energy
  there.tractionX = -here.tractionX
  there.tractionY = -here.tractionY
  there.pressureJump = here.pressureJump
}
