import { expect } from '@playwright/test'
import { gas, test, TUBE } from './app'

test('every variant can be picked from the menu and the panel, and nonsense is refused with the reason', async ({
  app,
}) => {
  const { page } = app
  await app.openCase(TUBE)
  await app.menu('stabilization:procedure2')
  await app.menu('flux:exact')
  await app.menu('toggle-correction')
  await expect(page.locator('[data-curve="K2T1, procedure2, exact flux, no correction"]')).toHaveCount(3)

  await app.menu('scheme:K1T0')
  await app.menu('stabilization:adaptive')
  await expect(page.getByRole('alert')).toContainText('cannot be "adaptive" with K1T0, because it needs')
  await expect.poll(async () => (await app.menuItem('stabilization:lax-friedrichs')).checked).toBe(true)

  await page.getByRole('button', { name: /^Scheme/ }).click()
  const section = page.getByRole('region', { name: 'Scheme' })
  await section.getByLabel('Scheme', { exact: true }).selectOption('FV')
  await expect(section).toContainText('a conservative scheme to compare with')
  await section.getByLabel('Flux').selectOption('centered')
  await expect(section.getByRole('alert')).toContainText('unstable at any CFL number')
  await expect(section.getByLabel('Flux')).toHaveValue('hllc')
  await section.getByLabel('CFL number').fill('1.5')
  await expect(page.getByRole('status').filter({ hasText: 'above FV’s limit of 1' })).toBeVisible()
})

test(
  'one click repeats the paper’s main experiment, and the uncorrected scheme’s drift shows live',
  { tag: '@thorough' },
  async ({ app }) => {
    const { page } = app
    await page.getByRole('button', { name: /^Sod, with and without/ }).click()
    await app.finished()
    for (const curve of ['Exact', 'K1T0, lax-friedrichs', 'K1T0, lax-friedrichs, no correction', 'K2T1, procedure1']) {
      await expect(page.locator(`[data-curve="${curve}"]`)).toHaveCount(3)
    }
    await page.getByRole('tab', { name: 'Errors' }).click()
    await expect(page.getByRole('row', { name: /^density/ })).toContainText(/4\.2\de-3/)

    await page.getByRole('tab', { name: 'Conservation' }).click()
    const chart = page.getByRole('img', { name: 'Relative drift against t' })
    const topTick = async () =>
      (await chart.locator('text').allTextContents()).filter((label) => label.startsWith('10')).at(-1)
    await expect.poll(topTick).toMatch(/10⁻¹[²³⁴]/)
    await app.menu('toggle-correction')
    await app.menu('run')
    await expect.poll(topTick).toMatch(/^10(⁻.|⁰)$/)
  },
)

test('the Convergence tab gives orders as a table and a chart', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  await page.getByRole('button', { name: /^Accuracy/ }).click()
  await app.button('Run the study').click()
  await expect(page.getByRole('row', { name: /^800/ })).toContainText(/1\.17e-5\s*2\.2\d/)
  await expect(
    page.getByRole('img', { name: 'L¹ error against Cell size' }).locator('[data-curve="Density"]'),
  ).toHaveCount(1)
})

test('a run that cannot go on keeps its last good frame on screen', async ({ app }) => {
  const { page } = app
  await app.openCase({
    ...TUBE,
    initial: [gas(1, 0, 0.01), { where: 'x < 0.5', ...gas(1, 0, 1000) }],
    scheme: { stabilization: 'jump' },
    time: { end: 0.012 },
  })
  await app.menu('run')
  await expect(page.getByRole('alert')).toContainText(/stopped at t = .* at x = .*use the stabilization "adaptive"/)
  await expect(app.progress).toContainText('failed')
  await expect(page.getByRole('status', { name: 'Time' })).not.toHaveText('t = 0')
  await expect(page.locator('[data-curve="K2T1, jump"]').first()).toHaveAttribute('d', /^M[\d.,L-]{500,}$/)
  expect(await page.locator('body').innerHTML()).not.toMatch(/NaN|Infinity/)
})
