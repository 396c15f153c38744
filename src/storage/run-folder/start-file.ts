// One frame of a run, with its mesh and gas, in a file of its own: what another run has started from.
import { createHash } from 'node:crypto'
import { z } from 'zod'
import type { Solution } from '../../analysis/solution'
import { damaged, NpzReader } from '../../formats/npz'
import { readStoredMesh, writeStoredMesh } from '../../formats/stored-mesh'
import { cellCount } from '../../mesh/mesh'
import { isPositive } from '../../solver/gas'
import { meshChecksum } from '../mesh-checksum'
import { readSpace, readState, stateArrays } from './state-arrays'

export interface Start {
  solution: Solution
  /** Where it came from, in words. */
  origin: string
  /** What it is known by, wherever it has been read from. */
  checksum: string
  /** Whether it was read from a run folder, which has other frames to choose from. */
  hasFrames?: boolean
}

/** Each at the index of the entry of `initial` that names it. */
export type Starts = (Start | undefined)[]

const description = z.object({
  origin: z.string(),
  gas: z.object({ gamma: z.number().gt(1), gasConstant: z.number().gt(0) }),
  degrees: z.object({ velocity: z.literal([0, 1, 2]), thermodynamic: z.literal([0, 1]) }),
})

export function startOf({ space, gas, state }: Solution, origin: string): Start {
  const hash = createHash('sha256').update(`${meshChecksum(space.mesh)} ${gas.gamma}`)
  for (const values of [space.cellNodes, state.density, state.energy, state.velocity]) hash.update(values)
  return { solution: { space, gas, state }, origin, checksum: hash.digest('hex') }
}

export function writeStart({ solution: { space, gas, state }, origin }: Start): Uint8Array[] {
  return writeStoredMesh(space.mesh, {
    'start.json': JSON.stringify({ origin, gas, degrees: space.degrees }),
    cell_nodes: { values: space.cellNodes, columns: space.cellNodes.length / cellCount(space.mesh) },
    ...stateArrays(space, state),
  })
}

export function parseStart(bytes: Uint8Array): Start {
  const archive = new NpzReader(bytes)
  const { data } = description.safeParse(archive.json('start.json'))
  if (!data) throw damaged()
  const space = readSpace(readStoredMesh(bytes), data.degrees, archive)
  const state = readState(space, archive)
  if (!state.density.every(isPositive) || !state.energy.every(isPositive) || !state.velocity.every(Number.isFinite))
    throw damaged()
  return startOf({ space, gas: data.gas, state }, data.origin)
}
