// A frame holds all that it takes to go on from it, to the same bits as if the run had never stopped.
import { z } from 'zod'
import { damaged, NpzReader, writeNpz } from '../../formats/npz'
import { cellCount } from '../../mesh/mesh'
import { BernsteinBasis } from '../../solver/elements/bernstein'
import type { Space, State } from '../../solver/elements/space'

/** What told that a steady run had settled. */
export type Verdict = 'residual' | 'forces'

/** What a run's monitor has learnt so far. */
export interface MonitorMemory {
  verdict?: Verdict
  /** The state at the last sample, if that was not at this very step. */
  previous?: Pick<State, 'density' | 'energy'>
  peak: number
  /** For each sample, groups of quantities that share a scale. */
  watched: number[][][]
}

export interface Restart {
  space: Space
  state: State
  boundaryFluxes: Float64Array
  longestStep: number
  monitor: MonitorMemory
}

const notesSchema = z.object({
  longestStep: z.number(),
  peak: z.number(),
  watched: z.array(z.array(z.array(z.number()))),
  verdict: z.enum(['residual', 'forces']).optional(),
})

export function writeFrame({ space: { mesh }, state, boundaryFluxes, longestStep, monitor }: Restart): Uint8Array[] {
  const { previous, ...notes } = monitor
  const columns = state.density.length / cellCount(mesh)
  return writeNpz({
    density: { values: state.density, columns },
    internal_energy: { values: state.energy, columns },
    velocity: { values: state.velocity, columns: mesh.dimension },
    boundary_fluxes: { values: boundaryFluxes, columns: 4 },
    ...(state.returnedWork && { returned_work: { values: state.returnedWork, columns: 1 } }),
    'restart.json': JSON.stringify({ longestStep, ...notes }),
    ...(previous && {
      sampled_density: { values: previous.density, columns },
      sampled_internal_energy: { values: previous.energy, columns },
    }),
  })
}

export function readFrame(space: Space, bytes: Uint8Array): Restart {
  const { mesh, degrees, nodeCount } = space
  const archive = new NpzReader(bytes)
  const coefficients = cellCount(mesh) * new BernsteinBasis(mesh.dimension, degrees.thermodynamic).size
  function array(name: string, length = coefficients): Float64Array {
    const values = archive.doubles(name)
    if (values.length !== length) throw damaged()
    return values
  }
  const { data } = notesSchema.safeParse(archive.json('restart.json'))
  if (!data) throw damaged()
  const { longestStep, ...notes } = data
  const previous = archive.has('sampled_density')
    ? { density: array('sampled_density'), energy: array('sampled_internal_energy') }
    : undefined
  return {
    space,
    state: {
      density: array('density'),
      energy: array('internal_energy'),
      velocity: array('velocity', nodeCount * mesh.dimension),
      ...(archive.has('returned_work') && { returnedWork: array('returned_work', cellCount(mesh)) }),
    },
    boundaryFluxes: archive.doubles('boundary_fluxes'),
    longestStep,
    monitor: { ...notes, previous },
  }
}
