import type { Boundary, Mesh } from './mesh'
import { intervalOpposites, SideIndex } from './topology'

export type Pair = readonly [number, number]

/** The `i`th of `count` equal divisions, exact at both ends. */
function divide(from: number, to: number, i: number, count: number): number {
  return i === count ? to : from + ((to - from) * i) / count
}

export function intervalMesh([from, to]: Pair, count: number): Mesh {
  return {
    dimension: 1,
    points: new Float64Array(count + 1).map((_, i) => divide(from, to, i, count)),
    cells: new Int32Array(2 * count).map((_, corner) => Math.ceil(corner / 2)),
    opposite: intervalOpposites(count),
    boundaries: [
      { name: 'left', sides: Int32Array.of(0) },
      { name: 'right', sides: Int32Array.of(2 * count - 1) },
    ],
  }
}

/**
 * About `count` nearly equilateral triangles, in rows. These allow a longer time step than halved squares and favour
 * no diagonal. The number of rows is even, so that opposite boundaries match and can be made periodic.
 */
export function rectangleMesh([[left, bottom], [right, top]]: readonly [Pair, Pair], count: number): Mesh {
  const edge = Math.sqrt((4 * (right - left) * (top - bottom)) / (Math.sqrt(3) * count))
  const evenRows = 2 * Math.round((top - bottom) / (Math.sqrt(3) * edge))
  const rows = Math.max(2, Math.min(evenRows, 2 * Math.round(count / 6)))
  const columns = Math.max(1, Math.round((count / rows - 1) / 2))

  // Every other line of vertices is shifted by half an edge, and has a half edge at each end.
  const points: number[] = []
  const lines = Array.from({ length: rows + 1 }, (_, row) =>
    Array.from({ length: columns + 1 + (row % 2) }, (_, i) => {
      const position = Math.min(columns, Math.max(0, i - (row % 2) / 2))
      return points.push(divide(left, right, position, columns), divide(bottom, top, row, rows)) / 2 - 1
    }),
  )

  const corners: number[] = []
  for (let row = 0; row < rows; row++) {
    const [below, above] = [lines[row], lines[row + 1]]
    for (let i = 0; i <= columns; i++) {
      if (row % 2 === 0) corners.push(below[i], above[i + 1], above[i])
      else corners.push(below[i], below[i + 1], above[i])
      if (i === columns) break
      if (row % 2 === 0) corners.push(below[i], below[i + 1], above[i + 1])
      else corners.push(below[i + 1], above[i + 1], above[i])
    }
  }

  const cells = Int32Array.from(corners)
  const index = new SideIndex(cells, points.length / 2)
  const along = (name: string, path: number[]): Boundary => ({
    name,
    sides: Int32Array.from(path.slice(1), (vertex, i) => index.find(path[i], vertex)),
  })
  const boundaries = [
    along('left', lines.map((line) => line[0]).reverse()),
    along(
      'right',
      lines.map((line) => line[line.length - 1]),
    ),
    along('bottom', lines[0]),
    along('top', [...lines[rows]].reverse()),
  ]
  return { dimension: 2, points: Float64Array.from(points), cells, opposite: index.pairUp().opposite, boundaries }
}
