// How a run stands to a case. Meshes count by their checksums, and never by what the case calls them.
import { isDeepStrictEqual } from 'node:util'
import { endOf, gasOf, haveSameEnd } from '../case/problem'
import type { Case } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import type { MeshedCase } from '../run/prepare'
import { resolveScheme } from '../solver/scheme'
import { meshChecksum } from '../storage/mesh-checksum'
import type { OpenRun } from './open-run'
import type { Standing } from './protocol'

/** All that decides the flow, however long it runs and whatever it is called. */
function flowOf(spec: Case, mesh: Mesh): unknown {
  const { end, maxSteps, frames, ...time } = spec.time
  const rest = [spec.definitions, spec.initial, spec.boundaries, spec.exact, spec.reference, spec.compare]
  // Through JSON, so that a key without a value is the same as none.
  return JSON.parse(JSON.stringify([meshChecksum(mesh), gasOf(spec), resolveScheme(spec.scheme), time, rest]))
}

export function standingOf(run: OpenRun, { spec, problem }: MeshedCase): Standing {
  if (!isDeepStrictEqual(flowOf(spec, problem.mesh), flowOf(run.spec, run.firstMesh))) return 'outdated'
  if (haveSameEnd(spec, run.spec)) return spec.time.frames === run.spec.time.frames ? 'current' : 'outdated'
  return endOf(spec) > run.clock && run.status !== 'failed' ? 'short' : 'outdated'
}

/** Whether two runs are of the very same case, on the very same mesh. */
export function isRepeat(one: OpenRun, other: OpenRun): boolean {
  return isDeepStrictEqual(one.spec, other.spec) && meshChecksum(one.firstMesh) === meshChecksum(other.firstMesh)
}
