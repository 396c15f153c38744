// The Study tab: a polar and a nozzle's characteristic, from the first click to the files.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import axe from 'axe-core'
import { expect } from '@playwright/test'
import { App, readCsv, test } from './app'

const STREAM = { mach: 2, angle: 1, pressure: 1, temperature: 1 }
/** A thin diamond at Mach 2, for which linear theory gives a lift of 4α / √(M² − 1). */
const DIAMOND = {
  title: 'Diamond',
  mesh: {
    geometry: {
      domain: { disc: [0.5, 0], radius: 2 },
      holes: [
        {
          polygon: [
            [0, 0],
            [0.5, -0.02],
            [1, 0],
            [0.5, 0.02],
          ],
          size: 0.04,
        },
      ],
      size: 0.5,
    },
  },
  initial: [STREAM],
  boundaries: { farfield: { type: 'farfield', ...STREAM }, body: { type: 'wall' } },
  time: { steady: true },
}
const DUCT = {
  title: 'Duct',
  units: 'SI',
  gas: { gamma: 1.4, gasConstant: 287 },
  mesh: { interval: [0, 1], cells: 20 },
  initial: [{ mach: 0, pressure: 2e5, temperature: 300 }],
  boundaries: {
    left: { type: 'reservoir', totalPressure: 2e5, totalTemperature: 300 },
    right: { type: 'outflow', pressure: 1.5e5 },
  },
  time: { steady: true },
}

async function openStudy(app, spec) {
  await app.openCase(spec)
  await app.page.getByRole('tab', { name: 'Study' }).click()
  return studyIn(app)
}

const studyIn = ({ page }) => ({
  varied: page.getByLabel('Value to vary', { exact: true }).locator('option:checked'),
  values: page.getByLabel('List of values', { exact: true }),
  state: page.getByRole('status', { name: 'Sweep' }),
  rows: page.getByRole('table', { name: 'Points' }).locator('tbody tr'),
  panel: page.getByRole('tabpanel'),
})
const LONG = { timeout: 120_000 }

test(
  'a polar takes the tab and one button, and ends in a table, a figure and a report',
  { tag: '@thorough' },
  async ({ app }) => {
    const { varied, state, rows, panel } = await openStudy(app, DIAMOND)
    await expect(varied).toHaveText('Angle of attack')
    await expect(panel).toContainText('5 points, of at most 1,000')
    await app.button('Run the sweep').click()
    await expect(state).toContainText('5 points: 5 finished', LONG)
    await expect(panel.getByRole('img', { name: /^Lift coefficient against/ })).toBeVisible()
    await panel.getByLabel('Chart', { exact: true }).selectOption('Drag polar')
    await expect(panel.getByRole('img', { name: 'Lift coefficient against Drag coefficient' })).toBeVisible()

    const table = readCsv(await app.write('export-sweep', 'polar.csv'))
    for (const [i, { lift }] of table.entries())
      expect(Math.abs(lift - (4 * ((2 * i * Math.PI) / 180)) / Math.sqrt(3))).toBeLessThan(0.015)
    await app.willChoose(app.path('polar.svg'))
    await app.button('Export the sweep’s chart').click()
    expect(readFileSync(await app.written('polar.svg'), 'utf8')).toContain('Drag coefficient')
    expect(readFileSync(await app.write('export-report:html', 'report.html'), 'utf8')).toContain('The drag polar')

    await rows.nth(3).click()
    await expect(app.page.getByText(/This is the sweep’s run at .* = 6/)).toBeVisible()
    await expect(app.progress).toContainText('finished')
    await app.page.evaluate(axe.source)
    const { violations } = await app.page.evaluate(() => window.axe.run('.tabs', { preload: false }))
    expect(violations.map(({ id }) => id)).toEqual([])
    await app.button('Back to the case').click()
    await expect(app.progress).toContainText('initial state')
    await app.menu('scheme:K1T0')
    await expect(panel).toContainText('no longer matches the case')
  },
)

test('values may have units, a fault shows beside them, and a point that does not settle is marked', async ({
  app,
}) => {
  const { varied, values, state, rows, panel } = await openStudy(app, DUCT)
  await expect(varied).toHaveText('Back pressure at right')
  await expect(values).toHaveValue('100 kPa, 120 kPa, 140 kPa, 160 kPa, 180 kPa')
  for (const [typed, words] of [
    ['1 bar, 3 kg', /unit of mass/],
    ['1:2', /not a range/],
    ['1:5000:1', /may have 1,000/],
  ]) {
    await values.fill(typed)
    await expect(panel.getByRole('alert')).toHaveText(words)
    await expect(app.button('Run the sweep')).toBeDisabled()
  }
  await values.fill('1.2 bar, 1.6 bar')
  await app.button('Vary another value').click()
  await panel.getByLabel('Second value to vary').selectOption('Another key…')
  await panel.getByLabel('Second key').fill('time.maxSteps')
  await panel.getByLabel('Second list of values').fill('5, 50000')
  await app.page.keyboard.press('Enter')
  await expect(state).toContainText('4 points: 2 finished, 2 not settled', LONG)
  await expect(rows.first()).toContainText('Not settled')
  await expect(panel.getByRole('img', { name: /^Mass out at right .* against .*\(kPa\)/ })).toBeVisible()

  // The isentropic mass flux at a pressure ratio of 0.8.
  const mach = Math.sqrt(5 * (0.8 ** (-2 / 7) - 1))
  const flux = 2e5 * Math.sqrt(1.4 / (287 * 300)) * mach * (1 + mach ** 2 / 5) ** -3
  expect(readCsv(await app.write('export-sweep', 'duct.csv'))[3]['massFlow:right'] / flux).toBeCloseTo(1, 2)
})

test('a sweep is stopped, outlasts a kill, goes on, and opens again from its folder @thorough', async () => {
  let app = await App.launch()
  await (await openStudy(app, DIAMOND)).values.fill('0:7:1')
  await app.button('Run the sweep').click()
  await app.page.getByRole('button', { name: /^Stop at/ }).click()
  await app.button('Go on').click()
  await expect(studyIn(app).state).toContainText(/[1-4] finished/, LONG)
  const processes = await app.electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid))
  for (const pid of processes) process.kill(pid, 'SIGKILL')
  // As if it had taken an hour.
  const unsaved = app.path('profile/unsaved')
  const journal = join(unsaved, readdirSync(unsaved)[0], 'session.json')
  writeFileSync(journal, readFileSync(journal, 'utf8').replace(/"seconds":[\d.]+/, '"seconds":3600'))

  app = await App.launch([], app.folder)
  const { state, values } = studyIn(app)
  await expect(values).toHaveValue('0, 1, 2, 3, 4, 5, 6, 7')
  await app.button('Dismiss').click()
  await app.answerQuestions('Cancel')
  await app.button('Close the sweep').click()
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close())
  await expect.poll(() => app.questions()).toEqual(['Save the sweep “Diamond”?', 'Save the sweep “Diamond”?'])
  await app.button('Go on').click()
  await app.write('save-sweep', 'polar')
  await expect(state).toContainText('8 points: 8 finished. In polar.', LONG)
  await app.button('Close the sweep').click()
  await expect(state).toBeHidden()
  await app.menuWithFile('open-run', app.path('polar'))
  await expect(state).toContainText('8 finished')
  await expect(app.progress).toContainText('finished')
  await app.close()
  expect(app.errors).toEqual([])
})
