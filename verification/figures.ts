// The paper's figures, redrawn from the examples that repeat its experiments.
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Resvg } from '@resvg/resvg-js'
import { PNG } from 'pngjs'
import { drift } from '../src/analysis/conservation'
import { contourLevels, contourSegments } from '../src/analysis/contours'
import { errorNorms } from '../src/analysis/errors'
import { FIELDS, sampleField } from '../src/analysis/fields'
import { flowProfile, solutionProfile } from '../src/analysis/profiles'
import { endOf } from '../src/case/problem'
import type { FieldName } from '../src/case/view-names'
import type { Curve } from '../src/figures/chart'
import { type FieldFigure, fieldFigure, fieldPlot, pageFor } from '../src/figures/field-figure'
import { driftLines, lineFigure, logAxis, orderGuides } from '../src/figures/line-figure'
import { exactStroke, profileFigure } from '../src/figures/profile-figure'
import { rasterize } from '../src/figures/raster'
import { LIGHT, node, serialize, type SvgNode } from '../src/figures/svg'
import { boundingBox } from '../src/mesh/mesh'
import { Run } from '../src/runner/run'
import { describeScheme } from '../src/solver/scheme'
import { setUpExample, type Solved, truthOf } from './measures'

const CHART = { width: 640, height: 440 }
const fontFiles = ['400Regular', '600SemiBold'].map((face) =>
  createRequire(import.meta.url).resolve(`@expo-google-fonts/inter/${face}/Inter_${face}.ttf`),
)

export function toPng(figure: SvgNode): Buffer {
  const options = { font: { fontFiles, loadSystemFonts: false, defaultFontFamily: 'Inter' }, background: LIGHT.paper }
  return new Resvg(serialize(figure), { ...options, fitTo: { mode: 'zoom', value: 1.5 } }).render().asPng()
}

/** An example with all its comparisons, as one click in the gallery runs it. */
export function runExample(name: string): Run {
  const folder = mkdtempSync(join(tmpdir(), 'reproduce-'))
  try {
    const run = new Run(setUpExample(name), folder)
    run.advance(Infinity)
    return run
  } finally {
    rmSync(folder, { recursive: true })
  }
}

function labelOf({ setup, folder, simulation }: Run): string {
  const label = describeScheme(setup.problem.scheme)
  return folder.manifest.failure ? `${label} (failed at t = ${simulation.time.toPrecision(2)})` : label
}

function captionOf({ setup: { spec } }: Run): { title: string; note: string } {
  return { title: spec.title ?? '', note: `t = ${endOf(spec)}` }
}

export function profiles(run: Run): SvgNode {
  const { setup } = run
  const { min, max } = boundingBox(setup.problem.mesh)
  const span: [number, number] = [min[0], max[0]]
  const exact = setup.exact
    ? [{ ...exactStroke(LIGHT), profile: flowProfile(setup.exact.flow, endOf(setup.spec), span) }]
    : []
  const computed = [run, ...run.comparisons].map((each, i) => ({
    label: labelOf(each),
    colour: LIGHT.series[i],
    width: 1.25,
    ...solutionProfile(each.solution()),
  }))
  return profileFigure(
    { ...captionOf(run), span, ranges: computed[0].ranges, profiles: [...exact, ...computed] },
    { width: 720, height: 680 },
    LIGHT,
  )
}

export function accuracy(field: 'density' | 'velocity', rows: { label: string; runs: Solved[] }[]): SvgNode {
  const sizes = rows[0].runs.map(({ setup }) => setup.problem.geometry.size[0])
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
  return lineFigure(
    { title: 'Accuracy on the smooth flow', note: 't = 0.025', x: logAxis('Cell size', sizes), y, curves },
    CHART,
    LIGHT,
  )
}

export function conservation(run: Run): SvgNode {
  const { frames } = run.folder
  const history = frames.map(({ time, totals, outflow }) => ({ time, drift: drift(frames[0].totals, totals, outflow) }))
  return lineFigure(
    { ...driftLines(history, endOf(run.setup.spec), LIGHT), title: captionOf(run).title, note: labelOf(run) },
    CHART,
    LIGHT,
  )
}

function page(
  run: Run,
  parts: Pick<FieldFigure, 'note' | 'contours' | 'colours'>,
): { figure: SvgNode; size: typeof CHART; view: FieldFigure['view'] } {
  const { mesh } = run.setup.problem
  const { size, view } = pageFor(boundingBox(mesh))
  return { size, view, figure: fieldFigure({ title: 'The 2D tube', mesh, view, outlines: [], ...parts }, size, LIGHT) }
}

export function field(run: Run, name: FieldName, withMesh = false): SvgNode {
  const { mesh } = run.setup.problem
  const { values, range } = sampleField(run.solution(), FIELDS[name])
  const edges = Float64Array.from(
    [...mesh.cells].flatMap((vertex, corner) =>
      [vertex, mesh.cells[corner - (corner % 3) + ((corner + 1) % 3)]].flatMap((end) => [
        mesh.points[2 * end],
        mesh.points[2 * end + 1],
      ]),
    ),
  )
  const { figure, size, view } = page(run, {
    note: `${labelOf(run)} · ${captionOf(run).note}`,
    contours: withMesh ? [{ label: 'Mesh', colour: '#ffffff', width: 0.15, segments: edges }] : [],
    colours: { label: FIELDS[name].label, map: 'viridis', range },
  })
  const plot = fieldPlot(size)
  const picture = new PNG({ width: 1.5 * plot.width, height: 1.5 * plot.height })
  picture.data.set(rasterize(mesh, values, 'viridis', range, { ...view, pixel: view.pixel / 1.5 }, picture))
  const image = node('image', { ...plot, href: `data:image/png;base64,${PNG.sync.write(picture).toString('base64')}` })
  return { ...figure, children: [image, ...figure.children] }
}

export function pressureContours(run: Run): SvgNode {
  const fields = [run, ...run.comparisons].map((each) => ({
    label: labelOf(each),
    ...sampleField(each.solution(), FIELDS.pressure),
  }))
  const levels = contourLevels(fields[0].range, 16)
  const contours = fields.map(({ label, values }, i) => ({
    label,
    colour: [LIGHT.ink, '#d62728'][i],
    width: 1,
    segments: contourSegments(run.setup.problem.mesh, values, levels),
  }))
  return page(run, { note: `Pressure · ${captionOf(run).note}`, contours }).figure
}
