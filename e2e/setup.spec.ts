import { readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect } from '@playwright/test'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { readPng, test } from './app'

/** Where a point of the mesh is on the screen, found by pointing and reading. */
async function screenMap(app) {
  const { x, y, width, height } = await app.plot.boundingBox()
  const readAt = async (left, top) => {
    await app.page.mouse.move(left, top)
    return (await app.page.getByLabel('Under the pointer').textContent()).match(/-?[\d.]+(e-?\d+)?/g).map(Number)
  }
  const [left, top] = [Math.round(x + width / 2), Math.round(y + height / 2)]
  const [middle, aside] = [await readAt(left, top), await readAt(left + 100, top)]
  const pixel = (aside[0] - middle[0]) / 100
  const toScreen = (px, py) => [left + (px - middle[0]) / pixel, top - (py - middle[1]) / pixel]
  return { toScreen, valueAt: async (px, py) => (await readAt(...toScreen(px, py)))[2] }
}

test('from a dropped mesh with no names to a finished run, by pointing', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  await app.drop(resolve('tests/fixtures/formats/meshio-text.msh'))
  await expect(app.progress).toHaveText('16 triangles · initial state')
  await expect(page.getByText('Split 4 quadrangles into triangles.')).toBeVisible()
  await app.showAllSettings()
  await app.button('Remove Region 2').click()
  await page.getByLabel('End time').fill('6 ms')
  await page.getByLabel('Field', { exact: true }).selectOption('density')
  await app.button('Hide the charts').click()
  await page.getByLabel('Refine').fill('3')
  await expect(app.progress).toHaveText('1,024 triangles · initial state')

  await app.button('Split untagged at its corners').click()
  await expect(page.getByRole('group', { name: /^Boundary untagged-/ })).toHaveCount(4)
  const { toScreen, valueAt } = await screenMap(app)
  await page.mouse.click(...toScreen(0, 0.5))
  await expect(page.getByLabel('Condition on untagged-1')).toBeFocused()
  await page.getByLabel('Name of untagged-1').fill('inlet')
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Condition on inlet')).toHaveValue('inflow')
  await app.boundary('inlet').getByLabel('Mach').fill('2')
  await page.mouse.click(...toScreen(2, 0.5))
  await page.keyboard.type('Out')
  await expect(page.getByLabel('Condition on untagged-4')).toHaveValue('outflow')

  await app.button('Draw a disc').click()
  await page.mouse.move(...toScreen(1, 0.5))
  await page.mouse.down()
  await page.mouse.move(...toScreen(1.3, 0.5), { steps: 3 })
  await page.mouse.up()
  await expect.poll(() => valueAt(1.15, 0.55)).toBe(2.45)
  expect(await valueAt(1.45, 0.5)).toBe(1.225)
  await page.keyboard.press('ControlOrMeta+z')
  await expect.poll(() => valueAt(1.15, 0.55)).toBe(1.225)
  await page.keyboard.press('ControlOrMeta+Shift+z')
  await expect.poll(() => valueAt(1.15, 0.55)).toBe(2.45)

  // The stream sweeps the blast away.
  await app.button('Run').click()
  await app.finished()
  expect(await valueAt(1.15, 0.55)).toBeCloseTo(1.225, 2)

  const saved = await app.write('save-case', 'plate.json')
  expect(JSON.parse(readFileSync(saved, 'utf8'))).toMatchObject({
    mesh: { refine: 3, split: ['untagged'], names: { 'untagged-1': 'inlet' } },
    initial: [{ mach: 2 }, { where: expect.stringMatching(/^hypot/) }],
    boundaries: { inlet: { type: 'inflow', mach: 2 }, 'untagged-4': { type: 'outflow' } },
  })
  expect(readFileSync(await app.write('save-mesh', 'plate.su2'), 'utf8')).toMatch(
    /NELEM= 1024[^]*MARKER_TAG= inlet\nMARKER_ELEMS= 16/,
  )
})

test('a line inside the mesh is made a wall, and opened again', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  await app.drop(resolve('tests/fixtures/thin-plate.msh'))
  const choice = page.getByLabel('Condition on the line plate')
  const [note, dashes] = [
    page.getByText('where gas passes freely'),
    page.locator('[data-layer=boundary][stroke-dasharray]'),
  ]
  await app.showAllSettings()
  await expect(choice).toHaveValue('open')
  await expect(dashes).toHaveCount(1)
  await expect(note).toBeVisible()

  await choice.selectOption('Wall')
  await expect(app.boundary('plate')).toBeVisible()
  await expect(dashes).toHaveCount(0)
  await expect(note).toHaveCount(0)

  await page.getByLabel('Condition on plate').selectOption('outflow')
  await expect(page.getByRole('alert')).toContainText('is a line inside the mesh')
  await choice.selectOption('Gas passes freely')
  await expect(page.getByRole('alert')).toHaveCount(0)
  await expect(dashes).toHaveCount(1)
})

test('from an airfoil’s .dat to its lift', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  const points = nacaSection('0012').filter((_, i) => i % 5 === 0)
  writeFileSync(
    app.path('my wing.dat'),
    `MY WING\r\n${points.map(([x, y]) => `${x.toFixed(6)} ${y.toFixed(6)}\r\n`).join('')}`,
  )
  await app.drop(app.path('my wing.dat'))
  await expect(app.progress).toContainText('initial state')
  await app.showAllSettings()
  const fine = await app.progress.textContent()
  await page.getByRole('group', { name: 'Hole 1' }).getByLabel('Cell size').fill('0.05')
  await page.getByLabel('Grading').fill('0.45')
  await expect(app.progress).not.toHaveText(fine)
  await app.button('Run').click()
  await expect(app.progress).toContainText('steady · finished', { timeout: 150_000 })

  // Thin-airfoil theory, with its factor 1 + 0.83 t for thickness, gives 0.241 at 2°.
  // Prandtl and Glauert's rule makes that 0.278 at Mach 0.5.
  const lift = Number(await page.getByRole('status', { name: 'Lift coefficient' }).textContent())
  expect(Math.abs(lift / 0.278 - 1)).toBeLessThan(0.1)
  await expect(page.getByRole('img', { name: 'Drag against Step' })).toBeVisible()
  await page.getByRole('tab', { name: 'Wall' }).click()
  await expect(page.getByRole('img', { name: 'Pressure coefficient against x' })).toBeVisible()

  // The pressure along the wall adds up to the same lift.
  const rows = readFileSync(await app.write('export-table:wall', 'cp.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
  const normalForce = rows.reduce(
    (sum, [, x, , , cp], i) => sum + ((cp + rows.at(i - 1)[4]) / 2) * (rows.at(i - 1)[1] - x),
    0,
  )
  expect(normalForce / lift).toBeCloseTo(1, 1)
  expect(readPng(await app.exportFigure('wing.png', { size: [900, 600] })).width).toBe(900)
})

test(
  'a geometry is edited in the panel, and the cell that limits the step can be looked at',
  { tag: '@thorough' },
  async ({ app }) => {
    const { page } = app
    await app.button('New geometry').click()
    await app.showAllSettings()
    await page.getByLabel('Add a hole').selectOption('naca')
    await expect(app.boundary('airfoil-2')).toBeVisible()
    await page.getByRole('group', { name: 'Hole 1' }).getByLabel('Centre x').fill('9')
    await expect(page.getByRole('alert')).toContainText('hole 1 lies outside the domain')
    await app.button('Remove Hole 1').click()
    await expect(app.boundary('airfoil')).toBeVisible()
    await expect(page.getByRole('alert')).toHaveCount(0)

    const [x, y] = /at \((.*), (.*)\) m limits/
      .exec(await page.getByText('limits the time step').textContent())
      .slice(1)
      .map(Number)
    await app.button('Zoom to that cell').click()
    const box = await app.plot.boundingBox()
    const [left, top] = (await screenMap(app)).toScreen(x, y)
    expect(Math.hypot(left - box.x - box.width / 2, top - box.y - box.height / 2)).toBeLessThan(box.height / 8)
  },
)
