// Runs the examples and draws their gallery pictures: npm run gallery [-- NAME...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Resvg } from '@resvg/resvg-js'
import { PNG } from 'pngjs'
import { contourLevels, contourSegments } from '../src/analysis/contours'
import { FIELDS, sampleField } from '../src/analysis/fields'
import { solutionProfile } from '../src/analysis/profiles'
import type { Solution } from '../src/analysis/solution'
import { horizontalScale, verticalScale } from '../src/figures/axes'
import { padded } from '../src/figures/chart'
import { rasterize } from '../src/figures/raster'
import { canvas, LIGHT, node, round, serialize, type SvgNode } from '../src/figures/svg'
import { fitView } from '../src/figures/view'
import { type Box } from '../src/mesh/mesh'
import { CaseFile } from '../src/runner/case-file'
import { EXAMPLE_NAMES } from '../src/runner/examples'
import { packagePath } from '../src/runner/installation'
import { Run } from '../src/runner/run'
import { prepare } from '../src/runner/setup'

const SIZE = { width: 480, height: 300 }

/** Curves lie on a clear ground, in colours that suit both themes. */
const COLOURS = ['#4484f0', '#ea7c38', '#27ad85']

/** The part of each 2D example that its picture shows. */
const CLOSE_UPS: Record<string, Box> = {
  'radial-sod': { min: [0, 0], max: [0.96, 0.6] },
  vortex: { min: [0.14, 0.27], max: [1, 0.8] },
  'paper-2d': { min: [0, 0], max: [0.96, 0.6] },
  'paper-conservation': { min: [0, 0.19], max: [1, 0.815] },
  'forward-step': { min: [0.1, 0], max: [1.7, 1] },
  'double-mach': { min: [1.6, 0], max: [3, 0.875] },
  'four-quadrants': { min: [0, 0.15], max: [1, 0.775] },
  'kelvin-helmholtz': { min: [0, 0], max: [1, 0.625] },
  sedov: { min: [0, 0], max: [1.1, 0.6875] },
  'half-cylinder': { min: [-3.4, -1.5], max: [1.4, 1.5] },
  naca0012: { min: [-0.3, -0.35], max: [1.3, 0.65] },
  nozzle: { min: [-0.03, -0.008], max: [0.03, 0.0295] },
  wedge: { min: [0, 0], max: [1.5, 0.9375] },
}

function toPng(children: SvgNode[]): Buffer {
  return new Resvg(serialize(canvas(SIZE, LIGHT, children)), { font: { loadSystemFonts: false } }).render().asPng()
}

function stroke(d: string, run: number, width: number): SvgNode {
  return node('path', {
    d,
    fill: 'none',
    stroke: COLOURS[run % COLOURS.length],
    'stroke-width': width,
    'stroke-linejoin': 'round',
  })
}

function fieldPicture(name: string, solutions: Solution[]): Buffer {
  const { mesh } = solutions[0].space
  const view = fitView(CLOSE_UPS[name], SIZE)
  const { values, range } = sampleField(solutions[0], solutions.length > 1 ? FIELDS.pressure : FIELDS.density)
  if (solutions.length === 1) {
    const picture = new PNG(SIZE)
    picture.data.set(rasterize(mesh, values, 'viridis', range, view, SIZE))
    return PNG.sync.write(picture)
  }
  const pixel = (value: number, i: number): string =>
    i % 2
      ? ` ${round(SIZE.height / 2 - (value - view.y) / view.pixel)}`
      : `${'M L'[i % 4]}${round(SIZE.width / 2 + (value - view.x) / view.pixel)}`
  const contours = solutions.map((each) =>
    contourSegments(mesh, sampleField(each, FIELDS.pressure).values, contourLevels(range, 12)),
  )
  return toPng(contours.map((segments, run) => stroke(Array.from(segments, pixel).join(''), run, 2)))
}

/** The densities alone. */
function profilePicture(solutions: Solution[]): Buffer {
  const profiles = solutions.map(solutionProfile)
  const { x } = profiles[0].profile
  const plot = { x: 0, y: 30, width: SIZE.width, height: SIZE.height - 60 }
  const toX = horizontalScale({ label: '', range: [x[0], x[x.length - 1]] }, plot)
  const toY = verticalScale({ label: '', range: padded(profiles[0].ranges.density) }, plot)
  const curves = profiles.map(
    ({ profile }) =>
      `M${Array.from(x, (place, i) => `${round(toX(place))} ${round(toY(profile.density[i]))}`).join('L')}`,
  )
  const wash = node('path', { d: `${curves[0]}V${SIZE.height}H0Z`, fill: COLOURS[0], 'fill-opacity': 0.16 })
  return toPng([wash, ...curves.map((curve, run) => stroke(curve, run, run === 0 ? 4 : 2.5)).reverse()])
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : EXAMPLE_NAMES) {
  const file = CaseFile.example(name)
  const spec = file.parse()
  const folder = mkdtempSync(join(tmpdir(), 'gallery-'))
  const run = new Run(prepare(spec, file.loadMesh(spec)), folder)
  const start = performance.now()
  run.advance(Infinity)
  const solutions = [run, ...run.comparisons].map((each) => each.solution())
  const picture = run.setup.problem.dimension === 1 ? profilePicture(solutions) : fieldPicture(name, solutions)
  writeFileSync(packagePath('resources', 'gallery', `${name}.png`), picture)
  rmSync(folder, { recursive: true })
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`)
}
