import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect } from '@playwright/test'
import { App, gas, RAMP, readAt, readPng, test, TUBE } from './app'

test('the window is sandboxed, and the solver has a process of its own', async ({ app }) => {
  const facts = await app.electron.evaluate(({ app, BrowserWindow }) => ({
    preferences: BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    utilities: app
      .getAppMetrics()
      .filter(({ type }) => type === 'Utility')
      .map(({ name, serviceName }) => `${name} ${serviceName}`),
  }))
  expect(facts.preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(facts.utilities.join()).toMatch(/Staggerflow solver|node\.mojom/)
  const page = await app.page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }))
    return [typeof require, typeof process, typeof window.injected]
  })
  expect(page).toEqual(['undefined', 'undefined', 'undefined'])
  await expect.poll(() => app.errors).toEqual([expect.stringContaining('Content Security Policy')])
  app.errors.length = 0
})

test('one click in the gallery runs an example, which can be paused, stepped and reset', async ({ app }) => {
  const { page } = app
  const card = page.getByRole('button', { name: /^Sod’s shock tube/ })
  await card.waitFor()
  await expect
    .poll(() => page.locator('img').evaluateAll((images) => images.every((image) => image.naturalWidth > 0)))
    .toBe(true)
  await card.click()
  await app.button('Pause').click()
  await expect(app.progress).toContainText('paused')
  const steps = async () => Number(/step ([\d,]+)/.exec(await app.progress.textContent())[1].replace(',', ''))
  const paused = await steps()
  await app.button('Step').click()
  await expect.poll(steps).toBe(paused + 1)
  await app.button('Reset').click()
  await expect(app.progress).toHaveText('1,000 cells · initial state')
  await expect(page.getByRole('status', { name: 'Time' })).toHaveText('t = 0')
})

test(
  'a tube is drawn over its exact solution, and its run can be saved and opened again',
  { tag: '@main-path' },
  async ({ app }) => {
    const { page } = app
    await app.openCase(TUBE)
    await app.menu('run')
    await app.finished()
    await expect(page.locator('[data-curve="Exact"]')).toHaveCount(3)
    await expect(page.locator('[data-curve="K2T1, adaptive"]')).toHaveCount(3)
    const star = await readAt(app, 0.57, 0.5)
    expect([star.ρ, star.u, star.p].map((value) => Math.round(100 * value))).toEqual([43, 93, 30])
    expect(readPng(await app.exportFigure('tube.png'))).toMatchObject({ width: 2400, height: 2160 })
    const table = readFileSync(await app.write('export-table:cells', 'before.csv'), 'utf8')

    const folder = await app.write('save-run', 'tube-run')
    await app.openCase(RAMP)
    await expect(app.progress).toContainText('triangles')
    await app.menuWithFile('open-run', folder)
    await app.finished()
    await expect(page.getByText('out of date')).toHaveCount(0)
    expect(readFileSync(await app.write('export-table:cells', 'after.csv'), 'utf8')).toBe(table)
    await page.getByRole('slider', { name: 'Frame' }).press('ArrowLeft')
    await expect(page.getByRole('status', { name: 'Time' })).toHaveText('t = 0.12')
  },
)

test('the field zooms at the cursor, pans, fits, and reads out its values', async ({ app }) => {
  const { page } = app
  await app.openCase(RAMP)
  const before = await readAt(app, 0.4, 0.6)
  expect(before.ρ).toBeCloseTo(1 + before.x + 2 * before.y, 3)
  const aside = await readAt(app, 0.6, 0.6)

  await readAt(app, 0.4, 0.6)
  await page.mouse.wheel(0, -500)
  await expect
    .poll(async () => (aside.x - before.x) / ((await readAt(app, 0.6, 0.6)).x - before.x))
    .toBeCloseTo(Math.E, 1)
  expect((await readAt(app, 0.4, 0.6)).x).toBeCloseTo(before.x, 3)
  await page.mouse.down()
  await readAt(app, 0.7, 0.3)
  await page.mouse.up()
  expect((await readAt(app, 0.7, 0.3)).y).toBeCloseTo(before.y, 3)
  await page.keyboard.press('f')
  expect(await readAt(app, 0.4, 0.6)).toEqual(before)
  expect(await readAt(app, 0.002, 0.5)).not.toHaveProperty('ρ')

  const plain = await app.plotPixels()
  await app.menu('toggle-mesh')
  await expect(page.getByRole('checkbox', { name: 'Mesh' })).toBeChecked()
  const { data } = await app.plotPixels()
  expect(data.filter((value, i) => Math.abs(value - plain.data[i]) > 20).length / data.length).toBeGreaterThan(0.01)
})

test('bad input is explained, and whatever was open stays as it was', async ({ app }) => {
  const { page } = app
  await app.openCase({ ...TUBE, title: '<b>&"' })
  await app.menu('run')
  await app.finished()
  const progress = await app.progress.textContent()

  await app.menuWithFile('open-mesh', resolve('tests/fixtures/awkward/cut-short.msh'))
  await expect(page.getByRole('alert')).toContainText(/cut-short\.msh: line 14: the file ends/)
  await app.openCase({ ...RAMP, initial: [gas(-1, 0, 0, 1)] }, 'negative.json')
  await expect(page.getByRole('alert')).toContainText(/negative\.json: line \d+: initial\[0\]\.density is -1/)
  await app.openCase({ ...RAMP, boundaries: { '<i>inlet': { type: 'wall' } } }, 'unknown.json')
  await expect(page.getByRole('alert')).toContainText('the mesh has no boundary "<i>inlet", only "left", "right"')

  await expect(app.progress).toHaveText(progress)
  await expect(page.locator('svg text').first()).toHaveText('<b>&"')
  expect((await readAt(app, 0.57, 0.5)).p).toBeCloseTo(0.303, 2)
})

test('edits are checked beside their field, undone, and saved with the file’s comments', async ({ app }) => {
  const { page } = app
  await app.openCase(TUBE)
  await app.menu('step')
  const region = page.getByRole('group', { name: 'Region 2' })
  await region.getByLabel('Density').fill('-3')
  await expect(region.getByRole('alert')).toHaveText('Density is -3; make it positive.')
  await expect(page.getByText('out of date')).toBeVisible()
  await app.menu('run')
  await expect(page.getByRole('alert').filter({ hasText: 'Fix this first' })).toBeVisible()
  await page.keyboard.press('ControlOrMeta+z')
  await expect(region.getByLabel('Density')).toHaveValue('1')
  await expect(page.getByText('out of date')).toHaveCount(0)

  await page.getByRole('button', { name: /^Gas/ }).click()
  await page.getByLabel('Gamma').pressSequentially('1,3')
  await app.answerQuestions('Cancel')
  await app.menuWithFile('open-mesh', resolve('resources/examples/wedge.msh'))
  await expect.poll(() => app.questions()).toEqual(['Save your changes to “case”?'])
  await app.write('save-case', 'case.json')
  expect(readFileSync(app.path('case.json'), 'utf8')).toMatch(/^\/\/ My comment[^]*"gas": \{ "gamma": 1\.3 \}/)
})

test('an example that is saved takes its mesh along, and the next start remembers it', async () => {
  const first = await App.launch(['--example=wedge'])
  await first.button('Pause').click()
  await first.write('save-case-as', 'mine.json')
  await first.menu('theme:dark')
  await first.close({ keepFolder: true })
  expect(readFileSync(first.path('mine.json'), 'utf8')).toContain('"file": "mine.msh"')

  const second = await App.launch([], first.folder)
  await expect(second.page.locator('html')).toHaveAttribute('data-theme', 'dark')
  await second.button('mine.json').click()
  await expect(second.progress).toHaveText('6,880 triangles · initial state')
  await second.close()
})
