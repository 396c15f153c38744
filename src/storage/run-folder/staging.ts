// A run folder is put together out of sight and then moved into place, so that it opens from the moment that it exists.
import { basename, dirname, join, resolve } from 'node:path'
import { attempt, InputError, RunError } from '../../base/errors'
import { lookUp, makeFolder, namesIn, rename, statOf, tidyAway } from '../files'
import { isAlive, Lock, refuseIfLocked } from '../lock'
import { onFile } from '../system-errors'
import { isRunFolder, RUN_FILES } from './format'

const PARTIAL = /\.(\d+)\.partial$/
const INNER_DRAFT = '.staggerflow'
const OLD = 'old-'

/** The old run could not be moved back, so the draft holds the only copy of it and must stay. */
class StrandedRun extends RunError {}

/** The manifest comes first. */
function partsIn(path: string): string[] {
  return Object.values(RUN_FILES).filter((name) => lookUp(join(path, name)))
}

/** What killed processes left half written, under names that start so. */
function leftovers(folder: string, starts: string[]): string[] {
  const names = statOf(folder)?.isDirectory() ? namesIn(folder) : []
  return names
    .filter((name) => starts.some((start) => name.startsWith(start)))
    .filter((name) => PARTIAL.test(name) && !isAlive(Number(PARTIAL.exec(name)?.[1])))
    .map((name) => join(folder, name))
}

export function removeLeftovers(path: string): void {
  const found = [
    leftovers(path, [INNER_DRAFT, ...Object.values(RUN_FILES)]),
    leftovers(join(path, RUN_FILES.frames), ['']),
  ]
  found.flat().forEach(tidyAway)
}

/** Only a run's own files are ever replaced. */
export function refuseIfTaken(path: string, replace: boolean): void {
  refuseIfLocked(path)
  const [taken] = partsIn(path)
  if (taken === undefined) return
  if (!isRunFolder(path) && leftovers(path, [INNER_DRAFT]).length === 0)
    throw new InputError(`${path}: this folder has a ${taken} that is not a run's; choose another folder.`)
  if (!replace) {
    throw new InputError(
      `${path}: this folder already holds a run; choose another, replace it with --force, or continue it with "staggerflow resume".`,
    )
  }
}

/** Has `fill` write a run into a draft folder, and puts that at `path`, locked. If it fails, what was there stays. */
export function publishRun(path: string, replace: boolean, fill: (draft: string) => void): Lock {
  refuseIfTaken(path, replace)
  const target = resolve(path)
  const isNew = !lookUp(target)
  const [parent, name] = isNew ? [dirname(target), `.${basename(target)}`] : [target, INNER_DRAFT]
  const draft = join(parent, `${name}.${process.pid}.partial`)
  let lock: Lock | undefined
  makeFolder(draft, path)
  try {
    lock = new Lock(isNew ? draft : path)
    fill(draft)
    if (isNew) onFile(path, () => rename(draft, target))
    else exchange(target, draft)
    lock.folder = target
    leftovers(parent, [`${name}.`]).forEach(tidyAway)
    tidyAway(draft)
    return lock
  } catch (error) {
    lock?.release()
    if (error instanceof StrandedRun) throw error
    tidyAway(draft)
    // Another process may have got there first. And the user has never heard of the draft.
    refuseIfLocked(path)
    if (error instanceof Error) error.message = error.message.replace(draft, path)
    throw error
  }
}

/** With its manifest the first to go and the last to come, the folder is never taken for a mix of two runs. */
function exchange(path: string, draft: string): void {
  const [fresh, old] = [partsIn(draft).reverse(), partsIn(path)]
  const moves = [
    ...old.map((name) => [join(path, name), join(draft, OLD + name)]),
    ...fresh.map((name) => [join(draft, name), join(path, name)]),
  ]
  let done = 0
  try {
    for (const [from, to] of moves) {
      onFile(path, () => rename(from, to))
      done++
    }
  } catch (error) {
    const { fault } = attempt(() =>
      moves
        .slice(0, done)
        .reverse()
        .forEach(([from, to]) => onFile(path, () => rename(to, from))),
    )
    throw fault
      ? new StrandedRun(
          `${fault.message} The run that was there is now in ${draft}, under names that start with "${OLD}".`,
        )
      : error
  }
}
