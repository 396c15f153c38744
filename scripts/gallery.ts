// Runs the examples and draws their gallery pictures: npm run gallery [-- NAME...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PNG } from 'pngjs'
import { contourLevels, contoursOf } from '../src/analysis/contours'
import { NO_UNIT } from '../src/base/units'
import { FIELDS } from '../src/analysis/fields'
import { mirrorOf } from '../src/analysis/mirror'
import { solutionProfile } from '../src/analysis/profiles'
import { sampleField } from '../src/analysis/sampling'
import type { Solution } from '../src/analysis/solution'
import type { Case } from '../src/case/schema'
import { renderSvg } from '../src/export/images'
import { horizontalScale, verticalScale } from '../src/figures/axes'
import { padded } from '../src/figures/chart'
import { fieldScene, halvesOf } from '../src/figures/field-scene'
import { rasterize } from '../src/figures/raster'
import { canvas, LIGHT, node, round, type SvgNode } from '../src/figures/svg'
import { fitView, pathOf } from '../src/figures/view'
import { type Box } from '../src/mesh/mesh'
import { Run } from '../src/run'
import { prepare } from '../src/run/prepare'
import { CaseFile } from '../src/storage/case-file'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { packagePath } from '../src/storage/installation'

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
  bump: { min: [-0.8, 0], max: [0.8, 1] },
  'nozzle-shock': { min: [-0.025, -0.019], max: [0.065, 0.037] },
  cascade: { min: [-0.05, -0.07], max: [0.11, 0.03] },
  flap: { min: [-0.2, -0.4], max: [1.2, 0.475] },
  cone: { min: [-0.1, -0.34], max: [1, 0.34] },
  sphere: { min: [-2.75, -1.25], max: [1.25, 1.25] },
  'bell-nozzle': { min: [-0.085, -0.066], max: [0.126, 0.066] },
  jet: { min: [0, -0.0175], max: [0.056, 0.0175] },
  'sedov-sphere': { min: [-1.21, -1.1], max: [2.31, 1.1] },
  'helium-bubble': { min: [0, -1.5], max: [4.8, 1.5] },
  'richtmyer-meshkov': { min: [-0.4, -0.5], max: [1.2, 0.5] },
  wedge: { min: [0, 0], max: [1.5, 0.9375] },
}

async function draw(children: SvgNode[]): Promise<Uint8Array> {
  const pixels = await renderSvg(canvas(SIZE, LIGHT, children), SIZE)
  // A PNG's colours are not multiplied by their alpha.
  return pixels.map((value, i) => (i % 4 === 3 ? value : Math.round((255 * value) / pixels[i | 3])))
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

/** An example whose view is mirrored is shown as that view has it. */
function mirroredPicture(name: string, solution: Solution, spec: Case): Uint8Array {
  const frame = { label: name, time: 0, comparisons: [], solution }
  const scene = fieldScene(frame, spec.view ?? {}, mirrorOf(spec, solution.space.mesh))
  const [view, pixels] = [fitView(CLOSE_UPS[name], SIZE), new Uint8Array(4 * SIZE.width * SIZE.height)]
  for (const { panels, colours } of halvesOf(scene))
    rasterize(panels[0].frame.solution.space.mesh, panels[0].sampled.values, colours, view, SIZE, pixels)
  return pixels
}

function fieldPicture(name: string, solutions: Solution[]): Uint8Array | Promise<Uint8Array> {
  const { mesh } = solutions[0].space
  const view = fitView(CLOSE_UPS[name], SIZE)
  const { values, range } = sampleField(solutions[0], solutions.length > 1 ? FIELDS.pressure : FIELDS.density)
  if (solutions.length === 1)
    return rasterize(mesh, values, { label: '', map: 'viridis', range, log: false, unit: NO_UNIT }, view, SIZE)
  const contours = solutions.map((each) =>
    contoursOf(mesh, sampleField(each, FIELDS.pressure).values, contourLevels(range, 12)),
  )
  return draw(
    contours.map((lines, run) =>
      stroke(lines.map(({ segments }) => pathOf(segments, view, { x: 0, y: 0, ...SIZE })).join(''), run, 2),
    ),
  )
}

/** The densities alone. */
function profilePicture(solutions: Solution[]): Promise<Uint8Array> {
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
  return draw([wash, ...curves.map((curve, run) => stroke(curve, run, run === 0 ? 4 : 2.5)).reverse()])
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : EXAMPLE_NAMES) {
  const file = CaseFile.example(name)
  const spec = file.parse()
  const folder = mkdtempSync(join(tmpdir(), 'gallery-'))
  const run = Run.start(prepare(spec, file.loadMesh(spec)), folder)
  const start = performance.now()
  run.advance(Infinity)
  const solutions = [run, ...run.comparisons].map((each) => each.solution())
  const picture = new PNG(SIZE)
  if (run.meshed.problem.dimension === 1) picture.data.set(await profilePicture(solutions))
  else if (spec.view?.mirrorField) picture.data.set(mirroredPicture(name, solutions[0], spec))
  else picture.data.set(await fieldPicture(name, solutions))
  writeFileSync(packagePath('resources', 'gallery', `${name}.png`), PNG.sync.write(picture))
  rmSync(folder, { recursive: true })
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`)
}
