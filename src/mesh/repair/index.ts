import { InputError } from '../../base/errors'
import { compactIds, type Merger } from '../../base/groups'
import { countOf, quote } from '../../base/wording'
import type { EdgeGroup, MeshDraft } from '../draft'
import { notesOnLines, withLines } from '../lines'
import { type Boundary, type Mesh, NO_SIDE, sideVertices, UNTAGGED } from '../mesh'
import { boundarySides, SideIndex } from '../topology'
import { resolveNodes } from './nodes'
import { findDoubledNodes, refuseHangingNodes } from './seams'
import { dropRepeats, refuseOverlaps, triangulate, type Triangles } from './triangles'

export interface LoadedMesh {
  mesh: Mesh
  format: string
  /** Everything that was repaired or left out. */
  warnings: string[]
  /** The boundary edges that lie within each of the file's node sets. */
  nodeSets?: Boundary[]
  /** Boundaries that the file says are periodic. */
  periodicPairs?: [string, string][]
  /** The lines that a case has made walls, as they were before the cut. */
  cutLines?: Boundary[]
}

/** Checks and repairs what a reader found, and makes a mesh of it. */
export function repairedMesh(draft: MeshDraft): LoadedMesh {
  if (draft.cellLabels.length === 0)
    throw new InputError('the file holds no triangles or quadrangles; export a 2D mesh.')
  const warnings =
    draft.higherOrderCells > 0
      ? [`Read ${countOf(draft.higherOrderCells, 'higher-order cell')} by the corners alone.`]
      : []
  const { points, corners, groups, nodeSets } = resolveNodes(draft, warnings)
  const mesh = connect(triangulate(points, corners, draft, warnings), groups, warnings)
  return {
    mesh,
    format: draft.format,
    warnings: [...warnings, ...notesOnLines(mesh)],
    nodeSets: edgesWithin(nodeSets, points, mesh),
    periodicPairs: draft.periodicPairs,
  }
}

/** Goes by position, because welding may have renumbered the vertices. */
function edgesWithin(nodeSets: Map<string, number[]>, before: Float64Array, mesh: Mesh): Boundary[] {
  const placeOf = (points: Float64Array, vertex: number): string => `${points[2 * vertex]} ${points[2 * vertex + 1]}`
  const outline = nodeSets.size > 0 ? boundarySides(mesh.opposite) : []
  return [...nodeSets].flatMap(([name, vertices]) => {
    const places = new Set(vertices.map((vertex) => placeOf(before, vertex)))
    const sides = outline.filter((side) =>
      sideVertices(mesh, side).every((vertex) => places.has(placeOf(mesh.points, vertex))),
    )
    return sides.length > 0 ? [{ name, sides: Int32Array.from(sides) }] : []
  })
}

function connect(triangles: Triangles, groups: EdgeGroup[], warnings: string[]): Mesh {
  const { points, cells } = triangles
  const index = new SideIndex(cells, points.length / 2)
  const { opposite, hasTwins } = index.pairUp()
  if (hasTwins) {
    const distinct = dropRepeats(triangles, index, warnings)
    if (distinct !== triangles) return connect(distinct, groups, warnings)
    refuseOverlaps(triangles, index)
  }

  const notes: string[] = []
  const parts = groups.map((group) => findEdges(group, index, opposite, notes))
  const boundaries = parts.map(({ boundary }) => boundary)
  const tagged = new Set(boundaries.flatMap(({ sides }) => [...sides]))
  const outline = boundarySides(opposite)
  const untagged = outline.filter((side) => !tagged.has(side))

  // A tagged seam is a thin wall, and stays.
  const doubled = findDoubledNodes(triangles, untagged)
  if (doubled) return weld(triangles, groups, doubled, warnings)
  refuseHangingNodes(triangles, outline, (side) => tagged.has(side))

  warnings.push(...notes)
  const named = boundaries.filter(({ name }) => name !== UNTAGGED)
  const rest = [...(boundaries.find(({ name }) => name === UNTAGGED)?.sides ?? []), ...untagged]
  const all = [...named, { name: UNTAGGED, sides: Int32Array.from(rest) }]
  return withLines(
    { dimension: 2, points, cells, opposite, boundaries: all.filter(({ sides }) => sides.length > 0) },
    parts.map(({ line }) => line),
  )
}

/** A group's edges on the outline, and those inside the mesh. */
function findEdges(
  { name, number, ends }: EdgeGroup,
  index: SideIndex,
  opposite: Int32Array,
  notes: string[],
): { boundary: Boundary; line: Boundary } {
  const [outer, inner] = [new Set<number>(), new Set<number>()]
  let loose = 0
  for (let i = 0; i < ends.length; i += 2) {
    const [a, b] = [ends[i], ends[i + 1]]
    const side = a < 0 || b < 0 ? NO_SIDE : Math.max(index.find(a, b), index.find(b, a))
    if (side === NO_SIDE) loose++
    else if (opposite[side] !== NO_SIDE) inner.add(Math.min(side, opposite[side]))
    else outer.add(side)
  }
  if (loose > 0) notes.push(`Left out ${countOf(loose, 'edge')} of ${quote(name)} that no cell has.`)
  const [boundary, line] = [outer, inner].map((sides) => ({ name, number, sides: Int32Array.from(sides) }))
  return { boundary, line }
}

function weld({ points, cells, labels }: Triangles, groups: EdgeGroup[], doubled: Merger, warnings: string[]): Mesh {
  const before = points.length / 2
  const { ids, newId, count } = compactIds(
    cells.map((vertex) => doubled.root(vertex)),
    before,
  )
  warnings.push(`Welded ${countOf(before - count, 'doubled node')} where surfaces touch with no boundary between them.`)
  const renumber = (vertex: number): number => (vertex < 0 ? vertex : newId[doubled.root(vertex)])
  return connect(
    { points: points.filter((_, i) => newId[i >> 1] >= 0), cells: ids, labels },
    groups.map((group) => ({ ...group, ends: group.ends.map(renumber) })),
    warnings,
  )
}
