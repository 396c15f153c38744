// The convergence study that is kept with a run, for its report.
import { z } from 'zod'
import type { Convergence } from '../../analysis/convergence'
import { ERROR_FIELDS } from '../../analysis/errors'
import { decodeText } from '../../base/encoding'
import { attempt, InputError } from '../../base/errors'
import { parseAs } from './format'

const quantities = z.record(z.string(), z.number())
const field = z.enum(ERROR_FIELDS)

const studySchema: z.ZodType<Convergence> = z.object({
  scheme: z.string(),
  time: z.number().optional(),
  reference: z.enum(['exact', 'finer mesh']),
  rows: z.array(
    z.object({
      cells: z.int(),
      h: z.number(),
      errors: z.record(field, z.object({ l1: z.number(), l2: z.number(), max: z.number() })),
      orders: z.record(field, z.number().nullable()),
    }),
  ),
  levels: z.array(
    z.object({
      refine: z.int().optional(),
      cells: z.int(),
      h: z.number(),
      steps: z.int(),
      settled: z.boolean().optional(),
      values: quantities,
      drifts: quantities,
      warnings: z.array(z.string()),
    }),
  ),
})

export function parseStudy(bytes: Uint8Array): Convergence {
  const { value } = attempt(() => parseAs(studySchema, decodeText(bytes)))
  if (!value) throw new InputError('the file is damaged; delete it, or run the convergence study again.')
  return value
}
