import { NO_SIDE } from '../mesh'
import type { Roots } from './roots'

/** In `firstChild`. No child has this number, because the roots come first. */
export const LEAF = 0
/** In `across`: the triangle there is a level coarser. */
export const COARSER = -2
/** The last of the four children lies in the middle. */
export const MIDDLE = 3

/**
 * Which triangles are split in four, from each of the user's down. It is always closed: no leaf has more than one cut
 * edge, or one whose halves are cut again.
 *
 * Child `i` has its parent's corner `i`, and the middle child is its parent turned by half a turn. So side `i` has the
 * same direction all through a root's tree, and its two halves are side `i` of child `i` and of the next child.
 */
export class SplitTree {
  /** How many triangles there are, and how many cells they make. */
  size: number
  cellCount: number
  deepest = 0
  firstChild = new Int32Array()
  level = new Uint8Array()
  /** By side: the side of the same level that is cut with it, `COARSER` or `NO_SIDE`. */
  across = new Int32Array()
  /** Of a leaf: 1 more than the number of its cut side, or 0. */
  cut = new Uint8Array()
  /** A level down to which all of the triangle is known to be split. Those who split may raise it, to save visits. */
  filled = new Uint8Array()
  private parent = new Int32Array()
  private readonly owed: number[] = []

  constructor(
    readonly roots: Roots,
    room = 0,
  ) {
    this.size = this.cellCount = roots.twins.length / 3
    this.makeRoom(Math.max(room, this.size))
    this.across.set(roots.twins)
  }

  /** The tree that `splits` lists. Nothing, if that is not a closed tree on these roots. */
  static from(roots: Roots, splits: Uint8Array): SplitTree | undefined {
    const tree = new SplitTree(roots, splits.length)
    let read = 0
    function follow(triangle: number): void {
      if (!splits[read++]) return
      tree.split(triangle)
      for (let k = 0; k < 4; k++) follow(tree.firstChild[triangle] + k)
    }
    for (let root = 0; root < tree.rootCount; root++) follow(root)
    return read === splits.length && tree.size === read ? tree : undefined
  }

  get rootCount(): number {
    return this.roots.twins.length / 3
  }

  /** For each triangle, depth first: 1 if it is split. */
  splits(): Uint8Array {
    const { firstChild } = this
    const splits = new Uint8Array(this.size)
    let written = 0
    function list(triangle: number): void {
      const first = firstChild[triangle]
      splits[written++] = first === LEAF ? 0 : 1
      if (first !== LEAF) for (let k = 0; k < 4; k++) list(first + k)
    }
    for (let root = 0; root < this.rootCount; root++) list(root)
    return splits
  }

  /** Splits a triangle unless it is split, and then all that it takes to close the tree. The order of calls has no effect. */
  split(triangle: number): void {
    for (let next: number | undefined = triangle; next !== undefined; next = this.owed.pop()) this.divide(next)
  }

  /** Splits all of a triangle down to a level. */
  fill(triangle: number, level: number): void {
    if (this.level[triangle] >= level) return
    this.split(triangle)
    for (let k = 0; k < 4; k++) this.fill(this.firstChild[triangle] + k, level)
  }

  private divide(triangle: number): void {
    if (this.firstChild[triangle] !== LEAF) return
    for (let i = 0; i < 3; i++)
      if (this.across[3 * triangle + i] === COARSER) this.divide((this.across[3 * this.parent[triangle] + i] / 3) | 0)
    if (this.size + 4 > this.level.length) this.makeRoom(2 * this.size + 4)

    const first = (this.firstChild[triangle] = this.size)
    const level = this.level[triangle] + 1
    this.size += 4
    this.cellCount += this.cut[triangle] ? 2 : 3
    if (level > this.deepest) this.deepest = level
    for (let child = first; child < first + 4; child++) {
      this.parent[child] = triangle
      this.level[child] = this.filled[child] = level
    }
    for (let i = 0; i < 3; i++) {
      this.join(3 * (first + MIDDLE) + i, 3 * (first + ((i + 2) % 3)) + i)
      this.cutSide(this.across[3 * triangle + i], 3 * (first + i) + i, 3 * (first + ((i + 1) % 3)) + i)
    }
  }

  /** Finds the twins of a side's two new halves. */
  private cutSide(twin: number, firstHalf: number, secondHalf: number): void {
    const { across, cut } = this
    if (twin === NO_SIDE) {
      across[firstHalf] = across[secondHalf] = NO_SIDE
      return
    }
    const neighbour = (twin / 3) | 0
    const j = twin % 3
    const first = this.firstChild[neighbour]
    if (first !== LEAF) {
      // Twins run in opposite directions.
      this.join(firstHalf, 3 * (first + ((j + 1) % 3)) + j)
      this.join(secondHalf, 3 * (first + j) + j)
      return
    }
    across[firstHalf] = across[secondHalf] = COARSER
    if (cut[neighbour]) this.owed.push(neighbour)
    else this.cellCount++
    cut[neighbour] = j + 1
  }

  private join(side: number, twin: number): void {
    this.across[side] = twin
    this.across[twin] = side
  }

  private makeRoom(triangles: number): void {
    function grown<Numbers extends Int32Array | Uint8Array>(old: Numbers, larger: Numbers): Numbers {
      larger.set(old)
      return larger
    }
    this.firstChild = grown(this.firstChild, new Int32Array(triangles))
    this.parent = grown(this.parent, new Int32Array(triangles))
    this.across = grown(this.across, new Int32Array(3 * triangles))
    this.level = grown(this.level, new Uint8Array(triangles))
    this.cut = grown(this.cut, new Uint8Array(triangles))
    this.filled = grown(this.filled, new Uint8Array(triangles))
  }
}
