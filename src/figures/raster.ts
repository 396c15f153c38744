// Draws a field without a graphics card, as the window's shader does with one.
import type { Range } from '../analysis/fields'
import type { Mesh } from '../mesh/mesh'
import { type ColourMapName, colourTable } from './colour-maps'
import type { Size } from './svg'
import type { View } from './view'

/** RGBA pixels, top row first, clear outside the mesh. `values` are those of `sampleField`. */
export function rasterize(
  mesh: Mesh,
  values: Float64Array,
  map: ColourMapName,
  [low, high]: Range,
  view: View,
  { width, height }: Size,
): Uint8Array {
  const pixels = new Uint32Array(width * height)
  const colours = new Uint32Array(colourTable(map).buffer)
  for (let cell = 0; 3 * cell < mesh.cells.length; cell++) {
    const corners = [0, 1, 2].map((i) => 2 * mesh.cells[3 * cell + i])
    const [x0, x1, x2] = corners.map((at) => (mesh.points[at] - view.x) / view.pixel + width / 2 - 0.5)
    const [y0, y1, y2] = corners.map((at) => (view.y - mesh.points[at + 1]) / view.pixel + height / 2 - 0.5)
    const [v0, v1, v2, v01, v12, v20] = values.subarray(6 * cell, 6 * cell + 6)
    const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
    const [left, right] = [Math.max(0, Math.floor(Math.min(x0, x1, x2))), Math.min(width - 1, Math.max(x0, x1, x2) + 1)]
    const [top, bottom] = [
      Math.max(0, Math.floor(Math.min(y0, y1, y2))),
      Math.min(height - 1, Math.max(y0, y1, y2) + 1),
    ]
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const b = ((x - x0) * (y2 - y0) - (x2 - x0) * (y - y0)) / area
        const c = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) / area
        const a = 1 - b - c
        // A pixel on an edge must go to one of the two cells, whatever the rounding.
        if (Math.min(a, b, c) < -1e-9) continue
        const value =
          v0 * a * (2 * a - 1) +
          v1 * b * (2 * b - 1) +
          v2 * c * (2 * c - 1) +
          4 * (v01 * a * b + v12 * b * c + v20 * c * a)
        pixels[y * width + x] = colours[Math.round(255 * Math.max(0, Math.min(1, (value - low) / (high - low))))]
      }
    }
  }
  return new Uint8Array(pixels.buffer)
}
