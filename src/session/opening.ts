// From what the user has chosen to a case. It reads and checks everything, and touches nothing that is open.
import { basename, dirname, join, parse, resolve } from 'node:path'
import { bodyAxis, bodyOf, outlineOf } from '../analysis/body'
import { referenceStream } from '../analysis/stream'
import { InputError } from '../base/errors'
import { quote } from '../base/wording'
import { revolutionOf } from '../case/coordinates'
import { formatJson } from '../case/edit'
import { guidedCase, needsSplit } from '../case/guide'
import { type FlowKind, likeliestKind } from '../case/guide/roles'
import type { MeshSpec } from '../case/mesh-schema'
import { validateCase } from '../case/parse'
import { buildProblem } from '../case/problem'
import type { Case } from '../case/schema'
import { airfoilMesh, fileMesh, meshCase, NEW_GEOMETRY } from '../case/starter'
import { proposedView } from '../case/view'
import { layoutOf } from '../mesh/layout'
import type { Mesh } from '../mesh/mesh'
import { prepare } from '../run/prepare'
import { StoredRun } from '../run/stored-run'
import { CaseFile, looksLikeCase, startsOf } from '../storage/case-file'
import { findPolyMesh, isAirfoilFile, readAirfoilFile } from '../storage/mesh-file'
import { EXAMPLE_NAMES } from '../storage/examples'
import { readHead, statOf } from '../storage/files'
import { withoutGz } from '../storage/mesh-folder'
import { isRunFolder, RUN_FILES } from '../storage/run-folder'
import { isDrawingFile, readDrawingFile } from '../storage/shape-file'
import { readStart } from '../storage/stored-start'
import { LinkedFiles } from './linked-files'
import { OpenCase } from './open-case'
import type { CaseDocument, Source } from './protocol'

export interface Opening {
  openCase: OpenCase
  stored?: StoredRun
  warning?: string
}

export function openSource(source: Source): Opening {
  if ('geometry' in source)
    return { openCase: newCase('geometry', NEW_GEOMETRY, new LinkedFiles(), 'blast', 'New geometry') }
  if ('example' in source) {
    if (!EXAMPLE_NAMES.includes(source.example)) throw new InputError(`There is no example ${quote(source.example)}.`)
    return { openCase: fromFile({ kind: 'example', name: source.example }, CaseFile.example(source.example)) }
  }
  const path = resolve(source.path)
  const folder = basename(path) === RUN_FILES.manifest && isRunFolder(dirname(path)) ? dirname(path) : path
  const isFolder = statOf(folder)?.isDirectory()
  if (isFolder && (isRunFolder(folder) || findPolyMesh(folder) === undefined)) return caseOfRun(StoredRun.open(folder))
  // All of OpenFOAM's meshes have the same name, so one goes by that of its case.
  const { name } = parse(withoutGz(path).replace(/([\\/]constant)?[\\/]polyMesh([\\/]\w+)?$/, ''))
  if (!isFolder && looksLikeCase(path, readHead(path)))
    return { openCase: fromFile({ kind: 'case', name, path }, CaseFile.read(path)) }
  if (isDrawingFile(path)) {
    const { geometry, scale, notes } = readDrawingFile(path)
    return { openCase: newCase(name, { geometry, scale }), warning: notes.join(' ') || undefined }
  }
  if (isAirfoilFile(path)) return { openCase: newCase(name, airfoilMesh(readAirfoilFile(path))) }
  const files = new LinkedFiles()
  return { openCase: newCase(name, fileMesh(path, files.readMesh(path).source), files) }
}

export function caseOfRun(stored: StoredRun): Opening {
  const { name, folder } = stored
  const openCase = fromFile({ kind: 'run', name }, CaseFile.read(join(folder.path, RUN_FILES.case)), stored)
  const { view, warning } = folder.readView()
  return { openCase: Object.assign(openCase, { view }), stored, warning }
}

/** Proposes a closed body's chord as the reference length. A body of revolution has an area instead. */
function withChord(spec: Case, mesh: Mesh): Case {
  if (revolutionOf(spec) || mesh.dimension === 1) return spec
  const problem = buildProblem(validateCase(spec), mesh)
  const body = bodyOf(problem)
  if (body.shape === 'open' || !referenceStream(problem)) return spec
  const { chord } = outlineOf(body, bodyAxis(referenceStream(problem)))
  const length = Number(chord.toPrecision(4))
  // Left at its default, the length is still checked if the body is then changed.
  return length === 1 && spec.mesh.geometry ? spec : { ...spec, reference: { length } }
}

/** The guide's first answer, which the user then changes. */
function newCase(name: string, mesh: MeshSpec, files = new LinkedFiles(), given?: FlowKind, title = name): OpenCase {
  const loaded = files.meshOf({ mesh } as Case)
  const [document, layout] = [meshCase(title, mesh, loaded), { ...layoutOf(loaded.mesh), lines: loaded.mesh.lines }]
  const kind = given ?? likeliestKind(document, layout)
  if (needsSplit(kind, { document, layout }))
    return newCase(name, { ...mesh, split: [layout.boundaries[0].name] }, files, kind)
  const guided = guidedCase({ document, layout }, kind)
  const text = `${formatJson(kind === 'body' ? withChord(guided, loaded.mesh) : guided)}\n`
  const spec = files.parse(text)
  const prepared = prepare(spec, files.meshOf(spec))
  return new OpenCase({ kind: 'mesh', name, text, savedText: text }, files, prepared, {
    mesh: true,
    ...proposedView(spec),
  })
}

function fromFile(identity: Omit<CaseDocument, 'text' | 'savedText'>, file: CaseFile, stored?: StoredRun): OpenCase {
  const files = new LinkedFiles()
  const spec = file.parse((path, kind, name) => files.readData(path, kind, name))
  const prepared = file.tracing(() => {
    const name = spec.mesh.file
    if (name !== undefined) files.readMesh(file.locate(name), name, identity.kind !== 'case', spec.mesh.zone)
    const starts = startsOf(spec, (run, frame, key) => {
      const path = file.locate(run, key)
      const start = readStart(path, frame)
      return files.linkStart({ run, frame, path: identity.kind === 'case' ? path : undefined, start }).start
    })
    return prepare(spec, files.meshOf(spec, stored?.folder.mesh), starts)
  })
  return new OpenCase({ ...identity, text: file.text, savedText: file.text }, files, prepared, proposedView(spec))
}
