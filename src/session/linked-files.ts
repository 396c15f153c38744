import { basename, dirname, extname, join, parse, relative, resolve, sep } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { attempt, InputError, type KeyPath } from '../base/errors'
import { quote } from '../base/wording'
import { editCase, formatJson } from '../case/edit'
import { baseMesh, withSettings } from '../case/mesh'
import type { MeshSpec } from '../case/mesh-schema'
import { faultAt, parseJson, validateCase } from '../case/parse'
import { gasOf } from '../case/problem'
import type { Case } from '../case/schema'
import { airfoilCase, geometryCase, meshCase } from '../case/starter'
import { looksLikeAirfoil } from '../formats/airfoil'
import { headOf } from '../formats/read-mesh'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { LoadedMesh } from '../mesh/repair'
import { prepare, type PreparedCase } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { resolveScheme } from '../solver/scheme'
import { CaseFile, looksLikeCase, readAirfoilFile, readMeshFile, withAirfoils } from '../storage/case-file'
import { EXAMPLE_NAMES } from '../storage/examples'
import { readBytes, readHead, statOf, writeWhole } from '../storage/files'
import { isRunFolder, RUN_FILES } from '../storage/run-folder'
import type { OpenedCase, Source } from './protocol'

interface MeshFile {
  path: string
  source: LoadedMesh
  /** It belongs to an example or a run, so a saved case cannot count on it staying where it is. */
  borrowed: boolean
}

export interface Opening extends Pick<OpenedCase, 'kind' | 'name' | 'path' | 'text'> {
  project: LinkedFiles
  prepared: PreparedCase
  stored?: StoredRun
}

/** By the names that the case calls them. */
export interface ProjectFiles {
  meshes: [string, Omit<MeshFile, 'source'>][]
  airfoils: [string, { path: string; points: Point[] }][]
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

/** The files behind the open case. Its text is edited in the window, and can name only files that are known here. */
export class LinkedFiles {
  private readonly meshFiles = new Map<string, MeshFile>()
  private readonly airfoilFiles = new Map<string, { path: string; points: Point[] }>()
  private readonly base = new Latest<LoadedMesh>()
  private readonly adjusted = new Latest<LoadedMesh>()

  /** Reads and checks everything. Whatever was open is not touched. */
  static open(source: Source): Opening {
    const project = new LinkedFiles()
    if ('geometry' in source) return project.start('geometry', geometryCase())
    if ('example' in source) {
      if (!EXAMPLE_NAMES.includes(source.example)) throw new InputError(`There is no example ${quote(source.example)}.`)
      return project.openCase('example', source.example, CaseFile.example(source.example))
    }
    const path = resolve(source.path)
    const folder = basename(path) === RUN_FILES.manifest && isRunFolder(dirname(path)) ? dirname(path) : path
    if (statOf(folder)?.isDirectory()) {
      const stored = StoredRun.open(folder)
      return project.openCase('run', basename(folder), CaseFile.read(join(folder, RUN_FILES.case)), stored)
    }
    const [{ name }, head] = [parse(path), readHead(path)]
    if (looksLikeCase(path, head)) return { ...project.openCase('case', name, CaseFile.read(path)), path }
    if (/\.dat$/i.test(path) || (/\.(txt|csv)$/i.test(path) && looksLikeAirfoil(headOf(head)))) {
      return project.start(name, airfoilCase(name, readAirfoilFile(path)))
    }
    return project.start(name, meshCase(name, path, project.addMesh(path)))
  }

  /** With as many of its meshes as can still be read. */
  static restore({ meshes, airfoils }: ProjectFiles): LinkedFiles {
    const project = new LinkedFiles()
    for (const [name, { path, borrowed }] of meshes) attempt(() => project.addMesh(path, name, borrowed))
    for (const [name, file] of airfoils) project.airfoilFiles.set(name, file)
    return project
  }

  files(): ProjectFiles {
    const meshes: ProjectFiles['meshes'] = [...this.meshFiles].map(([name, { path, borrowed }]) => [
      name,
      { path, borrowed },
    ])
    return { meshes, airfoils: [...this.airfoilFiles] }
  }

  addMesh(path: string, file = path, borrowed = false): LoadedMesh {
    const source = readMeshFile(path)
    this.meshFiles.set(file, { path, source, borrowed })
    return source
  }

  parse(text: string): Case {
    return withAirfoils(validateCase(parseJson(text)), (file, key) => known(this.airfoilFiles, file, key).points)
  }

  /** Whether two cases give the same flow, however long each runs and whatever it is called. */
  isSameFlow(one: Case, other: Case): boolean {
    const physics = (spec: Case): string =>
      JSON.stringify({
        ...{ mesh: this.identifyMesh(spec), gas: gasOf(spec), scheme: resolveScheme(spec.scheme) },
        time: { ...spec.time, end: undefined, maxSteps: undefined, frames: undefined },
        rest: [spec.definitions, spec.initial, spec.boundaries, spec.exact, spec.reference, spec.compare],
      })
    return attempt(() => isDeepStrictEqual(JSON.parse(physics(one)), JSON.parse(physics(other)))).value === true
  }

  /** A case's mesh, with its file known by where it is and not by what the case calls it. */
  private identifyMesh({ mesh }: Case): MeshSpec {
    return { ...mesh, file: mesh.file && known(this.meshFiles, mesh.file, ['mesh', 'file']).path }
  }

  /**
   * The same object as long as the mesh is the same, so that nothing is meshed or sent again without need. A
   * run's mesh is `made` already, and the mesher of another version or runtime might not give the very same.
   */
  meshOf(whole: Case, made?: Mesh): LoadedMesh {
    const spec = whole.mesh
    const { file, interval, rectangle, geometry, cells, ...settings } = this.identifyMesh(whole)
    const origin = [file, interval, rectangle, geometry, cells]
    const make = (): LoadedMesh => baseMesh(spec, (name) => known(this.meshFiles, name, ['mesh', 'file']).source)
    return this.adjusted.get([origin, settings], () =>
      made ? { mesh: made, format: 'Staggerflow', warnings: [] } : withSettings(this.base.get(origin, make), spec),
    )
  }

  save(path: string, text: string): string {
    const { mesh } = validateCase(parseJson(text))
    const fromCase = (target: string): string => relative(dirname(path), target).split(sep).join('/')
    if (mesh.file !== undefined) {
      const file = known(this.meshFiles, mesh.file, ['mesh', 'file'])
      const name = fromCase(file.borrowed ? copyBeside(path, file.path) : file.path)
      this.meshFiles.set(name, file)
      text = editCase(text, ['mesh', 'file'], name)
    }
    withAirfoils({ mesh } as Case, (name, key) => {
      const file = known(this.airfoilFiles, name, key)
      this.airfoilFiles.set(fromCase(file.path), file)
      text = editCase(text, key, fromCase(file.path))
      return file.points
    })
    writeWhole(path, text)
    return text
  }

  private start(name: string, spec: Case): Opening {
    return {
      project: this,
      kind: 'mesh',
      name,
      text: `${formatJson(spec)}\n`,
      prepared: prepare(spec, this.meshOf(spec)),
    }
  }

  private openCase(kind: OpenedCase['kind'], name: string, file: CaseFile, stored?: StoredRun): Opening {
    const spec = file.parse((outline, path) => {
      const points = readAirfoilFile(path)
      this.airfoilFiles.set(outline, { path, points })
      return points
    })
    const prepared = file.tracing(() => {
      if (spec.mesh.file !== undefined) this.addMesh(file.locate(spec.mesh.file), spec.mesh.file, kind !== 'case')
      return prepare(spec, this.meshOf(spec, stored?.folder.space.mesh))
    })
    return { project: this, kind, name, text: file.text, prepared, stored }
  }
}

function known<File>(files: Map<string, File>, name: string, key: KeyPath): File {
  const file = files.get(name)
  if (!file) throw faultAt(key, 'names a file that has not been opened; choose it again.')
  return file
}

/** Copies a mesh to a case's folder, under the case's name, and never over a different file. */
function copyBeside(casePath: string, meshPath: string): string {
  const bytes = readBytes(meshPath)
  const { dir, name } = parse(casePath)
  for (let count = 1; ; count++) {
    const copy = join(dir, `${name}${count === 1 ? '' : `-${count}`}${extname(meshPath)}`)
    if (!statOf(copy)) writeWhole(copy, bytes)
    if (statOf(copy)?.isFile() && Buffer.compare(readBytes(copy), bytes) === 0) return copy
  }
}
