import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect } from '@playwright/test'
import { interpolateViridis } from 'd3-scale-chromatic'
import { rgb } from 'd3-color'
import { colourAt, readPng, test } from './app'

const PRESSURE_RATIO = 1.7066

/** Where a colour lies on the viridis map, from 0 to 1. */
function placeOnMap(colour) {
  const gaps = Array.from({ length: 256 }, (_, i) => {
    const { r, g, b } = rgb(interpolateViridis(i / 255))
    return Math.hypot(r - colour[0], g - colour[1], b - colour[2])
  })
  expect(Math.min(...gaps), `${colour} is on the colour map`).toBeLessThan(6)
  return gaps.indexOf(Math.min(...gaps)) / 255
}

test('from a mesh file to an oblique shock, a figure and a table', { tag: '@main-path' }, async ({ app }) => {
  const { page } = app
  await app.menu('theme:light')
  await app.menuWithFile('open-mesh', resolve('resources/examples/wedge.msh'))
  await expect(app.progress).toHaveText('6,880 triangles · initial state')

  await expect(page.getByLabel('Past a body')).toBeChecked()
  await expect(page.getByLabel('Mach', { exact: true })).toHaveValue('2')
  await app.showAllSettings()
  await expect(page.getByLabel('Condition on inlet')).toHaveValue('farfield')
  await expect(page.getByLabel('Condition on outlet')).toHaveValue('outflow')
  await page.getByLabel('Steady flow').uncheck()
  await page.getByLabel('End time').fill('4.4 ms')
  await app.button('Hide the charts').click()
  await app.menu('scheme:K1T0')
  await expect(page.getByText('K1T0, lax-friedrichs · t = 0')).toBeVisible()
  await app.menu('scheme:K2T1')
  await expect(page.getByText('K2T1, adaptive · t = 0')).toBeVisible()

  // Pressures from 0 to 2 atm span the colour map.
  await app.menu('toggle-mesh')
  await page.getByLabel('Boundary names').uncheck()
  await page.getByLabel('Field', { exact: true }).selectOption('pressure')
  await page.getByLabel('Maximum', { exact: true }).fill('2 atm')
  await page.getByLabel('Minimum').fill('0')

  /** The mesh is 1.5 by 1, and fitted to the plot with a margin of 12 pixels. */
  function colourOf(picture, x, y) {
    const scale = Math.min((picture.width - 24) / 1.5, picture.height - 24)
    return colourAt(picture, picture.width / 2 + (x - 0.75) * scale, picture.height / 2 - (y - 0.5) * scale)
  }
  const pressureOnScreen = async (x, y) => 2 * placeOnMap(colourOf(await app.plotPixels(), x, y))
  expect(await pressureOnScreen(1.2, 0.3)).toBeCloseTo(1, 1)

  // The shock is seen to form: first at the corner, while the gas further on has yet to hear of it.
  await app.menu('run')
  await expect.poll(() => pressureOnScreen(0.7, 0.1), { intervals: [50] }).toBeGreaterThan(1.5)
  await app.menu('pause')
  await expect(app.progress).toContainText('paused')
  await app.button('Run').click()
  await app.finished()

  const screen = await app.plotPixels()
  const shockHeight = 0.8 * Math.tan((39.31 * Math.PI) / 180)
  expect(2 * placeOnMap(colourOf(screen, 1.2, shockHeight + 0.1))).toBeCloseTo(1, 1)
  expect(2 * placeOnMap(colourOf(screen, 1.2, shockHeight - 0.1))).toBeCloseTo(PRESSURE_RATIO, 1)
  expect(colourOf(screen, 1.3, 0.05), 'inside the wedge').toEqual([255, 255, 255])

  // The figure is on white in any theme. Its plot is 720 by 480 at three pixels each, and starts at (72, 44).
  await app.menu('theme:dark')
  const figure = readPng(await app.exportFigure('wedge.png'))
  expect([figure.width, figure.height]).toEqual([2724, 1710])
  const printed = (x, y) => colourAt(figure, 3 * (72 + 480 * x), 3 * (44 + 480 * (1 - y)))
  expect(2 * placeOnMap(printed(0.3, 0.7))).toBeCloseTo(1, 1)
  expect(2 * placeOnMap(printed(1.2, 0.3))).toBeCloseTo(PRESSURE_RATIO, 1)
  expect([printed(1.3, 0.05), colourAt(figure, 2, 2)]).toEqual([
    [255, 255, 255],
    [255, 255, 255],
  ])
  expect(placeOnMap(colourAt(figure, 3 * 817, 3 * (44 + 120))), 'the colour bar').toBeCloseTo(0.75, 1)
  const titleInk = Array.from({ length: 150 }, (_, x) => colourAt(figure, 3 * 72 + x, 3 * 25)[0]).filter(
    (red) => red < 80,
  )
  expect(titleInk.length, 'the title').toBeGreaterThan(20)

  const [header, ...lines] = readFileSync(await app.write('export-table:cells', 'wedge.csv'), 'utf8')
    .trimEnd()
    .split('\n')
  expect(header).toBe('x,y,size,density,velocity_x,velocity_y,pressure')
  expect(lines).toHaveLength(6880)
  const behind = lines.map((line) => line.split(',').map(Number)).filter(([x, y]) => x > 0.9 && y < 0.6 * (x - 0.4))
  const meanOf = (column) => behind.reduce((sum, row) => sum + row[column], 0) / behind.length
  expect(Math.abs(meanOf(6) / 101325 / PRESSURE_RATIO - 1)).toBeLessThan(0.005)
  expect((Math.atan2(meanOf(5), meanOf(4)) * 180) / Math.PI).toBeCloseTo(10, 1)
})
