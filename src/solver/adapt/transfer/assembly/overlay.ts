// Walks both trees together, down to the triangles that neither splits. Those, or their halves or sixths, each lie in one
// old cell and one new cell, so there is no polygon to clip.
import { List } from '../../../assembly/heap'
import { gatherPiece, keep } from './gathering'
import { fresh, Grid, old } from './grid'

const MIDDLE = 3
const THIRD = 1.0 / 3

/** Where the walk stands in one tree: at a triangle, or below a leaf. A point λ there is at `offset + scale λ` in that. */
@final
@unmanaged
class Place {
  grid: Grid
  triangle: i32
  scale: f64

  @inline get offset(): List<f64> {
    return changetype<List<f64>>(changetype<usize>(this) + offsetof<Place>())
  }

  /** Room for the place of the next level down. */
  @inline get below(): Place {
    return changetype<Place>(this.offset.from(3))
  }

  @inline get isLeaf(): bool {
    return this.grid.firstChild[this.triangle] == 0
  }

  /** The leaf's cut side, or -1. */
  @inline get cut(): i32 {
    return <i32>this.grid.cuts[this.triangle] - 1
  }

  /** The same, if the line between its green cells passes through here. That is then a median here too. */
  get median(): i32 {
    const i = this.cut
    return i >= 0 && this.offset[i] == this.offset[(i + 1) % 3] ? i : -1
  }

  goTo(grid: Grid, triangle: i32): Place {
    this.grid = grid
    this.triangle = triangle
    this.scale = 1
    for (let i = 0; i < 3; i++) this.offset[i] = 0
    return this
  }

  child(k: i32): Place {
    if (!this.isLeaf) return this.below.goTo(this.grid, this.grid.firstChild[this.triangle] + k)
    const child = this.below.goTo(this.grid, this.triangle)
    const half = this.scale / 2
    for (let i = 0; i < 3; i++) child.offset[i] = this.offset[i] + (k == i || k == MIDDLE ? half : 0)
    child.scale = k == MIDDLE ? -half : half
    return child
  }

  /** Finds the cell that holds a triangle from here, and writes its corners' coordinates in that cell. */
  locate(corners: List<f64>, out: List<f64>): i32 {
    for (let at = 0; at < 9; at += 3)
      for (let k = 0; k < 3; k++) out[at + k] = this.offset[k] + this.scale * corners[at + k]
    const first = this.grid.firstCell[this.triangle]
    const i = this.cut
    if (i < 0) return first
    const j = (i + 1) % 3
    const isFirst = out[i] + out[3 + i] + out[6 + i] > out[j] + out[3 + j] + out[6 + j]
    const own = isFirst ? i : j
    const replaced = isFirst ? j : i
    for (let at = 0; at < 9; at += 3) {
      out[at + own] -= out[at + replaced]
      out[at + replaced] *= 2
    }
    return isFirst ? first : first + 1
  }
}

/** No tree is nearly as deep as this. */
const DEPTH = 32
const oldTop = changetype<Place>(memory.data(DEPTH * (offsetof<Place>() + 24), 8))
const newTop = changetype<Place>(memory.data(DEPTH * (offsetof<Place>() + 24), 8))
/** A piece's three corners by their barycentric coordinates: where the walk stands, in the old cell, and in the new. */
const corners = changetype<List<f64>>(memory.data(72, 8))
const inOld = changetype<List<f64>>(memory.data(72, 8))
const inNew = changetype<List<f64>>(memory.data(72, 8))

/** The same triangle in both trees. */
export function visitTwins(before: i32, after: i32): void {
  const oldChild = old.firstChild[before]
  const newChild = fresh.firstChild[after]
  if (oldChild != 0 && newChild != 0) {
    for (let k = 0; k < 4; k++) visitTwins(oldChild + k, newChild + k)
  } else if (oldChild == newChild && old.cuts[before] == fresh.cuts[after]) {
    keep(old.firstCell[before], fresh.firstCell[after])
    if (old.cuts[before]) keep(old.firstCell[before] + 1, fresh.firstCell[after] + 1)
  } else visitChanged(oldTop.goTo(old, before), newTop.goTo(fresh, after))
}

function visitChanged(before: Place, after: Place): void {
  if (before.isLeaf && after.isLeaf) {
    const median = max(before.median, after.median)
    const isCrossed = min(before.median, after.median) >= 0 && before.median != after.median
    // No sixth of a new leaf has a corner in the middle of its median, where a node is. So that is quartered first.
    if (!isCrossed || after.scale != 1) return cutUp(before, after, isCrossed ? 6 : median < 0 ? 1 : 2, median)
  }
  for (let k = 0; k < 4; k++) visitChanged(before.child(k), after.child(k))
}

/** The halves are the triangle's two green cells, with their corners in the same order. A sixth is a half's corner. */
function cutUp(before: Place, after: Place, pieces: i32, median: i32): void {
  const share = (after.scale * after.scale * (after.cut < 0 ? 1 : 2)) / pieces
  for (let piece = 0; piece < pieces; piece++) {
    const side = pieces == 6 ? piece >> 1 : median
    const next = (side + 1) % 3
    for (let i = 0; i < 3; i++) {
      const isMiddle = side >= 0 && i == (piece & 1 ? side : next)
      const isCentroid = pieces == 6 && i != side && i != next
      for (let k = 0; k < 3; k++)
        corners[3 * i + k] = isCentroid ? THIRD : isMiddle ? (k == side || k == next ? 0.5 : 0) : k == i ? 1 : 0
    }
    gatherPiece(before.locate(corners, inOld), inOld, after.locate(corners, inNew), inNew, share)
  }
}
