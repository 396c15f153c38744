// An initial state may have a feature, such as a blast's core, that lies between all the points at which a coarse cell
// is sampled. The indicator could never find that.
import type { Roots } from '../../mesh/tree/roots'
import { SplitTree } from '../../mesh/tree/split-tree'
import type { Discretization } from '../discretization'
import { CellSampler } from '../elements/sampler'
import type { State } from '../elements/space'
import { fastestWave, type Primitive, primitive } from '../gas'
import type { Wish } from './marking'

/** About a second's worth. With more cells than this at the finest level, a coarser one is searched. */
const MOST_SAMPLES = 4_000_000
/** As a part of the value: more than the projection itself is off by. */
const NEGLIGIBLE = 1e-6

/** The roots alone, but split to the last level where the initial formulas have much more than their projection shows. */
export function firstTree(
  problem: Discretization,
  initial: State,
  roots: Roots,
  { levels, maxCells }: Wish,
): SplitTree {
  const tree = new SplitTree(roots)
  if (problem.startsUniform) return tree
  let depth = levels
  while (depth > 0 && problem.cellCount * 4 ** depth > MOST_SAMPLES) depth--
  const search = new Search(problem, initial, 2 ** depth)
  const hiding = Array.from({ length: problem.cellCount }, (_, root) => root).filter((root) => search.findsMore(root))
  // Closing the tree adds cells around each.
  while (depth > 0 && problem.cellCount + 2 * hiding.length * 4 ** depth > maxCells) depth--
  for (const root of hiding) tree.fill(root, depth)
  return tree
}

class Search {
  private readonly sampler: CellSampler
  private readonly point = primitive()
  /** For each quantity that `read` lists: its value, and the bounds within which it is nothing new. */
  private readonly values: number[] = []
  private readonly lows: number[] = []
  private readonly highs: number[] = []
  private readonly corners

  /** `rows` of small triangles fill a root. */
  constructor(
    private readonly problem: Discretization,
    private readonly initial: State,
    private readonly rows: number,
  ) {
    const { element } = (this.sampler = new CellSampler(problem.space, problem.gas))
    this.corners = element.thermodynamic.nodes().map((barycentric) => element.tabulate({ barycentric, weight: 1 }))
  }

  findsMore(root: number): boolean {
    const { rows, point, lows, highs } = this
    const { points, cells } = this.problem.mesh
    const [a, b, c] = [0, 1, 2].map((i) => 2 * cells[3 * root + i])
    this.findBounds(root)
    // The centroids of the small triangles that stand as the root does, and of those that are turned.
    for (let turned = 0; turned < 2; turned++) {
      for (let i = 0; i < rows - turned; i++) {
        for (let j = 0; i + j < rows - turned; j++) {
          const s = (i + (1 + turned) / 3) / rows
          const t = (j + (1 + turned) / 3) / rows
          const x = points[a] + s * (points[b] - points[a]) + t * (points[c] - points[a])
          const y = points[a + 1] + s * (points[b + 1] - points[a + 1]) + t * (points[c + 1] - points[a + 1])
          this.problem.initial(x, y, 0, point)
          const values = this.read(point)
          for (let k = 0; k < values.length; k++) if (values[k] < lows[k] || values[k] > highs[k]) return true
        }
      }
    }
    return false
  }

  /** The range at the corners, and as much again on both sides. */
  private findBounds(root: number): void {
    const { sampler, point, lows, highs } = this
    sampler.load(this.initial, root)
    this.corners.forEach((corner, i) =>
      this.read(sampler.at(corner, point)).forEach((value, k) => {
        lows[k] = i === 0 ? value : Math.min(lows[k], value)
        highs[k] = i === 0 ? value : Math.max(highs[k], value)
      }),
    )
    const speed = fastestWave(this.problem.gas, point)
    lows.forEach((low, k) => {
      const margin = highs[k] - low + NEGLIGIBLE * (k < 2 ? low : k < 4 ? speed : 1)
      lows[k] -= margin
      highs[k] += margin
    })
  }

  private read({ density, pressure, velocityX, velocityY, mixture }: Primitive): number[] {
    const { values } = this
    values[0] = density
    values[1] = pressure
    values[2] = velocityX
    values[3] = velocityY
    mixture?.fractions.forEach((fraction, k) => (values[4 + k] = fraction))
    return values
  }
}
