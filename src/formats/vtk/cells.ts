// What VTK's legacy and XML files have in common.
import { InputError } from '../../base/errors'
import type { MeshDraft } from '../../mesh/draft'

export const [VERTEX, POLY_LINE, STRIP, POLYGON, QUADRANGLE] = [1, 4, 6, 7, 9]
const [POLY_VERTEX, PIXEL] = [2, 8]

/** VTK's cell types by their number of corners, which come first among their points. */
const TYPES_BY_CORNERS = { 2: [3, 21, 35, 68, 75], 3: [5, 22, 34, 69, 76], 4: [9, 23, 28, 30, 70, 77] }
const CORNERS = new Map(
  Object.entries(TYPES_BY_CORNERS).flatMap(([corners, types]) => types.map((type) => [type, Number(corners)])),
)

export interface Grid {
  /** x, y and z of each point. */
  points: ArrayLike<number>
  connectivity: Float64Array
  /** Where each cell's points end in `connectivity`. */
  ends: ArrayLike<number>
  types: ArrayLike<number>
  /** The arrays that have a whole number for each cell. One of them may number the boundaries. */
  labels: { name: string; read: () => ArrayLike<number> }[]
}

/** What Gmsh, FreeFem, meshio and others call that array, the most telling first. */
const LABEL_NAMES = [/physical/i, /bound|marker|label|ref\b|CellEntityIds|attribute/i, /material|tag|zone|region/i]

export function addGrid(draft: MeshDraft, { points, connectivity, ends, types, labels }: Grid): void {
  if (types.length !== ends.length || points.length % 3 !== 0)
    throw new InputError('the arrays of the grid do not fit one another; export the mesh again.')
  const first = draft.nodeLabels.length
  for (let i = 0; i < points.length; i += 3) draft.addNode(first + i / 3, points[i], points[i + 1], points[i + 2])
  const labelArray = LABEL_NAMES.map((pattern) => labels.find(({ name }) => pattern.test(name))).find(Boolean)
  let tags: ArrayLike<number> | undefined

  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell]
    const nodes: number[] = []
    for (let i = ends[cell - 1] ?? 0; i < Math.min(ends[cell], connectivity.length); i++)
      nodes.push(first + connectivity[i])
    const corners = type === POLYGON ? nodes.length : CORNERS.get(type)
    if (!(ends[cell] <= connectivity.length) || nodes.length < (type === PIXEL ? 4 : (corners ?? 0))) {
      throw new InputError(`cell ${cell} has too few points, so the file is incomplete; export the mesh again.`)
    }

    if (type === POLY_LINE || corners === 2) {
      // Gmsh writes -1 for no group, and otherwise gives a curve's direction by the sign.
      const signed = (tags ??= labelArray?.read() ?? [])[cell] ?? 0
      const tag = signed === -1 ? 0 : Math.abs(signed)
      for (let i = 1; i < (type === POLY_LINE ? nodes.length : 2); i++)
        draft.addNumberedEdge(nodes[i - 1], nodes[i], tag)
    } else if (corners === 3 || corners === 4) draft.addCellByCorners(cell, nodes, corners)
    else if (type === PIXEL) draft.addCell(cell, nodes[0], nodes[1], nodes[3], nodes[2])
    else if (type === STRIP)
      for (let i = 2; i < nodes.length; i++)
        draft.addCell(cell, nodes[i - 2 + (i % 2)], nodes[i - 1 - (i % 2)], nodes[i])
    else if (type === POLYGON)
      throw new InputError(
        `cell ${cell} is a polygon of ${nodes.length} corners; triangulate the mesh, as ParaView’s Triangulate does.`,
      )
    else if (type > POLY_VERTEX)
      throw new InputError(
        `cell ${cell} has VTK type ${type}, so this is a 3D mesh; export a 2D mesh of triangles or quadrangles.`,
      )
  }
}
