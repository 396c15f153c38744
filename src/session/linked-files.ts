import { dirname, relative, sep } from 'node:path'
import type { KeyPath } from '../base/errors'
import { Memo } from '../base/memo'
import { wallLines } from '../case/boundaries'
import { editCase } from '../case/edit'
import { baseMesh, withSettings, withThinWalls } from '../case/mesh'
import type { MeshSpec } from '../case/mesh-schema'
import { faultAt, parseJson, validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { notesOnLines } from '../mesh/lines'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { LoadedMesh } from '../mesh/repair'
import { withAirfoils } from '../storage/case-file'
import { canonical } from '../storage/files'
import { LinkedMesh } from './linked-mesh'

export interface LinkedAirfoil {
  path: string
  points: Point[]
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
  readonly airfoils = new Map<string, LinkedAirfoil>()
  private readonly base = new Latest<LoadedMesh>()
  private readonly adjusted = new Latest<LoadedMesh>()
  private readonly cut = new Memo<LoadedMesh, LoadedMesh>()

  /** Reads a mesh file. Every name that leads to this file then means what it holds now. */
  readMesh(path: string, name = path, borrowed = false): LinkedMesh {
    const fresh = LinkedMesh.read(path, borrowed)
    for (const [known, mesh] of this.meshes) if (canonical(mesh.path) === canonical(path)) this.meshes.set(known, fresh)
    this.meshes.set(name, fresh)
    return fresh
  }

  meshFileOf({ mesh }: Case): LinkedMesh | undefined {
    return mesh.file === undefined ? undefined : this.meshes.get(mesh.file)
  }

  parse(text: string): Case {
    return withAirfoils(validateCase(parseJson(text)), (file, key) => known(this.airfoils, file, key).points)
  }

  /**
   * The same object as long as the mesh is the same, so that nothing is meshed or sent again without need. A
   * run's mesh is `made` already, and the mesher of another version or runtime might not give the very same.
   */
  meshOf({ mesh, boundaries }: Case, made?: Mesh): LoadedMesh {
    const source = this.uncutMeshOf(mesh, made)
    const lines = wallLines(boundaries, source.mesh)
    return this.cut.get(source, lines, () => withThinWalls(source, lines))
  }

  private uncutMeshOf(spec: MeshSpec, made?: Mesh): LoadedMesh {
    const linked = (name: string): LinkedMesh => known(this.meshes, name, ['mesh', 'file'])
    const { file, interval, rectangle, geometry, cells, ...settings } = spec
    const origin = [file === undefined ? undefined : linked(file).checksum, interval, rectangle, geometry, cells]
    const make = (): LoadedMesh =>
      file === undefined
        ? this.base.get(origin, () => baseMesh(spec, (name) => linked(name).source))
        : linked(file).source
    return this.adjusted.get([origin, settings], () =>
      made ? { mesh: made, format: 'Staggerflow', warnings: notesOnLines(made) } : withSettings(make(), spec),
    )
  }

  /** The text for a case file at this path, with each file named from there. */
  relocate(text: string, path: string): string {
    const { mesh } = validateCase(parseJson(text))
    const fromCase = (target: string): string => relative(dirname(path), target).split(sep).join('/')
    if (mesh.file !== undefined) {
      const linked = known(this.meshes, mesh.file, ['mesh', 'file'])
      const file = linked.fileFor(path)
      if (file === linked.path) this.meshes.set(fromCase(file), linked)
      else this.readMesh(file, fromCase(file))
      text = editCase(text, ['mesh', 'file'], fromCase(file))
    }
    withAirfoils({ mesh } as Case, (name, key) => {
      const file = known(this.airfoils, name, key)
      this.airfoils.set(fromCase(file.path), file)
      text = editCase(text, key, fromCase(file.path))
      return file.points
    })
    return text
  }
}

function known<File>(files: Map<string, File>, name: string, key: KeyPath): File {
  const file = files.get(name)
  if (!file) throw faultAt(key, 'names a file that has not been opened; choose it again.')
  return file
}
