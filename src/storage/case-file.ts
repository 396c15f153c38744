import { dirname, resolve } from 'node:path'
import { decodeText } from '../base/encoding'
import { beginsWith, blaming, InputError, type KeyPath } from '../base/errors'
import { MOST_CASE_BYTES } from '../base/limits'
import { nearestName, quote } from '../base/wording'
import { wallLines } from '../case/boundaries'
import { type DataKind, withDataFiles } from '../case/data-files'
import { baseMesh, withSettings, withThinWalls } from '../case/mesh'
import { type Override, withOverride } from '../case/overrides'
import { faultAt, lineOfKey, parseJson, validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { looksLikeFoamFile } from '../formats/openfoam/file'
import type { LoadedMesh } from '../mesh/repair'
import { readDataFile } from './data-file'
import { EXAMPLE_NAMES, examplePath } from './examples'
import { readBytes, readHead, statOf } from './files'
import { readMeshFile } from './mesh-file'
import type { Start, Starts } from './run-folder'
import { readStart } from './stored-start'

/** A case is JSON, perhaps after comments. Of the mesh formats, only OpenFOAM's starts with such a comment. */
export function looksLikeCase(path: string, bytes: Uint8Array): boolean {
  const head = decodeText(bytes.subarray(0, 4096))
  return /\.jsonc?$/i.test(path) || (/^\s*(\{|\/\/|\/\*)/.test(head) && !looksLikeFoamFile(head))
}

const SIZING_KEYS = ['mesh', 'mesh.file', 'mesh.cells', 'mesh.geometry', 'mesh.geometry.size']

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

  /**
   * An example's levels of refinement suit its own coarse mesh. On another they could take hours, and so are dropped.
   * The caller tells if it `resizes` the mesh itself.
   */
  static example(name: string, overrides: Override[] = [], resizes = false): CaseFile {
    const hasOtherMesh = resizes || overrides.some(({ path }) => SIZING_KEYS.includes(path.join('.')))
    const isFixed = hasOtherMesh && !overrides.some(({ path }) => path[0] === 'adapt')
    const fixing = isFixed ? [{ path: ['adapt'], value: undefined, source: name }] : []
    return CaseFile.read(examplePath(name), [...overrides, ...fixing], name)
  }

  /** A file of that name, or else a built-in example. */
  static find(reference: string, overrides: Override[] = [], resizes = false): CaseFile {
    const stat = statOf(reference)
    if (stat && !stat.isDirectory()) return CaseFile.read(reference, overrides)
    if (EXAMPLE_NAMES.includes(reference.toLowerCase()))
      return CaseFile.example(reference.toLowerCase(), overrides, resizes)
    throw stat ? new InputError(`${reference}: this is a folder; name a case file.`) : unknownReference(reference)
  }

  /** `read` is given where a data file's name leads, and that name as the case has it. */
  parse(read: (path: string, kind: DataKind, name: string) => unknown = readDataFile): Case {
    const document = blaming(this.name, () => parseJson(this.text))
    return this.tracing(() => {
      const spec = validateCase(this.overrides.reduce(withOverride, document))
      return withDataFiles(spec, (name, key, kind) => read(this.locate(name, key), kind, name))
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
    return this.tracing(() => meshOf(spec, (file, zone) => readMeshFile(this.locate(file), zone)))
  }

  /** As it is in its file, if the case names one. */
  loadMeshFile({ mesh: { file, zone } }: Case): LoadedMesh | undefined {
    return file === undefined ? undefined : this.tracing(() => readMeshFile(this.locate(file), zone))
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
    return this.overrides.find((override) => beginsWith(path, override.path))
  }
}

export function meshOf(spec: Case, read: (file: string, zone?: number) => LoadedMesh): LoadedMesh {
  const source = withSettings(baseMesh(spec.mesh, read), spec)
  return withThinWalls(source, wallLines(spec.boundaries, source.mesh))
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

export function unknownReference(reference: string): InputError {
  const nearest = nearestName(reference, EXAMPLE_NAMES)
  const cure = nearest
    ? `did you mean the example ${quote(nearest)}?`
    : 'check the path, or see "staggerflow examples".'
  return new InputError(`${reference}: there is no such file or example; ${cure}`)
}
