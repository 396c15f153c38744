import { blaming } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import { DRAWING_UNITS, geometryOf } from '../case/drawing'
import type { ShapeFiles } from '../case/geometry-files'
import type { GeometrySpec } from '../case/mesh-schema'
import { readContour } from '../formats/contour'
import { readDxf } from '../formats/dxf'
import { looksLikeDrawing } from '../formats/dxf/records'
import { headOf } from '../formats/read-mesh'
import { readHead, statOf } from './files'
import { readAirfoilFile } from './mesh-file'
import { readUnpacked, withoutGz } from './mesh-folder'

const MOST_DRAWING_BYTES = 4 * MOST_CASE_BYTES

function readWith<T>(read: (bytes: Uint8Array) => T, path: string, most: number): T {
  const bytes = readUnpacked(path, most)
  return blaming(path, () => read(bytes))
}

export const SHAPE_READERS: { [Kind in keyof ShapeFiles]: (path: string) => ShapeFiles[Kind] } = {
  airfoil: readAirfoilFile,
  contour: (path) => readWith(readContour, path, MOST_CASE_BYTES),
  drawing: (path) => readWith(readDxf, path, MOST_DRAWING_BYTES),
}

/** It is true of binary DXF and of DWG too, so that reading them can say what to do. */
export function isDrawingFile(path: string): boolean {
  if (!statOf(path)?.isFile()) return false
  return /\.(dxf|dwg)$/i.test(withoutGz(path)) || looksLikeDrawing(headOf(readHead(path)))
}

/** `scale` is the drawing's unit in metres, if it gives one. */
export function readDrawingFile(path: string): { geometry: GeometrySpec; scale?: number; notes: string[] } {
  const drawing = SHAPE_READERS.drawing(path)
  const geometry = blaming(path, () => geometryOf(drawing))
  return { geometry, scale: drawing.unit && DRAWING_UNITS[drawing.unit], notes: drawing.notes }
}
