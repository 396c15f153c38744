// The files of a run folder. `docs/run-folder.md` describes the format, which later versions must go on reading.
import { createHash } from 'node:crypto'
import { basename, dirname, join } from 'node:path'
import { z } from 'zod'
import { decodeText } from '../../base/encoding'
import { blaming, InputError } from '../../base/errors'
import { MOST_GASES } from '../../base/limits'
import { meshSchema } from '../../case/mesh-schema'
import { damaged } from '../../formats/npz'
import { REVOLUTIONS } from '../../solver/revolution'
import { FLUXES, SCHEME_NAMES, STABILIZATIONS } from '../../solver/scheme'
import { lookUp, namesIn, readBytes } from '../files'
import { pause } from '../system-errors'

export const FORMAT = 'staggerflow-run'
/** A run is written in the oldest version that can hold it: 2 if its mesh adapts. */
export const [FIXED_MESH_VERSION, VERSION] = [1, 2]
export const RUN_FILES = {
  manifest: 'run.json',
  case: 'case.json',
  mesh: 'mesh.npz',
  nodes: 'nodes.npz',
  roots: 'roots.npz',
  index: 'frames.jsonl',
  history: 'history.jsonl',
  view: 'view.json',
  study: 'mesh-study.json',
  start: 'started-from',
  frames: 'frames',
  checkpoint: 'checkpoint',
  compare: 'compare',
}

const four = z.tuple([z.number(), z.number(), z.number(), z.number()])

const plainGas = { gamma: z.number().gt(1), gasConstant: z.number().gt(0) }

/** What a state's numbers mean. */
export const physics = {
  revolution: z.enum(REVOLUTIONS).optional(),
  gas: z.object({
    ...plainGas,
    components: z
      .array(z.object({ name: z.string(), ...plainGas }))
      .min(2)
      .max(MOST_GASES)
      .optional(),
  }),
}

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal([FIXED_MESH_VERSION, VERSION]),
  status: z.enum(['unfinished', 'finished', 'failed']),
  failure: z.string().optional(),
  /** Of a finished steady run: what told that it had settled. Without this, it ran out of steps. */
  settled: z.enum(['residual', 'forces']).optional(),
  /** What pressure coefficients refer to. */
  stream: z
    .object({ density: z.number(), velocityX: z.number(), velocityY: z.number(), pressure: z.number() })
    .optional(),
  ...physics,
  scheme: z.object({
    name: z.enum(SCHEME_NAMES),
    stabilization: z.enum(STABILIZATIONS),
    flux: z.enum(FLUXES),
    correction: z.boolean(),
    stages: z.literal([1, 2]),
    cfl: z.number(),
  }),
  /** The case's `mesh` as it was given, if that named a file. */
  meshSource: meshSchema.optional(),
  /** While the case is being replaced by one with a later end, `nextCase` is right for it too. */
  sha256: z.object({
    case: z.string(),
    nextCase: z.string().optional(),
    mesh: z.string(),
    nodes: z.string(),
    roots: z.string().optional(),
    /** By the entry of `initial` that names the file. */
    starts: z.array(z.string().nullable()).optional(),
  }),
})

/** Of a run whose mesh adapts: the work so far, the largest mesh, and when `maxCells` first held one back. */
export const workSchema = z.object({
  cellSteps: z.number(),
  mostCells: z.int(),
  limit: z.object({ maxCells: z.int(), steps: z.int(), time: z.number() }).optional(),
})

export const recordSchema = z.object({
  time: z.number(),
  steps: z.int(),
  /** Of stepping, so far. */
  seconds: z.number(),
  cells: z.int().optional(),
  ...workSchema.partial().shape,
  totals: four,
  outflow: four,
  partialMasses: z.array(z.number()).optional(),
  partialOutflow: z.array(z.number()).optional(),
  fluxes: z.array(four.nullable()).optional(),
  /** Of an unsteady case with units: its hottest air. */
  hottest: z.object({ temperature: z.number(), at: z.array(z.number()) }).optional(),
  sha256: z.string(),
})

export const sampleSchema = z.object({
  steps: z.int(),
  time: z.number(),
  residual: z.number().optional(),
  lift: z.number().optional(),
  drag: z.number().optional(),
  moment: z.number().optional(),
  cfl: z.number().optional(),
  massFlow: z.record(z.string(), z.number()).optional(),
})

export type Manifest = z.infer<typeof manifestSchema>
export type FrameRecord = z.infer<typeof recordSchema>

export function isRunFolder(path: string): boolean {
  const manifest = join(path, RUN_FILES.manifest)
  return lookUp(manifest)?.isFile() === true && decodeText(readBytes(manifest)).includes(`"${FORMAT}"`)
}

/** Where the run of the case's `index`th comparison is, as a run folder of its own. */
export function comparisonPath(path: string, index: number): string {
  return join(path, RUN_FILES.compare, String(index + 1))
}

/** Where a run keeps the state of its case's `index`th initial entry. A case names it so on every system. */
export function startFile(index: number): string {
  return `${RUN_FILES.start}/${index}.npz`
}

/** Text counts by its words, so that a copy with other line ends is no damage. */
export function checksumOf(content: string | Uint8Array[]): string {
  const pieces = typeof content === 'string' ? [content.normalize().replace(/\r\n?/g, '\n')] : content
  return pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256')).digest('hex')
}

export function readPart<T>(path: string, parse: (bytes: Uint8Array) => T, sha256?: string): T {
  const bytes = readBytes(path)
  return blaming(path, () => {
    if (sha256 !== undefined && checksumOf([bytes]) !== sha256) throw damaged()
    return parse(bytes)
  })
}

export type Damage = 'damaged' | 'missing'

const SECOND_LOOK_MILLISECONDS = 100

/**
 * Reads a file that the run can do without. It is damaged only if it arrives wrong twice, and missing only if its folder
 * can be listed and lacks it. Any other fault may pass, and is thrown, so that nothing is given up because of it.
 */
export function readIntact(path: string, isIntact: (bytes: Uint8Array) => boolean): Uint8Array | Damage {
  function look(): Uint8Array | Damage {
    try {
      const bytes = readBytes(path)
      return isIntact(bytes) ? bytes : 'damaged'
    } catch (error) {
      if (error instanceof InputError && !namesIn(dirname(path)).includes(basename(path))) return 'missing'
      throw error
    }
  }
  const first = look()
  if (typeof first !== 'string') return first
  pause(SECOND_LOOK_MILLISECONDS)
  return look()
}

export function parseAs<T>(schema: z.ZodType<T>, text: string): T {
  try {
    return schema.parse(JSON.parse(text))
  } catch {
    throw damaged()
  }
}

export function parseManifest(bytes: Uint8Array): Manifest {
  const text = decodeText(bytes)
  const { version } = parseAs(z.object({ version: z.number() }), text)
  if (version > VERSION)
    throw new InputError(`a newer Staggerflow wrote this run, in format ${version}; update to open it.`)
  return parseAs(manifestSchema, text)
}

/** A last line without its line end was being written when the run stopped, and does not count. */
export function parseLines<Line>(bytes: Uint8Array, schema: z.ZodType<Line>): Line[] {
  const lines = decodeText(bytes).split(/\r\n?|\n/)
  return lines.slice(0, -1).flatMap((line) => (line.trim() === '' ? [] : [parseAs(schema, line)]))
}

export function asLines(lines: object[]): string {
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('')
}
