// A thread may be ended in the middle of a file. So it writes into a folder beside the target, from which all is moved at the end.
import { chmodSync, mkdtempSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { canonical, makeFolder, namesIn, rename, statOf, tidyAway } from '../storage/files'
import { onFile } from '../storage/system-errors'

/** `write` is given a path of the same name, for a file or a folder, and may put folders beside it. If it fails, nothing has changed. */
export async function writeStaged(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  // A pipe or a device is written to, and not replaced.
  const existing = statOf(path)
  if (existing && !existing.isFile() && !existing.isDirectory()) return write(path)
  const [folder, name] = [dirname(path), basename(path)]
  const place = dirname(canonical(path))
  makeFolder(place, path)
  const stage = onFile(path, () => mkdtempSync(join(place, '.staggerflow-export-')))
  try {
    await write(join(stage, name))
    // The file itself comes last, since it may list the others.
    for (const other of namesIn(stage)) if (other !== name) move(join(stage, other), join(folder, other))
    move(join(stage, name), path)
  } catch (error) {
    if (error instanceof Error) error.message = error.message.replaceAll(stage, () => folder)
    throw error
  } finally {
    tidyAway(stage)
  }
}

function move(from: string, to: string): void {
  const existing = statOf(to)
  if (existing?.isDirectory() && statOf(from)?.isDirectory())
    return namesIn(from).forEach((name) => move(join(from, name), join(to, name)))
  onFile(to, () => {
    if (existing?.isFile() && existing.mode !== statOf(from)?.mode) chmodSync(from, existing.mode)
    rename(from, canonical(to))
  })
}
