import { dirname, relative, sep } from 'node:path'
import type { KeyPath } from '../base/errors'
import { Memo } from '../base/memo'
import { wallLines } from '../case/boundaries'
import { type DataFiles, dataFilesOf, type DataKind, withDataFiles } from '../case/data-files'
import { editCase } from '../case/edit'
import { revolutionOf } from '../case/coordinates'
import { baseMesh, bendingOf, type MeshKeys, withThinWalls } from '../case/mesh'
import { faultAt, parseJson, validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { notesOnLines } from '../mesh/lines'
import { cellCount, type Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { startsOf } from '../storage/case-file'
import { readDataFile } from '../storage/data-file'
import { canonical } from '../storage/files'
import type { Starts } from '../storage/run-folder'
import { readStart } from '../storage/stored-start'
import { LinkedMesh } from './linked-mesh'
import { type LinkedStart, placeFor } from './linked-start'
import { resultOf } from './threads/deferring'

/** So many are made in less time than the user can notice. How long a geometry takes cannot be told beforehand. */
const MOST_QUICK_CELLS = 20_000

interface LinkedData {
  path: string
  contents: unknown
}

/** Remembers what it made for the last key. */
class Latest<T> {
  private entry?: { key: string; value: T }

  get(key: unknown, make: () => T): T {
    const text = JSON.stringify(key)
    if (this.entry?.key !== text) this.entry = { key: text, value: make() }
    return this.entry.value
  }
}

/** The files behind the open case, by the names that the case calls them. Its text can name no others. */
export class LinkedFiles {
  readonly meshes = new Map<string, LinkedMesh>()
  readonly data = new Map<string, LinkedData>()
  starts: LinkedStart[] = []
  private readonly base = new Latest<LoadedMesh>()
  private readonly adjusted = new Latest<LoadedMesh>()
  private readonly cut = new Memo<LoadedMesh, LoadedMesh>()

  /** Reads a mesh file. Every name that leads to this file then means what it holds now. */
  readMesh(path: string, name = path, borrowed = false, zone = 1): LinkedMesh {
    const fresh = LinkedMesh.read(path, borrowed, zone)
    for (const [known, mesh] of this.meshes) if (canonical(mesh.path) === canonical(path)) this.meshes.set(known, fresh)
    this.meshes.set(name, fresh)
    return fresh
  }

  readData<Kind extends DataKind>(path: string, kind: Kind, name = path): DataFiles[Kind] {
    const contents = readDataFile(path, kind)
    this.data.set(name, { path, contents })
    return contents
  }

  meshFileOf({ mesh }: Case): LinkedMesh | undefined {
    return mesh.file === undefined ? undefined : this.meshes.get(mesh.file)
  }

  /** It takes the place of whatever the same entry meant before. */
  linkStart(linked: LinkedStart): LinkedStart {
    this.starts = [linked, ...this.starts.filter(({ run, frame }) => run !== linked.run || frame !== linked.frame)]
    return linked
  }

  startsOf(spec: Case): Starts {
    return startsOf(spec, (run, frame, key) => this.startAt(run, frame, key).start)
  }

  /** Any frame of a run that has been opened can be read. */
  private startAt(run: string, frame: number | undefined, key: KeyPath): LinkedStart {
    const named = this.starts.filter((each) => each.run === run)
    const found = named.find((each) => each.frame === frame)
    if (found) return found
    const { path } = named[0] ?? {}
    if (path !== undefined) return this.linkStart({ run, frame, path, start: readStart(path, frame) })
    throw faultAt(
      key,
      named.length > 0
        ? 'holds only one state; remove "frame".'
        : 'names a run that has not been opened; choose it again.',
    )
  }

  parse(text: string): Case {
    return withDataFiles(validateCase(parseJson(text)), (name, key) => known(this.data, name, key).contents)
  }

  /**
   * The same object as long as the mesh is the same, so that nothing is meshed or sent again without need. A
   * run's mesh is `made` already, and the mesher of another version or runtime might not give the very same.
   */
  meshOf(spec: Case, made?: Mesh): LoadedMesh {
    const source = this.uncutMeshOf(spec, made)
    const lines = wallLines(spec.boundaries, source.mesh)
    return this.cut.get(source, lines, () => withThinWalls(source, lines))
  }

  private uncutMeshOf(keys: MeshKeys, made?: Mesh): LoadedMesh {
    const spec = keys.mesh
    const { file, interval, rectangle, geometry, cells, ...settings } = spec
    const linked = file === undefined ? undefined : this.zoneOf(file, spec.zone)
    const origin = [
      linked?.checksum,
      linked?.source.warnings,
      settings.split && linked?.source.nodeSets,
      interval,
      rectangle,
      geometry,
      cells,
    ]
    const isLong = geometry !== undefined || (cells ?? 0) > MOST_QUICK_CELLS
    const generate = (): LoadedMesh =>
      resultOf('makeMesh', [spec], isLong && { key: JSON.stringify(origin), words: 'Meshing…' })
    const key = [origin, settings, bendingOf(keys), revolutionOf(keys) !== undefined]
    return this.adjusted.get(key, () => {
      if (made) return { mesh: made, format: 'Staggerflow', warnings: notesOnLines(made) }
      const base = linked ? baseMesh(spec, () => linked.source) : this.base.get(origin, generate)
      const { refine = 0 } = settings
      const isLarge = refine > 0 && cellCount(base.mesh) * 2 ** (base.mesh.dimension * refine) > MOST_QUICK_CELLS
      const long = isLarge && { key: JSON.stringify(key), words: 'Refining the mesh…' }
      return resultOf('withSettings', [base, keys], long)
    })
  }

  /** Any zone of a file that has been opened can be read. */
  private zoneOf(name: string, zone = 1): LinkedMesh {
    const linked = known(this.meshes, name, ['mesh', 'file'])
    const isOther = zone !== linked.zone && zone <= (linked.source.zoneCount ?? 1)
    return isOther ? this.readMesh(linked.path, name, linked.borrowed, zone) : linked
  }

  /** The text for a case file at this path, with each file named from there. */
  relocate(text: string, path: string): string {
    const spec = validateCase(parseJson(text))
    const { mesh, initial } = spec
    const fromCase = (target: string): string => relative(dirname(path), target).split(sep).join('/')
    if (mesh.file !== undefined) {
      const linked = known(this.meshes, mesh.file, ['mesh', 'file'])
      const file = linked.fileFor(path)
      if (file === linked.path) this.meshes.set(fromCase(file), linked)
      // A copy of the mesh itself has no zones.
      else if (!this.readMesh(file, fromCase(file), false, linked.zone).source.zoneCount)
        text = editCase(text, ['mesh', 'zone'], undefined)
      text = editCase(text, ['mesh', 'file'], fromCase(file))
    }
    for (const { file, key } of dataFilesOf(spec)) {
      const linked = known(this.data, file, key)
      this.data.set(fromCase(linked.path), linked)
      text = editCase(text, key, fromCase(linked.path))
    }
    initial.forEach(({ run, frame }, i) => {
      if (run === undefined) return
      const linked = this.startAt(run, frame, ['initial', i, 'run'])
      const place = placeFor(linked, path)
      const moved = this.linkStart({ ...place, run: fromCase(place.path) || '.', start: linked.start })
      text = editCase(editCase(text, ['initial', i, 'run'], moved.run), ['initial', i, 'frame'], moved.frame)
    })
    return text
  }
}

function known<File>(files: Map<string, File>, name: string, key: KeyPath): File {
  const file = files.get(name)
  if (!file) throw faultAt(key, 'names a file that has not been opened; choose it again.')
  return file
}
