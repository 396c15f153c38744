// Takes the manual's pictures of the real window: npm run screenshots [-- NAME...]
import { writeFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { expect } from '@playwright/test'
import { App } from '../e2e/electron-app'
import { parseJson, validateCase } from '../src/case/parse'
import type { Case } from '../src/case/schema'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { CaseFile } from '../src/storage/case-file'
import { packagePath } from '../src/storage/installation'

const SIZE = { width: 1400, height: 880 }
const WEDGE_MESH = packagePath('resources', 'examples', 'wedge.msh')

const example = (name: string): Case => validateCase(parseJson(CaseFile.example(name).text))

async function run(app: App, spec: Case): Promise<void> {
  await app.openCase(spec)
  await expect(app.progress).toContainText('initial state')
  await app.menu('run')
  await expect(app.progress).toContainText('finished', { timeout: 600_000 })
}

async function openAirfoil(app: App, digits: string): Promise<void> {
  const path = app.path(`NACA ${digits}.dat`)
  writeFileSync(path, [digits, ...nacaSection(digits).map((point) => point.join(' '))].join('\n'))
  await app.menuWithFile('open-mesh', path)
  await expect(app.progress).toContainText('initial state')
}

const wedge = (view: Case['view']): Case => ({ ...example('wedge'), mesh: { file: WEDGE_MESH }, view })
const PROBED: Case['view'] = { field: 'pressure', lines: [{ from: [0.2, 0.4], to: [1.4, 0.4] }], chart: 'probes' }

/** Each brings the window to the state that its picture shows. */
const SCENES: Record<string, (app: App) => Promise<void>> = {
  async app(app) {
    await openAirfoil(app, '0012')
    for (const [label, value] of Object.entries({ Mach: '0.8', 'Angle of attack': '1.25', Altitude: '10 km' }))
      await app.page.getByLabel(label, { exact: true }).fill(value)
    await app.button('Run').click()
    await expect(app.progress).toContainText('finished', { timeout: 600_000 })
    await app.page.getByRole('tab', { name: 'Wall' }).click()
    await app.page.getByLabel('Contours', { exact: true }).check()
    await app.page.getByLabel('Contour values').fill('1')
    await app.page.getByLabel('Label the lines').check()
  },
  async tutorial(app) {
    await app.menuWithFile('open-mesh', WEDGE_MESH)
    await app.button('Run').click()
    await expect(app.progress).toContainText('finished', { timeout: 600_000 })
    await app.page.getByLabel('Field', { exact: true }).selectOption('pressure')
    await app.menu('add-line')
  },
  async 'app-set-up'(app) {
    await app.menuWithFile('open-mesh', packagePath('resources', 'examples', 'bell-nozzle.msh'))
    await app.page.getByLabel('Total pressure', { exact: true }).fill('50 bar')
  },
  async 'app-study'(app) {
    await openAirfoil(app, '2412')
    await app.page.getByRole('tab', { name: 'Study' }).click()
    await app.button('Run the sweep').click()
    await expect(app.page.getByRole('status', { name: 'Sweep' })).toContainText('5 finished', { timeout: 600_000 })
    await app.page.getByRole('table', { name: 'Points' }).locator('tbody tr').nth(2).click()
  },
  async 'app-compare'(app) {
    await run(app, { ...wedge(PROBED), scheme: { name: 'K1T0' } })
    await app.menu('scheme:K2T1')
    await app.button('Run again').click()
    await app.page.getByRole('checkbox', { name: 'Run 1' }).check()
    await app.finished()
    await app.page.getByLabel('Show', { exact: true }).selectOption('side-by-side')
  },
  async 'app-results'(app) {
    const stream = { mach: 0.5, angle: 2, pressure: 101325, temperature: 288 }
    await run(app, {
      title: 'An airfoil in a small domain',
      units: 'SI',
      mesh: { geometry: { domain: { disc: [0.5, 0], radius: 1.5 }, holes: [{ naca: '0012', size: 0.03 }], size: 0.2 } },
      initial: [stream],
      boundaries: { farfield: { type: 'farfield', ...stream }, airfoil: { type: 'wall' } },
      view: {
        field: 'cp',
        chart: 'results',
        window: [
          [-0.4, -0.4],
          [1.4, 0.4],
        ],
      },
      time: { steady: true },
    })
  },
  async 'app-export'(app) {
    await run(app, { ...example('radial-sod'), view: { contours: true } })
    await app.menu('export-figure')
    await app.page.getByAltText('Preview').waitFor()
  },
  'views-schlieren': (app) =>
    run(app, { ...example('radial-sod'), view: { field: 'schlieren', chart: 'scatter', centre: [0, 0] } }),
  'views-mirror': (app) =>
    run(app, { ...example('jet'), mesh: { file: packagePath('resources', 'examples', 'jet.msh') } }),
  'views-adapted': (app) =>
    run(app, {
      ...example('double-mach'),
      mesh: { file: packagePath('resources', 'examples', 'double-mach.msh') },
      adapt: { levels: 2 },
      view: {
        mesh: true,
        window: [
          [1.7, 0],
          [3.1, 0.85],
        ],
      },
    }),
  'views-profiles': (app) => run(app, { ...example('sod'), view: { chart: 'errors' } }),
  'views-xt': (app) =>
    run(app, { ...example('blast-waves'), time: { end: 0.038, frames: 200 }, view: { xt: true, log: true } }),
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES)
for (const name of chosen) {
  if (!Object.hasOwn(SCENES, name))
    throw new Error(`There is no picture "${name}", only: ${Object.keys(SCENES).join(', ')}.`)
  const app = await App.launch()
  try {
    await app.electron.evaluate(
      ({ BrowserWindow }, { width, height }) => BrowserWindow.getAllWindows()[0].setContentSize(width, height),
      SIZE,
    )
    await app.menu('theme:light')
    await SCENES[name](app)
    // The last frame, and the charts that read every frame, follow the status by a moment.
    await setTimeout(4000)
    await app.page.screenshot({ path: packagePath('docs', 'figures', `${name}.png`) })
    console.log(`docs/figures/${name}.png`)
  } finally {
    await app.close()
  }
}
