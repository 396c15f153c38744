// A block of a structured grid, as Plot3D and CGNS have them.
import { InputError } from '../base/errors'
import { checkAnnounced, type MeshDraft } from '../mesh/draft'
import { notOneCellThick } from '../mesh/repair/slab'

export class Block {
  /** The index directions along which it has cells: two, and last the thin one if it is one cell thick. */
  private readonly directions: number[]
  private readonly strides: number[]
  private readonly labels: Float64Array

  /** `sizes` has the number of points in three directions. A point that `isBlank` takes its cells with it. */
  constructor(
    private readonly draft: MeshDraft,
    private readonly sizes: number[],
    [xs, ys, zs]: (ArrayLike<number> | undefined)[],
    private readonly isBlank: (point: number) => boolean = () => false,
  ) {
    const thin = sizes.every((size) => size > 1) ? sizes.lastIndexOf(2) : undefined
    if (thin === -1) throw notOneCellThick()
    this.directions = [...[0, 1, 2].filter((k) => sizes[k] > 1 && k !== thin), ...(thin === undefined ? [] : [thin])]
    if (this.directions.length < 2) throw new InputError('a block is only a line of points; export a 2D grid.')
    this.strides = [1, sizes[0], sizes[0] * sizes[1]]
    checkAnnounced(sizes[0] * sizes[1] * sizes[2], 'points')
    this.labels = new Float64Array(sizes[0] * sizes[1] * sizes[2])

    // Where a side has shrunk to a point, as in a polar grid, its nodes are one.
    const isSame = (a: number, b: number): boolean => xs?.[a] === xs?.[b] && ys?.[a] === ys?.[b] && zs?.[a] === zs?.[b]
    for (let point = 0; point < this.labels.length; point++) {
      const back = this.strides.find(
        (stride, k) => Math.floor(point / stride) % sizes[k] > 0 && isSame(point, point - stride),
      )
      this.labels[point] = back ? this.labels[point - back] : draft.nodeLabels.length + 1
      if (!back) draft.addNode(this.labels[point], xs?.[point] ?? 0, ys?.[point] ?? 0, zs?.[point] ?? 0)
    }
    draft.isOriented = false
  }

  /** Adds its cells, and returns how many were blanked. Its sides get their names where no other boundary lies. */
  addCells(prefix: string): number {
    const { draft, sizes, directions } = this
    const last = sizes.map((size) => size - 1)
    let blanked = 0
    for (const points of this.boxesIn([0, 0, 0], last, directions)) {
      const nodes = points.map((point) => this.labels[point])
      if (points.some(this.isBlank)) blanked++
      else if (nodes.length === 8) draft.addSolid(draft.solidCount + 1, nodes, 8)
      else draft.addCellByCorners(draft.cellLabels.length + 1, nodes, 4)
    }
    directions.forEach((direction, n) => {
      this.endsOf(direction).forEach((sides, end) => {
        const grouping = { name: `${prefix}${'ijk'[n]}-${['min', 'max'][end]}`, isFallback: true }
        draft.addSides(n === 2 ? { ...grouping, isCap: true } : grouping, sides)
      })
    })
    return blanked
  }

  /** The edges, or the faces, between two corners of the block's indices. Nothing, if those do not span a side. */
  sidesIn(low: number[], high: number[]): number[][] {
    const along = this.directions.filter((k) => low[k] < high[k])
    const isInside = this.sizes.every((size, k) => low[k] >= 0 && high[k] < size)
    if (!isInside || along.length !== this.directions.length - 1) return []
    return [...this.boxesIn(low, high, along)]
      .map((points) => points.map((point) => this.labels[point]))
      .filter((nodes) => new Set(nodes).size > along.length)
  }

  /** Those on all of the block's sides. */
  outerSides(): number[][] {
    return this.directions.flatMap((direction) => this.endsOf(direction).flat())
  }

  labelAt(indices: number[]): number {
    return this.labels[indices.reduce((point, index, k) => point + index * this.strides[k], 0)]
  }

  /** The edges or faces at the lowest index of a direction, and those at its highest. */
  private endsOf(direction: number): number[][][] {
    const last = this.sizes.map((size) => size - 1)
    return [0, last[direction]].map((index) => {
      const [low, high] = [[0, 0, 0], last].map((corner) => corner.map((at, k) => (k === direction ? index : at)))
      return this.sidesIn(low, high)
    })
  }

  /** The corner points of each edge, quadrangle or hexahedron that reaches one step in these directions. */
  private *boxesIn(low: number[], high: number[], directions: number[]): Generator<number[]> {
    const [a, b, c] = directions.map((k) => this.strides[k])
    const ring = [0, a, a + b, b]
    const steps = [[0, a], ring, [...ring, ...ring.map((step) => step + c)]][directions.length - 1]
    const end = high.map((index, k) => (directions.includes(k) ? index - 1 : index))
    for (let k = low[2]; k <= end[2]; k++)
      for (let j = low[1]; j <= end[1]; j++)
        for (let i = low[0]; i <= end[0]; i++)
          yield steps.map((step) => i + j * this.strides[1] + k * this.strides[2] + step)
  }
}
