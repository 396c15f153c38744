import { readFileSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import axe from 'axe-core'
import { parseJson } from '../src/case/parse'
import { readAt, readCsv, test, writeBox } from './app'

test('a new mesh gets a gas by name, a shock and a measured trace, and is shown in the chosen units', async ({
  app,
}) => {
  const { page } = app
  const saved = async () => parseJson(readFileSync(await app.write('save-case', 'tube.json'), 'utf8'))
  await app.menuWithFile('open-mesh', writeBox(app.path('tube.msh'), 400))
  await page.getByLabel('Inches').check()
  await page.getByLabel('Source').selectOption('A moving shock')
  await page.getByLabel('Gas', { exact: true }).selectOption('Helium')
  await expect(page.getByLabel('Starts at x')).toHaveValue('0.1 in')
  await page.getByLabel('Starts at x').fill('0,3 furlongs')
  await expect(page.getByLabel('Starts at x')).toHaveAttribute('aria-invalid', 'true')
  await page.getByLabel('Starts at x').fill('0,5 in')
  // Half an inch at 1.5 times helium's 998.8 m/s, and a quarter more.
  await expect(page.getByLabel('End time')).toHaveValue('11 µs')
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate(() => window.axe.run('aside', { preload: false }))
  expect(violations.map(({ id }) => id)).toEqual([])

  await page.getByRole('button', { name: /^Units/ }).click()
  await page.getByRole('region', { name: 'Units' }).getByLabel('Pressure').selectOption('psi')
  await expect(page.getByText('Pressure (psi)').first()).toBeVisible()
  await expect.poll(async () => (await readAt(app, 0.55, 0.5)).p).toBeCloseTo(14.696, 3)
  expect((await readAt(app, 0.45, 0.5)).p).toBeCloseTo(2.5625 * 14.696, 2)

  await app.showAllSettings()
  writeFileSync(app.path('trace.csv'), 't (µs);T (K);p (bar)\r\n0;300;1,01325\r\n4;300;0,8\r\n')
  await app.willChoose(app.path('trace.csv'))
  await app.boundary('right').getByRole('button', { name: 'Follow a table…' }).first().click()
  await expect(app.boundary('right').getByRole('alert')).toContainText('a unit of temperature')
  await page.getByLabel('Column for Pressure').selectOption('p (bar)')
  await page.getByLabel('End time').fill('5 µs')
  await app.button('Run').click()
  await app.finished()
  const cells = readCsv(await app.write('export-table:cells', 'cells.csv'))
  const last = cells.reduce((a, b) => (b.x > a.x ? b : a))
  expect(Math.abs(last.pressure / 8e4 - 1)).toBeLessThan(0.02)
  expect(await saved()).toMatchObject({
    units: 'SI',
    gas: { name: 'helium' },
    mesh: { scale: 0.0254 },
    initial: [{ pressure: '1 atm' }, { where: 'x < 0.5 in', shock: { mach: 1.5 } }],
    boundaries: { right: { pressure: { table: 'trace.csv', column: 'p (bar)' } } },
  })
  await app.button('Guided set-up').click()
  await expect(page.getByText('This case has a set-up of its own')).toBeVisible()
})
