import { dirname, join, parse, resolve } from 'node:path'
import { decodeText } from '../base/encoding'
import { blaming, InputError, type KeyPath } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import { nearestName, quote } from '../base/wording'
import { wallLines } from '../case/boundaries'
import { baseMesh, withSettings, withThinWalls } from '../case/mesh'
import { type Override, withOverride, withValue } from '../case/overrides'
import { faultAt, lineOfKey, parseJson, validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { readAirfoil } from '../formats/airfoil'
import { readMesh } from '../formats/read-mesh'
import { formatOfName, MESH_WRITERS } from '../formats/write-mesh'
import type { Mesh } from '../mesh/mesh'
import type { Point } from '../mesh/mesher/shapes'
import type { LoadedMesh } from '../mesh/repair'
import { EXAMPLE_NAMES, examplePath } from './examples'
import { lookUp, readBytes, readHead, statOf, writeWhole } from './files'
import type { Start, Starts } from './run-folder'
import { readStart } from './stored-start'

/** `willRead` is told of each file before it is read. Triangle's meshes come in several. */
export function readMeshFile(path: string, willRead?: (path: string) => void): LoadedMesh {
  willRead?.(path)
  const bytes = readBytes(path)
  const { dir, name, ext } = parse(path)
  function read(extension: string): Uint8Array | undefined {
    const sibling = [extension, extension.toUpperCase()].map((each) => join(dir, `${name}.${each}`)).find(lookUp)
    if (sibling === undefined) return undefined
    willRead?.(sibling)
    return readBytes(sibling)
  }
  return blaming(path, () => readMesh(bytes, { extension: ext.slice(1).toLowerCase(), read }))
}

export function writeMeshFile(path: string, mesh: Mesh): void {
  const format = formatOfName(path)
  if (!format) throw new InputError(`${path}: the name must end in .msh, for Gmsh, or in .su2.`)
  if (mesh.dimension === 1) throw new InputError('Only a 2D mesh can be saved.')
  writeWhole(path, MESH_WRITERS[format](mesh))
}

/** A case is JSON, perhaps after comments; no mesh format starts that way. */
export function looksLikeCase(path: string, bytes: Uint8Array): boolean {
  return /\.jsonc?$/i.test(path) || /^\s*(\{|\/\/|\/\*)/.test(decodeText(bytes.subarray(0, 256)))
}

/** A case's text, and where it comes from, so that a fault can be traced to its line. */
export class CaseFile {
  private constructor(
    /** What to call it in a message. */
    readonly name: string,
    readonly path: string,
    readonly text: string,
    private readonly overrides: Override[],
  ) {}

  static read(path: string, overrides: Override[] = [], name = path): CaseFile {
    // A pipe can be read only once.
    const piped = statOf(path)?.isFile() ? undefined : readBytes(path, MOST_CASE_BYTES)
    const head = piped ?? readHead(path)
    if (head.length > 0 && !looksLikeCase(path, head)) {
      throw new InputError(
        `${name}: this is not a case file, which is JSON; a mesh goes into a case as "mesh": { "file": … }.`,
      )
    }
    return new CaseFile(name, resolve(path), decodeText(piped ?? readBytes(path, MOST_CASE_BYTES)), overrides)
  }

  static example(name: string, overrides: Override[] = []): CaseFile {
    return CaseFile.read(examplePath(name), overrides, name)
  }

  /** A file of that name, or else a built-in example. */
  static find(reference: string, overrides: Override[] = []): CaseFile {
    const stat = statOf(reference)
    if (stat && !stat.isDirectory()) return CaseFile.read(reference, overrides)
    if (EXAMPLE_NAMES.includes(reference.toLowerCase())) return CaseFile.example(reference.toLowerCase(), overrides)
    throw stat ? new InputError(`${reference}: this is a folder; name a case file.`) : unknownReference(reference)
  }

  /** `readOutline` is given an airfoil file's name as the case has it, and where that leads. */
  parse(readOutline = (_file: string, path: string): Point[] => readAirfoilFile(path)): Case {
    const document = blaming(this.name, () => parseJson(this.text))
    return this.tracing(() => {
      const spec = validateCase(this.overrides.reduce(withOverride, document))
      return withAirfoils(spec, (file, key) => readOutline(file, this.locate(file, key)))
    })
  }

  /** Where a path in the case leads. Cases written on Windows work elsewhere too. */
  locate(file: string, key: KeyPath = ['mesh', 'file']): string {
    const spellings = [file, file.replaceAll('\\', '/')].flatMap((path) => [path, path.normalize('NFD')])
    // One that was typed on the command line may count from the working folder.
    const folders = [dirname(this.path), ...(this.overrideOf(key) ? ['.'] : [])]
    const candidates = folders.flatMap((folder) => spellings.map((path) => resolve(folder, path)))
    const found = candidates.find(statOf)
    if (found === undefined)
      throw faultAt(
        key,
        `leads to ${candidates.at(-2)}, which does not exist; give the path from the case file's folder.`,
      )
    return found
  }

  loadMesh(spec: Case): LoadedMesh {
    return this.tracing(() => meshOf(spec, (file) => readMeshFile(this.locate(file))))
  }

  /** As it is in its file, if the case names one. */
  loadMeshFile({ mesh: { file } }: Case): LoadedMesh | undefined {
    return file === undefined ? undefined : this.tracing(() => readMeshFile(this.locate(file)))
  }

  loadStarts(spec: Case): Starts {
    return this.tracing(() => startsOf(spec, (run, frame, key) => readStart(this.locate(run, key), frame)))
  }

  /** Runs `work`, and adds to any fault at a key the line, or the option, that gave the key its value. */
  tracing<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw this.trace(error)
    }
  }

  trace(error: unknown): unknown {
    if (!(error instanceof InputError) || !error.path) return error
    const { path } = error
    const override = this.overrideOf(path)
    const line = lineOfKey(this.text, path)
    const place = override ? `, with ${override.source}` : line === undefined ? '' : `: line ${line}`
    return new InputError(`${this.name}${place}: ${error.message}`)
  }

  private overrideOf(path: KeyPath): Override | undefined {
    return this.overrides.find((override) => override.path.every((key, i) => String(key) === String(path[i])))
  }
}

export function meshOf({ mesh, boundaries }: Case, read: (file: string) => LoadedMesh): LoadedMesh {
  const source = withSettings(baseMesh(mesh, read), mesh, boundaries)
  return withThinWalls(source, wallLines(boundaries, source.mesh))
}

/** A fault in reading a run is given the key of its entry. */
export function startsOf(
  { initial }: Case,
  read: (run: string, frame: number | undefined, key: KeyPath) => Start,
): Starts {
  return initial.map(({ run, frame }, i) => {
    const key = ['initial', i, 'run']
    try {
      return run === undefined ? undefined : read(run, frame, key)
    } catch (error) {
      throw error instanceof InputError && !error.path ? new InputError(error.message, key) : error
    }
  })
}

export function readAirfoilFile(path: string): Point[] {
  const bytes = readBytes(path)
  return blaming(path, () => readAirfoil(bytes))
}

/** The case with the points of each airfoil file in place of the file's name. */
export function withAirfoils(spec: Case, read: (file: string, path: KeyPath) => Point[]): Case {
  return (spec.mesh.geometry?.holes ?? []).reduce((filled, { airfoil }, i) => {
    const path = ['mesh', 'geometry', 'holes', i, 'airfoil']
    return typeof airfoil === 'string' ? (withValue(filled, path, read(airfoil, path)) as Case) : filled
  }, spec)
}

export function unknownReference(reference: string): InputError {
  const nearest = nearestName(reference, EXAMPLE_NAMES)
  const cure = nearest
    ? `did you mean the example ${quote(nearest)}?`
    : 'check the path, or see "staggerflow examples".'
  return new InputError(`${reference}: there is no such file or example; ${cure}`)
}
