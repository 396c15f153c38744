// A frame holds all that it takes to go on from it, to the same bits as if the run had never stopped.
import { z } from 'zod'
import { damaged, NpzReader, writeNpz } from '../../formats/npz'
import type { Space, State } from '../../solver/elements/space'
import { type MarchMemory, packMemory, unpackMemory } from './march-memory'
import type { FrameSpaces } from './roots-file'
import { readState, stateArrays } from './state-arrays'

export interface Restart {
  space: Space
  state: State
  boundaryFluxes: Float64Array
  longestStep: number
  memory: MarchMemory
}

export function writeFrame({ space, state, boundaryFluxes, longestStep, memory }: Restart): Uint8Array[] {
  const { notes, arrays } = packMemory(space, memory)
  return writeNpz({
    ...(space.mesh.refinement && { splits: { values: space.mesh.refinement.splits, columns: 1 } }),
    ...stateArrays(space, state),
    boundary_fluxes: { values: boundaryFluxes, columns: 4 },
    'restart.json': JSON.stringify({ longestStep, ...notes }),
    ...arrays,
  })
}

export function readFrame(spaces: FrameSpaces, bytes: Uint8Array): Restart {
  const archive = new NpzReader(bytes)
  const space = spaces.of(archive)
  const { data } = z.object({ longestStep: z.number() }).safeParse(archive.json('restart.json'))
  if (!data) throw damaged()
  const boundaryFluxes = archive.doubles('boundary_fluxes')
  const memory = unpackMemory(space, archive, boundaryFluxes.length)
  return { space, state: readState(space, archive), boundaryFluxes, longestStep: data.longestStep, memory }
}
