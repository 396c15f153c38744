import { resolve } from 'node:path'
import { expect } from '@playwright/test'
import { colourAt, gas, readAt, readCsv, rectangle, test, TUBE } from './app'

test('a mesh with an axis opens as a body of revolution, with its mirror image', async ({ app }) => {
  const { page } = app
  await app.menuWithFile('open-mesh', resolve('resources/examples/bell-nozzle.msh'))
  await expect(page.getByLabel('Coordinates')).toHaveValue('axisymmetric')
  await app.showAllSettings()
  await expect(page.getByLabel('Condition on axis')).toHaveValue('axis')
  await expect(page.getByLabel('Mirror the flow')).toBeChecked()

  await page.getByLabel('Coordinates').selectOption('planar')
  await expect(page.getByLabel('Condition on axis')).toHaveValue('symmetry')
  await page.getByLabel('Coordinates').selectOption('axisymmetric')
  await expect(page.getByLabel('Condition on axis')).toHaveValue('axis')
})

test('the mirrored half shows the image of the flow, or another field', async ({ app }) => {
  const { page } = app
  await app.openCase({
    coordinates: 'axisymmetric',
    mesh: rectangle(400),
    initial: [gas('1 + y', 0, 'y', '1 + x')],
    view: { mirror: true },
    time: { end: 0.1 },
  })
  await expect(app.progress).toContainText('initial state')
  const below = await readAt(app, 0.5, 0.75)
  expect(below.y).toBeLessThan(-0.2)
  expect(below.ρ).toBeCloseTo(1 - below.y, 2)

  const halvesGap = async () => {
    const picture = await app.plotPixels()
    const [upper, lower] = [0.1, 0.9].map((down) => colourAt(picture, picture.width / 2, down * picture.height))
    return Math.hypot(...upper.map((value, k) => value - lower[k]))
  }
  expect(await halvesGap()).toBeLessThan(6)
  await page.getByLabel('Other half').selectOption('pressure')
  await expect.poll(halvesGap).toBeGreaterThan(60)
})

test('a tube gets a second gas in the panel, and carries it', async ({ app }) => {
  const { page } = app
  await app.openCase(TUBE)
  await page.getByText('γ = 1.4').click()
  await app.button('Add a gas').click()
  const second = page.getByRole('group', { name: 'Gas 2' })
  await second.getByLabel('Name').fill('argon')
  await second.getByLabel('Name').blur()
  await second.getByLabel('Gamma, γ').fill('1.667')
  await page.getByRole('group', { name: 'Region 2' }).getByLabel('Gas').selectOption('argon')
  await app.menu('run')
  await app.finished()
  const rows = readCsv(await app.write('export-table:cells', 'tube.csv'))
  const mass = rows.reduce((sum, row) => sum + row.size * row.density * row['fraction:argon'], 0)
  expect(mass).toBeCloseTo(0.5, 6)
})
