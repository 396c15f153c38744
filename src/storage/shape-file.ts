import type { ShapeFiles } from '../case/geometry-files'
import { readAirfoilFile } from './mesh-file'

export const SHAPE_READERS: { [Kind in keyof ShapeFiles]: (path: string) => ShapeFiles[Kind] } = {
  airfoil: readAirfoilFile,
}
