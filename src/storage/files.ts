import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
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
import { MOST_BYTES } from '../base/limits'
import { formatBytes } from '../base/wording'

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

export function readBytes(path: string, most = MOST_BYTES): Uint8Array {
  const tooLarge = (): InputError =>
    new InputError(`${path}: the file is larger than the ${formatBytes(most)} that can be read; use a smaller one.`)
  return onFile(path, () => {
    const stat = statSync(path)
    if (stat.size > most) throw tooLarge()
    if (stat.isFile() || stat.isDirectory()) return readFileSync(path)
    if (!stat.isFIFO() && !stat.isSocket()) throw new InputError(`${path}: this is a device; name a file.`)
    // A pipe has no size to go by.
    return withFile(path, 'r', (file) => {
      const chunks: Uint8Array[] = []
      for (let length = 0; length <= most;) {
        const chunk = readChunk(file, 65536)
        if (chunk.length === 0) return Buffer.concat(chunks)
        length += chunk.length
        chunks.push(chunk)
      }
      throw tooLarge()
    })
  })
}

/** Enough of a file's start to tell what kind it is. */
export function readHead(path: string): Uint8Array {
  return onFile(path, () => withFile(path, 'r', (file) => readChunk(file, 4096)))
}

function readChunk(file: number, most: number): Uint8Array {
  const chunk = new Uint8Array(most)
  return chunk.subarray(0, readSync(file, chunk))
}

function withFile<T>(path: string, flags: string, use: (file: number) => T, mode?: number): T {
  const file = openSync(path, flags, mode)
  try {
    return use(file)
  } finally {
    closeSync(file)
  }
}

/** It may come in pieces, since a large table does not fit in one string. */
export type Content = Uint8Array | string | Iterable<Uint8Array | string>

const CHUNK_CHARACTERS = 1 << 20

/** Writes a file whole or not at all. */
export function writeWhole(path: string, content: Content): void {
  onFile(path, () => {
    const existing = statOf(path)
    // A pipe or a device, such as /dev/stdout, is written to and not replaced.
    if (existing && !existing.isFile()) return withFile(path, 'w', (file) => writeContent(file, content))
    const target = existing ? realpathSync(path) : path
    const draft = `${target}.${process.pid}.partial`
    mkdirSync(dirname(target), { recursive: true })
    const write = (file: number): void => {
      writeContent(file, content)
      fsyncSync(file)
    }
    try {
      withFile(draft, 'w', write, existing?.mode)
      renameSync(draft, target)
    } finally {
      rmSync(draft, { force: true })
    }
  })
}

/** Adds all of the text to a file, or none of it. */
export function appendWhole(path: string, text: string): void {
  onFile(path, () =>
    withFile(path, 'a', (file) => {
      const { size } = fstatSync(file)
      try {
        writeFileSync(file, text)
      } catch (error) {
        ftruncateSync(file, size)
        throw error
      }
    }),
  )
}

function writeContent(file: number, content: Content): void {
  let text = ''
  for (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (typeof piece === 'string' && (text += piece).length < CHUNK_CHARACTERS) continue
    if (text) writeFileSync(file, text)
    text = ''
    if (typeof piece !== 'string') writeFileSync(file, piece)
  }
  if (text) writeFileSync(file, text)
}

export function remove(path: string): void {
  onFile(path, () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }))
}
