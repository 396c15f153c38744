// Structured meshes, for the cases that need their cells in rows: thin cells, and orders of convergence on curved walls.
import { MeshDraft } from '../src/mesh/draft'
import type { Mesh } from '../src/mesh/mesh'
import { repairedMesh } from '../src/mesh/repair'

/**
 * Quadrangles, each cut along one diagonal. `place` maps the unit square, whose sides are named as a rectangle's. A ring
 * has no `left` and `right`, and its diagonals are mirrored about its start.
 */
export function gridMesh(
  columns: number,
  rows: number,
  place: (s: number, t: number) => number[],
  isRing = false,
): Mesh {
  const draft = new MeshDraft('grid')
  const width = isRing ? columns : columns + 1
  const node = (i: number, j: number): number => j * width + (i % width)
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i < width; i++) {
      const [x, y] = place(i / columns, j / rows)
      draft.addNode(node(i, j), x, y, 0)
    }
  }
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const corners = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]
      const [a, b, c, d] = isRing && 2 * i >= columns ? [...corners.slice(1), corners[0]] : corners
      draft.addCell(2 * (j * columns + i), a, b, c)
      draft.addCell(2 * (j * columns + i) + 1, a, c, d)
    }
  }
  for (let i = 0; i < columns; i++) {
    draft.addEdges({ name: 'bottom' }, [node(i, 0), node(i + 1, 0)])
    draft.addEdges({ name: 'top' }, [node(i, rows), node(i + 1, rows)])
  }
  for (let j = 0; j < rows && !isRing; j++) {
    draft.addEdges({ name: 'left' }, [node(0, j), node(0, j + 1)])
    draft.addEdges({ name: 'right' }, [node(columns, j), node(columns, j + 1)])
  }
  return repairedMesh(draft).mesh
}
