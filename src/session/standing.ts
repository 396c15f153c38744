// How a run stands to a case. Meshes and stored states count by their checksums, and never by what the case calls them.
import { isDeepStrictEqual } from 'node:util'
import { revolutionOf } from '../case/coordinates'
import { gasOf } from '../case/gases'
import { endOf, haveSameEnd } from '../case/problem'
import type { Case } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import type { MeshedCase } from '../run/prepare'
import { resolveScheme } from '../solver/scheme'
import { meshChecksum } from '../storage/mesh-checksum'
import type { Starts } from '../storage/run-folder'
import type { OpenRun } from './open-run'
import type { Standing } from './protocol'

/** The initial state, with each stored state known by its checksum. */
function initialOf({ initial }: Case, starts: Starts): unknown[] {
  return initial.map((entry, i) => (starts[i] ? [entry.where, starts[i].checksum] : entry))
}

/** All that decides the flow, however long it runs and whatever it is called. */
function flowOf(spec: Case, mesh: Mesh, starts: Starts): unknown {
  const { end, maxSteps, frames, ...time } = spec.time
  const rest = [
    spec.definitions,
    initialOf(spec, starts),
    spec.boundaries,
    spec.exact,
    spec.reference,
    spec.compare,
    spec.adapt?.levels ? spec.adapt : undefined,
  ]
  // Through JSON, so that a key without a value is the same as none.
  return JSON.parse(
    JSON.stringify([meshChecksum(mesh), revolutionOf(spec), gasOf(spec), resolveScheme(spec.scheme), time, rest]),
  )
}

export function standingOf(run: OpenRun, { spec, problem, starts }: MeshedCase): Standing {
  if (!isDeepStrictEqual(flowOf(spec, problem.mesh, starts), flowOf(run.spec, run.firstMesh, run.starts)))
    return 'outdated'
  if (haveSameEnd(spec, run.spec)) return spec.time.frames === run.spec.time.frames ? 'current' : 'outdated'
  return endOf(spec) > run.clock && run.status !== 'failed' ? 'short' : 'outdated'
}

/** Whether two runs are of the very same case, on the very same mesh. */
export function isRepeat(one: OpenRun, other: OpenRun): boolean {
  const essenceOf = ({ spec, firstMesh, starts }: OpenRun): unknown => [
    spec,
    meshChecksum(firstMesh),
    initialOf(spec, starts),
  ]
  return isDeepStrictEqual(essenceOf(one), essenceOf(other))
}
