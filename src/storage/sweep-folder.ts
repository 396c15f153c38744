// The files of a sweep. The folder holds all that its points need, so any process can solve any of them.
import { join } from 'node:path'
import Papa from 'papaparse'
import { z } from 'zod'
import { COEFFICIENT_NAMES } from '../analysis/forces'
import { hasEnded, measuresOf, type Sweep, type SweepPoint } from '../analysis/sweep-table'
import { decodeText } from '../base/encoding'
import { attempt, InputError } from '../base/errors'
import { MOST_SWEEP_POINTS } from '../base/limits'
import { QUANTITIES } from '../base/units'
import { formatJson } from '../case/edit'
import { parseJson, validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { damaged } from '../formats/npz'
import { readStoredMesh, writeStoredMesh } from '../formats/stored-mesh'
import type { Mesh } from '../mesh/mesh'
import { lookUp, readBytes, writeWhole } from './files'
import { isRunFolder, RUN_FILES, type Start } from './run-folder'
import { checksumOf, parseAs, readPart } from './run-folder/format'
import { parseStart, writeStart } from './run-folder/start-file'

export const SWEEP_FORMAT = 'staggerflow-sweep'
export const SWEEP_FILES = {
  manifest: 'sweep.json',
  table: 'table.csv',
  inputs: 'inputs',
  results: 'results',
  script: 'slurm.sh',
  logs: 'slurm-logs',
}
export const POINT_FOLDER = /^point-(\d+)$/

const checksum = z.string().regex(/^[\da-f]{64}$/)

const entrySchema = z.object({
  run: z.string().regex(POINT_FOLDER),
  values: z.array(z.union([z.number(), z.string()])),
  /** Of all that its results depend on. */
  checksum,
  /** Why its case cannot be run. */
  fault: z.string().optional(),
  /** Those that it has under `inputs`. A mesh that the case itself describes is made again. */
  mesh: checksum.optional(),
  starts: z.array(checksum.nullable()),
  /** The most that its mesh may have, and about the bytes that it takes. */
  cells: z.number(),
  memory: z.number(),
})

const manifestSchema = z.object({
  format: z.literal(SWEEP_FORMAT),
  version: z.literal(1),
  name: z.string(),
  units: z.literal('SI').optional(),
  per: z.enum(['m', 'm²']).optional(),
  variables: z.array(
    z.object({
      key: z.string(),
      paths: z.array(z.array(z.union([z.string(), z.number()])).min(1)).min(1),
      quantity: z.enum(QUANTITIES).optional(),
    }),
  ),
  points: z.array(entrySchema).min(1).max(MOST_SWEEP_POINTS),
})

const figure = z.number().optional()
const endingSchema = z.object({
  checksum,
  /** Of the run that this was read from. Without one, the cause of the failure may pass. */
  stamp: z.string().optional(),
  failure: z.string().optional(),
  results: z
    .object({
      lift: figure,
      drag: figure,
      moment: figure,
      massFlow: z.record(z.string(), z.number()),
      thrust: figure,
      settled: z.boolean().optional(),
      checks: z.array(z.object({ id: z.string(), text: z.string() })),
    })
    .optional(),
})

export type SweepManifest = z.infer<typeof manifestSchema>
export type PointEntry = z.infer<typeof entrySchema>
export type PointEnding = z.infer<typeof endingSchema>

export function isSweepFolder(path: string): boolean {
  const manifest = join(path, SWEEP_FILES.manifest)
  return lookUp(manifest)?.isFile() === true && decodeText(readBytes(manifest)).includes(`"${SWEEP_FORMAT}"`)
}

export function pointFolder(number: number): string {
  return `point-${String(number).padStart(4, '0')}`
}

export function pointNumber({ run }: Pick<PointEntry, 'run'>): number {
  return Number(POINT_FOLDER.exec(run)?.[1])
}

export class SweepFolder {
  constructor(
    readonly path: string,
    readonly manifest: SweepManifest,
  ) {}

  static open(path: string): SweepFolder {
    if (!isSweepFolder(path))
      throw new InputError(`${path}: this is not a sweep; name the folder that "staggerflow sweep" wrote.`)
    const read = (bytes: Uint8Array): SweepManifest => parseAs(manifestSchema, decodeText(bytes))
    return new SweepFolder(path, readPart(join(path, SWEEP_FILES.manifest), read))
  }

  writeManifest(): void {
    writeWhole(join(this.path, SWEEP_FILES.manifest), `${formatJson(this.manifest)}\n`)
  }

  runPath({ run }: Pick<PointEntry, 'run'>): string {
    return join(this.path, run)
  }

  writeCase({ run }: PointEntry, spec: Case): void {
    writeWhole(this.input(`${run}.json`), `${formatJson(spec)}\n`)
  }

  readCase({ run }: PointEntry): Case {
    return readPart(this.input(`${run}.json`), (bytes) => validateCase(parseJson(decodeText(bytes))))
  }

  writeMesh(checksum: string, mesh: Mesh): void {
    writeWhole(this.input(`${checksum}.npz`), writeStoredMesh(mesh))
  }

  readMesh(checksum: string): Mesh {
    return readPart(this.input(`${checksum}.npz`), readStoredMesh)
  }

  writeStart(start: Start): void {
    writeWhole(this.input(`${start.checksum}.npz`), writeStart(start))
  }

  readStart(checksum: string): Start {
    return readPart(this.input(`${checksum}.npz`), parseStart)
  }

  /** It changes if the point's run is extended, replaced or removed. */
  stampOf(entry: PointEntry): string | undefined {
    const run = this.runPath(entry)
    if (!isRunFolder(run) || !lookUp(join(run, RUN_FILES.index))) return undefined
    return checksumOf(
      [RUN_FILES.manifest, RUN_FILES.index].map((name) => decodeText(readBytes(join(run, name)))).join(''),
    )
  }

  writeEnding(entry: PointEntry, ending: PointEnding): void {
    writeWhole(this.endingPath(entry), `${formatJson(ending)}\n`)
  }

  /** Nothing, unless it is intact and still tells of the point's run. */
  readEnding(entry: PointEntry): PointEnding | undefined {
    const path = this.endingPath(entry)
    if (!lookUp(path)) return undefined
    const text = decodeText(readBytes(path))
    const { value: ending } = attempt(() => parseAs(endingSchema, text))
    const isCurrent = ending?.checksum === entry.checksum && [undefined, this.stampOf(entry)].includes(ending.stamp)
    return isCurrent ? ending : undefined
  }

  pointOf(entry: PointEntry, ending: Pick<PointEnding, 'failure' | 'results'> | undefined): SweepPoint {
    const { run, values, fault } = entry
    if (values.length !== this.manifest.variables.length) throw damaged()
    const { failure = fault, results } = ending ?? {}
    const status = failure !== undefined ? 'failed' : results ? 'finished' : 'waiting'
    const hasRun = lookUp(join(this.runPath(entry), RUN_FILES.manifest)) !== undefined
    return { run, values, status, progress: status === 'waiting' ? 0 : 1, hasRun, results, failure }
  }

  sweepWith(points: SweepPoint[]): Sweep {
    const { name, units, per, variables } = this.manifest
    return { name, units, per, variables, points }
  }

  writeTable(sweep: Sweep): void {
    writeWhole(join(this.path, SWEEP_FILES.table), sweepCsv(sweep))
  }

  private input(name: string): string {
    return join(this.path, SWEEP_FILES.inputs, name)
  }

  private endingPath({ run }: PointEntry): string {
    return join(this.path, SWEEP_FILES.results, `${run}.json`)
  }
}

/** A row for each point that has ended, in plain SI. No spreadsheet takes a user's text in it for a formula. */
export function sweepCsv(sweep: Sweep): string {
  const measures = measuresOf(sweep)
  const [flows, thrust] = ['massFlow', 'force'].map((kind) => measures.filter(({ quantity }) => quantity === kind))
  const header = [
    ...sweep.variables.map(({ key }) => key),
    ...COEFFICIENT_NAMES,
    ...flows.map(({ name }) => name),
    'settled',
    'failure',
    ...thrust.map(({ name }) => name),
  ]
  const rows = sweep.points
    .filter(hasEnded)
    .map((point) => [
      ...point.values,
      ...COEFFICIENT_NAMES.map((name) => point.results?.[name]),
      ...flows.map((measure) => measure.of(point)),
      point.results?.settled,
      point.failure?.replace(/\s+/g, ' '),
      ...thrust.map((measure) => measure.of(point)),
    ])
  return `${Papa.unparse([header, ...rows], { newline: '\n', escapeFormulae: true })}\n`
}
