import { nextCorner, NO_SIDE } from '../mesh'
import type { Roots } from './roots'
import { MIDDLE, type SplitTree } from './split-tree'

/** Images of a root that are nearer than this part of its size are the same one. */
const SAME_IMAGE = 1e-2

/** Splits the triangles of a tree that discs touch. A disc goes on across periodic seams, but not through walls. */
export class DiscSplitter {
  private readonly roots: Roots
  /** The roots within reach. For each: its number, the shift that carries a disc to it, and a circle around it. */
  private readonly near: number[] = []
  private readonly shifts: number[] = []
  private readonly circles: number[] = []
  private count = 0
  /** The images of each root among those, as a chain: 1 more than the last, and than each one's last before it. */
  private readonly lastImage: Int32Array
  private readonly imageBefore: number[] = []
  /** The corners of the root in hand. */
  private readonly corners = new Float64Array(6)

  constructor(private readonly tree: SplitTree) {
    this.roots = tree.roots
    this.lastImage = new Int32Array(tree.rootCount)
  }

  /** Finds the roots for the discs that follow, which must all start from this root and lie within this circle. */
  reach(start: number, x: number, y: number, radius: number): void {
    const { near, shifts } = this
    const { mesh, connectivity } = this.roots
    const { points, cells } = mesh
    while (this.count > 0) this.lastImage[near[--this.count]] = 0
    this.load(start)
    this.add(start, 0, 0)
    for (let next = 0; next < this.count; next++) {
      for (let side = 3 * near[next]; side < 3 * near[next] + 3; side++) {
        const other = connectivity.opposite[side]
        if (other === NO_SIDE) continue
        const shiftX = shifts[2 * next] + (points[2 * cells[nextCorner(other)]] - points[2 * cells[side]])
        const shiftY = shifts[2 * next + 1] + (points[2 * cells[nextCorner(other)] + 1] - points[2 * cells[side] + 1])
        const root = (other / 3) | 0
        if (this.has(root, shiftX, shiftY)) continue
        this.load(root)
        if (this.touches(x + shiftX, y + shiftY, radius)) this.add(root, shiftX, shiftY)
      }
    }
  }

  /** Splits every triangle below this level that the disc touches. */
  split(x: number, y: number, radius: number, level: number): void {
    const { near, shifts, circles, tree } = this
    for (let k = 0; k < this.count; k++) {
      if (tree.filled[near[k]] >= level) continue
      const gapX = circles[3 * k] - x
      const gapY = circles[3 * k + 1] - y
      const reach = circles[3 * k + 2] + radius
      if (gapX * gapX + gapY * gapY > reach * reach) continue
      this.load(near[k])
      this.descend(near[k], x + shifts[2 * k], y + shifts[2 * k + 1], radius, level)
    }
  }

  /** Every triangle is similar to its root. So the disc is scaled up, and is always tested against the root. */
  private descend(triangle: number, x: number, y: number, radius: number, level: number): void {
    if (!this.touches(x, y, radius)) return
    const { tree, corners } = this
    tree.split(triangle)
    const first = tree.firstChild[triangle]
    let least = level
    for (let k = 0; k < 4; k++) {
      if (tree.filled[first + k] >= level) continue
      const childX = k === MIDDLE ? corners[0] + corners[2] + corners[4] - 2 * x : 2 * x - corners[2 * k]
      const childY = k === MIDDLE ? corners[1] + corners[3] + corners[5] - 2 * y : 2 * y - corners[2 * k + 1]
      this.descend(first + k, childX, childY, 2 * radius, level)
      least = Math.min(least, tree.filled[first + k])
    }
    tree.filled[triangle] = least
  }

  private touches(x: number, y: number, radius: number): boolean {
    const { corners } = this
    let isInside = true
    for (let from = 4, to = 0; to < 6; from = to, to += 2) {
      const edgeX = corners[to] - corners[from]
      const edgeY = corners[to + 1] - corners[from + 1]
      const gapX = x - corners[from]
      const gapY = y - corners[from + 1]
      const outward = edgeY * gapX - edgeX * gapY
      if (outward <= 0) continue
      isInside = false
      const squaredLength = edgeX * edgeX + edgeY * edgeY
      const room = radius * radius * squaredLength - outward * outward
      if (room < 0) return false
      const along = edgeX * gapX + edgeY * gapY
      const beyond = along < 0 ? along : along > squaredLength ? along - squaredLength : 0
      if (beyond * beyond <= room) return true
    }
    return isInside
  }

  private load(root: number): void {
    const { points, cells } = this.roots.mesh
    for (let i = 0; i < 3; i++) {
      this.corners[2 * i] = points[2 * cells[3 * root + i]]
      this.corners[2 * i + 1] = points[2 * cells[3 * root + i] + 1]
    }
  }

  private has(root: number, shiftX: number, shiftY: number): boolean {
    const { shifts, circles } = this
    for (let k = this.lastImage[root] - 1; k >= 0; k = this.imageBefore[k] - 1) {
      const gap = Math.abs(shifts[2 * k] - shiftX) + Math.abs(shifts[2 * k + 1] - shiftY)
      if (gap <= SAME_IMAGE * circles[3 * k + 2]) return true
    }
    return false
  }

  /** The root must be the one in hand. */
  private add(root: number, shiftX: number, shiftY: number): void {
    const { corners, circles } = this
    const k = this.count++
    const x = (corners[0] + corners[2] + corners[4]) / 3
    const y = (corners[1] + corners[3] + corners[5]) / 3
    let squaredRadius = 0
    for (let i = 0; i < 6; i += 2)
      squaredRadius = Math.max(squaredRadius, (corners[i] - x) ** 2 + (corners[i + 1] - y) ** 2)
    this.near[k] = root
    this.imageBefore[k] = this.lastImage[root]
    this.lastImage[root] = k + 1
    this.shifts[2 * k] = shiftX
    this.shifts[2 * k + 1] = shiftY
    circles[3 * k] = x - shiftX
    circles[3 * k + 1] = y - shiftY
    circles[3 * k + 2] = Math.sqrt(squaredRadius)
  }
}
