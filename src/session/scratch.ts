// A session's folder, for what the user has not saved: runs, a sweep, the journal, and copies of the files that the case names.
import { mkdtempSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { attempt } from '../base/errors'
import { canonical, liesUnder, lookUp, makeFolder, namesIn, rename, tidyAway } from '../storage/files'
import { Lock } from '../storage/lock'
import { RUN_FILES } from '../storage/run-folder/format'
import { SWEEP_FILES } from '../storage/sweep-folder'
import { onFile } from '../storage/system-errors'

export const JOURNAL = 'session.json'
export const MESH_COPIES = 'meshes'
export const START_COPIES = 'starts'
export const RUN_PREFIX = 'run-'
export const SWEEP_PREFIX = 'sweep-'
const SESSION_PREFIX = 'session-'

/** Whether the journal knows of them or not. */
export function runsIn(scratch: string): string[] {
  return foldersIn(scratch, RUN_PREFIX, RUN_FILES.manifest)
}

export function sweepsIn(scratch: string): string[] {
  return foldersIn(scratch, SWEEP_PREFIX, SWEEP_FILES.manifest)
}

function foldersIn(scratch: string, prefix: string, manifest: string): string[] {
  const folders = (lookUp(scratch) ? namesIn(scratch) : []).flatMap((name) =>
    name.startsWith(prefix) ? join(scratch, name) : [],
  )
  return folders.filter((folder) => lookUp(join(folder, manifest)))
}

export function isWithin(scratch: string, path: string): boolean {
  const [folder, place] = [canonical(scratch), canonical(path)]
  return place === folder || liesUnder(folder, place)
}

/** Where things go that cannot be restored. Nothing there is ever deleted. */
export function rescueFolder(scratch: string): string {
  return join(dirname(scratch), 'rescued', basename(scratch))
}

export function rescue(scratch: string, path: string): string {
  const target = join(rescueFolder(scratch), basename(path))
  makeFolder(dirname(target))
  onFile(path, () => rename(path, target))
  return target
}

/** Removes the folder, unless it holds something or that cannot be told. Returns whether it was free to go. */
export function removeIfEmpty(scratch: string): boolean {
  const isEmpty =
    attempt(() => !lookUp(join(scratch, JOURNAL)) && [...runsIn(scratch), ...sweepsIn(scratch)].length === 0).value ===
    true
  if (isEmpty) tidyAway(scratch)
  return isEmpty
}

/** A session empties its folder as it ends. So one that holds something and is unlocked was left by a crash. */
export function claimScratch(root: string): { path: string; isLeftOver: boolean } {
  makeFolder(root)
  for (const name of namesIn(root).filter((each) => each.startsWith(SESSION_PREFIX))) {
    const { value: lock } = attempt(() => new Lock(join(root, name)))
    if (!lock) continue
    if (!removeIfEmpty(lock.folder)) return { path: lock.folder, isLeftOver: true }
    lock.release()
  }
  return { path: new Lock(onFile(root, () => mkdtempSync(join(root, SESSION_PREFIX)))).folder, isLeftOver: false }
}
