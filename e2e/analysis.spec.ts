import { writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { BLAST, colourAt, gas, pixelOf, RAMP, readAt, readCsv, readPng, runCase, test, TUBE } from './app'

async function drag(page, from, to) {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 3 })
  await page.mouse.up()
}

test('probes are dragged on the field, and a saved run remembers them and its view', async ({ app }) => {
  const { page } = app
  await runCase(app, RAMP)
  await page.getByRole('tab', { name: 'Probes' }).click()
  const [start, end, moved, spot] = [
    await pixelOf(app, [0.2, 0.2]),
    await pixelOf(app, [0.8, 0.2]),
    await pixelOf(app, [0.8, 0.7]),
    await pixelOf(app, [0.3, 0.8]),
  ]
  await page.keyboard.down('Shift')
  await drag(page, start, end)
  await page.mouse.click(...spot)
  await page.keyboard.up('Shift')
  await drag(page, end, moved)
  await expect(page.getByRole('img', { name: /^Density against Distance from/ })).toBeVisible()
  await expect(page.locator('[data-curve^="1: ("]')).toHaveAttribute('d', /^M[^L]+(L[^L]+){40}$/)

  const line = readCsv(await app.write('export-table:lines', 'line.csv'))
  expect([line[0].x, line[0].y, line.at(-1).x, line.at(-1).y].map((value) => Math.round(10 * value))).toEqual([
    2, 2, 8, 7,
  ])
  for (const { x, y, density } of line) expect(density).toBeCloseTo(1 + x + 2 * y, 6)
  const history = readCsv(await app.write('export-table:points', 'point.csv'))
  expect([history.length, history.at(-1).time, Math.round(10 * history.at(-1).density)]).toEqual([41, 0.1, 29])

  await page.getByLabel('Field', { exact: true }).selectOption('formula')
  await page.getByLabel('Formula', { exact: true }).fill('rho - ')
  await expect(page.getByRole('alert')).toContainText('Error in the formula')
  await page.getByLabel('Formula', { exact: true }).fill('rho - x')
  const here = await readAt(app, 0.5, 0.6)
  expect(here.f).toBeCloseTo(1 + 2 * here.y, 3)
  const folder = await app.write('save-run', 'saved')
  await app.openCase(TUBE)
  await expect(page.getByRole('group', { name: 'Line A' })).toHaveCount(0)
  await app.menuWithFile('open-run', folder)
  await expect(page.getByLabel('Formula', { exact: true })).toHaveValue('rho - x')
  await expect(page.getByRole('group', { name: 'Line A' }).getByLabel('To y')).toHaveValue(String(line.at(-1).y))
})

test(
  'an earlier run stays open, to overlay, set beside or subtract, within one locked range',
  { tag: '@main-path' },
  async ({ app }) => {
    const { page } = app
    await runCase(app, RAMP)
    await page.getByLabel('Maximum').fill('5')
    await page.getByRole('group', { name: 'Region 1' }).getByLabel('Density').fill('1 + 2*x + 2*y')
    await page.getByLabel('Cells', { exact: true }).fill('700')
    await app.button('Run again').click()
    await app.button('Run anyway').click()
    await expect(page.getByRole('group', { name: 'Run 1' })).toBeVisible()
    await app.finished()
    await expect(page.getByLabel('Maximum')).toHaveValue('5')
    await expect(page.getByLabel('Lock the range')).toBeChecked()

    await page.getByRole('checkbox', { name: 'Run 1' }).check()
    await expect(page.locator('[data-layer="contours"]')).toHaveCount(2)
    await page.getByLabel('Show', { exact: true }).selectOption('difference')
    const here = await readAt(app, 0.55, 0.5)
    expect(here.Δρ).toBeCloseTo(here.x, 3)

    await page.getByLabel('Show', { exact: true }).selectOption('side-by-side')
    await expect(app.plot).toHaveCount(2)
    await readAt(app, 0.3, 0.4)
    await page.mouse.wheel(0, -400)
    const readings = []
    for (const plot of await app.plot.all()) {
      const { height } = await plot.boundingBox()
      await plot.hover({ position: { x: 120, y: Math.round(height / 2) } })
      readings.push((await page.getByLabel('Under the pointer').textContent()).match(/[\d.]+/g).map(Number))
    }
    expect(readings[1].slice(0, 2)).toEqual(readings[0].slice(0, 2))
    expect(readings[0][2] - readings[1][2]).toBeCloseTo(readings[0][0], 3)
  },
)

test('a tube plays back, and has an x–t diagram, other runs and the user’s data', async ({ app }) => {
  const { page } = app
  await runCase(app, TUBE)
  const saved = await app.write('save-run', 'second-order')
  await app.menu('scheme:K1T0')
  await app.button('Run again').click()
  await app.button('Close Run 1').click()
  await app.finished()
  await app.menuWithFile('add-run', saved)
  await expect(page.locator('[data-curve="K2T1, adaptive"]')).toHaveCount(3)
  writeFileSync(app.path('lab.csv'), 'Versuch 3\r\nx;Pressure\r\n0,2;1\r\n0,6;0,3\r\n')
  await app.menuWithFile('add-reference', app.path('lab.csv'))
  await expect(page.locator('[data-curve="lab"]')).toHaveCount(1)

  await app.time.evaluate((output) => {
    window.times = new Set()
    new MutationObserver(() => window.times.add(output.textContent)).observe(output, {
      childList: true,
      characterData: true,
      subtree: true,
    })
  })
  await app.button('Play the frames').click()
  await expect
    .poll(() => page.evaluate(() => [...window.times]))
    .toEqual(['0', '0.04', '0.08', '0.12', '0.16'].map((t) => `t = ${t}`))

  // At x = 0.7 the gas lies still until the shock comes, at t = 0.114.
  await page.getByLabel('x–t diagram', { exact: true }).check()
  const greenAt = async (up) => {
    const picture = await app.plotPixels()
    return colourAt(picture, 0.7 * picture.width, (1 - up) * picture.height)[1]
  }
  await expect.poll(async () => (await greenAt(0.95)) - (await greenAt(0.3))).toBeGreaterThan(40)
  expect(await greenAt(0.05)).toBe(await greenAt(0.3))
})

test('the screen has the export’s colours, also on a logarithmic scale', { tag: '@thorough' }, async ({ app }) => {
  await runCase(app, BLAST)
  await app.page.getByLabel('Logarithmic').check()
  const figure = readPng(await app.exportFigure('log.png'))
  const [screen, box] = [await app.plotPixels(), await app.plot.boundingBox()]
  for (const [x, y] of [
    [0.1, 0.1],
    [0.2, 0.2],
    [0.45, 0.45],
    [0.9, 0.9],
  ]) {
    const [across, down] = await pixelOf(app, [x, y])
    const printed = colourAt(figure, 3 * (72 + 560 * x), 3 * (44 + 560 * (1 - y)))
    colourAt(screen, across - box.x, down - box.y).forEach((value, k) =>
      expect(Math.abs(value - printed[k])).toBeLessThan(12),
    )
  }
})

test('a wall cell a millionth of the domain’s size stays sharp', async ({ app }) => {
  // A triangle 1e-3 wide on the wall of a domain 1000 wide, with a density of its own.
  const points = ['0 0', '700 0', '700.001 0', '1000 0', '500 1000', '700.0005 0.001']
  const cells = ['1 2 5', '0 1 5', '2 3 5', '3 4 5', '4 0 5']
  writeFileSync(
    app.path('wall.su2'),
    `NDIME= 2\nNELEM= 5\n${cells.map((cell) => `5 ${cell}\n`).join('')}NPOIN= 6\n${points.join('\n')}\nNMARK= 0\n`,
  )
  const initial = [gas(1, 0, 0, 1), { where: 'y < 0.001 - 2*abs(x - 700.0005)', ...gas(2, 0, 0, 1) }]
  const view = {
    window: [
      [700, 0],
      [700.001, 0.001],
    ],
  }
  await app.openCase({ mesh: { file: 'wall.su2' }, initial, scheme: { name: 'K1T0' }, view, time: { end: 1 } })
  await expect(app.progress).toContainText('5 triangles')
  await expect(async () => {
    const picture = await app.plotPixels()
    const side = Math.min(picture.width, picture.height) - 24
    for (const up of [0.1, 0.3, 0.5, 0.7, 0.9]) {
      const row = Array.from({ length: picture.width }, (_, x) =>
        colourAt(picture, x, picture.height / 2 + (0.5 - up) * side),
      )
      const isYellow = ([red, green, blue]) => red > 240 && green > 220 && blue < 60
      expect(Math.abs(row.findIndex(isYellow) - (picture.width - side * (1 - up)) / 2)).toBeLessThan(2)
      expect(Math.abs(row.filter(isYellow).length - side * (1 - up))).toBeLessThan(2)
    }
  }).toPass({ timeout: 20_000 })
})
