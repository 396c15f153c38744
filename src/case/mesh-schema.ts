import { z } from 'zod'
import { MOST_BLOCKS, MOST_CELLS } from '../base/limits'
import {
  all,
  countUpTo,
  either,
  flag,
  neededBy,
  number,
  numberAbove,
  object,
  onlyWith,
  pair,
  text,
  value,
} from './schema-parts'

export const DEFAULT_GRADING = 0.2

const name = z.string('must be a name, in quotes').min(1)
const rectangle = z
  .tuple([pair, pair], 'must be two corners, such as [[0, 0], [1, 1]]')
  .refine(
    ([low, high]) => low[0] < high[0] && low[1] < high[1],
    'must give the lower left corner and then the upper right',
  )

const side = object({
  arc: pair.optional(),
  radius: number.refine((radius) => radius !== 0, 'must be a number other than 0').optional(),
  y: value.optional(),
  points: z
    .union([text, z.array(pair).min(2)], 'must be the name of a file, or a list of points such as [[0, 1], [2, 0.5]]')
    .optional(),
  smooth: flag.optional(),
  size: numberAbove(0).optional(),
}).superRefine((given, context) => {
  const curves = ['arc', 'radius', 'y', 'points']
  if (curves.some((key) => (given as Record<string, unknown>)[key] !== undefined)) either(...curves)(given, context)
  onlyWith(['smooth'], ['points'])(given, context)
})

const CORNERS = 'must be a list of at least three corners, such as [[0, 0], [1, 0], [0, 1]]'

const plainShape = {
  name: name.optional(),
  size: numberAbove(0).optional(),
  rectangle: rectangle.optional(),
  disc: pair.optional(),
  radius: numberAbove(0).optional(),
  polygon: z.array(pair, CORNERS).min(2).optional(),
  names: z.array(name, 'must be a list with a name for each side').optional(),
  sides: z
    .record(
      z.string().regex(/^[1-9]\d*$/),
      side,
      'must give each curved side by its number, as in { "3": { "y": "x^2" } }',
    )
    .optional(),
}
const plainRules = all(
  neededBy('radius', ['disc']),
  onlyWith(['radius'], ['disc']),
  onlyWith(['names', 'sides'], ['rectangle', 'polygon']),
  ({ polygon, sides }, context) => {
    // Two corners are enough for a lens or a half disc.
    if (Array.isArray(polygon) && polygon.length === 2 && !sides)
      context.addIssue({ code: 'custom', path: ['polygon'], message: CORNERS })
  },
)
const plain = object(plainShape).superRefine(all(either('rectangle', 'disc', 'polygon'), plainRules))

/** What is read from a DXF file: the outlines that lie in no other, and those inside them. */
const outlines = object({
  outer: z.array(plain).min(1),
  inner: z.array(plain),
  unit: z.enum(['in', 'ft', 'yd', 'mil', 'µm', 'mm', 'cm', 'dm', 'm', 'km']).optional(),
  notes: z.array(text),
})
const drawing = z.union([text, outlines], 'must be the name of a DXF file').optional()

const hole = object({
  ...plainShape,
  drawing,
  naca: z
    .string('must be the four digits of a NACA section with some thickness, in quotes, such as "0012" or "2412"')
    .regex(/^(0\d|[1-9][1-9])(?!00)\d\d$/)
    .optional(),
  airfoil: z.union([text, z.array(pair).min(6)], 'must be the name of a .dat file, or a list of its points').optional(),
  at: pair.optional(),
  chord: numberAbove(0).optional(),
  angle: number.optional(),
}).superRefine(
  all(
    either('disc', 'rectangle', 'polygon', 'naca', 'airfoil', 'drawing'),
    plainRules,
    onlyWith(['at', 'chord', 'angle'], ['naca', 'airfoil']),
  ),
)

const geometry = object({
  domain: object({ ...plainShape, drawing }).superRefine(
    all(either('rectangle', 'disc', 'polygon', 'drawing'), plainRules),
  ),
  holes: z.array(hole, 'must be a list of shapes, in [ ]').optional(),
  size: numberAbove(0),
  grading: z.number('must be a number from 0.02 to 1').min(0.02).max(1).optional(),
})

export const meshSchema = object({
  file: text.optional(),
  zone: countUpTo(MOST_BLOCKS).optional(),
  interval: pair.refine(([from, to]) => from < to, 'must give the lower end first').optional(),
  rectangle: rectangle.optional(),
  geometry: geometry.optional(),
  cells: countUpTo(MOST_CELLS).optional(),
  split: z.array(name, 'must be a list of boundaries’ names, such as ["untagged"]').optional(),
  names: z.record(z.string(), name, 'must be an object of old names and new ones').optional(),
  refine: countUpTo(8, 0).optional(),
  scale: numberAbove(0).optional(),
})
  .superRefine(
    all(
      either('file', 'interval', 'rectangle', 'geometry'),
      neededBy('cells', ['interval', 'rectangle']),
      onlyWith(['zone'], ['file']),
      onlyWith(['split'], ['file', 'rectangle', 'geometry']),
    ),
  )
  .refine(({ file, cells }) => file === undefined || cells === undefined, {
    path: ['cells'],
    error: 'applies only to a built-in mesh; use "refine" for more cells in a mesh file.',
  })

export type MeshSpec = z.infer<typeof meshSchema>
export type GeometrySpec = z.infer<typeof geometry>
export type ShapeSpec = z.infer<typeof hole>
export type PlainShapeSpec = z.infer<typeof plain>
export type SideSpec = z.infer<typeof side>
export type DrawingSpec = z.infer<typeof outlines>
