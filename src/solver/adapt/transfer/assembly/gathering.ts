// Gathers what each cell of the new mesh is to get from the old state.
import { List, zeros } from '../../../assembly/heap'
import { RULE_POINTS } from '../parts'
import { cell, dot, inner, oldCell, pairAt, pointOf, setPair, times } from './cell'
import { DENSITY, endOfNode, fresh, old, startOfNode } from './grid'

/** The cells that do not lie within one old cell. Their fields hold the means of w f φ until they are projected. */
@final
@unmanaged
class Changed {
  count: i32
  cells: List<i32>
  /** For each: the old momentum and kinetic energy that lay in it. */
  motions: List<f64>
  /** By cell: 1 more than its place in that list, or 0. */
  places: List<i32>
  /** By node: whether it has its coefficient. Any other has the old velocity's value there, even in the middle of an edge. */
  isSet: List<bool>
}

export const changed = changetype<Changed>(memory.data(offsetof<Changed>()))
/** The means over a piece, as parts of the new cell, of w times a new φ times an old φ. */
const products = changetype<List<f64>>(memory.data(72, 8))
const inOldCell = changetype<List<f64>>(memory.data(24, 8))

export function startGathering(): void {
  changed.count = 0
  changed.cells = zeros<i32>(fresh.cellCount)
  changed.motions = zeros<f64>(3 * fresh.cellCount)
  changed.places = zeros<i32>(fresh.cellCount)
  changed.isSet = zeros<bool>(fresh.nodeCount)
  oldCell.index = -1
}

/** A cell that both meshes have. */
export function keep(before: i32, after: i32): void {
  for (let field = 0; field < old.fieldCount; field++)
    for (let i = 0; i < 3; i++) fresh.values(field, after)[i] = old.values(field, before)[i]
  for (let s = 0; s < 6; s++) {
    setPair(fresh.velocity, fresh.slot(after, s), pairAt(old.velocity, old.slot(before, s)))
    changed.isSet[fresh.nodes[6 * after + s]] = true
  }
  if (old.hasWork) fresh.work[after] = old.work[before]
}

/** A triangle in one cell of each mesh: its corners' coordinates in each, and its part of the new one's area. */
export function gatherPiece(before: i32, inOld: List<f64>, after: i32, inNew: List<f64>, share: f64): void {
  if (oldCell.index != before) oldCell.load(old, before)
  // About an axis, ρ̃ of a part is not the same as that part of ρ̃.
  if (share == 1 && !old.isRevolved) return restrict(before, inOld, after)
  if (changed.places[after] == 0) {
    changed.cells[changed.count] = after
    changed.places[after] = ++changed.count
  }
  cell.goTo(fresh, after)
  integrate(inOld, inNew, share, changed.motions.from(3 * (changed.places[after] - 1)))
  for (let field = 0; field < old.fieldCount; field++)
    for (let i = 0; i < 3; i++) fresh.values(field, after)[i] += dot(old.values(field, before), products.from(3 * i))
  sampleNodes(inOld, after, inNew)
}

/** A new cell that lies within an old one takes its very polynomials. */
function restrict(before: i32, inOld: List<f64>, after: i32): void {
  for (let field = 0; field < old.fieldCount; field++) {
    const values = old.values(field, before)
    // Counted from the first coefficient, a constant comes out exactly.
    for (let i = 0; i < 3; i++) {
      fresh.values(field, after)[i] =
        values[0] + inOld[3 * i + 1] * (values[1] - values[0]) + inOld[3 * i + 2] * (values[2] - values[0])
    }
  }
  for (let s = 0; s < 6; s++) {
    if (changed.isSet[fresh.nodes[6 * after + s]]) continue
    changed.isSet[fresh.nodes[6 * after + s]] = true
    const coefficient = oldCell.blossom(inOld.from(3 * startOfNode(s)), inOld.from(3 * endOfNode(s)))
    setPair(fresh.velocity, fresh.slot(after, s), coefficient)
  }
}

/** A coordinate of a point, in a triangle with these corners. */
function coordinateOf(corners: List<f64>, place: List<f64>, i: i32): f64 {
  return place[0] * corners[i] + place[1] * corners[3 + i] + place[2] * corners[6 + i]
}

/**
 * About an axis, a cell's mass is that of w ρ and its momentum that of ρ̃ u. The two densities differ within a part of the
 * cell. So only the velocity's departure from one of its values goes with ρ̃, or a contact would not stay exact.
 */
function integrate(inOld: List<f64>, inNew: List<f64>, share: f64, motion: List<f64>): void {
  const base = oldCell.velocity(0)
  let momentum = f64x2.splat(0)
  let kinetic = 0.0
  let mass = 0.0
  for (let i = 0; i < 9; i++) products[i] = 0
  for (let q = 0; q < RULE_POINTS; q++) {
    const point = pointOf(q)
    for (let k = 0; k < 3; k++) inOldCell[k] = coordinateOf(inOld, point.from(1), k)
    const weighted = share * point[0] * dot(oldCell.weights, inOldCell)
    for (let i = 0; i < 3; i++) {
      const basis = weighted * coordinateOf(inNew, point.from(1), i)
      for (let k = 0; k < 3; k++) products[3 * i + k] += basis * inOldCell[k]
    }
    const velocity = oldCell.blossom(inOldCell, inOldCell)
    const moved = times(share * point[0] * dot(oldCell.inertia, inOldCell), f64x2.sub(velocity, base))
    mass += weighted * dot(old.values(DENSITY, oldCell.index), inOldCell)
    momentum = f64x2.add(momentum, moved)
    kinetic += inner(moved, f64x2.add(velocity, base))
  }
  setPair(motion, 0, f64x2.add(pairAt(motion, 0), times(cell.area, f64x2.add(momentum, times(mass, base)))))
  motion[2] += (cell.area * (kinetic + mass * inner(base, base))) / 2
}

/** Each node of a new cell is a corner of one of its pieces, or the middle of such a one's edge. */
function sampleNodes(inOld: List<f64>, after: i32, inNew: List<f64>): void {
  for (let own = 0; own < 6; own++) {
    const i = 3 * startOfNode(own)
    const j = 3 * endOfNode(own)
    const s = nodeAt(inNew[i] + inNew[j], inNew[i + 1] + inNew[j + 1], inNew[i + 2] + inNew[j + 2])
    if (s < 0 || changed.isSet[fresh.nodes[6 * after + s]]) continue
    for (let k = 0; k < 3; k++) inOldCell[k] = (inOld[i + k] + inOld[j + k]) / 2
    setPair(fresh.velocity, fresh.slot(after, s), oldCell.blossom(inOldCell, inOldCell))
  }
}

/** The node at the point that has half of these coordinates, or -1. They are exact wherever there is a node. */
function nodeAt(a: f64, b: f64, c: f64): i32 {
  if (a == 2) return 0
  if (b == 2) return 1
  if (c == 2) return 2
  if (a == 1 && b == 1) return 3
  if (b == 1 && c == 1) return 4
  return c == 1 && a == 1 ? 5 : -1
}
