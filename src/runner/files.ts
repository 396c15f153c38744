import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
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
  ERR_FS_FILE_TOO_LARGE: 'the file is larger than 2 GB; use a smaller one.',
}

/** Does something to a file, and puts any failure of the system into words. */
export function onFile<T>(path: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === undefined) throw error
    if (code in PATH_FAULTS) throw new InputError(`${path}: ${PATH_FAULTS[code]}`)
    if (code === 'ENOSPC' || code === 'EDQUOT')
      throw new RunError(`${path}: the disk is full; free some space and try again.`)
    throw new RunError(`${path}: ${messageOf(error)}.`)
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

export function readBytes(path: string): Uint8Array {
  return onFile(path, () => readFileSync(path))
}

/** Enough of a file's start to tell what kind it is. */
export function readHead(path: string): Uint8Array {
  return onFile(path, () => {
    const file = openSync(path, 'r')
    try {
      const head = new Uint8Array(4096)
      return head.subarray(0, readSync(file, head))
    } finally {
      closeSync(file)
    }
  })
}

const CHUNK_CHARACTERS = 1 << 20

/** Writes a file whole or not at all. Text may come in pieces, since a large table does not fit in one string. */
export function writeWhole(path: string, content: Uint8Array | string | Generator<string>): void {
  onFile(path, () => {
    const existing = statOf(path)
    // A pipe or a device, such as /dev/stdout, is written to and not replaced.
    if (existing && !existing.isFile()) return writeContent(path, content, false)
    const target = existing ? realpathSync(path) : path
    const draft = `${target}.${process.pid}.partial`
    mkdirSync(dirname(target), { recursive: true })
    try {
      writeContent(draft, content, true, existing?.mode)
      renameSync(draft, target)
    } finally {
      rmSync(draft, { force: true })
    }
  })
}

function writeContent(
  path: string,
  content: Uint8Array | string | Generator<string>,
  sync: boolean,
  mode?: number,
): void {
  const file = openSync(path, 'w', mode)
  try {
    if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(file, content)
    else {
      let chunk = ''
      for (const piece of content) {
        chunk += piece
        if (chunk.length < CHUNK_CHARACTERS) continue
        writeFileSync(file, chunk)
        chunk = ''
      }
      writeFileSync(file, chunk)
    }
    if (sync) fsyncSync(file)
  } finally {
    closeSync(file)
  }
}
