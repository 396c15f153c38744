// The paper's figures, redrawn from the examples that repeat its experiments.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { errorNorms } from '../src/analysis/errors'
import type { FigureName, ViewSpec } from '../src/case/view'
import { exportSourceOf, figureDataOf } from '../src/export/source'
import { drawFigure } from '../src/figures'
import type { Curve } from '../src/figures/chart'
import { orderGuides } from '../src/figures/convergence-chart'
import { lineFigure, logAxis } from '../src/figures/line-figure'
import { LIGHT, type Sheet } from '../src/figures/svg'
import { Run } from '../src/run'
import { StoredRun } from '../src/run/stored-run'
import { setUpExample, type Solved, truthOf } from './measures'

const CHART = { width: 640, height: 440 }

/** Runs an example with all its comparisons, as one click in the gallery does, and gives what draws its figures. */
export function runExample(name: string): (figure: FigureName, view?: ViewSpec) => Sheet {
  const folder = mkdtempSync(join(tmpdir(), 'reproduce-'))
  process.once('exit', () => rmSync(folder, { recursive: true }))
  Run.start(setUpExample(name), folder).advance(Infinity)
  const source = exportSourceOf(StoredRun.open(folder))
  return (figure, view = {}) => drawFigure(figure, figureDataOf(source, view), view)
}

export function accuracy(field: 'density' | 'velocity', rows: { label: string; runs: Solved[] }[]): Sheet {
  const sizes = rows[0].runs.map(({ prepared }) => prepared.problem.geometry.size[0])
  const curves: Curve[] = rows.map(({ label, runs }, i) => ({
    label,
    colour: LIGHT.series[i],
    markers: true,
    x: sizes,
    y: runs.map((run) => errorNorms(run.solution, truthOf(run), run.simulation.time)[field].l1),
  }))
  curves.push(...orderGuides(sizes[0], sizes[sizes.length - 1], curves[0].y[0], LIGHT))
  const y = logAxis(
    `L¹ error of ${field}`,
    curves.flatMap((curve) => Array.from(curve.y)),
  )
  const figure = { title: 'Accuracy on the smooth flow', note: 't = 0.025', x: logAxis('Cell size', sizes), y, curves }
  return { size: CHART, svg: lineFigure(figure, CHART, LIGHT), pictures: [] }
}
