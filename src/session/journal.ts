// What the session has open, written down as it changes so that it outlasts a crash.
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { z } from 'zod'
import { decodeText } from '../base/encoding'
import { attempt } from '../base/errors'
import { viewSchema } from '../case/view'
import { damaged } from '../formats/npz'
import type { LoadedMesh } from '../mesh/repair'
import { lookUp, namesIn, readBytes, statOf, tidyAway, writeWhole } from '../storage/files'
import { meshChecksum } from '../storage/mesh-checksum'
import { parseAs } from '../storage/run-folder/format'
import type { OpenCase } from './open-case'
import type { OpenRun } from './open-run'
import { JOURNAL, MESH_COPIES } from './scratch'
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
    airfoils: z.array(
      z.tuple([z.string(), z.object({ path: z.string(), points: z.array(z.tuple([z.number(), z.number()])) })]),
    ),
  }),
  result: runSchema.optional(),
  kept: z.array(runSchema),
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
  { openCase, run, kept, runCount }: Workspace,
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
  if (run?.isTemporary || kept.runs.length > 0 || !openCase.isSaved) attempt(() => copyMeshes(scratch, openCase))
  writeJournal(scratch, {
    document: { ...document, view },
    validText: JSON.stringify(prepared.spec),
    files: {
      meshes: [...files.meshes].map(([name, { path, borrowed, checksum, stamps }]) => [
        name,
        { path, borrowed, checksum, stamps },
      ]),
      airfoils: [...files.airfoils],
    },
    result: run && noted(run),
    kept: kept.entries.map((entry) => noted(entry.run, entry.compared)),
    runCount,
    isPreparing,
    failedRestores: 0,
  })
}

/** So that the case comes back as it was, even if its mesh file has been moved or changed. */
function copyMeshes(scratch: string, { files }: OpenCase): void {
  const folder = join(scratch, MESH_COPIES)
  const sources = new Map([...files.meshes.values()].map(({ checksum, source }) => [checksum, source]))
  for (const [checksum, source] of sources)
    if (!statOf(join(folder, checksum))) writeWhole(join(folder, checksum), serialize(source))
  for (const name of statOf(folder) ? namesIn(folder) : []) if (!sources.has(name)) tidyAway(join(folder, name))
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
