import { stat } from 'node:fs/promises'
import { basename, extname, join, parse } from 'node:path'
import { attempt, expectedFault } from '../base/errors'
import { writeStoredMesh } from '../formats/stored-mesh'
import type { LoadedMesh } from '../mesh/repair'
import { readMeshFile } from '../storage/mesh-file'
import { lookUp, readBytes, writeWhole } from '../storage/files'
import { meshChecksum } from '../storage/mesh-checksum'
import { stampOf, type Stamps } from './stamps'
import { runJob } from './threads'
import { isQuickToRead, resultOf } from './threads/deferring'

/** A mesh file as it was when it was read. The file may since have changed or gone. */
export class LinkedMesh {
  /** Whether the file now holds another mesh, and the user has not yet decided what to do about that. */
  hasChanged = false
  /** At the last look, and at the last look that was acted on. */
  private seen: string
  private judged: string

  constructor(
    readonly path: string,
    readonly source: LoadedMesh,
    /** It belongs to an example or a run, so a saved case cannot count on it staying where it is. */
    readonly borrowed: boolean,
    readonly stamps: Stamps,
    readonly zone = 1,
  ) {
    this.seen = this.judged = Object.values(stamps).join()
  }

  static read(path: string, borrowed = false, zone = 1): LinkedMesh {
    const long = !isQuickToRead(path) && { key: `${zone} ${path}`, words: `Reading ${basename(path)}…` }
    const { source, stamps } = resultOf('readMesh', [path, zone], long)
    return new LinkedMesh(path, source, borrowed, stamps, zone)
  }

  get checksum(): string {
    return meshChecksum(this.source.mesh)
  }

  /**
   * To be called now and then, since network shares send no events. The file is read once it has stayed the
   * same from one call to the next, so that a mesher has time to finish writing it. Returns whether it was.
   */
  async look(): Promise<boolean> {
    const stamps = await Promise.all(Object.keys(this.stamps).map((file) => stat(file).then(stampOf, () => '')))
    const before = this.seen
    this.seen = stamps.join()
    if (this.seen !== before || this.seen === this.judged) return false
    this.judged = this.seen
    this.hasChanged = !stamps.includes('') && !(await this.isStillOnDisk())
    return true
  }

  /** The file that a case saved at this path should name: the mesh's own if it can, and otherwise a copy beside it. */
  fileFor(casePath: string): string {
    if (!this.borrowed && lookUp(this.path)) return this.path
    return this.isOnDisk()
      ? writeBeside(casePath, extname(this.path), readBytes(this.path))
      : writeBeside(casePath, '.npz', Buffer.concat(writeStoredMesh(this.source.mesh)))
  }

  private async isStillOnDisk(): Promise<boolean> {
    if (isQuickToRead(this.path)) return this.isOnDisk()
    try {
      return meshChecksum((await runJob('readMesh', [this.path, this.zone])).source.mesh) === this.checksum
    } catch (error) {
      if (expectedFault(error)) return false
      throw error
    }
  }

  private isOnDisk(): boolean {
    return attempt(() => meshChecksum(readMeshFile(this.path, this.zone).mesh)).value === this.checksum
  }
}

/** Under the case's name, and never over a different file. */
export function writeBeside(casePath: string, ending: string, bytes: Uint8Array): string {
  const { dir, name } = parse(casePath)
  for (let count = 1; ; count++) {
    const copy = join(dir, `${name}${count === 1 ? '' : `-${count}`}${ending}`)
    if (!lookUp(copy)) writeWhole(copy, bytes)
    if (lookUp(copy)?.isFile() && Buffer.compare(readBytes(copy), bytes) === 0) return copy
  }
}
