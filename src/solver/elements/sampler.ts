import { type Gas, type Primitive, pressureOf } from '../gas'
import { meanOf, valueOf } from './bernstein'
import { type BasisPoint, Element } from './element'
import type { Space, State } from './space'

/** One cell's polynomials at a time, gathered from a state so that they can be evaluated. */
export class CellSampler {
  readonly element: Element
  cell = -1
  readonly density: Float64Array
  readonly energy: Float64Array
  readonly velocityX: Float64Array
  /** All zero in 1D. */
  readonly velocityY: Float64Array

  constructor(
    readonly space: Space,
    readonly gas: Gas,
  ) {
    const element = (this.element = new Element(space.mesh.dimension, space.degrees))
    this.density = new Float64Array(element.thermodynamic.size)
    this.energy = new Float64Array(element.thermodynamic.size)
    this.velocityX = new Float64Array(element.velocity.size)
    this.velocityY = new Float64Array(element.velocity.size)
  }

  load(state: State, cell: number): void {
    const { density, energy, velocityX, velocityY } = this
    const { dimension } = this.space.mesh
    this.cell = cell
    for (let a = 0; a < density.length; a++) {
      density[a] = state.density[cell * density.length + a]
      energy[a] = state.energy[cell * density.length + a]
    }
    for (let s = 0; s < velocityX.length; s++) {
      const node = this.space.cellNodes[cell * velocityX.length + s]
      velocityX[s] = state.velocity[node * dimension]
      if (dimension === 2) velocityY[s] = state.velocity[2 * node + 1]
    }
  }

  at({ phi, psi }: Pick<BasisPoint, 'phi' | 'psi'>, out: Primitive): Primitive {
    out.density = valueOf(this.density, 0, phi)
    out.pressure = pressureOf(this.gas, valueOf(this.energy, 0, phi))
    out.velocityX = valueOf(this.velocityX, 0, psi)
    out.velocityY = this.space.mesh.dimension === 2 ? valueOf(this.velocityY, 0, psi) : 0
    return out
  }

  /** The same at any point. Slower than `at`, which has the basis functions' values ready. */
  atPlace(barycentric: number[], out: Primitive): Primitive {
    const { thermodynamic, velocity } = this.element
    return this.at({ phi: thermodynamic.values(barycentric), psi: velocity.values(barycentric) }, out)
  }

  mean(out: Primitive): Primitive {
    out.density = meanOf(this.density, 0, this.density.length)
    out.pressure = pressureOf(this.gas, meanOf(this.energy, 0, this.energy.length))
    out.velocityX = meanOf(this.velocityX, 0, this.velocityX.length)
    out.velocityY = meanOf(this.velocityY, 0, this.velocityY.length)
    return out
  }
}
