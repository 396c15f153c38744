// Until version 7, SU2 needed a copy of the cells along one periodic marker laid beyond the other.
import { countOf } from '../../base/wording'
import type { MeshDraft } from '../../mesh/draft'
import { keyOfSide, sidesOfCell } from '../sides'

/**
 * `copies` are the nodes that only receive their values. Those on the marker itself may be among them, so a cell that
 * has some is still the mesh's own if it can be reached from inside without crossing a marker.
 */
export function dropHalo(draft: MeshDraft, copies: Set<number>): void {
  const corners = draft.corners.values()
  const cornersOf = (cell: number): number[] => [...new Set(corners.subarray(4 * cell, 4 * cell + 4))]
  const cells = draft.solidCount > 0 ? [] : [...draft.cellLabels.values().keys()]
  const isCopy = (node: number): boolean => copies.has(node)
  const doubtful = new Set(cells.filter((cell) => cornersOf(cell).some(isCopy)))
  // A strip that is one cell wide has no other cells.
  if (doubtful.size === cells.length)
    for (const cell of cells) if (!cornersOf(cell).every(isCopy)) doubtful.delete(cell)

  const edgesOf = (cell: number): string[] => sidesOfCell(cornersOf(cell), cornersOf(cell).length).map(keyOfSide)
  const beside = new Map<string, number[]>()
  for (const cell of doubtful) for (const edge of edgesOf(cell)) beside.set(edge, [...(beside.get(edge) ?? []), cell])
  for (const { ends } of draft.groups)
    for (let i = 0; i < ends.length; i += 2) beside.delete(keyOfSide(ends.slice(i, i + 2)))
  const near = new Set([...doubtful].flatMap(cornersOf))
  const reached = cells.filter((cell) => !doubtful.has(cell) && cornersOf(cell).some((node) => near.has(node)))
  for (const cell of reached)
    for (const edge of edgesOf(cell))
      for (const next of beside.get(edge) ?? []) if (doubtful.delete(next)) reached.push(next)

  draft.notes.push(
    doubtful.size > 0
      ? `Left out ${countOf(doubtful.size, 'halo cell')} beyond a periodic marker.`
      : `The file calls ${countOf(copies.size, 'point')} copies, as a part of a partitioned mesh does. All its cells are kept.`,
  )
  draft.removeCells(doubtful)
}
