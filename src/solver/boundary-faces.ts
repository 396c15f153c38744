import { GIVEN, OUTFLOW, RESERVOIR, WALL } from './boundary-kinds'
import type { Condition, Patch } from './problem'

const KINDS: Record<Condition['type'], number> = {
  wall: WALL,
  outflow: OUTFLOW,
  inflow: GIVEN,
  farfield: GIVEN,
  reservoir: RESERVOIR,
}

/** The sides that have no neighbour, patch after patch. A position in this list is a boundary face. */
export interface BoundaryFaces {
  sides: Int32Array
  kinds: Int32Array
  patchOf: Int32Array
}

export function listBoundaryFaces(patches: Patch[]): BoundaryFaces {
  const patchOf = Int32Array.from(patches.flatMap(({ sides }, patch) => Array.from(sides, () => patch)))
  return {
    sides: Int32Array.from(patches.flatMap(({ sides }) => [...sides])),
    kinds: patchOf.map((patch) => KINDS[patches[patch].condition.type]),
    patchOf,
  }
}
