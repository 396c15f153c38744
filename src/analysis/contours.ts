import { cellCount, cellSize, type Mesh, vertexCount } from '../mesh/mesh'
import type { Range } from './fields'

/** `count` levels, evenly spread, none of them at an end of the range where a uniform region would make it noise. */
export function contourLevels([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count)
}

/** A field that jumps between cells has no unbroken contours, so each vertex takes the mean of its cells' values. */
function atVertices(mesh: Mesh, values: Float64Array): Float64Array {
  const means = new Float64Array(vertexCount(mesh))
  const weights = new Float64Array(means.length)
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const size = cellSize(mesh, cell)
    for (let i = 0; i < 3; i++) {
      const vertex = mesh.cells[3 * cell + i]
      means[vertex] += (size / (weights[vertex] += size)) * (values[6 * cell + i] - means[vertex])
    }
  }
  return means
}

/** Contour lines as loose segments, four coordinates each. `values` are those of `sampleField`. */
export function contourSegments(mesh: Mesh, values: Float64Array, levels: number[]): Float64Array {
  const { points, cells } = mesh
  const heights = atVertices(mesh, values)
  const segments: number[] = []
  for (let first = 0; first < cells.length; first += 3) {
    const least = Math.min(heights[cells[first]], heights[cells[first + 1]], heights[cells[first + 2]])
    const greatest = Math.max(heights[cells[first]], heights[cells[first + 1]], heights[cells[first + 2]])
    for (const level of levels) {
      if (level <= least || level > greatest) continue
      for (let i = 0; i < 3; i++) {
        const [from, to] = [cells[first + i], cells[first + ((i + 1) % 3)]]
        if (heights[from] < level === heights[to] < level) continue
        const along = (level - heights[from]) / (heights[to] - heights[from])
        for (const axis of [0, 1])
          segments.push(points[2 * from + axis] + along * (points[2 * to + axis] - points[2 * from + axis]))
      }
    }
  }
  return Float64Array.from(segments)
}
