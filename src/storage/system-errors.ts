// What the operating system reports about a file: put into words, or waited out.
import { InputError, messageOf, RunError } from '../base/errors'

/** For each system error that the user can put right: what is wrong with the path, and what to do. */
const PATH_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder; check the path.',
  ENOTDIR: 'part of this path is a file and not a folder; check the path.',
  EEXIST: 'part of this path is a file and not a folder; check the path.',
  EISDIR: 'this is a folder; name a file.',
  EACCES: 'permission is denied; change its permissions or choose another place.',
  EPERM: 'permission is denied; change its permissions or choose another place.',
  EROFS: 'this disk is read-only; choose another place.',
  ENAMETOOLONG: 'the name is too long; choose a shorter one.',
  ELOOP: 'this path is a link that leads back to itself; check the path.',
}

const DISK_FAULTS: Record<string, string> = {
  ENOSPC: 'the disk is full; free some space and try again.',
  EDQUOT: 'the disk is full; free some space and try again.',
  EBUSY: 'another program is using this file; close that program and try again.',
}

/** What Windows answers while a virus scanner or a sync client holds a file: to a rename, and to anything else. */
export const RENAME_HELD = ['EBUSY', 'EPERM', 'EACCES']
const HELD = ['EBUSY']

/** The pauses between tries, in milliseconds: twelve seconds in all. */
const PAUSES = [10, 20, 50, 120, 300, 500, ...new Array<number>(11).fill(1000)]

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** Node's own codes, which start with ERR_, mean that it was called wrongly. Those errors stay bugs. */
export function systemFault(path: string, error: unknown): unknown {
  const code = codeOf(error)
  if (path.includes('\0')) return new InputError(`${path}: ${PATH_FAULTS.ENOENT}`)
  if (typeof code !== 'string' || code.startsWith('ERR_')) return error
  if (code in PATH_FAULTS) return new InputError(`${path}: ${PATH_FAULTS[code]}`)
  const cause =
    DISK_FAULTS[code] ?? `the system reports "${messageOf(error)}"; check the disk or the network, and try again.`
  return new RunError(`${path}: ${cause}`)
}

/** Does something to a file, and puts any failure of the system into words. */
export function onFile<T>(path: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    throw systemFault(path, error)
  }
}

/** Tries again while another program holds the file. The libraries for this either wait busily or are asynchronous. */
export function patiently<T>(action: () => T, codes = HELD): T {
  for (const milliseconds of PAUSES) {
    try {
      return action()
    } catch (error) {
      if (!codes.includes(codeOf(error) ?? '')) throw error
      pause(milliseconds)
    }
  }
  return action()
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}
