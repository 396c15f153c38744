// A frame holds all that it takes to go on from it, to the same bits as if the run had never stopped.
import { z } from 'zod'
import type { ProbeRecord } from '../../analysis/probe-record'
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
  /** Of the steps since the frame before. */
  probes: ProbeRecord[]
}

export function writeFrame({ space, state, boundaryFluxes, longestStep, memory, probes }: Restart): Uint8Array[] {
  const { notes, arrays } = packMemory(space, memory)
  const probeWidths = probes.length > 0 ? probes.map(({ width }) => width) : undefined
  return writeNpz({
    ...(space.mesh.refinement && { splits: { values: space.mesh.refinement.splits, columns: 1 } }),
    ...stateArrays(space, state),
    boundary_fluxes: { values: boundaryFluxes, columns: 4 },
    'restart.json': JSON.stringify({ longestStep, ...notes, probeWidths }),
    ...arrays,
    ...Object.fromEntries(
      probes.flatMap(({ points, rows, width }, k) => [
        [`probe_points_${k}`, { values: Float64Array.from(points.flat()), columns: 2 }],
        [`probe_rows_${k}`, { values: rows, columns: width }],
      ]),
    ),
  })
}

function readProbes(archive: NpzReader, widths: number[]): ProbeRecord[] {
  return widths.map((width, k) => {
    const [places, rows] = [archive.doubles(`probe_points_${k}`), archive.doubles(`probe_rows_${k}`)]
    if (rows.length % width !== 0) throw damaged()
    return {
      points: Array.from({ length: places.length / 2 }, (_, i) => [places[2 * i], places[2 * i + 1]]),
      width,
      rows,
    }
  })
}

export function readFrame(spaces: FrameSpaces, bytes: Uint8Array): Restart {
  const archive = new NpzReader(bytes)
  const space = spaces.of(archive)
  const { data } = z
    .object({ longestStep: z.number(), probeWidths: z.array(z.int().min(1)).default([]) })
    .safeParse(archive.json('restart.json'))
  if (!data) throw damaged()
  const boundaryFluxes = archive.doubles('boundary_fluxes')
  const memory = unpackMemory(space, archive, boundaryFluxes.length)
  return {
    space,
    state: readState(space, archive),
    boundaryFluxes,
    longestStep: data.longestStep,
    memory,
    probes: readProbes(archive, data.probeWidths),
  }
}
