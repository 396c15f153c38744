import type { Mesh } from '../mesh/mesh'
import type { Range } from './fields'
import { vertexMeans } from './gradients'

/** `count` levels, evenly spread, none of them at an end of the range where a uniform region would make it noise. */
export function contourLevels([low, high]: Range, count: number, log = false): number[] {
  if (log) return contourLevels([Math.log(low), Math.log(high)], count).map(Math.exp)
  return Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count)
}

export interface Contour {
  level: number
  /** Loose, with four coordinates each. */
  segments: Float64Array
}

/** `values` are those of `sampleField`. */
export function contoursOf(mesh: Mesh, values: Float64Array, levels: number[]): Contour[] {
  const { points, cells } = mesh
  // A field that jumps between cells has no unbroken contours, so each vertex takes the mean of its cells' values.
  const heights = vertexMeans(mesh, (cell, corner) => values[6 * cell + corner])
  const lines = levels.map((level) => ({ level, segments: [] as number[] }))
  for (let first = 0; first < cells.length; first += 3) {
    const least = Math.min(heights[cells[first]], heights[cells[first + 1]], heights[cells[first + 2]])
    const greatest = Math.max(heights[cells[first]], heights[cells[first + 1]], heights[cells[first + 2]])
    for (const { level, segments } of lines) {
      if (!(level > least && level <= greatest)) continue
      for (let i = 0; i < 3; i++) {
        const [from, to] = [cells[first + i], cells[first + ((i + 1) % 3)]]
        if (heights[from] < level === heights[to] < level) continue
        const along = (level - heights[from]) / (heights[to] - heights[from])
        for (const axis of [0, 1])
          segments.push(points[2 * from + axis] + along * (points[2 * to + axis] - points[2 * from + axis]))
      }
    }
  }
  return lines.map(({ level, segments }) => ({ level, segments: Float64Array.from(segments) }))
}
