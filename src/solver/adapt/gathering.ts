import { Overlay, type OverlayVisitor, type Piece } from '../../mesh/tree/overlay'
import { BernsteinBasis } from '../elements/bernstein'
import { cellFieldsOf, createState, type State } from '../elements/space'
import { PLACES, quadraticAt, TransferCell, WEIGHTS } from './cell'
import type { Grid } from './grid'

/** A piece's corners and then the middles of its edges, by the two corners that each lies between. */
const PAIRS = Int32Array.from(new BernsteinBasis(2, 2).factors.flat())

/** Walks over an old state, and gathers what each cell of a new mesh is to get from it. */
export class Gathering implements OverlayVisitor {
  /**
   * A kept cell has its coefficients here, and a changed one the means of w f φ for each field f. The velocity has the
   * old one's value at each node, even in the middle of an edge.
   */
  readonly state: State
  readonly changed: number[] = []
  /** For each of those: the old momentum and kinetic energy that lay in it. */
  readonly motions: Float64Array
  /** By node: 1 if a kept cell has it. Its velocity is then a coefficient. */
  readonly isKept: Uint8Array
  /** By cell: 1 more than its place in `changed`, or 0. */
  private readonly slots: Int32Array
  private readonly sources: Float64Array[]
  private readonly targets: Float64Array[]
  private readonly old: TransferCell
  private readonly fresh: TransferCell
  /** The means over the piece in hand, as parts of the new cell, of w times an old φ times a new φ. */
  private readonly products = new Float64Array(9)

  constructor(
    private readonly from: Grid,
    private readonly source: State,
    private readonly to: Grid,
  ) {
    const { space, gas, cellCount } = to.problem
    this.state = createState(space, gas)
    if (source.returnedWork) this.state.returnedWork = new Float64Array(cellCount)
    this.sources = cellFieldsOf(source)
    this.targets = cellFieldsOf(this.state)
    this.motions = new Float64Array(3 * cellCount)
    this.isKept = new Uint8Array(space.nodeCount)
    this.slots = new Int32Array(cellCount)
    this.old = new TransferCell(from.problem.space, from.cells.flat)
    this.fresh = new TransferCell(space, to.cells.flat)
    new Overlay(from.cells, to.cells, this).walk()
  }

  kept(oldCell: number, newCell: number): void {
    const { sources, targets, source, state } = this
    for (let k = 0; k < sources.length; k++)
      for (let i = 0; i < 3; i++) targets[k][3 * newCell + i] = sources[k][3 * oldCell + i]
    const oldNodes = this.from.problem.space.cellNodes
    const newNodes = this.to.problem.space.cellNodes
    for (let s = 0; s < 6; s++) {
      const old = oldNodes[6 * oldCell + s]
      const node = newNodes[6 * newCell + s]
      this.isKept[node] = 1
      state.velocity[2 * node] = source.velocity[2 * old]
      state.velocity[2 * node + 1] = source.velocity[2 * old + 1]
    }
    if (state.returnedWork && source.returnedWork) state.returnedWork[newCell] = source.returnedWork[oldCell]
  }

  piece(piece: Piece): void {
    const { old, fresh, products, sources, targets } = this
    const { oldCell, newCell } = piece
    if (old.cell !== oldCell) old.load(oldCell, this.source.density, this.source.velocity)
    if (piece.share === 1 && !this.to.problem.revolution) return this.restrict(piece)
    if (fresh.cell !== newCell) fresh.goTo(newCell)
    this.slots[newCell] ||= this.changed.push(newCell)
    this.integrate(piece, 3 * (this.slots[newCell] - 1))
    for (let k = 0; k < sources.length; k++) {
      const field = sources[k]
      for (let a = 0; a < 3; a++) {
        targets[k][3 * newCell + a] +=
          field[3 * oldCell] * products[a] +
          field[3 * oldCell + 1] * products[3 + a] +
          field[3 * oldCell + 2] * products[6 + a]
      }
    }
    this.sampleNodes(piece)
  }

  /** A new cell that lies within an old one takes its very polynomials, and so counts as kept. */
  private restrict({ inOld, oldCell, newCell }: Piece): void {
    const { sources, targets, old, state } = this
    for (let k = 0; k < sources.length; k++) {
      const field = sources[k]
      // Counted from the first coefficient, a constant comes out exactly.
      const base = field[3 * oldCell]
      for (let i = 0; i < 3; i++) {
        targets[k][3 * newCell + i] =
          base + inOld[3 * i + 1] * (field[3 * oldCell + 1] - base) + inOld[3 * i + 2] * (field[3 * oldCell + 2] - base)
      }
    }
    for (let s = 0; s < 6; s++) {
      const node = this.to.problem.space.cellNodes[6 * newCell + s]
      if (this.isKept[node]) continue
      this.isKept[node] = 1
      state.velocity[2 * node] = blossom(old.velocityX, inOld, 3 * PAIRS[2 * s], 3 * PAIRS[2 * s + 1])
      state.velocity[2 * node + 1] = blossom(old.velocityY, inOld, 3 * PAIRS[2 * s], 3 * PAIRS[2 * s + 1])
    }
  }

  /**
   * About an axis, a cell's mass is that of w ρ and its momentum that of ρ̃ u. The two densities differ within a part of
   * the cell. So only the velocity's departure from one of its values goes with ρ̃, or a contact would not stay exact.
   */
  private integrate({ inOld, inNew, share, oldCell }: Piece, slot: number): void {
    const { products, motions } = this
    const { weights, inertia, velocityX, velocityY } = this.old
    const { density } = this.source
    const baseX = velocityX[0]
    const baseY = velocityY[0]
    let momentumX = 0
    let momentumY = 0
    let kinetic = 0
    let mass = 0
    for (let i = 0; i < 9; i++) products[i] = 0
    for (let q = 0; q < WEIGHTS.length; q++) {
      const part = share * WEIGHTS[q]
      const a = coordinateOf(inOld, q, 0)
      const b = coordinateOf(inOld, q, 1)
      const c = coordinateOf(inOld, q, 2)
      const weighted = part * (a * weights[0] + b * weights[1] + c * weights[2])
      for (let i = 0; i < 3; i++) {
        const basis = weighted * coordinateOf(inNew, q, i)
        products[i] += a * basis
        products[3 + i] += b * basis
        products[6 + i] += c * basis
      }
      const moved = part * (a * inertia[0] + b * inertia[1] + c * inertia[2])
      const u = quadraticAt(velocityX, a, b, c)
      const v = quadraticAt(velocityY, a, b, c)
      mass += weighted * (a * density[3 * oldCell] + b * density[3 * oldCell + 1] + c * density[3 * oldCell + 2])
      momentumX += moved * (u - baseX)
      momentumY += moved * (v - baseY)
      kinetic += moved * ((u - baseX) * (u + baseX) + (v - baseY) * (v + baseY))
    }
    const { area } = this.fresh
    motions[slot] += area * (momentumX + mass * baseX)
    motions[slot + 1] += area * (momentumY + mass * baseY)
    motions[slot + 2] += 0.5 * area * (kinetic + mass * (baseX * baseX + baseY * baseY))
  }

  private sampleNodes({ inOld, inNew, newCell }: Piece): void {
    const { velocity } = this.state
    const { cellNodes } = this.to.problem.space
    for (let pair = 0; pair < PAIRS.length; pair += 2) {
      const i = 3 * PAIRS[pair]
      const j = 3 * PAIRS[pair + 1]
      const s = nodeAt(inNew[i] + inNew[j], inNew[i + 1] + inNew[j + 1], inNew[i + 2] + inNew[j + 2])
      const node = s < 0 ? s : cellNodes[6 * newCell + s]
      if (node < 0 || this.isKept[node]) continue
      const a = (inOld[i] + inOld[j]) / 2
      const b = (inOld[i + 1] + inOld[j + 1]) / 2
      const c = (inOld[i + 2] + inOld[j + 2]) / 2
      velocity[2 * node] = quadraticAt(this.old.velocityX, a, b, c)
      velocity[2 * node + 1] = quadraticAt(this.old.velocityY, a, b, c)
    }
  }
}

/** A quadratic's polar form at two corners of a triangle. That is its Bernstein coefficient for those two, in that triangle. */
function blossom(values: Float64Array, corners: Float64Array, one: number, other: number): number {
  const a = corners[other]
  const b = corners[other + 1]
  const c = corners[other + 2]
  return (
    corners[one] * (a * values[0] + b * values[3] + c * values[5]) +
    corners[one + 1] * (a * values[3] + b * values[1] + c * values[4]) +
    corners[one + 2] * (a * values[5] + b * values[4] + c * values[2])
  )
}

/** A barycentric coordinate of one of the rule's points, in a triangle with these corners. */
function coordinateOf(corners: Float64Array, q: number, i: number): number {
  return PLACES[3 * q] * corners[i] + PLACES[3 * q + 1] * corners[3 + i] + PLACES[3 * q + 2] * corners[6 + i]
}

/** The node at the point that has half of these coordinates, or -1. They are exact wherever there is a node. */
function nodeAt(a: number, b: number, c: number): number {
  if (a === 2) return 0
  if (b === 2) return 1
  if (c === 2) return 2
  if (a === 1 && b === 1) return 3
  if (b === 1 && c === 1) return 4
  return c === 1 && a === 1 ? 5 : -1
}
