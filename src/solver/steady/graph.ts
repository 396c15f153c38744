// The vertices of a mesh as the rows of a sparse matrix, and where that matrix and its factors have blocks.
import { groupByKey } from '../../base/groups'
import { transient } from '../../base/transient'
import type { Connectivity } from '../../mesh/periodic'

/** ILU(2). With no fill, the correction fails at Mach 0.05. */
const FILL_LEVEL = 2

/** Row `i` has the slots from `starts[i]` up to `starts[i + 1]`, in the order of their columns. */
export interface Pattern {
  starts: Int32Array
  columns: Int32Array
}

export interface VertexGraph {
  /** The row of each corner of each cell. Vertices that a periodic seam joins share one. */
  rows: Int32Array
  rowCount: number
  /** Each vertex with itself and its neighbours. */
  pattern: Pattern
}

export function slotOf({ starts, columns }: Pattern, row: number, column: number): number {
  let slot = starts[row]
  while (columns[slot] < column) slot++
  return slot
}

export function vertexGraph({ vertices, vertexCount }: Connectivity): VertexGraph {
  const rowOf = reverseCuthillMcKee(patternOf(vertices, vertexCount))
  const rows = vertices.map((vertex) => rowOf[vertex])
  return { rows, rowCount: vertexCount, pattern: patternOf(rows, vertexCount) }
}

function patternOf(corners: Int32Array, count: number): Pattern {
  const { start, items } = groupByKey(corners, count)
  const starts = new Int32Array(count + 1)
  const columns = transient(Int32Array, 2 * corners.length + count)
  const lastRowOf = transient(Int32Array, count).fill(-1)
  for (let row = 0, end = 0; row < count; starts[++row] = end) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      for (let corner = items[k] - (items[k] % 3), last = corner + 2; corner <= last; corner++) {
        const column = corners[corner]
        if (lastRowOf[column] === row) continue
        lastRowOf[column] = row
        let slot = end++
        for (; slot > starts[row] && columns[slot - 1] > column; slot--) columns[slot] = columns[slot - 1]
        columns[slot] = column
      }
    }
  }
  return { starts, columns: columns.slice(0, starts[count]) }
}

/** New numbers that keep neighbours close together, so that the factors leave little out. */
function reverseCuthillMcKee({ starts, columns }: Pattern): Int32Array {
  const count = starts.length - 1
  const degree = (vertex: number): number => starts[vertex + 1] - starts[vertex]
  const order = transient(Int32Array, count)
  const searches = transient(Uint8Array, count)

  /** Lists a connected piece breadth first, from `first` on in the order, and returns where it ends. */
  function search(root: number, first: number): number {
    const mark = ++searches[root]
    let end = first
    order[end++] = root
    for (let next = first; next < end; next++) {
      const siblings = end
      for (let slot = starts[order[next]]; slot < starts[order[next] + 1]; slot++) {
        const vertex = columns[slot]
        if (searches[vertex] === mark) continue
        searches[vertex] = mark
        let place = end++
        for (; place > siblings && degree(order[place - 1]) > degree(vertex); place--) order[place] = order[place - 1]
        order[place] = vertex
      }
    }
    return end
  }

  // Each search starts where the last one ended, so that the third starts at one of the piece's far ends.
  for (let vertex = 0, done = 0; vertex < count; vertex++) {
    if (searches[vertex] > 0) continue
    const farthestFrom = (root: number): number => order[search(root, done) - 1]
    done = search(farthestFrom(farthestFrom(vertex)), done)
  }
  const numbers = transient(Int32Array, count)
  for (let place = 0; place < count; place++) numbers[order[place]] = count - 1 - place
  return numbers
}

/** The pattern of the incomplete factors. The matrix's blocks have level 0, and a product's is 1 more than its two's sum. */
export function withFill(matrix: Pattern): Pattern {
  const count = matrix.starts.length - 1
  const starts = new Int32Array(count + 1)
  const diagonals = transient(Int32Array, count)
  let [columns, levels] = [Int32Array, Int32Array].map((type) => transient(type, 3 * matrix.columns.length))
  // The row in hand is a linked list of its columns, which ends at `count`.
  const next = transient(Int32Array, count)
  const levelOf = transient(Int32Array, count)

  for (let row = 0, end = 0; row < count; starts[++row] = end) {
    const [first, last] = [matrix.starts[row], matrix.starts[row + 1] - 1]
    for (let slot = first; slot <= last; slot++) {
      next[matrix.columns[slot]] = slot < last ? matrix.columns[slot + 1] : count
      levelOf[matrix.columns[slot]] = 0
    }
    for (let pivot = matrix.columns[first]; pivot < row; pivot = next[pivot]) {
      for (let slot = diagonals[pivot] + 1, before = pivot; slot < starts[pivot + 1]; slot++) {
        const column = columns[slot]
        const level = levelOf[pivot] + levels[slot] + 1
        if (level > FILL_LEVEL) continue
        while (next[before] < column) before = next[before]
        if (next[before] === column) levelOf[column] = Math.min(levelOf[column], level)
        else {
          next[column] = next[before]
          next[before] = column
          levelOf[column] = level
        }
      }
    }
    for (let column = matrix.columns[first]; column < count; column = next[column]) {
      if (end === columns.length) [columns, levels] = [columns, levels].map(doubled)
      if (column === row) diagonals[row] = end
      columns[end] = column
      levels[end++] = levelOf[column]
    }
  }
  return { starts, columns: columns.subarray(0, starts[count]) }
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const longer = transient(Int32Array, 2 * values.length)
  longer.set(values)
  return longer
}
