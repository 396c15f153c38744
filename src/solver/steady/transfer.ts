// Between the scheme's coefficients and the correction's four values at each vertex.
import { nextCorner } from '../../mesh/mesh'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { pressureOf } from '../gas'
import type { VertexGraph } from './graph'
import { conservedUnits, type Units } from './units'

/** A cell's velocity nodes: its corners, and then the edge that starts at each. */
const NODES = 6

export class Transfer {
  /** By row: the area of its cells. */
  private readonly areas: Float64Array
  private readonly sums: Float64Array
  /** For each quadrature point: its weight, the three φ and the six ψ. */
  private readonly rule: Float64Array

  constructor(
    private readonly problem: Discretization,
    private readonly graph: VertexGraph,
    private readonly units: Units,
  ) {
    this.areas = new Float64Array(graph.rowCount)
    graph.rows.forEach((row, corner) => (this.areas[row] += problem.geometry.size[Math.floor(corner / 3)]))
    this.sums = new Float64Array(4 * graph.rowCount)
    this.rule = Float64Array.from(problem.element.points.flatMap(({ weight, phi, psi }) => [weight, ...phi, ...psi]))
  }

  /** W: the node's velocity, and the means by area of the cells' density and pressure there. */
  vertexStates({ density, energy, velocity }: State, out: Float32Array): void {
    const { areas, sums, units } = this
    const { gas, geometry, connectivity } = this.problem
    const { rows } = this.graph
    sums.fill(0)
    for (let corner = 0; corner < rows.length; corner++) {
      const first = 4 * rows[corner]
      const area = geometry.size[(corner / 3) | 0]
      sums[first] += area * density[corner]
      sums[first + 1] = velocity[2 * connectivity.vertices[corner]]
      sums[first + 2] = velocity[2 * connectivity.vertices[corner] + 1]
      sums[first + 3] += area * energy[corner]
    }
    for (let row = 0; row < areas.length; row++) {
      out[4 * row] = sums[4 * row] / (areas[row] * units.density)
      out[4 * row + 1] = sums[4 * row + 1] / units.speed
      out[4 * row + 2] = sums[4 * row + 2] / units.speed
      out[4 * row + 3] = pressureOf(gas, sums[4 * row + 3]) / (areas[row] * units.density * units.speed * units.speed)
    }
  }

  /** Rᵢ = ∫ φᵢ (ρ′, ρ u′ + u ρ′, e′ + ρ u·u′ + ½|u|² ρ′), over the row's size: how fast the step still changes U there. */
  residuals(state: State, rates: State, rowSizes: Float32Array, out: Float32Array): void {
    const { sums, rule, units } = this
    const { geometry, space, cellCount } = this.problem
    const { rows } = this.graph
    sums.fill(0)
    for (let cell = 0; cell < cellCount; cell++) {
      for (let point = 0; point < rule.length; point += 4 + NODES) {
        let [u, v, uRate, vRate, density, densityRate, energyRate] = [0, 0, 0, 0, 0, 0, 0]
        for (let s = 0; s < NODES; s++) {
          const node = 2 * space.cellNodes[NODES * cell + s]
          const psi = rule[point + 4 + s]
          u += psi * state.velocity[node]
          v += psi * state.velocity[node + 1]
          uRate += psi * rates.velocity[node]
          vRate += psi * rates.velocity[node + 1]
        }
        for (let a = 0; a < 3; a++) {
          const phi = rule[point + 1 + a]
          density += phi * state.density[3 * cell + a]
          densityRate += phi * rates.density[3 * cell + a]
          energyRate += phi * rates.energy[3 * cell + a]
        }
        energyRate += density * (u * uRate + v * vRate) + ((u * u + v * v) / 2) * densityRate
        for (let a = 0; a < 3; a++) {
          const weight = geometry.size[cell] * rule[point] * rule[point + 1 + a]
          const first = 4 * rows[3 * cell + a]
          sums[first] += weight * densityRate
          sums[first + 1] += weight * (density * uRate + u * densityRate)
          sums[first + 2] += weight * (density * vRate + v * densityRate)
          sums[first + 3] += weight * energyRate
        }
      }
    }
    const scales = conservedUnits(units).map((unit) => unit * units.speed * units.length)
    for (let i = 0; i < out.length; i++) out[i] = sums[i] / (scales[i & 3] * rowSizes[i >> 2])
  }

  /** `changes` has δρ/ρ, δu, δv and δp/p by row. Density and energy are multiplied, and so stay positive. */
  correct(state: State, changes: Float32Array, out: State): void {
    const { cellNodes } = this.problem.space
    const { rows } = this.graph
    const { speed } = this.units
    for (let corner = 0; corner < rows.length; corner++) {
      const here = 4 * rows[corner]
      const next = 4 * rows[nextCorner(corner)]
      const node = 2 * corner - (corner % 3)
      out.density[corner] = state.density[corner] * (1 + changes[here])
      out.energy[corner] = state.energy[corner] * (1 + changes[here + 3])
      for (let axis = 0; axis < 2; axis++) {
        const atVertex = 2 * cellNodes[node] + axis
        const atEdge = 2 * cellNodes[node + 3] + axis
        const change = changes[here + 1 + axis]
        out.velocity[atVertex] = state.velocity[atVertex] + speed * change
        out.velocity[atEdge] = state.velocity[atEdge] + (speed * (change + changes[next + 1 + axis])) / 2
      }
    }
    if (state.returnedWork) out.returnedWork?.set(state.returnedWork)
  }
}
