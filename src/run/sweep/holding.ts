// Only one sweep at a time may run in a folder.
import { InputError } from '../../base/errors'
import { canonical, makeFolder } from '../../storage/files'
import { holderOf, Lock } from '../../storage/lock'

/** A lock keeps out only other processes. */
const held = new Set<string>()

export function isBeingSwept(path: string): boolean {
  return held.size > 0 && held.has(canonical(path))
}

export function refuseIfSwept(path: string): void {
  const holder = isBeingSwept(path) ? 'this process' : holderOf(path)
  if (holder)
    throw new InputError(`${path}: a sweep is already running here (${holder}); wait for it to end, or stop it.`)
}

export async function holdingSweep<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  refuseIfSwept(path)
  makeFolder(path)
  const [lock, name] = [new Lock(path), canonical(path)]
  held.add(name)
  try {
    return await work()
  } finally {
    held.delete(name)
    lock.release()
  }
}
