// The keys of a geometry that may name a file. What the file holds takes the name's place when the case is read.
import type { KeyPath } from '../base/errors'
import type { Point } from '../mesh/mesher/shapes'
import type { DrawingSpec, GeometrySpec, ShapeSpec } from './mesh-schema'

/** What each kind of file gives. */
export interface ShapeFiles {
  airfoil: Point[]
  contour: Point[]
  drawing: DrawingSpec
}

export const SHAPE_FILE_KINDS = ['airfoil', 'contour', 'drawing'] as const satisfies (keyof ShapeFiles)[]

interface NamedFile {
  key: KeyPath
  kind: keyof ShapeFiles
}

/** The keys count from the geometry. */
export function filesInGeometry({ domain, holes = [] }: GeometrySpec): NamedFile[] {
  return [...filesIn(domain, ['domain']), ...holes.flatMap((hole, i) => filesIn(hole, ['holes', i]))]
}

function filesIn({ airfoil, drawing, sides = {} }: ShapeSpec, path: KeyPath): NamedFile[] {
  const named = (given: unknown, kind: keyof ShapeFiles, ...key: KeyPath): NamedFile[] =>
    typeof given === 'string' ? [{ key: [...path, ...key], kind }] : []
  return [
    ...named(airfoil, 'airfoil', 'airfoil'),
    ...named(drawing, 'drawing', 'drawing'),
    ...Object.entries(sides).flatMap(([number, { points }]) => named(points, 'contour', 'sides', number, 'points')),
  ]
}
