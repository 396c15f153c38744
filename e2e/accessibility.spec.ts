import { expect } from '@playwright/test'
import axe from 'axe-core'
import { BLAST, readCsv, readPng, runCase, test, TUBE } from './app'

async function check(page, screen) {
  await page.evaluate(axe.source)
  const { violations, passes } = await page.evaluate(() => window.axe.run({ preload: false }))
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`)),
      screen,
    )
    .toEqual([])
  expect(passes.length).toBeGreaterThan(5)
}

for (const theme of ['light', 'dark']) {
  test(
    `axe finds nothing serious in the ${theme} theme`,
    { tag: theme === 'dark' ? '@thorough' : [] },
    async ({ app }) => {
      const { page } = app
      await app.menu(`theme:${theme}`)
      await expect(page.locator('html')).toHaveAttribute('data-theme', theme)
      await page.getByRole('button', { name: /^Sod’s shock tube/ }).waitFor()
      await check(page, 'the gallery')
      await runCase(app, TUBE)
      await page.getByRole('tab', { name: 'Errors' }).click()
      await check(page, 'a tube')
      await runCase(app, BLAST)
      await app.menu('add-line')
      await page.getByLabel('End time').fill('-1')
      await check(page, 'a field, with a probe, a kept run and a fault')
      await app.menu('export-figure')
      await page.getByAltText('Preview').waitFor()
      await check(page, 'the export dialog')
      await page.keyboard.press('Escape')

      const opening = app.electron.waitForEvent('window')
      await app.menu('help:shortcuts')
      const manual = await opening
      await expect(manual.getByRole('cell', { name: 'Ctrl+E', exact: true })).toBeVisible()
      await manual.getByRole('link', { name: 'Tutorial' }).first().click()
      await expect
        .poll(() =>
          manual
            .locator('img')
            .first()
            .evaluate((image) => image.naturalWidth),
        )
        .toBeGreaterThan(0)
      await check(manual, 'the manual')
    },
  )
}

test('a case is run, probed and exported by keyboard alone', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  async function tabTo(target) {
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses, 'presses of Tab').toBeLessThan(150)
      await page.keyboard.press('Tab')
    }
  }
  async function use(target, ...keys) {
    await tabTo(target)
    for (const key of keys) await page.keyboard.press(key)
  }
  await app.openCase(BLAST)
  await use(app.button('Run'), 'Enter')
  await app.finished()
  await use(page.getByRole('slider', { name: 'Frame' }), 'Home')
  await expect(app.time).toHaveText('t = 0')
  await use(page.getByLabel('Field', { exact: true }), 'ArrowDown')
  await use(app.button('Add a line probe'), 'Enter')
  await use(page.getByLabel('From y'), '0')
  await use(page.getByLabel('To y'), '0')
  await use(page.getByRole('button', { name: /^Export the chart/ }), 'Enter')
  await app.willChoose(app.path('profile.png'))
  await use(page.getByRole('dialog').getByLabel('Width'), '6', '0', '0')
  await use(page.getByRole('dialog').getByLabel('Height'), '4', '0', '0')
  await use(app.button('Export…'), 'Enter')
  expect(readPng(await app.written('profile.png'))).toMatchObject({ width: 600, height: 400 })
  const rows = readCsv(await app.write('export-table:lines', 'line.csv'))
  expect([rows[0], rows.at(-1)]).toMatchObject([
    { y: 0, pressure: expect.closeTo(1) },
    { y: 0, pressure: expect.closeTo(0.1) },
  ])
})
