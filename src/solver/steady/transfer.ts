// Between the scheme's coefficients and the correction's four values at each vertex.
import { nextCorner } from '../../mesh/mesh'
import type { Discretization } from '../discretization'
import type { State } from '../elements/space'
import { pressureOf } from '../gas'
import type { VertexGraph } from './graph'
import type { Units } from './units'

export class Transfer {
  /** By row: the area of its cells, and their density and energy summed by area. */
  private readonly areas: Float64Array
  private readonly sums: Float64Array
  /** By velocity node: the rows of its edge's two ends, or its vertex's row twice. The vertices come first. */
  private readonly ends: Int32Array

  constructor(
    private readonly problem: Discretization,
    private readonly graph: VertexGraph,
    private readonly units: Units,
  ) {
    const { space, geometry } = problem
    const { rows, rowCount } = graph
    this.areas = new Float64Array(rowCount)
    this.sums = new Float64Array(2 * rowCount)
    this.ends = new Int32Array(2 * space.nodeCount)
    for (let corner = 0; corner < rows.length; corner++) {
      this.areas[rows[corner]] += geometry.size[Math.floor(corner / 3)]
      // A cell's six nodes are its corners, and then the edge that starts at each.
      const slot = 2 * corner - (corner % 3)
      const [vertex, edge] = [2 * space.cellNodes[slot], 2 * space.cellNodes[slot + 3]]
      this.ends[vertex] = this.ends[vertex + 1] = this.ends[edge] = rows[corner]
      this.ends[edge + 1] = rows[nextCorner(corner)]
    }
  }

  /** W: the node's velocity, and the means by area of the cells' density and pressure there. */
  vertexStates({ density, energy, velocity }: State, out: Float32Array): void {
    const { areas, sums, ends, units } = this
    const { size } = this.problem.geometry
    const { rows } = this.graph
    sums.fill(0)
    for (let cell = 0, corner = 0; cell < size.length; cell++) {
      for (const end = corner + 3; corner < end; corner++) {
        sums[2 * rows[corner]] += size[cell] * density[corner]
        sums[2 * rows[corner] + 1] += size[cell] * energy[corner]
      }
    }
    const toPressure = pressureOf(this.problem.gas, 1) / (units.density * units.speed * units.speed)
    for (let vertex = 0; vertex < areas.length; vertex++) {
      const row = ends[2 * vertex]
      out[4 * row] = sums[2 * row] / (areas[row] * units.density)
      out[4 * row + 1] = velocity[2 * vertex] / units.speed
      out[4 * row + 2] = velocity[2 * vertex + 1] / units.speed
      out[4 * row + 3] = (toPressure * sums[2 * row + 1]) / areas[row]
    }
  }

  /** `changes` has δρ/ρ, δu, δv and δp/p by row. Density and energy are multiplied, and so stay positive. */
  correct({ density, energy, velocity, returnedWork }: State, changes: Float32Array, out: State): void {
    const [{ rows }, { ends }, half] = [this.graph, this, this.units.speed / 2]
    const { density: newDensity, energy: newEnergy, velocity: newVelocity } = out
    for (let corner = 0; corner < rows.length; corner++) {
      newDensity[corner] = density[corner] * (1 + changes[4 * rows[corner]])
      newEnergy[corner] = energy[corner] * (1 + changes[4 * rows[corner] + 3])
    }
    for (let x = 0; x < ends.length; x += 2) {
      const from = 4 * ends[x]
      const to = 4 * ends[x + 1]
      newVelocity[x] = velocity[x] + half * (changes[from + 1] + changes[to + 1])
      newVelocity[x + 1] = velocity[x + 1] + half * (changes[from + 2] + changes[to + 2])
    }
    if (returnedWork) out.returnedWork?.set(returnedWork)
  }
}
