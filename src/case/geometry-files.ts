// The keys of a geometry that may name a file. What the file holds takes the name's place when the case is read.
import type { KeyPath } from '../base/errors'
import type { Point } from '../mesh/mesher/shapes'
import type { GeometrySpec } from './mesh-schema'

/** What each kind of file gives. */
export interface ShapeFiles {
  airfoil: Point[]
}

export const SHAPE_FILE_KINDS = ['airfoil'] as const satisfies (keyof ShapeFiles)[]

/** The keys count from the geometry. */
export function filesInGeometry({ holes = [] }: GeometrySpec): { key: KeyPath; kind: keyof ShapeFiles }[] {
  return holes.flatMap(({ airfoil }, i) =>
    typeof airfoil === 'string' ? { key: ['holes', i, 'airfoil'], kind: 'airfoil' as const } : [],
  )
}
