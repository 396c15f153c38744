// What a run has learnt on its way, as a frame keeps it: numbers in `restart.json`, and arrays beside the state's.
import { z } from 'zod'
import { damaged, type NpzEntry, type NpzReader } from '../../formats/npz'
import type { Space } from '../../solver/elements/space'
import type { CorrectionMemory } from '../../solver/steady'
import { workSchema } from './format'
import { readState, readThermodynamic, stateArrays, type Thermodynamic, thermodynamicArrays } from './state-arrays'

/** What told that a steady run had settled. */
export type Verdict = 'residual' | 'forces'

/** Of an explicit march. */
export interface MonitorMemory {
  /** The state at the last sample, if that was not at this very step. */
  previous?: Thermodynamic
  /** For each sample, groups of quantities that share a scale. */
  watched: number[][][]
}

const readingSchema = z.object({
  cfl: z.number(),
  /** The correction's, relative to the flow. Older run folders lack it. */
  largestChange: z.number().optional(),
  /** Lift, drag and their least scale. */
  body: z.tuple([z.number(), z.number(), z.number()]).optional(),
  axialForce: z.number(),
  /** Out through each open boundary; and all that enters, and all that leaves. */
  flows: z.array(z.number()),
  entering: z.number(),
  leaving: z.number(),
})

/** What is noted of one cycle. */
export type Reading = z.infer<typeof readingSchema>

/** Of an accelerated march. */
export interface CycleMemory {
  readings: Reading[]
  /** The boundary fluxes of the last block of cycles. */
  recentFluxes: Float64Array[]
}

const refiningSchema = workSchema.extend({
  regrids: z.int(),
  /** The mesh serves until the first of these. The last mesh has neither. */
  dueStep: z.int().optional(),
  dueTime: z.number().optional(),
})

/** Of a march whose mesh adapts. The splits are those of the frame's own mesh. */
export type RefiningMemory = z.infer<typeof refiningSchema> & { splits: Uint8Array }

export interface MarchMemory extends MonitorMemory {
  /** A run also stops on a steady state that would not last. */
  verdict?: Verdict | 'stalled'
  /** Of the residual. */
  peak: number
  /** Of the far field's point vortex. */
  circulation?: number
  accelerated?: { correction: CorrectionMemory; cycles: CycleMemory }
  refining?: RefiningMemory
}

const notesSchema = z.object({
  peak: z.number(),
  watched: z.array(z.array(z.array(z.number()))),
  verdict: z.enum(['residual', 'forces', 'stalled']).optional(),
  circulation: z.number().optional(),
  refining: refiningSchema.optional(),
  accelerated: z
    .object({
      units: z.object({ density: z.number(), speed: z.number(), length: z.number() }),
      cfl: z.number(),
      largestChange: z.number(),
      uses: z.int(),
      matrixCfl: z.number().optional(),
      readings: z.array(readingSchema),
    })
    .optional(),
})

type Arrays = Record<string, NpzEntry>

export function packMemory(
  space: Space,
  { previous, accelerated, refining, ...rest }: MarchMemory,
): { notes: object; arrays: Arrays } {
  // The schema drops the splits, and fixes the keys' order, so that a resumed run writes the same bytes.
  const notes = { ...rest, refining: refining && refiningSchema.parse(refining) }
  const arrays = previous ? thermodynamicArrays(space, previous, 'sampled_') : {}
  if (!accelerated) return { notes, arrays }
  const { linearization, changes, uncorrected, units, cfl, largestChange, uses } = accelerated.correction
  const { readings, recentFluxes } = accelerated.cycles
  return {
    notes: { ...notes, accelerated: { units, cfl, largestChange, uses, matrixCfl: linearization?.cfl, readings } },
    arrays: {
      ...(linearization && {
        matrix_states: { values: linearization.states, columns: 4 },
        matrix_sensors: { values: linearization.sensors, columns: 2 },
      }),
      ...(changes && { correction: { values: changes, columns: 4 } }),
      ...(uncorrected && stateArrays(space, uncorrected, 'uncorrected_')),
      ...(recentFluxes.length > 0 && {
        recent_fluxes: { values: joined(recentFluxes), columns: recentFluxes[0].length },
      }),
    },
  }
}

export function unpackMemory(space: Space, archive: NpzReader, fluxCount: number): MarchMemory {
  const { data } = notesSchema.safeParse(archive.json('restart.json'))
  if (!data) throw damaged()
  const { accelerated, refining, ...rest } = data
  const splits = space.mesh.refinement?.splits
  const notes = { ...rest, refining: refining && splits && { ...refining, splits } }
  const previous = archive.has('sampled_density') ? readThermodynamic(space, archive, 'sampled_') : undefined
  if (!accelerated) return { ...notes, previous }

  const { readings, matrixCfl, ...numbers } = accelerated
  const fluxes = archive.has('recent_fluxes') ? archive.doubles('recent_fluxes') : new Float64Array()
  const recentFluxes = Array.from({ length: fluxes.length / fluxCount }, (_, i) =>
    fluxes.subarray(i * fluxCount, (i + 1) * fluxCount),
  )
  const correction = {
    ...numbers,
    linearization:
      matrixCfl === undefined
        ? undefined
        : { states: archive.floats('matrix_states'), sensors: archive.floats('matrix_sensors'), cfl: matrixCfl },
    changes: archive.has('correction') ? archive.floats('correction') : undefined,
    uncorrected: archive.has('uncorrected_density') ? readState(space, archive, 'uncorrected_') : undefined,
  }
  return { ...notes, accelerated: { correction, cycles: { readings, recentFluxes } } }
}

function joined(rows: Float64Array[]): Float64Array {
  const all = new Float64Array(rows.length * rows[0].length)
  rows.forEach((row, i) => all.set(row, i * row.length))
  return all
}
