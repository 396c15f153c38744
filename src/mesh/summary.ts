import { boundingBox, type Box, cellCount, totalSize, vertexCount } from './mesh'
import { measureQuality, type Quality } from './quality'
import type { LoadedMesh } from './repair'
import { boundarySides } from './topology'

export interface MeshSummary {
  format: string
  dimension: number
  cells: number
  vertices: number
  size: number
  box: Box
  boundaryEdges: number
  boundaries: { name: string; number?: number; edges: number }[]
  quality?: Quality
  warnings: string[]
}

export function summarizeMesh({ mesh, format, warnings }: LoadedMesh): MeshSummary {
  return {
    format,
    dimension: mesh.dimension,
    cells: cellCount(mesh),
    vertices: vertexCount(mesh),
    size: totalSize(mesh),
    box: boundingBox(mesh),
    boundaryEdges: boundarySides(mesh.opposite).length,
    boundaries: mesh.boundaries.map(({ name, number, sides }) => ({ name, number, edges: sides.length })),
    quality: mesh.dimension === 2 ? measureQuality(mesh) : undefined,
    warnings,
  }
}
