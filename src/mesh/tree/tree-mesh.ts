// Stored runs depend on how cells and vertices are numbered here. `docs/run-folder.md` states it.
import { type Boundary, type Mesh, NO_SIDE, vertexCount } from '../mesh'
import type { Connectivity } from '../periodic'
import { LEAF, MIDDLE, type SplitTree } from './split-tree'

/**
 * The conforming mesh of a tree. A leaf is a cell, unless it has a cut side: then it is two green cells, which have the
 * midpoint in place of that side's end and of its start. Cells are listed depth first.
 */
export class TreeMesh {
  readonly mesh: Mesh
  readonly connectivity: Connectivity
  /** Where the vertices would be if no edge bulged. Only in these places does one such mesh nest in another. */
  readonly flat: Mesh
  /** By triangle of the tree. */
  readonly firstCell: Int32Array
  /** As in the mesh's `refinement`. */
  readonly levels: Uint8Array
  readonly splits: Uint8Array

  constructor(readonly tree: SplitTree) {
    const { roots } = tree
    const made = new Builder(tree)
    const { cells, opposite } = made
    const finer = (group: Boundary): Boundary => ({ ...group, sides: this.partsOf(group.sides) })
    this.firstCell = made.firstCell
    this.levels = made.levels
    this.splits = tree.splits()
    const [boundaries, lines] = [roots.mesh.boundaries.map(finer), roots.mesh.lines?.map(finer)]
    const refinement = { levels: this.levels, splits: this.splits }
    const meshWith = (all: Float64Array): Mesh => {
      const points = all.slice(0, 2 * made.vertexCount)
      return { dimension: 2, points, cells, opposite, boundaries, lines, refinement }
    }
    this.mesh = meshWith(made.points)
    this.flat = made.isBent ? meshWith(made.flatPoints) : this.mesh
    this.connectivity = {
      opposite: made.joinedOpposite,
      vertices: made.isPeriodic ? cells.map((vertex) => made.joined[vertex]) : cells,
      vertexCount: made.joinedCount,
    }
  }

  /** The cell after a root's last. */
  endOf(root: number): number {
    return root + 1 < this.tree.rootCount ? this.firstCell[root + 1] : this.tree.cellCount
  }

  /** The cells' sides that these sides of the roots are made of, in order along each. */
  partsOf(rootSides: ArrayLike<number>): Int32Array {
    const { firstChild, cut } = this.tree
    const { firstCell } = this
    const parts: number[] = []
    function collect(triangle: number, i: number): void {
      const first = firstChild[triangle]
      if (first !== LEAF) {
        collect(first + i, i)
        collect(first + ((i + 1) % 3), i)
      } else if (cut[triangle] === i + 1) parts.push(3 * firstCell[triangle] + i, 3 * firstCell[triangle] + 3 + i)
      else parts.push(uncutSide(firstCell[triangle], cut[triangle], i))
    }
    for (let k = 0; k < rootSides.length; k++) collect((rootSides[k] / 3) | 0, rootSides[k] % 3)
    return new Int32Array(parts)
  }
}

/** The cell's side that a leaf's side is. Of two green cells, the second has the side that follows the cut one. */
function uncutSide(firstCell: number, cut: number, i: number): number {
  return 3 * (cut > 0 && cut % 3 === i ? firstCell + 1 : firstCell) + i
}

/** The sides of a triangle's child that lie on the triangle's own, as bits. */
const OUTER_SIDES = [0b101, 0b011, 0b110, 0]

class Builder {
  readonly isPeriodic: boolean
  readonly isBent: boolean
  readonly points: Float64Array
  readonly flatPoints: Float64Array
  readonly cells: Int32Array
  readonly levels: Uint8Array
  readonly firstCell: Int32Array
  readonly opposite: Int32Array
  /** The same across periodic seams, and by vertex the number that it shares with its images. */
  readonly joinedOpposite: Int32Array
  readonly joined: Int32Array
  vertexCount: number
  joinedCount: number
  private cellCount = 0
  /** By side of the tree: its midpoint, or 0 until it has one. */
  private readonly middles: Int32Array
  /** By triangle, as bits: its sides that are on the mesh's boundary, and three places higher those on no seam. */
  private readonly rims: Uint8Array
  private root = 0

  constructor(private readonly tree: SplitTree) {
    const { mesh, connectivity, bulges } = tree.roots
    this.vertexCount = vertexCount(mesh)
    this.joinedCount = connectivity.vertexCount
    this.isPeriodic = this.joinedCount < this.vertexCount
    this.isBent = bulges.length > 0
    const mostVertices = this.vertexCount + (3 * (tree.size - tree.rootCount)) / 2
    this.points = new Float64Array(2 * mostVertices)
    this.flatPoints = this.isBent ? new Float64Array(2 * mostVertices) : this.points
    this.points.set(mesh.points)
    this.flatPoints.set(mesh.points)
    this.joined = new Int32Array(mostVertices)
    this.cells = new Int32Array(3 * tree.cellCount)
    this.levels = new Uint8Array(tree.cellCount)
    this.opposite = new Int32Array(3 * tree.cellCount).fill(NO_SIDE)
    this.joinedOpposite = this.isPeriodic ? this.opposite.slice() : this.opposite
    this.firstCell = new Int32Array(tree.size)
    this.middles = new Int32Array(3 * tree.size)
    this.rims = new Uint8Array(tree.size)
    this.listCells()
    this.connectCells()
  }

  private listCells(): void {
    const { mesh, connectivity } = this.tree.roots
    const { cells, opposite } = mesh
    for (let corner = 0; corner < cells.length; corner++) this.joined[cells[corner]] = connectivity.vertices[corner]
    for (let root = 0, first = 0; first < cells.length; root++, first += 3) {
      let rim = 0
      for (let i = 0; i < 3; i++)
        if (opposite[first + i] === NO_SIDE) rim |= (connectivity.opposite[first + i] === NO_SIDE ? 0b1001 : 1) << i
      this.root = root
      this.visit(root, cells[first], cells[first + 1], cells[first + 2], rim)
    }
  }

  private visit(triangle: number, a: number, b: number, c: number, rim: number): void {
    const first = this.tree.firstChild[triangle]
    this.firstCell[triangle] = this.cellCount
    this.rims[triangle] = rim
    if (first === LEAF) return this.addLeaf(triangle, a, b, c)
    const ab = this.middleOf(triangle, 0, a, b)
    const bc = this.middleOf(triangle, 1, b, c)
    const ca = this.middleOf(triangle, 2, c, a)
    this.visit(first, a, ab, ca, rim & (0b1001 * OUTER_SIDES[0]))
    this.visit(first + 1, ab, b, bc, rim & (0b1001 * OUTER_SIDES[1]))
    this.visit(first + 2, ca, bc, c, rim & (0b1001 * OUTER_SIDES[2]))
    this.visit(first + MIDDLE, bc, ca, ab, 0)
  }

  private addLeaf(leaf: number, a: number, b: number, c: number): void {
    const { cells } = this
    const first = 3 * this.cellCount
    const i = this.tree.cut[leaf] - 1
    for (let at = first; at < first + (i < 0 ? 3 : 6); at += 3) {
      cells[at] = a
      cells[at + 1] = b
      cells[at + 2] = c
      this.levels[this.cellCount++] = this.tree.level[leaf]
    }
    if (i < 0) return
    const next = (i + 1) % 3
    cells[first + next] = cells[first + 3 + i] = this.middleOf(leaf, i, cells[first + i], cells[first + next])
  }

  private middleOf(triangle: number, i: number, from: number, to: number): number {
    const { middles, points, flatPoints, tree } = this
    const twin = tree.across[3 * triangle + i]
    const known = twin < 0 ? 0 : middles[twin]
    const rim = this.rims[triangle] >> i
    if (known > 0 && (rim & 1) === 0) return known

    const middle = (middles[3 * triangle + i] = this.vertexCount++)
    this.joined[middle] = known > 0 && (rim & 0b1000) === 0 ? this.joined[known] : this.joinedCount++
    for (let axis = 0; axis < 2; axis++) {
      flatPoints[2 * middle + axis] = (flatPoints[2 * from + axis] + flatPoints[2 * to + axis]) / 2
      if (!this.isBent) continue
      // A root is bent by Σ 4 λᵢ λⱼ D. So every edge that is parallel to its side bulges by D times its length squared.
      const bulge = tree.roots.bulges[2 * (3 * this.root + i) + axis] / (1 << (2 * tree.level[triangle]))
      points[2 * middle + axis] = (points[2 * from + axis] + points[2 * to + axis]) / 2 + bulge
    }
    return middle
  }

  private connectCells(): void {
    const { firstChild, across, cut, size } = this.tree
    const { firstCell } = this
    for (let leaf = 0; leaf < size; leaf++) {
      if (firstChild[leaf] !== LEAF) continue
      const cell = firstCell[leaf]
      for (let i = 0; i < 3; i++) {
        const twin = across[3 * leaf + i]
        // A coarser neighbour makes the connection itself.
        if (twin < 0) continue
        const neighbour = (twin / 3) | 0
        const j = twin - 3 * neighbour
        const rim = this.rims[leaf] >> i
        const first = firstChild[neighbour]
        if (first === LEAF) {
          if (neighbour > leaf)
            this.connect(uncutSide(cell, cut[leaf], i), uncutSide(firstCell[neighbour], cut[neighbour], j), rim)
          continue
        }
        const second = first + ((j + 1) % 3)
        this.connect(3 * cell + i, uncutSide(firstCell[second], cut[second], j), rim)
        this.connect(3 * cell + 3 + i, uncutSide(firstCell[first + j], cut[first + j], j), rim)
        this.connect(3 * cell + ((i + 1) % 3), 3 * cell + 3 + ((i + 2) % 3), 0)
      }
    }
  }

  private connect(side: number, other: number, rim: number): void {
    if (rim & 0b1000) return
    this.joinedOpposite[side] = other
    this.joinedOpposite[other] = side
    if (rim & 1) return
    this.opposite[side] = other
    this.opposite[other] = side
  }
}
