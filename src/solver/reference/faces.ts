import { NO_SIDE } from '../../mesh/mesh'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { type Primitive, primitive } from '../gas'
import { RIEMANN_SOLVERS } from '../riemann'
import { createFlux, type Flux } from '../riemann/flux'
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

  solve(state: State, boundaryStates: Float64Array): void {
    this.takeTraces(state)
    this.solveInterior()
    this.solveBoundary(state, boundaryStates)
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

  private solveBoundary(state: State, given: Float64Array): void {
    const { gas, scheme, geometry, boundary, element } = this.problem
    boundary.sides.forEach((side, face) => {
      const [normalX, normalY] = [geometry.normalX[side], geometry.normalY[side]]
      this.cell.load(state, Math.floor(side / element.corners))
      this.points[side].forEach((point, g) => {
        const { trace, flux } = point
        const first = 4 * (face * element.pointsPerSide + g)
        const ghost = ghostState(
          boundary.kinds[face],
          given.subarray(first, first + 4),
          this.cell,
          trace,
          normalX,
          normalY,
        )
        RIEMANN_SOLVERS[scheme.flux](gas, trace, ghost, normalX, normalY, flux)
        // The ghost has a velocity of its own, which reaches the cell through the traction.
        point.tractionX = flux.momentumX - trace.velocityX * flux.mass
        point.tractionY = flux.momentumY - trace.velocityY * flux.mass
        point.pressureJump = pressureJump(trace, ghost)
      })
    })
  }
}

function pressureJump(left: Primitive, right: Primitive): number {
  return Math.abs(left.pressure - right.pressure) / (left.pressure + right.pressure)
}

/** What leaves one cell enters the other. */
function reverse(here: FacePoint, there: FacePoint): void {
  there.flux.mass = -here.flux.mass
  there.flux.momentumX = -here.flux.momentumX
  there.flux.momentumY = -here.flux.momentumY
  there.flux.energy = -here.flux.energy
  there.tractionX = -here.tractionX
  there.tractionY = -here.tractionY
  there.pressureJump = here.pressureJump
}
