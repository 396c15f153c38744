// A run on disk. `docs/run-folder.md` describes the format, which later versions must go on reading.
import { appendFileSync, cpSync, existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { referenceStream } from '../analysis/forces'
import type { Sample } from '../analysis/history'
import type { Solution } from '../analysis/solution'
import { decodeText } from '../base/encoding'
import { blaming, InputError } from '../base/errors'
import { countOf } from '../base/wording'
import { formatJson } from '../case/edit'
import { CASE_VERSION } from '../case/schema'
import { damaged, NpzReader, writeNpz } from '../formats/npz'
import { readStoredMesh, writeStoredMesh } from '../formats/stored-mesh'
import { cellCount } from '../mesh/mesh'
import { BernsteinBasis } from '../solver/elements/bernstein'
import type { Space, State } from '../solver/elements/space'
import { DEGREES, FLUXES, SCHEME_NAMES, STABILIZATIONS } from '../solver/scheme'
import { onFile, readBytes, statOf, writeWhole } from './files'
import type { Setup } from './setup'

const FORMAT = 'staggerflow-run'
const VERSION = 1
export const RUN_FILES = {
  manifest: 'run.json',
  case: 'case.json',
  mesh: 'mesh.npz',
  nodes: 'nodes.npz',
  index: 'frames.jsonl',
  history: 'history.jsonl',
  frames: 'frames',
  compare: 'compare',
}

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  status: z.enum(['unfinished', 'finished', 'failed']),
  failure: z.string().optional(),
  /** Of a finished steady run: what told that it had settled. Without this, it ran out of steps. */
  settled: z.enum(['residual', 'forces']).optional(),
  /** What pressure coefficients refer to. */
  stream: z
    .object({ density: z.number(), velocityX: z.number(), velocityY: z.number(), pressure: z.number() })
    .optional(),
  gas: z.object({ gamma: z.number(), gasConstant: z.number() }),
  scheme: z.object({
    name: z.enum(SCHEME_NAMES),
    stabilization: z.enum(STABILIZATIONS),
    flux: z.enum(FLUXES),
    correction: z.boolean(),
    stages: z.literal([1, 2]),
    cfl: z.number(),
  }),
})

const recordSchema = z.object({
  time: z.number(),
  steps: z.int(),
  /** Of stepping, so far. */
  seconds: z.number(),
  totals: z.tuple([z.number(), z.number(), z.number(), z.number()]),
  outflow: z.array(z.number()).length(4),
})

const sampleSchema = z.object({
  steps: z.int(),
  time: z.number(),
  residual: z.number().optional(),
  lift: z.number().optional(),
  drag: z.number().optional(),
})

export type Manifest = z.infer<typeof manifestSchema>
export type FrameRecord = z.infer<typeof recordSchema>

export function isRunFolder(path: string): boolean {
  const manifest = join(path, RUN_FILES.manifest)
  return statOf(manifest)?.isFile() === true && decodeText(readBytes(manifest)).includes(`"${FORMAT}"`)
}

function partsIn(path: string): string[] {
  return Object.values(RUN_FILES).filter((name) => existsSync(join(path, name)))
}

/** Where the run of the case's `index`th comparison is, as a run folder of its own. */
export function comparisonPath(path: string, index: number): string {
  return join(path, RUN_FILES.compare, String(index + 1))
}

/** Makes room for a run. Only a run's own files are ever removed. */
export function clearForRun(path: string, replace: boolean): void {
  const taken = partsIn(path)
  if (taken.length === 0) return
  if (!isRunFolder(path))
    throw new InputError(`${path}: this folder has a ${taken[0]} that is not a run's; choose another folder.`)
  if (!replace)
    throw new InputError(`${path}: this folder already holds a run; choose another, or replace it with --force.`)
  // The manifest goes last, so that an interrupted removal still counts as a run.
  for (const name of taken.reverse()) onFile(path, () => rmSync(join(path, name), { recursive: true }))
}

export class RunFolder {
  private samplesWritten = 0

  private constructor(
    readonly path: string,
    public manifest: Manifest,
    readonly space: Space,
    readonly frames: FrameRecord[],
    /** Written to disk with the next frame. */
    readonly history: Sample[],
  ) {}

  static create(path: string, { spec, problem }: Setup): RunFolder {
    const { space, gas, scheme, element } = problem
    const folder = new RunFolder(
      path,
      { format: FORMAT, version: VERSION, status: 'unfinished', stream: referenceStream(problem), gas, scheme },
      space,
      [],
      [],
    )
    // With its own copy of a mesh file, the case runs wherever the folder goes.
    const mesh = spec.mesh.file === undefined ? spec.mesh : { file: RUN_FILES.mesh }
    folder.writeManifest()
    writeWhole(join(path, RUN_FILES.case), `${formatJson({ version: CASE_VERSION, ...spec, mesh })}\n`)
    writeWhole(join(path, RUN_FILES.mesh), writeStoredMesh(space.mesh))
    writeWhole(
      join(path, RUN_FILES.nodes),
      writeNpz({ cell_nodes: { values: space.cellNodes, columns: element.velocity.size } }),
    )
    return folder
  }

  static open(path: string): RunFolder {
    if (!isRunFolder(path)) {
      const fault = existsSync(path)
        ? `this is not a run, for it has no ${RUN_FILES.manifest}`
        : 'there is no such folder'
      throw new InputError(`${path}: ${fault}; name the folder that "staggerflow run" wrote.`)
    }
    const manifest = readPart(join(path, RUN_FILES.manifest), parseManifest)
    const mesh = readPart(join(path, RUN_FILES.mesh), readStoredMesh)
    const degrees = DEGREES[manifest.scheme.name]
    const cellNodes = readPart(join(path, RUN_FILES.nodes), (bytes) => {
      const nodes = new NpzReader(bytes).integers('cell_nodes')
      const expected = cellCount(mesh) * new BernsteinBasis(mesh.dimension, degrees.velocity).size
      if (nodes.length !== expected || nodes.some((node) => node < 0)) throw damaged()
      return nodes
    })
    const frames = readPart(join(path, RUN_FILES.index), (bytes) => parseLines(bytes, z.array(recordSchema).min(1)))
    const history = readPart(join(path, RUN_FILES.history), (bytes) => parseLines(bytes, z.array(sampleSchema)))
    const nodeCount = cellNodes.reduce((most, node) => Math.max(most, node + 1), 0)
    return new RunFolder(path, manifest, { mesh, degrees, cellNodes, nodeCount }, frames, history)
  }

  /** A frame counts once its line is in the index, and that is written after the frame. */
  addFrame(record: FrameRecord, { density, energy, velocity }: State): void {
    const columns = density.length / cellCount(this.space.mesh)
    const arrays = {
      density: { values: density, columns },
      internal_energy: { values: energy, columns },
      velocity: { values: velocity, columns: this.space.mesh.dimension },
    }
    writeWhole(this.framePath(this.frames.length), writeNpz(arrays))
    this.append(RUN_FILES.history, this.history.slice(this.samplesWritten))
    this.samplesWritten = this.history.length
    this.append(RUN_FILES.index, [record])
    this.frames.push(record)
  }

  /** Ends the run: as finished, or as failed for the given reason. */
  close({ failure, settled }: Pick<Manifest, 'failure' | 'settled'>): void {
    this.manifest = { ...this.manifest, status: failure === undefined ? 'finished' : 'failed', failure, settled }
    this.writeManifest()
  }

  /** The last frame that is no further on than another run's. Steady runs have no time, and go by steps. */
  frameAt(other: FrameRecord): number {
    const isSteady = this.frames.every(({ time }) => time === 0) && other.time === 0
    return Math.max(
      0,
      this.frames.filter(({ time, steps }) => (isSteady ? steps <= other.steps : time <= other.time)).length - 1,
    )
  }

  copyTo(path: string): void {
    clearForRun(path, true)
    for (const name of partsIn(this.path))
      onFile(path, () => cpSync(join(this.path, name), join(path, name), { recursive: true }))
  }

  readFrame(frame = this.frames.length - 1): Solution {
    const { space, frames } = this
    if (frames[frame] === undefined) {
      throw new InputError(
        `${this.path}: there is no frame ${frame}; the run has ${countOf(frames.length, 'frame')}, from 0 to ${frames.length - 1}.`,
      )
    }
    const state = readPart(this.framePath(frame), (bytes): State => {
      const archive = new NpzReader(bytes)
      const [density, energy, velocity] = ['density', 'internal_energy', 'velocity'].map((name) =>
        archive.doubles(name),
      )
      const coefficients =
        cellCount(space.mesh) * new BernsteinBasis(space.mesh.dimension, space.degrees.thermodynamic).size
      const fits =
        density.length === coefficients &&
        energy.length === coefficients &&
        velocity.length === space.nodeCount * space.mesh.dimension
      if (!fits) throw damaged()
      return { density, energy, velocity }
    })
    return { space, gas: this.manifest.gas, state }
  }

  private append(name: string, lines: object[]): void {
    const path = join(this.path, name)
    onFile(path, () => appendFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join('')))
  }

  private framePath(frame: number): string {
    return join(this.path, RUN_FILES.frames, `${String(frame).padStart(5, '0')}.npz`)
  }

  private writeManifest(): void {
    writeWhole(join(this.path, RUN_FILES.manifest), `${formatJson(this.manifest)}\n`)
  }
}

function readPart<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  const bytes = readBytes(path)
  return blaming(path, () => parse(bytes))
}

function parseOrRefuse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw damaged()
  }
}

function parseManifest(bytes: Uint8Array): Manifest {
  const document = parseOrRefuse(decodeText(bytes))
  const version = z.object({ version: z.number() }).safeParse(document).data?.version ?? 0
  if (version > VERSION)
    throw new InputError(`a newer Staggerflow wrote this run, in format ${version}; update to open it.`)
  const { data } = manifestSchema.safeParse(document)
  if (!data) throw damaged()
  return data
}

/** A last line without its line end was being written when the run stopped, and does not count. */
function parseLines<Line>(bytes: Uint8Array, schema: z.ZodType<Line[]>): Line[] {
  const lines = decodeText(bytes).split('\n').slice(0, -1)
  const { data } = schema.safeParse(lines.map(parseOrRefuse))
  if (!data) throw damaged()
  return data
}
