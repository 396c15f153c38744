import { forecastOf } from '../analysis/results'
import { extentOf } from '../analysis/sampling'
import { revolutionOf } from '../case/coordinates'
import { COORDINATES, type Coordinates } from '../case/schema'
import { boundariesOnAxis, snappedToAxis } from '../mesh/axis'
import { layoutOf } from '../mesh/layout'
import { cellCentroid, type Mesh } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import { summarizeMesh } from '../mesh/summary'
import { estimateRun } from '../run/estimate'
import type { PreparedCase } from '../run/prepare'
import { steppingRadius } from '../solver/axis'
import { curvaturesAlong } from '../solver/curved-walls'
import { Cell, limitingCell } from '../solver/reference/cell'
import { sideArea } from '../solver/revolution'
import { canAccelerate } from '../solver/steady/cycle'
import type { MeshReport } from './protocol'

const summaries = new WeakMap<LoadedMesh, MeshReport>()

export function reportOnMesh(source: LoadedMesh, prepared?: PreparedCase, folder = '.'): MeshReport {
  const summary = summaries.get(source) ?? {
    ...summarizeMesh(source),
    layout: layoutOf(source.mesh),
    shapes: shapesOf(source.mesh),
  }
  summaries.set(source, summary)
  if (!prepared) return summary
  const { problem, initial, adaptation } = prepared
  const { cell, crossingTime } = problem.startsUniform ? narrowestCell(prepared) : limitingCell(problem, initial)
  const limit = {
    centre: cellCentroid(source.mesh, cell),
    width: problem.geometry.longestEdge[cell],
    step: problem.scheme.cfl * crossingTime,
  }
  return {
    ...summary,
    limit,
    estimate: estimateRun(prepared.spec, source.mesh, folder),
    origins: prepared.starts.map((start) => start && { words: start.origin, hasFrames: start.hasFrames === true }),
    adaptation: adaptation && { maxCells: adaptation.maxCells, notes: adaptation.notes },
    canAccelerate: canAccelerate(problem),
    forecast: forecastOf(prepared.spec, problem, initial),
  }
}

function shapesOf(mesh: Mesh): MeshReport['shapes'] {
  const axes = boundariesOnAxis(snappedToAxis(mesh).mesh)
  return mesh.boundaries.map(({ name, sides }) => ({
    name,
    areas: Object.fromEntries(
      COORDINATES.map((coordinates) => [
        coordinates,
        sides.reduce((sum, side) => sum + sideArea({ mesh, revolution: revolutionOf({ coordinates }) }, side), 0),
      ]),
    ) as Record<Coordinates, number>,
    isOnAxis: axes.includes(name),
    isCurved: mesh.dimension === 2 && curvaturesAlong(mesh, [...sides]).size > 0,
  }))
}

/** In a uniform gas all waves are equally fast. */
function narrowestCell({ problem, initial }: PreparedCase): ReturnType<typeof limitingCell> {
  const radii = problem.geometry.inradius.map((_, cell) => steppingRadius(problem, problem.geometry, cell))
  const cell = radii.indexOf(extentOf(radii)[0])
  return { cell, crossingTime: new Cell(problem).crossingTime(initial, cell) }
}
