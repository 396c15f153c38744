// What VTK's legacy and XML files have in common.
import { InputError } from '../../base/errors'
import { countOf, shortListOf } from '../../base/wording'
import { checkAnnounced, extendRuns, type MeshDraft } from '../../mesh/draft'
import { notOneCellThick } from '../../mesh/repair/slab'

const [VERTEX, POLY_VERTEX, POLY_LINE, STRIP, POLYGON, PIXEL, QUADRANGLE, VOXEL, HEXAHEDRON] = [
  1, 2, 4, 6, 7, 8, 9, 11, 12,
]
const POLYHEDRON = 42

/** VTK's cell types by their number of corners, which come first among their points. */
const TYPES_BY_CORNERS = {
  2: [3, 21, 35, 68, 75],
  3: [5, 22, 34, 69, 76],
  4: [PIXEL, QUADRANGLE, 23, 28, 30, 70, 77],
  6: [13, 26, 31, 32, 73, 80],
  8: [VOXEL, HEXAHEDRON, 25, 29, 33, 72, 79],
}
const CORNERS = new Map(
  Object.entries(TYPES_BY_CORNERS).flatMap(([corners, types]) => types.map((type) => [type, Number(corners)])),
)

export interface DataArray {
  name: string
  components: number
  /** Nothing, if it does not hold numbers. */
  read?: () => ArrayLike<number>
}

export interface Cells {
  connectivity: ArrayLike<number>
  /** Where each cell's points end in `connectivity`. */
  ends: ArrayLike<number>
  types: ArrayLike<number>
}

export interface Grid extends Cells {
  /** x, y and z of each point. */
  points: ArrayLike<number>
  pointData: DataArray[]
  cellData: DataArray[]
}

/** A file's pieces, and the time that it is of. */
export interface Dataset {
  grids: Grid[]
  time?: number
  notes?: string[]
}

export function timeIn(fieldData: DataArray[]): number | undefined {
  return fieldData.find(({ name }) => /^time(value)?$/i.test(name))?.read?.()[0]
}

/** Polygonal data lists its cells by kind: vertices, lines, polygons and strips. Cell data count them in that order. */
export function polygonalCells(kinds: (Omit<Cells, 'types'> | undefined)[]): Cells {
  const [connectivity, ends, types]: number[][] = [[], [], []]
  ;[VERTEX, POLY_LINE, POLYGON, STRIP].forEach((type, k) => {
    const [kind, start] = [kinds[k] ?? { connectivity: [], ends: [] }, connectivity.length]
    for (let i = 0; i < kind.connectivity.length; i++) connectivity.push(kind.connectivity[i])
    for (let i = 0; i < kind.ends.length; i++) ends.push(start + kind.ends[i])
    while (types.length < ends.length) types.push(type)
  })
  return { connectivity, ends, types }
}

/** Those of a structured grid with so many points in each direction. They must be all of its `pointCount`. */
export function structuredCells(sizes: number[], pointCount: number): Cells {
  if (sizes.reduce((a, b) => a * b, 1) !== pointCount || !sizes.every((size) => Number.isInteger(size) && size > 0))
    throw misfit()
  const [across = 1, up = 1, deep = 1] = sizes.filter((size) => size > 1)
  if (deep > 1 && !sizes.includes(2)) throw notOneCellThick()
  const ring = [0, 1, 1 + across, across]
  const steps = deep > 1 ? [...ring, ...ring.map((step) => step + across * up)] : ring
  const [connectivity, ends]: number[][] = [[], []]
  checkAnnounced((across - 1) * (up - 1) * Math.max(1, deep - 1), 'cells')
  for (let k = 0; k < Math.max(1, deep - 1); k++)
    for (let j = 0; j + 1 < up; j++)
      for (let i = 0; i + 1 < across; i++)
        ends.push(connectivity.push(...steps.map((step) => i + across * (j + up * k) + step)))
  return { connectivity, ends, types: ends.map(() => (deep > 1 ? HEXAHEDRON : QUADRANGLE)) }
}

function misfit(): InputError {
  return new InputError('the arrays of the grid do not fit one another; export the mesh again.')
}

/** An array's numbers, which must be as many as its owners need. */
export function valuesOf(array: DataArray | undefined, owners: number): ArrayLike<number> | undefined {
  const values = array?.read?.()
  if (array && values && values.length !== owners * array.components) throw misfit()
  return values
}

/** What Gmsh, FreeFem, meshio and others call the array that numbers the boundaries, the most telling first. */
const LABEL_NAMES = [/physical/i, /bound|marker|label|ref\b|CellEntityIds|attribute/i, /material|tag|zone|region/i]
/** Gmsh writes -1 for no group, and otherwise gives a curve's direction by the sign. */
const GMSH_LABELS = /CellEntityIds|gmsh.physical/i
/** Of `vtkGhostType`: the bits of a cell that is a copy, is refined elsewhere or is hidden, and that of a hidden point. */
const [NOT_OWN_CELL, HIDDEN_POINT] = [1 | 8 | 32, 2]

/** Points and cells are labelled by their position, counted through all the pieces. */
export function addGrids(draft: MeshDraft, grids: Grid[]): void {
  let [firstCell, ghosts] = [0, 0]
  const [unused, regions] = [new Set<string>(), new Set<number>()]
  const isSolid = grids.some(({ types }) =>
    Array.prototype.some.call(types, (type: number) => (CORNERS.get(type) ?? 0) > 4),
  )
  for (const grid of grids) {
    const { points, types, cellData } = grid
    if (types.length !== grid.ends.length || points.length % 3 !== 0) throw misfit()
    const first = draft.nodeLabels.length
    for (let i = 0; i < points.length; i += 3) draft.addNode(first + i / 3, points[i], points[i + 1], points[i + 2])
    const [isGhost, labels] = [ghostsOf(grid), labelsOf(grid)]
    let hasSides = false
    for (let cell = 0; cell < types.length; cell++) {
      const [nodes, number] = [nodesOf(grid, cell, first), labels?.[cell] ?? 0]
      if (isGhost(cell, nodes, first)) ghosts++
      else if (addCell(draft, firstCell + cell, types[cell], nodes, isSolid, number)) hasSides = true
      else if (types[cell] > POLY_LINE) regions.add(number)
    }
    const passedOver = [
      ...(hasSides && !labels ? cellData : []),
      ...(hasSides ? [] : grid.pointData.filter(({ name }) => LABEL_NAMES.some((pattern) => pattern.test(name)))),
    ]
    for (const { name, components } of passedOver) if (components === 1 && !name.startsWith('vtk')) unused.add(name)
    firstCell += types.length
  }
  if (regions.size > 1) for (const region of regions) draft.regions.push(String(region))
  if (ghosts > 0) draft.notes.push(`Left out ${countOf(ghosts, 'ghost cell')}.`)
  if (unused.size > 0) {
    draft.notes.push(
      `No boundaries were taken from ${shortListOf([...unused])}. They need line cells, and an array of whole numbers with a name such as "Label".`,
    )
  }
}

function nodesOf({ connectivity, ends, types }: Grid, cell: number, first: number): number[] {
  const [start, end] = [ends[cell - 1] ?? 0, ends[cell]]
  if (!(start >= 0 && end <= connectivity.length && end - start >= (CORNERS.get(types[cell]) ?? 0)))
    throw new InputError(`cell ${cell} has too few points, so the file is incomplete; export the mesh again.`)
  const nodes: number[] = []
  for (let i = start; i < end; i++) nodes.push(first + connectivity[i])
  // These two list their corners row by row.
  if (types[cell] === PIXEL || types[cell] === VOXEL)
    return [0, 1, 3, 2, 4, 5, 7, 6].slice(0, nodes.length).map((i) => nodes[i])
  return nodes
}

function ghostsOf({
  pointData,
  cellData,
  points,
  types,
}: Grid): (cell: number, nodes: number[], first: number) => boolean {
  const named = (arrays: DataArray[], wanted: string): DataArray | undefined =>
    arrays.find(({ name }) => name === wanted)
  const [kinds, levels] = ['vtkGhostType', 'vtkGhostLevels'].map((name) =>
    valuesOf(named(cellData, name), types.length),
  )
  const hidden = valuesOf(named(pointData, 'vtkGhostType'), points.length / 3)
  return (cell, nodes, first) =>
    Boolean(
      (kinds && kinds[cell] & NOT_OWN_CELL) ||
      levels?.[cell] ||
      (hidden && nodes.some((node) => hidden[node - first] & HIDDEN_POINT)),
    )
}

/** The boundary or region that each cell is in, where 0 is none. Nothing, if no array seems to say. */
function labelsOf({ cellData, types }: Grid): Float64Array | undefined {
  for (const array of LABEL_NAMES.flatMap((pattern) => cellData.filter(({ name }) => pattern.test(name)))) {
    const values = array.components === 1 ? valuesOf(array, types.length) : undefined
    // Cells that are no boundary may have no value.
    const labels = values && new Float64Array(values).map((label) => label || 0)
    if (!labels?.every(Number.isSafeInteger)) continue
    return GMSH_LABELS.test(array.name) ? labels.map((label) => (label === -1 ? 0 : Math.abs(label))) : labels
  }
  return undefined
}

/** Returns whether the cell may be part of a boundary. */
function addCell(
  draft: MeshDraft,
  label: number,
  type: number,
  nodes: number[],
  isSolid: boolean,
  number: number,
): boolean {
  const corners = CORNERS.get(type) ?? 0
  if (type === POLY_LINE || corners === 2) {
    for (let i = 1; i < (type === POLY_LINE ? nodes.length : 2); i++)
      draft.addNumberedEdge(nodes[i - 1], nodes[i], number)
    return !isSolid
  }
  const position = draft.cellLabels.length
  if (corners > 4) draft.addSolid(label, nodes, corners)
  else if (corners > 2) draft.addCellByCorners(label, nodes, corners)
  else if (type === POLYGON) draft.addPolygon(label, nodes)
  else if (type === STRIP)
    for (let i = 2; i < nodes.length; i++)
      draft.addCell(label, nodes[i - 2 + (i % 2)], nodes[i - 1 - (i % 2)], nodes[i])
  else if (type === POLYHEDRON)
    throw new InputError(`cell ${label} is a polyhedron, as in a 3D mesh; cut a slice in ParaView, and save that.`)
  else if (type > POLY_VERTEX) throw notOneCellThick()
  const isFace = isSolid && draft.cellLabels.length > position
  if (isFace && number !== 0) extendRuns(draft.surface({ name: String(number), number }).runs, position)
  return isFace
}
