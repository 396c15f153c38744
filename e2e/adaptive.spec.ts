import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { gas, readAt, readCsv, rectangle, test } from './app'

const trianglesOf = async (app) => Number(/([\d,]+) triangles/.exec(await app.progress.innerText())[1].replace(',', ''))

test(
  'a mesh that is told to adapt follows the waves, in playback and in exports',
  { tag: '@thorough' },
  async ({ app }) => {
    const { page } = app
    await app.openCase({
      mesh: rectangle(200),
      initial: [gas(0.125, 0, 0, 0.1), { where: 'hypot(x, y) < 0.25', ...gas(1, 0, 0, 1) }],
      view: { field: 'level', mesh: true },
      time: { end: 0.16, frames: 4 },
    })
    await expect(app.progress).toContainText('initial state')
    const coarse = await trianglesOf(app)
    await page.getByLabel('Adapt', { exact: true }).selectOption('Up to 2 levels')
    await expect(page.getByText('up to 4 times shorter')).toBeVisible()
    await app.menu('run')
    await app.finished()
    const last = await trianglesOf(app)
    expect(last).toBeGreaterThan(3 * coarse)

    // The shock has reached a radius of 0.51 by the end.
    const levelNearShock = async () => {
      const { x, y, l } = await readAt(app, 0.385, 0.64)
      expect(Math.abs(Math.hypot(x, y) - 0.51)).toBeLessThan(0.06)
      return l
    }
    expect(await levelNearShock()).toBe(2)
    expect(readCsv(await app.write('export-table:cells', 'cells.csv'))).toHaveLength(last)
    expect(readFileSync(await app.exportFigure('film.webm', { size: [480, 360] })).length).toBeGreaterThan(5000)

    await app.button('First frame').click()
    await expect(app.time).toHaveText('t = 0')
    await expect.poll(() => trianglesOf(app)).toBeLessThan(last)
    expect(await levelNearShock()).toBeLessThan(2)

    await page.getByLabel('Maximum cells').fill(String(2 * coarse))
    await page.getByLabel('Maximum cells').blur()
    await app.menu('run')
    await expect(app.progress).toContainText('limited by the maximum')
    await app.finished()
    await expect(page.getByText('refined less than the flow asks for').first()).toBeVisible()
  },
)
