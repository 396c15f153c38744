// How a sweep stands to the case in the window.
import { basename, join } from 'node:path'
import type { SweepVariable } from '../analysis/sweep-table'
import { attempt, InputError } from '../base/errors'
import { formatJson } from '../case/edit'
import { withValue } from '../case/overrides'
import type { Case } from '../case/schema'
import { proposedView } from '../case/view'
import { intervalMesh } from '../mesh/generators'
import { prepare } from '../run/prepare'
import { caseChecksum } from '../run/sweep/checking'
import { checksumOf } from '../storage/run-folder/format'
import { SWEEP_FILES, SweepFolder } from '../storage/sweep-folder'
import { LinkedFiles } from './linked-files'
import { OpenCase } from './open-case'

const NO_MESH_FILE = intervalMesh([0, 1], 1)

/** A checksum of all that the points have in common. Nothing, if the case has no place for a value that is varied. */
export function basisOf({ prepared, meshFile }: OpenCase, variables: SweepVariable[]): string | undefined {
  return attempt(() => {
    const paths = variables.flatMap((variable) => variable.paths)
    const spec = paths.reduce<unknown>((rest, path) => withValue(rest, path, {}), prepared.spec) as Case
    // Where a whole part is varied, the checksum still needs a list here.
    const initial = Array.isArray(spec.initial) ? spec.initial : []
    const flow = caseChecksum({ ...spec, initial }, meshFile?.source.mesh ?? NO_MESH_FILE, prepared.starts)
    return checksumOf(JSON.stringify([flow, { ...spec.mesh, file: undefined }]))
  }).value
}

/** The case of the sweep's first point, from the copies in its folder. */
export function caseOfSweep(path: string): OpenCase {
  const folder = SweepFolder.open(path)
  const entry = folder.manifest.points.find(({ fault }) => fault === undefined)
  if (!entry) throw new InputError(`${path}: no point of this sweep can be run; start it again.`)
  const [files, given] = [new LinkedFiles(), folder.readCase(entry)]
  const mesh = entry.mesh ? { file: 'mesh.npz' } : given.mesh
  if (entry.mesh) files.readMesh(join(path, SWEEP_FILES.inputs, `${entry.mesh}.npz`), mesh.file, true)
  const initial = given.initial.map((state, i) => {
    const checksum = entry.starts[i]
    if (!checksum) return state
    return { where: state.where, run: files.linkStart({ run: `start-${i}`, start: folder.readStart(checksum) }).run }
  })
  const text = `${formatJson({ ...given, mesh, initial })}\n`
  const spec = files.parse(text)
  const prepared = prepare(spec, files.meshOf(spec), files.startsOf(spec))
  const view = { ...proposedView(spec), chart: 'study' as const }
  return new OpenCase({ kind: 'run', name: basename(path), text, savedText: text }, files, prepared, view)
}
