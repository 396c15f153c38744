import { GIVEN, HELD_OUTFLOW, MASS_FLOW, OPENING, OUTFLOW, WALL } from './boundary-kinds'
import type { Condition, Problem } from './problem'

/** The sides that have no neighbour, patch after patch. A position in this list is a boundary face. */
export interface BoundaryFaces {
  sides: Int32Array
  kinds: Int32Array
  patchOf: Int32Array
}

export function facesBySide({ sides }: BoundaryFaces): Map<number, number> {
  return new Map(Array.from(sides, (side, face) => [side, face]))
}

/** The axis is a wall that has no area, and so no flux. */
function kindOf(condition: Condition, steady: boolean): number {
  switch (condition.type) {
    case 'wall':
    case 'symmetry':
    case 'axis':
      return WALL
    case 'inflow':
    case 'farfield':
      return GIVEN
    case 'reservoir':
      return OPENING
    case 'massflow':
      return MASS_FLOW
    case 'outflow':
      // With nothing to hold its pressure, a subsonic stream has a whole family of steady states, and drifts among them.
      return condition.pressure ? OPENING : steady ? HELD_OUTFLOW : OUTFLOW
  }
}

export function listBoundaryFaces({ patches, steady }: Problem): BoundaryFaces {
  const count = patches.reduce((sum, { sides }) => sum + sides.length, 0)
  const [sides, patchOf] = [new Int32Array(count), new Int32Array(count)]
  let first = 0
  patches.forEach((patch, i) => {
    sides.set(patch.sides, first)
    patchOf.fill(i, first, (first += patch.sides.length))
  })
  return {
    sides,
    kinds: patchOf.map((patch) => kindOf(patches[patch].condition, steady)),
    patchOf,
  }
}

export function hasOpening({ boundary }: { boundary: BoundaryFaces }): boolean {
  return boundary.kinds.some((kind) => kind !== WALL)
}
