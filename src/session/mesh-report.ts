import { extentOf } from '../analysis/sampling'
import { cellCentroid } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { type MeshSummary, summarizeMesh } from '../mesh/summary'
import { estimateRun } from '../run/estimate'
import type { PreparedCase } from '../run/prepare'
import { Cell, limitingCell } from '../solver/reference/cell'
import type { MeshReport } from './protocol'

const summaries = new WeakMap<LoadedMesh, MeshSummary>()

export function reportOnMesh(source: LoadedMesh, prepared?: PreparedCase, folder = '.'): MeshReport {
  const summary = summaries.get(source) ?? summarizeMesh(source)
  summaries.set(source, summary)
  if (!prepared) return summary
  const { problem, initial } = prepared
  const { cell, crossingTime } = problem.startsUniform ? narrowestCell(prepared) : limitingCell(problem, initial)
  const limit = {
    centre: cellCentroid(source.mesh, cell),
    width: problem.geometry.longestEdge[cell],
    step: problem.scheme.cfl * crossingTime,
  }
  return { ...summary, limit, estimate: estimateRun(prepared.spec, source.mesh, folder) }
}

/** In a uniform gas all waves are equally fast. */
function narrowestCell({ problem, initial }: PreparedCase): ReturnType<typeof limitingCell> {
  const { inradius } = problem.geometry
  const cell = inradius.indexOf(extentOf(inradius)[0])
  return { cell, crossingTime: new Cell(problem).crossingTime(initial, cell) }
}
