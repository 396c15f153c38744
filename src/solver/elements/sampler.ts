import { type Gas, mixtureOf, type Primitive, pressureOf, withFirstFraction } from '../gas'
import { meanOf, valueOf } from './bernstein'
import { type BasisPoint, Element } from './element'
import { type Composition, compositionOf, type Space, type State } from './space'
import { type CellWeight, createWeight } from './weight'

/** One cell's polynomials at a time, gathered from a state so that they can be evaluated. */
export class CellSampler {
  readonly element: Element
  cell = -1
  readonly density: Float64Array
  readonly energy: Float64Array
  readonly velocityX: Float64Array
  /** All zero in 1D. */
  readonly velocityY: Float64Array
  /** Only with several gases. */
  readonly composition?: Composition
  private readonly pressure: Float64Array
  private readonly weights: CellWeight

  constructor(
    readonly space: Space,
    readonly gas: Gas,
  ) {
    const element = (this.element = Element.of(space.mesh.dimension, space.degrees))
    this.density = new Float64Array(element.thermodynamic.size)
    this.energy = new Float64Array(element.thermodynamic.size)
    this.velocityX = new Float64Array(element.velocity.size)
    this.velocityY = new Float64Array(element.velocity.size)
    this.composition = compositionOf(gas, () => new Float64Array(element.thermodynamic.size)).composition
    this.pressure = new Float64Array(element.thermodynamic.size)
    this.weights = createWeight(space, element)
  }

  get weight(): CellWeight {
    return this.weights.in(this.cell)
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
    if (this.composition && state.composition) this.loadComposition(this.composition, state.composition)
  }

  /** The pressure from the values of density's basis functions, or from one of the weight's `bases`. */
  pressureWith(basis: Float64Array): number {
    return this.composition ? valueOf(this.pressure, 0, basis) : pressureOf(this.gas, valueOf(this.energy, 0, basis))
  }

  at({ phi, psi }: Pick<BasisPoint, 'phi' | 'psi'>, out: Primitive): Primitive {
    out.density = valueOf(this.density, 0, phi)
    out.pressure = this.pressureWith(phi)
    out.velocityX = valueOf(this.velocityX, 0, psi)
    out.velocityY = this.space.mesh.dimension === 2 ? valueOf(this.velocityY, 0, psi) : 0
    if (this.composition) this.addMixture(this.composition, (field) => valueOf(field, 0, phi), out)
    return out
  }

  /** The same at any point. Slower than `at`, which has the basis functions' values ready. */
  atPlace(barycentric: number[], out: Primitive): Primitive {
    const { thermodynamic, velocity } = this.element
    return this.at({ phi: thermodynamic.values(barycentric), psi: velocity.values(barycentric) }, out)
  }

  /** Density and energy are averaged over the cell's volume, and velocity over its plain size. */
  mean(out: Primitive): Primitive {
    const { weight, composition } = this
    const energy = weight.meanOf(this.energy, 0)
    out.density = weight.meanOf(this.density, 0)
    out.pressure = composition ? energy / weight.meanOf(composition.capacity, 0) : pressureOf(this.gas, energy)
    out.velocityX = meanOf(this.velocityX, 0, this.velocityX.length)
    out.velocityY = meanOf(this.velocityY, 0, this.velocityY.length)
    if (composition) this.addMixture(composition, (field) => weight.meanOf(field, 0), out)
    return out
  }

  private loadComposition(own: Composition, whole: Composition): void {
    const { energy, pressure } = this
    for (let a = 0, i = this.cell * energy.length; a < energy.length; a++, i++) {
      own.capacity[a] = whole.capacity[i]
      pressure[a] = energy[a] / own.capacity[a]
      for (let k = 0; k < own.partialDensities.length; k++) own.partialDensities[k][a] = whole.partialDensities[k][i]
    }
  }

  /** Between the corners e / p is not quite Γ, and it is the ratio that γ has to agree with. */
  private addMixture(own: Composition, read: (field: Float64Array) => number, out: Primitive): void {
    const fractions = withFirstFraction(own.partialDensities.map((partial) => read(partial) / out.density))
    out.mixture = mixtureOf(this.gas.components ?? [], fractions, read(own.capacity))
    out.mixture.gamma = 1 + out.pressure / read(this.energy)
  }
}
