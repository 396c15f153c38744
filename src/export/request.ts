import { z } from 'zod'
import { MOST_PIXELS } from '../base/limits'
import { FIGURE_NAMES } from '../case/view'
import { PRINT_RANGES } from '../figures/paper'

export const IMAGE_FORMATS = ['png', 'svg', 'pdf'] as const
export const TABLE_NAMES = ['cells', 'lines', 'points', 'wall', 'totals', 'history', 'convergence'] as const
export const REPORT_FORMATS = ['html', 'pdf'] as const

const pixels = z.int().min(1).max(MOST_PIXELS)
const frame = z.int().min(0).optional()
const within = ([least, most]: readonly [number, number]): z.ZodNumber => z.number().min(least).max(most)

export const figureRequestSchema = z.strictObject({
  kind: z.literal('figure'),
  format: z.enum(IMAGE_FORMATS),
  figure: z.enum(FIGURE_NAMES),
  size: z.strictObject({ width: pixels, height: pixels }).optional(),
  /** In place of a size in pixels. */
  print: z
    .strictObject({
      width: within(PRINT_RANGES.width),
      height: within(PRINT_RANGES.height).optional(),
      text: within(PRINT_RANGES.text).optional(),
      dpi: within(PRINT_RANGES.dpi).optional(),
    })
    .optional(),
  /** In place of the view's. */
  title: z.string().optional(),
  caption: z.string().optional(),
  frame,
})

export const exportRequestSchema = z.discriminatedUnion('kind', [
  figureRequestSchema,
  z.strictObject({ kind: z.literal('table'), format: z.literal('csv'), table: z.enum(TABLE_NAMES), frame }),
  z.strictObject({ kind: z.literal('grid'), format: z.enum(['vtu', 'pvd']), frame }),
  z.strictObject({ kind: z.literal('report'), format: z.enum(REPORT_FORMATS) }),
])

export type TableName = (typeof TABLE_NAMES)[number]
export type FigureRequest = z.infer<typeof figureRequestSchema>
export type ExportRequest = z.infer<typeof exportRequestSchema>
