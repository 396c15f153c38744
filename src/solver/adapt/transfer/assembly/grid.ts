import { bytesOf, given, List, table } from '../../../assembly/heap'
import * as parts from '../parts'

/** The fields, in their order. With several gases, the partial densities follow Γ. */
export const DENSITY = 0
export const ENERGY = 1
export const CAPACITY = 2
export const FIRST_PARTIAL = 3

/** A tree, its mesh, and a state on that. */
@final
@unmanaged
export class Grid {
  cellCount: i32
  nodeCount: i32
  fieldCount: i32
  /** w′, or 0 in a planar flow. */
  weightSlope: f64
  firstChild: List<i32>
  cuts: List<u8>
  firstCell: List<i32>
  /** The flat places. Only in these does one mesh nest in the other. */
  points: List<f64>
  isBent: bool
  bentPoints: List<f64>
  cells: List<i32>
  nodes: List<i32>
  fields: List<f64>
  velocity: List<f64>
  hasWork: bool
  work: List<f64>

  takeMesh(first: i32, weightSlope: f64): void {
    this.cellCount = <i32>(bytesOf(first + parts.CELLS) / 12)
    this.weightSlope = weightSlope
    this.firstChild = given<i32>(first + parts.FIRST_CHILDREN)
    this.cuts = given<u8>(first + parts.CUTS)
    this.firstCell = given<i32>(first + parts.FIRST_CELLS)
    this.points = given<f64>(first + parts.FLAT_POINTS)
    this.isBent = bytesOf(first + parts.BENT_POINTS) > 0
    this.bentPoints = given<f64>(first + parts.BENT_POINTS)
    this.cells = given<i32>(first + parts.CELLS)
    this.nodes = given<i32>(first + parts.NODES)
  }

  takeState(): void {
    this.fieldCount = <i32>(bytesOf(parts.OLD + parts.FIELDS) / 24) / this.cellCount
    this.fields = given<f64>(parts.OLD + parts.FIELDS)
    this.velocity = given<f64>(parts.OLD + parts.VELOCITY)
    this.hasWork = bytesOf(parts.OLD + parts.WORK) > 0
    this.work = given<f64>(parts.OLD + parts.WORK)
  }

  /** Zeros, for the fields that another grid has. */
  makeState(other: Grid, nodeCount: i32): void {
    this.nodeCount = nodeCount
    this.fieldCount = other.fieldCount
    this.fields = table<f64>(parts.NEW + parts.FIELDS, 3 * this.cellCount * this.fieldCount)
    this.velocity = table<f64>(parts.NEW + parts.VELOCITY, 2 * nodeCount)
    this.work = table<f64>(parts.NEW + parts.WORK, other.hasWork ? this.cellCount : 0)
  }

  @inline get isRevolved(): bool {
    return this.weightSlope != 0
  }

  /** A cell's three coefficients of a field. */
  @inline values(field: i32, cell: i32): List<f64> {
    return this.fields.from(3 * (field * this.cellCount + cell))
  }

  /** Where the `s`th node of a cell has its x, in any list that has x and y for each node. */
  @inline slot(cell: i32, s: i32): i32 {
    return 2 * this.nodes[6 * cell + s]
  }
}

export const old = changetype<Grid>(memory.data(offsetof<Grid>(), 8))
export const fresh = changetype<Grid>(memory.data(offsetof<Grid>(), 8))

/** The corners between which a cell's `s`th node lies. For a corner's own, both are that. */
export function startOfNode(s: i32): i32 {
  return s < 3 ? s : s - 3
}

export function endOfNode(s: i32): i32 {
  return s < 3 ? s : s == 5 ? 0 : s - 2
}
