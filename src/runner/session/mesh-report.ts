import type { LoadedMesh } from '../../mesh/assembly'
import { cellCentroid } from '../../mesh/mesh'
import { type MeshSummary, summarizeMesh } from '../../mesh/summary'
import { limitingCell } from '../../solver/reference/cell'
import { estimateRun } from '../estimate'
import type { Setup } from '../setup'
import type { MeshReport } from './protocol'

const summaries = new WeakMap<LoadedMesh, MeshSummary>()

export function reportOnMesh(source: LoadedMesh, setup?: Setup, folder = '.'): MeshReport {
  const summary = summaries.get(source) ?? summarizeMesh(source)
  summaries.set(source, summary)
  if (!setup) return summary
  const { problem, initial } = setup
  const { cell, crossingTime } = limitingCell(problem, initial)
  const limit = {
    centre: cellCentroid(source.mesh, cell),
    width: problem.geometry.longestEdge[cell],
    step: problem.scheme.cfl * crossingTime,
  }
  return { ...summary, limit, estimate: estimateRun(setup.spec, source.mesh, folder) }
}
