// What the session has open, written down as it changes so that it outlasts a crash.
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { z } from 'zod'
import { decodeText } from '../base/encoding'
import { attempt } from '../base/errors'
import { viewSchema } from '../case/view'
import { damaged } from '../formats/npz'
import type { LoadedMesh } from '../mesh/repair'
import { type Content, lookUp, namesIn, readBytes, statOf, tidyAway, writeWhole } from '../storage/files'
import { meshChecksum } from '../storage/mesh-checksum'
import { parseAs, readPart } from '../storage/run-folder/format'
import { parseStart, type Start, writeStart } from '../storage/run-folder/start-file'
import type { LinkedStart } from './linked-start'
import type { OpenCase } from './open-case'
import type { OpenRun } from './open-run'
import { JOURNAL, MESH_COPIES, START_COPIES } from './scratch'
import type { Workspace } from './workspace'

const runSchema = z.object({
  path: z.string(),
  name: z.string(),
  isTemporary: z.boolean(),
  compared: z.boolean().default(false),
  copies: z.array(z.object({ path: z.string(), seconds: z.number() })).default([]),
})

const meshSchema = z.object({
  path: z.string(),
  borrowed: z.boolean(),
  zone: z.int().default(1),
  checksum: z.string().optional(),
  stamps: z.record(z.string(), z.string()).default({}),
})

/** A crash may be followed by an update, so keys can be added but not changed. */
const journalSchema = z.object({
  document: z.object({
    kind: z.enum(['example', 'case', 'mesh', 'run']),
    name: z.string(),
    path: z.string().optional(),
    text: z.string(),
    savedText: z.string(),
    view: viewSchema.catch({}),
  }),
  /** The latest edit that had no fault. */
  validText: z.string(),
  files: z.object({
    meshes: z.array(z.tuple([z.string(), meshSchema])),
    data: z.array(z.tuple([z.string(), z.object({ path: z.string(), contents: z.unknown() })])).default([]),
    /** Where the first release notes its data files, which are all airfoils. */
    airfoils: z.array(z.tuple([z.string(), z.object({ path: z.string(), points: z.unknown() })])).optional(),
    starts: z
      .array(
        z.object({ run: z.string(), frame: z.int().optional(), path: z.string().optional(), checksum: z.string() }),
      )
      .default([]),
  }),
  result: runSchema.optional(),
  kept: z.array(runSchema),
  /** The file of another solver's result that the run is compared with. */
  reference: z.string().optional(),
  sweep: z
    .object({ path: z.string(), isTemporary: z.boolean(), basis: z.string().optional(), seconds: z.number() })
    .optional(),
  runCount: z.int(),
  /** The text was being prepared, which may be what ended the process. */
  isPreparing: z.boolean().default(false),
  /** How many processes have ended while they were restoring this. */
  failedRestores: z.int().default(0),
})

export type Journal = z.infer<typeof journalSchema>
export type NotedRun = z.infer<typeof runSchema>
export type NotedMesh = z.infer<typeof meshSchema>

/** A full disk must not stop the user from working, and saving elsewhere. Runs are found without a journal too. */
export function writeJournal(scratch: string, journal: Journal): void {
  attempt(() => writeWhole(join(scratch, JOURNAL), JSON.stringify(journal)))
}

/** Nothing, if there is none or it is damaged. */
export function readJournal(scratch: string): Journal | undefined {
  const path = join(scratch, JOURNAL)
  const bytes = lookUp(path) && readBytes(path)
  return bytes && attempt(() => parseAs(journalSchema, decodeText(bytes))).value
}

export function noteWorkspace(
  scratch: string,
  { openCase, run, kept, reference, sweep, runCount }: Workspace,
  isPreparing = false,
): void {
  if (!openCase) return
  const { document, view, prepared, files } = openCase
  const noted = ({ path, stored, isTemporary, copies }: OpenRun, compared = false): NotedRun => ({
    path,
    name: stored.name,
    isTemporary,
    compared,
    copies,
  })
  // A case that has only been looked at can be opened again, and a large mesh opens sooner without a copy.
  if (run?.isTemporary || sweep || kept.runs.length > 0 || !openCase.isSaved || files.starts.length > 0)
    attempt(() => copyFiles(scratch, openCase))
  writeJournal(scratch, {
    document: { ...document, view },
    validText: JSON.stringify(prepared.spec),
    files: {
      meshes: [...files.meshes].map(([name, { path, borrowed, zone, checksum, stamps }]) => [
        name,
        { path, borrowed, zone, checksum, stamps },
      ]),
      data: [...files.data],
      starts: startsInUse(openCase).map(({ start: { checksum }, ...entry }) => ({ ...entry, checksum })),
    },
    result: run && noted(run),
    kept: kept.entries.map((entry) => noted(entry.run, entry.compared)),
    reference: reference?.path,
    sweep: sweep?.noted,
    runCount,
    isPreparing,
    failedRestores: 0,
  })
}

/** Those of the latest edit that had no fault, and the newest, which the text may be about to name. */
function startsInUse({ files, prepared }: OpenCase): LinkedStart[] {
  return files.starts.filter(({ start }, i) => i === 0 || prepared.starts.includes(start))
}

/** So that the case comes back as it was, even if the files that it names have been moved or changed. */
function copyFiles(scratch: string, openCase: OpenCase): void {
  function keepOnly(folder: string, copies: [checksum: string, write: () => Content][]): void {
    for (const [checksum, write] of copies)
      if (!statOf(join(folder, checksum))) writeWhole(join(folder, checksum), write())
    for (const name of statOf(folder) ? namesIn(folder) : [])
      if (!copies.some(([checksum]) => checksum === name)) tidyAway(join(folder, name))
  }
  const meshes = [...openCase.files.meshes.values()]
  keepOnly(
    join(scratch, MESH_COPIES),
    meshes.map(({ checksum, source }) => [checksum, () => serialize(source)]),
  )
  keepOnly(
    join(scratch, START_COPIES),
    startsInUse(openCase).map(({ start }) => [start.checksum, () => writeStart(start)]),
  )
}

export function readStartCopy(scratch: string, checksum: string): Start {
  const start = readPart(join(scratch, START_COPIES, checksum), parseStart)
  if (start.checksum !== checksum) throw damaged()
  return start
}

export function readMeshCopy(scratch: string, checksum: string): LoadedMesh {
  const bytes = readBytes(join(scratch, MESH_COPIES, checksum))
  try {
    const source = deserialize(bytes) as LoadedMesh
    if (meshChecksum(source.mesh) === checksum) return source
  } catch {
    // It is refused below.
  }
  throw damaged()
}
