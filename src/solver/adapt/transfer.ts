// Carries a state from one mesh to another of the same roots, with all of its mass, momentum and energy.
import { axisNodes } from '../axis'
import { cellFieldsOf, type State } from '../elements/space'
import { createWeight } from '../elements/weight'
import { Neighbours } from '../neighbours'
import { TransferCell } from './cell'
import { Gathering } from './gathering'
import type { Grid } from './grid'
import { SlopeGuard } from './slopes'

/** A cell, or a pool of cells, gives up at most this part of its internal energy. */
const MOST_GIVEN = 0.5
const MOST_RINGS = 3

/** Nothing, if some cell's kinetic energy grows by more than its neighbourhood can pay for. */
export function transfer(from: Grid, state: State, to: Grid): State | undefined {
  // 1. Copy the cells that both meshes have, and integrate the old fields over the others.
  const transfer = new Transfer(to, new Gathering(from, state, to))
  // 2. Project density and energy, and 3. interpolate the velocity.
  transfer.project()
  transfer.interpolate()
  // 4. Give each cell the momentum that it lacks, and 5. pay for the kinetic energy from the internal one.
  return transfer.payEnergy(transfer.restoreMomentum()) ? transfer.state : undefined
}

class Transfer {
  readonly state: State
  private readonly changed: number[]
  private readonly cell: TransferCell
  private readonly cellNodes: Int32Array

  constructor(
    private readonly grid: Grid,
    private readonly gathered: Gathering,
  ) {
    this.state = gathered.state
    this.changed = gathered.changed
    this.cell = new TransferCell(grid.problem.space, grid.cells.flat)
    this.cellNodes = grid.problem.space.cellNodes
  }

  project(): void {
    const { revolution, element, gas } = this.grid.problem
    const weights = createWeight({ mesh: this.grid.cells.flat, revolution }, element)
    const fields = cellFieldsOf(this.state)
    const guard = new SlopeGuard(gas, this.state)
    for (const cell of this.changed) {
      const weight = weights.in(cell)
      for (let k = 0; k < fields.length; k++) weight.invertMass(fields[k], 3 * cell)
      guard.apply(cell, weight)
    }
  }

  /** An edge's coefficient is not its midpoint's value: u(mid) = (uᵢ + 2 uᵢⱼ + uⱼ) / 4. */
  interpolate(): void {
    const { cellNodes } = this
    const { velocity } = this.state
    const isCoefficient = this.gathered.isKept
    for (const cell of this.changed) {
      for (let i = 0; i < 3; i++) {
        const edge = cellNodes[6 * cell + 3 + i]
        if (isCoefficient[edge]) continue
        isCoefficient[edge] = 1
        const from = 2 * cellNodes[6 * cell + i]
        const to = 2 * cellNodes[6 * cell + ((i + 1) % 3)]
        for (let axis = 0; axis < 2; axis++)
          velocity[2 * edge + axis] = 2 * velocity[2 * edge + axis] - (velocity[from + axis] + velocity[to + axis]) / 2
      }
    }
  }

  /** Shifts the six velocities of each changed cell alike. Returns δ: the internal energy that each is then owed. */
  restoreMomentum(): Float64Array {
    const { changed, cell } = this
    const { space, element } = this.grid.problem
    const { density, velocity } = this.state
    const touched = this.touchedCells()
    const masses = new Float64Array(space.nodeCount)
    for (const each of touched) {
      cell.goTo(each)
      cell.loadDensity(density)
      cell.addNodalMasses(masses)
    }
    // A node on the axis takes no radial shift.
    const isFree = new Uint8Array(space.nodeCount).fill(1)
    for (const node of axisNodes(space, element)) isFree[node] = 0

    const lacks = this.gathered.motions
    for (let k = 0; k < changed.length; k++) {
      cell.load(changed[k], density, velocity)
      cell.addMotion(-1, lacks, 3 * k)
    }
    // With the velocity halfway through its shift, Θ · v is exactly the kinetic energy that the shift v adds.
    const halfShifts = this.shiftsFor(lacks, masses, isFree)
    const momenta = new Float64Array(velocity.length)
    add(halfShifts, velocity)
    for (const each of touched) {
      cell.load(each, density, velocity)
      cell.addNodalMomenta(momenta)
    }
    add(halfShifts, velocity)
    return this.energiesOwed(lacks, momenta, isFree)
  }

  payEnergy(owed: Float64Array): boolean {
    const waiting: number[] = []
    for (let k = 0; k < owed.length; k++) {
      const cell = this.changed[k]
      const share = owed[k] / this.energyIn(cell)
      if (share >= -MOST_GIVEN) this.scaleEnergy(cell, share)
      else waiting.push(k)
    }
    const neighbours = new Neighbours(this.grid.problem)
    return waiting.every((k) => {
      let pool = [this.changed[k]]
      for (let ring = 0; ring < MOST_RINGS; ring++) {
        pool = neighbours.around(pool)
        const share = owed[k] / pool.reduce((sum, cell) => sum + this.energyIn(cell), 0)
        if (!(share >= -MOST_GIVEN)) continue
        for (const cell of pool) this.scaleEnergy(cell, share)
        return true
      }
      return false
    })
  }

  /** Those that share a vertex with a changed cell. */
  private touchedCells(): number[] {
    const { vertices, vertexCount } = this.grid.problem.connectivity
    const marks = new Uint8Array(vertexCount)
    for (const cell of this.changed) for (let i = 0; i < 3; i++) marks[vertices[3 * cell + i]] = 1
    const touched: number[] = []
    for (let cell = 0, first = 0; first < vertices.length; cell++, first += 3)
      if (marks[vertices[first]] | marks[vertices[first + 1]] | marks[vertices[first + 2]]) touched.push(cell)
    return touched
  }

  /** Turns the momentum that each cell lacks into its shift, and returns half of each node's. */
  private shiftsFor(lacks: Float64Array, masses: Float64Array, isFree: Uint8Array): Float64Array {
    const { changed, cellNodes } = this
    const halves = new Float64Array(2 * masses.length)
    for (let k = 0; k < changed.length; k++) {
      const first = 6 * changed[k]
      let mass = 0
      let freeMass = 0
      for (let s = first; s < first + 6; s++) {
        mass += masses[cellNodes[s]]
        freeMass += isFree[cellNodes[s]] * masses[cellNodes[s]]
      }
      const shiftX = (lacks[3 * k] /= mass)
      const shiftY = (lacks[3 * k + 1] /= freeMass)
      for (let s = first; s < first + 6; s++) {
        halves[2 * cellNodes[s]] += shiftX / 2
        halves[2 * cellNodes[s] + 1] += (isFree[cellNodes[s]] * shiftY) / 2
      }
    }
    return halves
  }

  private energiesOwed(lacks: Float64Array, momenta: Float64Array, isFree: Uint8Array): Float64Array {
    const { changed, cellNodes } = this
    const owed = new Float64Array(changed.length)
    for (let k = 0; k < changed.length; k++) {
      let work = 0
      for (let s = 6 * changed[k]; s < 6 * changed[k] + 6; s++) {
        const node = cellNodes[s]
        work += lacks[3 * k] * momenta[2 * node] + isFree[node] * lacks[3 * k + 1] * momenta[2 * node + 1]
      }
      owed[k] = lacks[3 * k + 2] - work
    }
    return owed
  }

  private energyIn(cell: number): number {
    this.cell.goTo(cell)
    return this.cell.integral(this.state.energy)
  }

  private scaleEnergy(cell: number, share: number): void {
    const { energy } = this.state
    for (let i = 3 * cell; i < 3 * cell + 3; i++) energy[i] += share * energy[i]
  }
}

function add(values: Float64Array, to: Float64Array): void {
  for (let i = 0; i < values.length; i++) to[i] += values[i]
}

/**
 * What a state holds more than it would in the flat places of its cells: mass, both momentum components, energy, and the
 * mass of each gas but the first. A transfer keeps the flat totals, so the true ones change as this does.
 */
export function contentsOfBulges({ problem, cells }: Grid, state: State): Float64Array {
  const { bulges } = cells.tree.roots
  const partials = state.composition?.partialDensities ?? []
  const sums = new Float64Array(4 + partials.length)
  const [bent, flat] = [cells.mesh, cells.flat].map((mesh) => new TransferCell(problem.space, mesh))
  function count(place: TransferCell, cell: number, sign: number): void {
    place.load(cell, state.density, state.velocity)
    place.addMotion(sign, sums, 1)
    sums[0] += sign * place.integral(state.density)
    sums[3] += sign * place.integral(state.energy)
    for (let k = 0; k < partials.length; k++) sums[4 + k] += sign * place.integral(partials[k])
  }
  for (let root = 0, last = -1, i = 0; i < bulges.length; root = Math.floor(++i / 6)) {
    if (bulges[i] === 0 || root === last) continue
    last = root
    for (let cell = cells.firstCell[root]; cell < cells.endOf(root); cell++) {
      count(bent, cell, 1)
      count(flat, cell, -1)
    }
  }
  return sums
}
