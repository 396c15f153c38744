import {
  closeSync,
  copyFileSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join, posix, resolve, win32 } from 'node:path'
import { attempt, InputError, RunError } from '../base/errors'
import { MOST_BYTES } from '../base/limits'
import { formatBytes } from '../base/wording'
import { codeOf, onFile, patiently, RENAME_HELD, systemFault } from './system-errors'

/** Nothing, if the path leads nowhere. A disk that does not answer is an error, and never taken for an empty place. */
export function lookUp(path: string): Stats | undefined {
  try {
    return patiently(() => statSync(path))
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return undefined
    throw systemFault(path, error)
  }
}

/** Nothing, if the path cannot be looked up for any reason. For choices on which no data depends. */
export function statOf(path: string): Stats | undefined {
  return attempt(() => lookUp(path)).value
}

export function namesIn(folder: string): string[] {
  return onFile(folder, () => readdirSync(folder))
}

/** The one spelling of a path, whatever links and letter case lead there. It need not exist. */
export function canonical(path: string): string {
  const whole = resolve(path)
  const real = attempt(() => onFile(whole, () => realpathSync.native(whole))).value
  return real ?? (dirname(whole) === whole ? whole : join(canonical(dirname(whole)), basename(whole)))
}

/** By the platform's own rules: Windows ignores letter case, also of a drive. */
export function liesUnder(folder: string, file: string, platform = process.platform): boolean {
  const { relative, isAbsolute, sep } = platform === 'win32' ? win32 : posix
  const way = relative(folder, file)
  return way !== '' && way.split(sep)[0] !== '..' && !isAbsolute(way)
}

export function readBytes(path: string, most = MOST_BYTES): Uint8Array {
  const tooLarge = (): InputError =>
    new InputError(`${path}: the file is larger than the ${formatBytes(most)} that can be read; use a smaller one.`)
  return onFile(path, () => {
    const stat = statSync(path)
    if (stat.size > most) throw tooLarge()
    if (stat.isFile() || stat.isDirectory()) {
      const bytes = patiently(() => readFileSync(path))
      if (bytes.length >= Math.min(stat.size, statSync(path).size)) return bytes
      throw new RunError(`${path}: only a part of the file arrived; check the disk or the network, and try again.`)
    }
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
  const file = patiently(() => openSync(path, flags, mode))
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
    makeFolder(dirname(target), path)
    const write = (file: number): void => {
      writeContent(file, content)
      fsyncSync(file)
    }
    try {
      withFile(draft, 'w', write, existing?.mode)
      rename(draft, target)
    } catch (error) {
      tidyAway(draft)
      throw error
    }
  })
}

/** Adds all of the text to a file, or none of it. */
export function appendWhole(path: string, text: string): void {
  let size: number | undefined
  try {
    withFile(path, 'a', (file) => {
      size = fstatSync(file).size
      writeFileSync(file, text)
    })
  } catch (error) {
    // By its path, because Windows cannot shorten a file through a handle for appending.
    if (size !== undefined) attempt(() => onFile(path, () => patiently(() => truncateSync(path, size))))
    throw systemFault(path, error)
  }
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

/** With its parents. Windows refuses to make the root of a drive, although it is there already. */
export function makeFolder(path: string, blamed = path): void {
  if (!statOf(path)?.isDirectory()) onFile(blamed, () => mkdirSync(path, { recursive: true }))
}

export function rename(from: string, to: string): void {
  patiently(() => renameSync(from, to), RENAME_HELD)
}

/** Not by `cpSync`, which in Node 22 and 24 aborts on some Windows paths, and reports a full disk as EIO. */
export function copyTree(from: string, to: string): void {
  if (!onFile(from, () => statSync(from)).isDirectory())
    return onFile(to, () => patiently(() => copyFileSync(from, to)))
  makeFolder(to)
  for (const name of namesIn(from)) copyTree(join(from, name), join(to, name))
}

export function remove(path: string): void {
  onFile(path, () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }))
}

/** Removes something that does no harm if it has to stay. */
export function tidyAway(path: string): void {
  attempt(() => remove(path))
}
