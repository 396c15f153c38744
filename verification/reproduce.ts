// Redraws the paper's figures into docs/figures, and measures the tables of docs/verification.md again.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { format, resolveConfig } from 'prettier'
import { toPng } from '../src/export/images'
import type { Sheet } from '../src/figures/svg'
import { FLUXES } from '../src/solver/scheme'
import { packagePath } from '../src/storage/installation'
import { ADAPTED_TABLES } from './adapted-flows'
import { accuracy, runExample } from './figures'
import { FLOW_TABLES } from './flow-tables'
import { densityError, peakPressure, solveExample, standOff, wedgePressureRatio } from './measures'
import { SMOOTH_CELLS, SMOOTH_ROWS, SQUARE_ROWS, SQUARES, TUBE_ROWS, TUBES } from './reference-errors'
import { ROUND_TABLES } from './round-tables'

const pagePath = packagePath('docs', 'verification.md')
let page = readFileSync(pagePath, 'utf8')

async function draw(name: string, sheet: Sheet): Promise<void> {
  const size = { width: Math.round(1.5 * sheet.size.width), height: Math.round(1.5 * sheet.size.height) }
  writeFileSync(packagePath('docs', 'figures', `${name}.png`), await toPng(sheet, size))
  console.log(`docs/figures/${name}.png`)
}

/** Replaces the table that follows `<!-- name -->` in the page. */
function tabulate(name: string, header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (row) => `| ${header.map((_, i) => row[i] ?? '').join(' | ')} |\n`,
  )
  const place = new RegExp(`(<!-- ${name} -->\\n\\n)(\\|.*\\n)*`)
  if (!place.test(page)) throw new Error(`docs/verification.md has no place for the table "${name}".`)
  page = page.replace(place, `$1${lines.join('')}`)
  console.log(`docs/verification.md: ${name}`)
}

const shown = (error: number): string => (error === Infinity ? 'fails' : error.toExponential(2))

mkdirSync(packagePath('docs', 'figures'), { recursive: true })
for (const name of ['sod', 'strong-shock', '123', 'severe', 'stability'])
  await draw(name, runExample(`paper-${name}`)('field'))
const tube = runExample('paper-2d')
await draw('2d-density', tube('field', { field: 'density' }))
await draw('2d-velocity', tube('field', { field: 'velocity_y' }))
await draw('2d-pressure', tube('field', { field: 'pressure', mesh: true }))
await draw('2d-against-fv', tube('field', { field: 'pressure', contours: true, colours: false }))
await draw('conservation', runExample('paper-conservation')('conservation'))

const smooth = SMOOTH_ROWS.map(({ label, scheme }) => ({
  label,
  runs: SMOOTH_CELLS.map((cells) => solveExample('smooth', { scheme, cells })),
}))
await draw('accuracy-density', accuracy('density', smooth))
await draw('accuracy-velocity', accuracy('velocity', smooth))
tabulate(
  'smooth',
  ['Cells', ...SMOOTH_CELLS.map(String), 'Last order'],
  smooth.map(({ label, runs }) => {
    const errors = runs.map(densityError)
    return [label, ...errors.map(shown), Math.log2(errors[errors.length - 2] / errors[errors.length - 1]).toFixed(2)]
  }),
)

tabulate(
  'tubes',
  ['', ...TUBES.map((name) => `\`${name}\``)],
  TUBE_ROWS.map(({ label, scheme, errors }) => [
    label,
    ...errors.map((_, i) => shown(densityError(solveExample(TUBES[i], { scheme })))),
  ]),
)

const SOD_CELLS = [250, 500, 1000, 2000, 4000]
tabulate(
  'correction',
  ['Cells', ...SOD_CELLS.map(String)],
  TUBE_ROWS.slice(0, 2).map(({ label, scheme }) => [
    label,
    ...SOD_CELLS.map((cells) => shown(densityError(solveExample('sod', { scheme, cells })))),
  ]),
)

tabulate(
  'squares',
  ['Edge length', ...SQUARES],
  SQUARE_ROWS.map(({ example, label, scheme }) => [
    `\`${example}\`, ${label}`,
    ...SQUARES.map((square) => solveExample(example, { scheme, square })).map(
      (solved) => `${shown(densityError(solved))} (${solved.simulation.steps})`,
    ),
  ]),
)

const TRIALS = [
  { cells: 1000, end: 0.025 },
  { cells: 4000, end: 0.025 },
  { cells: 1000, end: 0.09 },
]
tabulate(
  'stability',
  ['', ...TRIALS.map(({ cells, end }) => `${cells} cells, t = ${end}`)],
  (['K1T0', 'K1T1', 'K2T1'] as const).flatMap((name) =>
    FLUXES.map((flux) => [
      `${name}, ${flux}`,
      ...TRIALS.map((trial) =>
        solveExample('smooth', { ...trial, scheme: { name, flux, stabilization: 'none', stages: 1 } }),
      ).map((solved) =>
        solved.failure ? `fails at t = ${solved.simulation.time.toPrecision(2)}` : shown(densityError(solved)),
      ),
    ]),
  ),
)

const schemes = [{ name: 'K1T0' }, { name: 'K2T1' }] as const
const cylinders = schemes.map((scheme) => solveExample('half-cylinder', { scheme, end: 5 }))
tabulate(
  'bodies',
  ['', 'K1T0', 'K2T1', 'Theory'],
  [
    [
      '`wedge`: pressure ratio across the shock',
      ...schemes.map((scheme) => wedgePressureRatio(solveExample('wedge', { scheme })).toFixed(4)),
      '1.7066',
    ],
    ['`half-cylinder` at t = 5: stand-off', ...cylinders.map((solved) => standOff(solved, 0).toFixed(3)), 'about 0.44'],
    [
      '`half-cylinder` at t = 5: peak pressure ratio',
      ...cylinders.map((solved) => peakPressure(solved).toFixed(1)),
      '46.8',
    ],
  ],
)

for (const [name, make] of Object.entries({ ...FLOW_TABLES, ...ROUND_TABLES, ...ADAPTED_TABLES }))
  tabulate(name, ...make())

writeFileSync(pagePath, await format(page, { ...(await resolveConfig(pagePath)), filepath: pagePath }))
