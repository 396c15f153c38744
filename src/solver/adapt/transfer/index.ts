import type { Discretization } from '../../discretization'
import { cellFieldsOf, compositionOf, type State } from '../../elements/space'
import { capacityRange } from '../../gas'
import { Heap } from '../../heap'
import { weightSlopeAt } from '../../revolution'
import type { Grid } from '../grid'
import * as parts from './parts'

/** What `assembly/index.ts` exports. */
interface Routines {
  transfer(roots: number, nodeCount: number, weightSlope: number, leastCapacity: number, mostCapacity: number): number
}

export interface Transferred {
  /** It has no memory of its own, and holds until the next transfer. */
  state: State
  /** What the gas holds more because curved walls have moved: mass, momentum, energy, and each gas's mass but the first's. */
  gained: Float64Array
}

/** Carries states from one mesh to another of the same roots, with all of their mass, momentum and energy. */
export class Transfer {
  private readonly heap: Heap<Routines>
  private readonly rule: Float64Array

  constructor(module: WebAssembly.Module, { element }: Discretization) {
    this.heap = new Heap(module)
    this.rule = Float64Array.from(element.points.flatMap(({ weight, phi, psi }) => [weight, ...phi, ...psi]))
  }

  /** Nothing, if some cell's kinetic energy grows by more than the cells around it can pay for. */
  carry(from: Grid, state: State, to: Grid): Transferred | undefined {
    const { heap } = this
    const { gas, space, revolution, cellCount } = to.problem
    heap.routines.reset()
    heap.give(parts.RULE, this.rule)
    this.giveGrid(parts.OLD, from)
    this.giveGrid(parts.NEW, to)
    heap.give(parts.OLD + parts.FIELDS, ...cellFieldsOf(state))
    heap.give(parts.OLD + parts.VELOCITY, state.velocity)
    if (state.returnedWork) heap.give(parts.OLD + parts.WORK, state.returnedWork)
    const { rootCount } = to.cells.tree
    if (!heap.routines.transfer(rootCount, space.nodeCount, weightSlopeAt(revolution, 0), ...capacityRange(gas)))
      return undefined

    const field = (k: number): Float64Array =>
      heap.doubles(parts.NEW + parts.FIELDS).subarray(3 * k * cellCount, 3 * (k + 1) * cellCount)
    const moved = {
      density: field(0),
      energy: field(1),
      velocity: heap.doubles(parts.NEW + parts.VELOCITY),
      ...compositionOf(gas, (k) => field(2 + k)),
      ...(state.returnedWork && { returnedWork: heap.doubles(parts.NEW + parts.WORK) }),
    }
    return { state: moved, gained: heap.doubles(parts.GAINED).slice() }
  }

  private giveGrid(first: number, { cells: { tree, firstCell, mesh, flat }, problem }: Grid): void {
    const { heap } = this
    heap.give(first + parts.FIRST_CHILDREN, tree.firstChild.subarray(0, tree.size))
    heap.give(first + parts.CUTS, tree.cut.subarray(0, tree.size))
    heap.give(first + parts.FIRST_CELLS, firstCell)
    heap.give(first + parts.FLAT_POINTS, flat.points)
    if (mesh !== flat) heap.give(first + parts.BENT_POINTS, mesh.points)
    heap.give(first + parts.CELLS, mesh.cells)
    heap.give(first + parts.NODES, problem.space.cellNodes)
  }
}
