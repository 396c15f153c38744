// From the indicator to the next tree.
import { signedArea } from '../../mesh/mesh'
import { DiscSplitter } from '../../mesh/tree/discs'
import { SplitTree } from '../../mesh/tree/split-tree'
import type { TreeMesh } from '../../mesh/tree/tree-mesh'
import type { Indicator } from './indicator'

/** τ is this part of the indicator's typical value where it is large, but within these bounds. Sound is still above the lower. */
const [THRESHOLD_SHARE, LEAST_THRESHOLD, MOST_THRESHOLD] = [0.4, 1e-7, 1e-2]
/** A cell keeps its level down to this part of the threshold that gave it, so that the mesh does not flicker. */
const HYSTERESIS = 0.5
/** The threshold that keeps a mesh within its limit is found to about this factor. */
const FINEST_RAISE = 1.1

export interface Wish {
  levels: number
  maxCells: number
  /** T: how long the mesh must serve. A steady flow has none. */
  horizon?: number
}

/** If that tree would have too many cells, the threshold is raised until it has not: the weakest features give way first. */
export function wantedTree(grid: TreeMesh, indicator: Indicator, wish: Wish): { tree: SplitTree; isLimited: boolean } {
  const marker = new Marker(grid, indicator, wish)
  const most = Math.max(wish.maxCells, grid.tree.rootCount)
  let threshold = marker.threshold()
  let tree = marker.treeFor(threshold, most)
  if (tree) return { tree, isLimited: false }
  while (!tree) tree = marker.treeFor((threshold *= 4), most)
  for (let factor = 2; factor > FINEST_RAISE; factor = Math.sqrt(factor)) {
    const finer = marker.treeFor(threshold / factor, most)
    if (finer) [tree, threshold] = [finer, threshold / factor]
  }
  return { tree, isLimited: true }
}

class Marker {
  /** By cell: the level that it wants, and the centre and radius of the disc in which it wants that. */
  private readonly wanted: Uint8Array
  private readonly discs: Float64Array

  constructor(
    private readonly grid: TreeMesh,
    private readonly indicator: Indicator,
    private readonly wish: Wish,
  ) {
    this.wanted = new Uint8Array(grid.levels.length)
    this.discs = new Float64Array(3 * grid.levels.length)
  }

  threshold(): number {
    const { roughness } = this.indicator
    const { levels } = this.grid
    let squares = 0
    let sum = 0
    for (let cell = 0; cell < levels.length; cell++) {
      const weighted = roughness[cell] / (1 << (2 * levels[cell]))
      sum += weighted
      squares += weighted * roughness[cell]
    }
    return Math.max(LEAST_THRESHOLD, Math.min(MOST_THRESHOLD, sum > 0 ? (THRESHOLD_SHARE * squares) / sum : 0))
  }

  /** Nothing, as soon as it has too many cells. */
  treeFor(threshold: number, mostCells: number): SplitTree | undefined {
    const { tree: old, firstCell } = this.grid
    const tree = new SplitTree(old.roots, old.size + (old.size >> 2))
    const splitter = new DiscSplitter(tree)
    const coarsest = threshold / 4 ** this.wish.levels
    for (let cell = 0; cell < this.wanted.length; cell++) this.mark(cell, coarsest)
    for (let root = 0; root < old.rootCount && tree.cellCount <= mostCells; root++)
      this.splitAround(splitter, root, firstCell[root], this.grid.endOf(root))
    return tree.cellCount <= mostCells ? tree : undefined
  }

  /** Level w has the threshold `coarsest` × 4ʷ. In smooth flow, a cell that is a level coarser has 4 times the η. */
  private mark(cell: number, coarsest: number): void {
    const { roughness, waves } = this.indicator
    const level = this.grid.levels[cell]
    const holds = HYSTERESIS * coarsest
    let wanted = level
    if (level < this.wish.levels && roughness[cell] > coarsest * fourTo(level + 1)) wanted++
    else while (wanted > 0 && !(fourTo(level - wanted) * roughness[cell] > holds * fourTo(wanted))) wanted--
    this.wanted[cell] = wanted
    if (wanted > 0) this.placeDisc(cell, fourTo(Math.max(0, level - wanted)) * waves[cell] > holds * fourTo(wanted))
  }

  /** Over where the cell's waves go before the next regrid. A contact only drifts. */
  private placeDisc(cell: number, hasSound: boolean): void {
    const { discs } = this
    const { points, cells } = this.grid.flat
    const { horizon } = this.wish
    const a = cells[3 * cell]
    const b = cells[3 * cell + 1]
    const c = cells[3 * cell + 2]
    const velocityX = this.indicator.velocities[2 * cell]
    const velocityY = this.indicator.velocities[2 * cell + 1]
    const speed = Math.sqrt(velocityX * velocityX + velocityY * velocityY)
    const sound = hasSound ? this.indicator.sounds[cell] : 0
    const spread = Math.max(sound, (speed + sound) / 2)
    const drift = horizon !== undefined && speed > 0 ? (horizon * (speed + sound - spread)) / speed : 0
    discs[3 * cell] = (points[2 * a] + points[2 * b] + points[2 * c]) / 3 + drift * velocityX
    discs[3 * cell + 1] = (points[2 * a + 1] + points[2 * b + 1] + points[2 * c + 1]) / 3 + drift * velocityY
    discs[3 * cell + 2] = horizon === undefined ? Math.sqrt(signedArea(points, a, b, c)) : horizon * spread
  }

  /** The discs of one root's cells share one search for the roots that they may touch. */
  private splitAround(splitter: DiscSplitter, root: number, first: number, end: number): void {
    const { wanted, discs } = this
    let left = Infinity
    let right = -Infinity
    let bottom = Infinity
    let top = -Infinity
    for (let cell = first; cell < end; cell++) {
      if (wanted[cell] === 0) continue
      left = Math.min(left, discs[3 * cell])
      right = Math.max(right, discs[3 * cell])
      bottom = Math.min(bottom, discs[3 * cell + 1])
      top = Math.max(top, discs[3 * cell + 1])
    }
    if (left > right) return
    const x = (left + right) / 2
    const y = (bottom + top) / 2
    let radius = 0
    for (let cell = first; cell < end; cell++) {
      if (wanted[cell] === 0) continue
      const gap = Math.sqrt((discs[3 * cell] - x) ** 2 + (discs[3 * cell + 1] - y) ** 2)
      radius = Math.max(radius, gap + discs[3 * cell + 2])
    }
    splitter.reach(root, x, y, radius)
    for (let cell = first; cell < end; cell++)
      if (wanted[cell] > 0) splitter.split(discs[3 * cell], discs[3 * cell + 1], discs[3 * cell + 2], wanted[cell])
  }
}

function fourTo(power: number): number {
  return 1 << (2 * power)
}
