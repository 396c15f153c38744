import { type Boundary, boundingBox, type Box, cellCount, totalSize, vertexCount } from './mesh'
import type { Layout } from './layout'
import { measureQuality, type Quality } from './quality'
import type { LoadedMesh } from './repair'
import { boundarySides } from './topology'

interface GroupSummary {
  name: string
  number?: number
  edges: number
}

export interface MeshSummary {
  format: string
  dimension: number
  cells: number
  vertices: number
  size: number
  box: Box
  boundaryEdges: number
  boundaries: GroupSummary[]
  /** The tagged lines inside the mesh, by name. One that is a wall is among the boundaries too. */
  lines: (GroupSummary & { isWall: boolean })[]
  quality?: Quality
  warnings: string[]
  /** Of the file, if the mesh is one of its zones. */
  zoneCount?: number
  /** Only the window needs it. */
  layout?: Layout
}

export function summarizeMesh({ mesh, format, warnings, zoneCount, cutLines = [] }: LoadedMesh): MeshSummary {
  const summarize = ({ name, number, sides }: Boundary): GroupSummary => ({ name, number, edges: sides.length })
  return {
    format,
    dimension: mesh.dimension,
    cells: cellCount(mesh),
    vertices: vertexCount(mesh),
    size: totalSize(mesh),
    box: boundingBox(mesh),
    boundaryEdges: boundarySides(mesh.opposite).length,
    boundaries: mesh.boundaries.map(summarize),
    lines: [...cutLines, ...(mesh.lines ?? [])]
      .map((line) => ({ ...summarize(line), isWall: cutLines.includes(line) }))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })),
    quality: mesh.dimension === 2 ? measureQuality(mesh) : undefined,
    warnings,
    zoneCount,
  }
}
