// The files that one mesh is read from.
import { basename, dirname, join, resolve } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { blaming, InputError } from '../base/errors'
import { MOST_BYTES, MOST_MESH_FILES } from '../base/limits'
import { formatBytes, formatCount, quote } from '../base/wording'
import type { MeshFolder } from '../formats/folder'
import { canonical, liesUnder, lookUp, namesIn, readBytes, statOf } from './files'
import { readHdf5Tree } from './hdf5'
import { codeOf } from './system-errors'

/** A file's bytes as they were before gzip. Any other file passes through. */
export function unpacked(bytes: Uint8Array, most = MOST_BYTES): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes
  try {
    return gunzipSync(bytes, { maxOutputLength: most })
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
      throw new InputError(
        `the file unpacks to more than the ${formatBytes(most)} that can be read; use a smaller one.`,
      )
    if (codeOf(error)?.startsWith('Z_'))
      throw new InputError('the packed file is damaged or was cut short; copy it again.')
    throw error
  }
}

export function readUnpacked(path: string, most = MOST_BYTES): Uint8Array {
  const bytes = readBytes(path, most)
  return blaming(path, () => unpacked(bytes, most))
}

export function withoutGz(path: string): string {
  return path.replace(/\.gz$/i, '')
}

export class DiskFolder implements MeshFolder {
  readonly readTree = readHdf5Tree
  private fileCount = 1

  /** Paths count from `path`, and must lead to a place under one of `roots`. `byteCount` have been read already. */
  constructor(
    readonly name: string,
    private readonly path: string,
    private readonly roots: string[],
    private byteCount: number,
    private readonly willRead?: (path: string) => void,
  ) {}

  /** Of a file that has been read. If that is a link, the folder that it leads to is its own too. */
  static beside(file: string, byteCount: number, willRead?: (path: string) => void): DiskFolder {
    const roots = [canonical(dirname(file)), dirname(canonical(file))]
    return new DiskFolder(basename(withoutGz(file)), dirname(resolve(file)), roots, byteCount, willRead)
  }

  read(given: string): Uint8Array | undefined {
    if (given === '' || /\p{Cc}/u.test(given)) return undefined
    const wanted = resolve(this.path, given.replaceAll('\\', '/'))
    const isInside = (path: string): boolean => this.roots.some((root) => liesUnder(root, canonical(path)))
    const isAimedInside = liesUnder(this.path, wanted) || isInside(wanted)
    const found = isAimedInside ? (this.spelt(wanted) ?? this.spelt(`${wanted}.gz`)) : undefined
    if (!isAimedInside || (found !== undefined && !isInside(found)))
      throw new InputError(
        `${quote(given)} lies outside the mesh’s own folder, and is not read; copy it into that folder, and name it there.`,
      )
    if (found === undefined || !lookUp(found)?.isFile()) return undefined
    if (++this.fileCount > MOST_MESH_FILES)
      throw new InputError(
        `the mesh is in more than the ${formatCount(MOST_MESH_FILES)} files that can be read; save it as one.`,
      )
    this.willRead?.(found)
    const bytes = readUnpacked(found)
    if ((this.byteCount += bytes.length) > MOST_BYTES)
      throw new InputError(
        `the mesh’s files are together larger than the ${formatBytes(MOST_BYTES)} that can be read; make it coarser.`,
      )
    return bytes
  }

  /** The path as the disk has it. Files from Windows and macOS name one another without regard to letter case. */
  private spelt(path: string): string | undefined {
    if (statOf(path)) return path
    const folder = liesUnder(this.path, path) ? this.spelt(dirname(path)) : undefined
    const plain = (name: string): string => name.normalize().toLowerCase()
    const names = folder !== undefined && statOf(folder)?.isDirectory() ? namesIn(folder) : []
    const name = names.find((each) => plain(each) === plain(basename(path)))
    return name === undefined ? undefined : join(folder ?? '', name)
  }
}
