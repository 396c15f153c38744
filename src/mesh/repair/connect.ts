// From triangles and groups of edges to a mesh with neighbours and boundaries.
import { compactIds, type Merger } from '../../base/groups'
import { countOf, quote } from '../../base/wording'
import { cutAlong } from '../cut'
import type { EdgeGroup } from '../draft'
import { withLines } from '../lines'
import { type Boundary, type Mesh, NO_SIDE, UNTAGGED } from '../mesh'
import { boundarySides, SideIndex } from '../topology'
import { Outline } from './outline'
import { refuseOverlaps } from './overlaps'
import { findDoubledNodes, notesOnGaps, refuseHangingNodes } from './seams'
import { dropRepeats, refuseTwins, type Triangles } from './triangles'

export function connect(triangles: Triangles, groups: EdgeGroup[], warnings: string[]): Mesh {
  const { points, cells } = triangles
  const index = new SideIndex(cells, points.length / 2)
  const { opposite, hasTwins } = index.pairUp()
  if (hasTwins) {
    const distinct = dropRepeats(triangles, index, warnings)
    if (distinct !== triangles) return connect(distinct, groups, warnings)
    refuseTwins(triangles, index)
  }

  const notes: string[] = []
  const parts = groups.map((group) => ({ group, ...findEdges(group, index, opposite, notes) }))
  const sidesIn = (boundaries: Boundary[]): Set<number> => new Set(boundaries.flatMap(({ sides }) => [...sides]))
  const tagged = sidesIn(parts.filter(({ group }) => !group.isFallback).map(({ boundary }) => boundary))
  const outline = new Outline(triangles, boundarySides(opposite), tagged)

  const doubled = findDoubledNodes(outline)
  if (doubled) return weld(triangles, groups, doubled, warnings)
  refuseOverlaps(outline, opposite)
  refuseHangingNodes(outline)
  warnings.push(...notes, ...notesOnGaps(outline))

  const boundaries = parts.map(({ group, boundary }) =>
    group.isFallback ? { ...boundary, sides: boundary.sides.filter((side) => !tagged.has(side)) } : boundary,
  )
  const covered = sidesIn(boundaries)
  const rest = [
    ...(boundaries.find(({ name }) => name === UNTAGGED)?.sides ?? []),
    ...outline.sides.map(({ side }) => side).filter((side) => !covered.has(side)),
  ]
  const all = [...boundaries.filter(({ name }) => name !== UNTAGGED), { name: UNTAGGED, sides: Int32Array.from(rest) }]
  const mesh = withLines(
    { dimension: 2, points, cells, opposite, boundaries: all.filter(({ sides }) => sides.length > 0) },
    parts.filter(({ group }) => !group.isFallback).map(({ line }) => line),
  )
  return withInnerWalls(mesh, groups, triangles.labels, warnings)
}

/** A group's edges on the outline, and those inside the mesh. */
function findEdges(
  { name, number, ends, isFallback }: EdgeGroup,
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
  if (loose > 0 && !isFallback) notes.push(`Left out ${countOf(loose, 'edge')} of ${quote(name)} that no cell has.`)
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

/** Cuts the mesh along the lines that the file says are walls. Where each face has a name of its own, it keeps that. */
function withInnerWalls(whole: Mesh, groups: EdgeGroup[], labels: Float64Array, warnings: string[]): Mesh {
  const ownersOf = new Map(groups.map(({ name, owners }) => [name, owners]))
  const names = (whole.lines ?? []).map(({ name }) => name).filter((name) => ownersOf.get(name))
  if (names.length === 0) return whole
  for (const name of names) warnings.push(`Cut the mesh along ${quote(name)}, which is a boundary inside it.`)
  const mesh = cutAlong(whole, names)
  const boundaries = mesh.boundaries.map((boundary) => {
    // Cutting may have added cells, which have no label.
    const isOwn = (label?: number): boolean => label === undefined || ownersOf.get(boundary.name)?.has(label) !== false
    return { ...boundary, sides: boundary.sides.filter((side) => isOwn(labels[Math.floor(side / 3)])) }
  })
  return { ...mesh, boundaries }
}
