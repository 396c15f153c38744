// Lays two meshes of the same roots over one another, with no polygon to clip.
import { LEAF, MIDDLE } from './split-tree'
import type { TreeMesh } from './tree-mesh'

/**
 * A triangle that lies in one cell of each mesh. It holds until the next is made. Each corner and edge midpoint of a new
 * cell is a corner or an edge midpoint of one of its pieces.
 */
export interface Piece {
  oldCell: number
  newCell: number
  /** Its three corners, each by its barycentric coordinates in that cell. */
  inOld: Float64Array
  inNew: Float64Array
  /** Its part of the new cell's area. If that is 1, its corners are in the cell's own order. */
  share: number
}

export interface OverlayVisitor {
  /** A cell that both meshes have. */
  kept(oldCell: number, newCell: number): void
  piece(piece: Piece): void
}

type Triangles = number[][]
const corner = (i: number): number[] => [0, 1, 2].map((k) => Number(k === i % 3))
const middle = (i: number): number[] => [0, 1, 2].map((k) => Number(k !== (i + 2) % 3) / 2)
const CENTROID = [1 / 3, 1 / 3, 1 / 3]
const WHOLE: Triangles = [[0, 1, 2].flatMap(corner)]
/** By the side whose median cuts the triangle: its two green cells. */
const HALVES = [0, 1, 2].map((i): Triangles =>
  [(i + 1) % 3, i].map((replaced) => [0, 1, 2].flatMap((k) => (k === replaced ? middle(i) : corner(k)))),
)
const SIXTHS: Triangles = [0, 1, 2].flatMap((i) => [i, i + 1].map((end) => [corner(end), middle(i), CENTROID].flat()))

/** Where the walk stands in one tree: at a triangle, or below a leaf. A point λ there is at `offset + scale λ` in that. */
class Place {
  triangle = 0
  readonly offset = new Float64Array(3)
  scale = 1

  constructor(private readonly grid: TreeMesh) {}

  get isLeaf(): boolean {
    return this.grid.tree.firstChild[this.triangle] === LEAF
  }

  /** The leaf's cut side, or -1. */
  get cut(): number {
    return this.grid.tree.cut[this.triangle] - 1
  }

  /** The same, if the line between its green cells passes through here. That is then a median here too. */
  get median(): number {
    const i = this.cut
    return i >= 0 && this.offset[i] === this.offset[(i + 1) % 3] ? i : -1
  }

  goTo(triangle: number): void {
    this.triangle = triangle
    this.offset[0] = this.offset[1] = this.offset[2] = 0
    this.scale = 1
  }

  goToChild(parent: Place, k: number): void {
    if (!parent.isLeaf) return this.goTo(this.grid.tree.firstChild[parent.triangle] + k)
    const half = parent.scale / 2
    this.triangle = parent.triangle
    for (let i = 0; i < 3; i++) this.offset[i] = parent.offset[i] + (k === i || k === MIDDLE ? half : 0)
    this.scale = k === MIDDLE ? -half : half
  }

  /** Finds the cell that holds a triangle from here, and writes its corners' coordinates in that cell. */
  locate(corners: number[], out: Float64Array): number {
    const { offset, scale, cut: i } = this
    for (let at = 0; at < 9; at += 3) for (let k = 0; k < 3; k++) out[at + k] = offset[k] + scale * corners[at + k]
    const first = this.grid.firstCell[this.triangle]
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

function haveTwoMedians({ median: one }: Place, { median: other }: Place): boolean {
  return one >= 0 && other >= 0 && one !== other
}

/** Walks both trees together, down to the triangles that neither splits. */
export class Overlay {
  private readonly olds: Place[]
  private readonly news: Place[]
  private readonly piece: Piece = {
    oldCell: 0,
    newCell: 0,
    inOld: new Float64Array(9),
    inNew: new Float64Array(9),
    share: 0.5,
  }

  constructor(
    private readonly from: TreeMesh,
    private readonly to: TreeMesh,
    private readonly visitor: OverlayVisitor,
  ) {
    const length = Math.max(from.tree.deepest, to.tree.deepest) + 2
    this.olds = Array.from({ length }, () => new Place(from))
    this.news = Array.from({ length }, () => new Place(to))
  }

  walk(): void {
    for (let root = 0; root < this.from.tree.rootCount; root++) this.visitTwins(root, root, 0)
  }

  /** The same triangle in both trees. */
  private visitTwins(old: number, fresh: number, depth: number): void {
    const { from, to } = this
    const oldChild = from.tree.firstChild[old]
    const newChild = to.tree.firstChild[fresh]
    if (oldChild !== LEAF && newChild !== LEAF) {
      for (let k = 0; k < 4; k++) this.visitTwins(oldChild + k, newChild + k, depth + 1)
    } else if (oldChild === newChild && from.tree.cut[old] === to.tree.cut[fresh]) {
      this.visitor.kept(from.firstCell[old], to.firstCell[fresh])
      if (from.tree.cut[old]) this.visitor.kept(from.firstCell[old] + 1, to.firstCell[fresh] + 1)
    } else {
      this.olds[depth].goTo(old)
      this.news[depth].goTo(fresh)
      this.visitChanged(depth)
    }
  }

  private visitChanged(depth: number): void {
    const old = this.olds[depth]
    const fresh = this.news[depth]
    // No sixth of a new leaf has a corner in the middle of its median, so such a leaf is quartered first.
    if (old.isLeaf && fresh.isLeaf && !(fresh.scale === 1 && haveTwoMedians(old, fresh))) return this.cutUp(old, fresh)
    for (let k = 0; k < 4; k++) {
      this.olds[depth + 1].goToChild(old, k)
      this.news[depth + 1].goToChild(fresh, k)
      this.visitChanged(depth + 1)
    }
  }

  private cutUp(old: Place, fresh: Place): void {
    const { piece } = this
    const median = Math.max(old.median, fresh.median)
    const parts = median < 0 ? WHOLE : haveTwoMedians(old, fresh) ? SIXTHS : HALVES[median]
    piece.share = (fresh.scale * fresh.scale * (fresh.cut < 0 ? 1 : 2)) / parts.length
    for (let k = 0; k < parts.length; k++) {
      piece.oldCell = old.locate(parts[k], piece.inOld)
      piece.newCell = fresh.locate(parts[k], piece.inNew)
      this.visitor.piece(piece)
    }
  }
}
