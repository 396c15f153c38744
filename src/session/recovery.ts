// Takes up what a crash has left in the session's folder. Whatever goes wrong here, nothing is deleted.
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { contain } from '../base/bugs'
import { attempt, type Outcome, unwrap } from '../base/errors'
import { bendingOf } from '../case/mesh'
import type { Case } from '../case/schema'
import { prepare } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { canonical, statOf, tidyAway, writeWhole } from '../storage/files'
import { readStart } from '../storage/stored-start'
import {
  type Journal,
  type NotedMesh,
  type NotedRun,
  readJournal,
  readMeshCopy,
  readStartCopy,
  writeJournal,
} from './journal'
import { LinkedFiles } from './linked-files'
import { LinkedMesh } from './linked-mesh'
import { OpenCase } from './open-case'
import { OpenRun, PRECIOUS_SECONDS } from './open-run'
import { type NotedSweep, OpenSweep } from './open-sweep'
import { caseOfRun } from './opening'
import { JOURNAL, rescue, rescueFolder, runsIn, sweepsIn } from './scratch'
import { basisOf, caseOfSweep } from './sweep-case'
import { Workspace } from './workspace'

/** One may be chance. After more, it is the restoring itself that brings the process down. */
const MOST_FAILED_RESTORES = 2

export interface Recovery {
  workspace: Workspace
  /** What did not come back as it was, and where it is. */
  notes: string[]
  /** The edit that the last process was preparing when it ended. */
  suspectText?: string
}

export function recoverWorkspace(scratch: string): Recovery {
  const [workspace, journal, onDisk] = [new Workspace(), readJournal(scratch), runsIn(scratch)]
  if (journal && journal.failedRestores >= MOST_FAILED_RESTORES)
    return { workspace, notes: giveUp(scratch, journal, [...onDisk, ...sweepsIn(scratch)]) }
  if (journal) writeJournal(scratch, { ...journal, failedRestores: journal.failedRestores + 1 })

  const notes: string[] = []
  workspace.runCount = journal?.runCount ?? 0
  function reopen({ path, name, isTemporary, copies }: NotedRun): OpenRun | undefined {
    const isThere = onDisk.some((each) => canonical(each) === canonical(path))
    // The crash came between closing it and noting that.
    if (isTemporary && !isThere) return undefined
    const { value, fault } = contain(() => new OpenRun(StoredRun.open(path, name), isTemporary, copies))
    if (fault)
      notes.push(`${name} could not be opened: ${fault.message}${isTemporary ? whereabouts(scratch, path) : ''}`)
    return value
  }
  const noted = [journal?.result ?? [], journal?.kept ?? []].flat()
  const strays = onDisk
    .filter((path) => !noted.some((run) => canonical(run.path) === canonical(path)))
    .map((path) => ({ path, name: `Run ${++workspace.runCount}`, isTemporary: true, compared: false, copies: [] }))
  workspace.run = journal?.result && reopen(journal.result)
  for (const each of [...strays, ...(journal?.kept ?? [])]) {
    const run = reopen(each)
    if (run) workspace.kept.entries.push({ run, compared: each.compared })
  }

  const restored = journal && contain(() => restoreCase(scratch, journal, workspace.run, notes))
  workspace.openCase = restored?.value
  if (journal && restored?.fault)
    notes.push(`The case could not be restored: ${restored.fault.message}${rescueText(scratch, journal)}`)
  if (!workspace.openCase) turnToNewestRun(workspace)
  workspace.sweep = restoreSweep(scratch, journal?.sweep, notes)
  if (!workspace.openCase) turnToSweep(workspace)
  if (!workspace.openCase) tidyAway(join(scratch, JOURNAL))
  const { reference } = journal ?? {}
  const lost = reference !== undefined && workspace.openCase && contain(() => workspace.addReference(reference)).fault
  if (lost) notes.push(`The reference could not be opened again: ${lost.message}`)
  const shown = contain(() => workspace.run?.showLatest())
  const damage = shown.fault?.message ?? shown.value
  if (damage) notes.push(damage)
  return { workspace, notes, suspectText: journal?.isPreparing ? journal.document.text : undefined }
}

function restoreCase(scratch: string, journal: Journal, run: OpenRun | undefined, notes: string[]): OpenCase {
  const { view, ...document } = journal.document
  const files = new LinkedFiles()
  for (const [name, { path, points }] of journal.files.airfoils ?? []) files.data.set(name, { path, contents: points })
  for (const [name, linked] of journal.files.data) files.data.set(name, linked)
  const spec = files.parse(journal.validText)
  for (const [name, noted] of journal.files.meshes) {
    const linked = attempt(() => restoreMesh(scratch, noted))
    // The others are named only by edits that were replaced.
    if (linked.value || name === spec.mesh.file) files.meshes.set(name, unwrap(linked))
  }
  for (const { checksum, ...entry } of journal.files.starts) {
    const { path, frame } = entry
    const start =
      attempt(() => readStartCopy(scratch, checksum)).value ?? attempt(() => path && readStart(path, frame)).value
    if (start) files.starts.push({ ...entry, start })
  }
  const linked = files.meshFileOf(spec)
  if (linked && !linked.borrowed && !statOf(linked.path))
    notes.push(`The mesh file ${linked.path} is no longer there, so the case uses Staggerflow’s own copy of it.`)
  const recipeOf = (each: Case): unknown => [each.mesh, bendingOf(each)]
  const made = !linked && run && isDeepStrictEqual(recipeOf(spec), recipeOf(run.spec)) ? run.firstMesh : undefined
  return new OpenCase(document, files, prepare(spec, files.meshOf(spec, made), files.startsOf(spec)), view)
}

function restoreMesh(scratch: string, { path, borrowed, zone, checksum, stamps }: NotedMesh): LinkedMesh {
  const copy = checksum === undefined ? undefined : attempt(() => readMeshCopy(scratch, checksum)).value
  return copy ? new LinkedMesh(path, copy, borrowed, stamps, zone) : LinkedMesh.read(path, borrowed, zone)
}

/** There is room for one. Any other that is on disk is moved to safety. */
function restoreSweep(scratch: string, noted: NotedSweep | undefined, notes: string[]): OpenSweep | undefined {
  const onDisk = sweepsIn(scratch)
  const isNoted = (path: string): boolean => noted !== undefined && canonical(path) === canonical(noted.path)
  // What a sweep has cost is known only to the journal, so it is taken to be much.
  const strays = onDisk
    .filter((path) => !isNoted(path))
    .map((path) => ({ path, isTemporary: true, seconds: 2 * PRECIOUS_SECONDS }))
  let sweep: OpenSweep | undefined
  for (const each of noted && (!noted.isTemporary || onDisk.some(isNoted)) ? [noted, ...strays] : strays) {
    const { value, fault }: Partial<Outcome<OpenSweep>> = sweep ? {} : contain(() => new OpenSweep(each))
    const place = !value && each.isTemporary ? whereabouts(scratch, each.path) : ''
    if (!value)
      notes.push(`${fault ? `The sweep could not be opened: ${fault.message}` : 'Another sweep was found.'}${place}`)
    sweep ??= value
  }
  return sweep
}

function turnToSweep(workspace: Workspace): void {
  const { sweep } = workspace
  workspace.openCase = sweep && contain(() => caseOfSweep(sweep.path)).value
  if (sweep && workspace.openCase) sweep.noted.basis = basisOf(workspace.openCase, sweep.sweep.variables)
}

/** Each run holds its own case and mesh, so any of them can stand in for a case that is lost. */
function turnToNewestRun(workspace: Workspace): void {
  for (const run of workspace.runs) {
    workspace.openCase = contain(() => caseOfRun(run.stored)).value?.openCase
    if (!workspace.openCase) continue
    if (workspace.run && workspace.run !== run) workspace.kept.entries.unshift({ run: workspace.run, compared: false })
    workspace.kept.take(run)
    workspace.run = run
    return
  }
}

/** A run that cannot be opened is moved to safety. If even that fails, the next start finds it again. */
function whereabouts(scratch: string, path: string): string {
  return ` Its files are in ${attempt(() => rescue(scratch, path)).value ?? path}.`
}

function rescueText(scratch: string, { document }: Journal): string {
  if (document.text === document.savedText) return ''
  const path = join(rescueFolder(scratch), `case-${Date.now()}.json`)
  writeWhole(path, document.text)
  return ` Your edits are in ${path}.`
}

function giveUp(scratch: string, journal: Journal, runs: string[]): string[] {
  const edits = rescueText(scratch, journal)
  for (const path of runs) rescue(scratch, path)
  tidyAway(join(scratch, JOURNAL))
  const place =
    runs.length > 0 ? ` Your unsaved runs are in ${rescueFolder(scratch)}; open them with File ▸ Open Run.` : ''
  return [`Restoring your work stops the solver each time, perhaps for lack of memory.${edits}${place}`]
}
