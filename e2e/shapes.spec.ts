import { readFileSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { parseJson } from '../src/case/parse'
import { corners } from '../tests/shape-support'
import { gas, test } from './app'

const BOX = corners(0, 0, 400, 200)
const tube = (mesh) => ({
  mesh: { ...mesh, scale: 0.001 },
  initial: [gas(1, 0, 0, 1), { where: 'x < 0.1', ...gas(4, 0, 0, 4) }],
  boundaries: { '*': { type: 'outflow' } },
  time: { end: 0.02, frames: 2 },
})
const handle = (app, name) => app.plot.getByRole('button', { name, exact: true })
const saved = async (app) => parseJson(readFileSync(await app.write('save-case', 'case.json'), 'utf8'))

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox()
  return [x + width / 2, y + height / 2]
}

/** Gives the pixel of a place in millimetres, by the handles of the domain, which must be `BOX`. */
async function pixelsOf(app) {
  const [low, high] = [await middleOf(handle(app, 'Domain, corner 1')), await middleOf(handle(app, 'Domain, corner 3'))]
  return (...place) => place.map((value, axis) => low[axis] + ((high[axis] - low[axis]) * value) / BOX[1][axis])
}

async function drag({ page }, from, to, before = async () => {}) {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 3 })
  await before()
  await page.mouse.up()
}

test('a wedge is drawn on a shock tube’s floor, and is a wall of the run', async ({ app }) => {
  const { page } = app
  await app.openCase(tube({ geometry: { domain: { rectangle: BOX }, size: 20 } }))
  const at = await pixelsOf(app)
  await app.button('Draw a hole').click()
  await page.mouse.click(...at(100, 100))
  await page.keyboard.press('Escape')
  await app.button('Draw a hole').click()
  await page.mouse.click(...at(201, 2))
  await page.mouse.click(...at(299, -2))
  await page.mouse.dblclick(...at(301, 61))
  await expect(app.boundary('body')).toBeVisible()
  const { mesh, boundaries } = await saved(app)
  expect(mesh.geometry.holes).toEqual([{ polygon: corners(200, 0, 300, 0, 300, 60) }])
  expect(boundaries.body).toEqual({ type: 'wall' })

  await app.menu('run')
  await expect(app.progress).toContainText('finished', { timeout: 60_000 })
  await expect(handle(app, 'Hole 1, centre')).toHaveCount(0)
  await app.button('Edit shapes').click()
  await handle(app, 'Hole 1, centre').press('Delete')
  await expect(page.getByText('This run is out of date')).toBeVisible()
})

test('corners and holes are dragged, added and removed, each as one step', async ({ app }) => {
  const { page } = app
  await app.openCase(
    tube({ geometry: { domain: { rectangle: BOX }, holes: [{ disc: [100, 100], radius: 30 }], size: 25 } }),
  )
  const at = await pixelsOf(app)
  const field = (group, name) => page.getByRole('group', { name: group, exact: true }).getByLabel(name, { exact: true })

  await drag(app, at(90, 115), at(141, 96), async () => {
    await expect(app.plot).toContainText('(150, 80)')
    await expect(field('Hole 1', 'Centre x')).toHaveValue('100')
  })
  await expect(field('Hole 1', 'Centre x')).toHaveValue('150')
  await app.menu('undo')
  await expect(field('Hole 1', 'Centre x')).toHaveValue('100')
  await expect(field('Hole 1', 'Centre y')).toHaveValue('100')
  await drag(app, at(100, 100), at(200, 100), () => page.keyboard.press('Escape'))
  await drag(app, at(130, 100), at(151, 100))
  await expect(field('Hole 1', 'Radius')).toHaveValue('50')
  await page.keyboard.down('Control')
  await drag(app, at(150, 100), at(144, 100))
  await page.keyboard.up('Control')
  await expect(field('Hole 1', 'Radius')).toHaveValue(/^4[345]/)

  await drag(app, at(200, 200), at(251, 159))
  await handle(app, 'Domain, side 1').press('Enter')
  await page.keyboard.press('ArrowUp')
  await expect(field('Domain', 'Corner 2 y')).toHaveValue('10')
  await page.keyboard.press('Delete')
  expect((await saved(app)).mesh.geometry.domain).toEqual({
    polygon: corners(0, 0, 400, 0, 400, 200, 250, 160, 0, 200),
    names: ['bottom', 'right', 'top', 'top', 'left'],
  })

  // Beside the handles a drag still pans, and with Shift a click on one still sets a probe.
  await drag(app, at(300, 60), at(280, 60))
  expect((await middleOf(handle(app, 'Hole 1, centre')))[0]).toBeCloseTo(at(80, 100)[0], -0.5)
  await handle(app, 'Domain, corner 4').click({ modifiers: ['Shift'] })
  await expect(page.getByRole('group', { name: 'Point 1' })).toBeVisible()
})

test('a hole that is drawn in the mirror image goes into the computed half', { tag: '@thorough' }, async ({ app }) => {
  const spec = tube({ geometry: { domain: { rectangle: BOX }, size: 30 } })
  await app.openCase({ ...spec, units: 'SI', coordinates: 'axisymmetric', view: { mirror: true } })
  const at = await pixelsOf(app)
  await app.button('Draw a hole').click()
  for (const place of corners(200, 0, 300, 0, 300, -100)) await app.page.mouse.click(...at(...place))
  await expect(app.plot).toContainText('(300, -100) mm')
  await app.page.keyboard.press('Enter')
  expect((await saved(app)).mesh.geometry.holes).toEqual([{ polygon: corners(200, 0, 300, 0, 300, 100) }])
})

test('a plain rectangle takes a drawn hole', { tag: '@thorough' }, async ({ app }) => {
  await app.openCase(tube({ rectangle: BOX, cells: 300 }))
  await app.button('Draw a hole').click()
  const [x, y] = await middleOf(app.plot)
  for (const [right, down] of corners(0, 0, 60, 0, 30, -50, 0, 0)) await app.page.mouse.click(x + right, y + down)
  await expect(app.boundary('body')).toBeVisible()
  expect((await saved(app)).mesh.geometry.domain).toEqual({ rectangle: BOX })
})

test('sides are curved in the panel, and a drawing replaces the domain', { tag: '@thorough' }, async ({ app }) => {
  const { page } = app
  await app.openCase(tube({ geometry: { domain: { rectangle: BOX }, size: 25 } }))
  await app.button('Curve a side').click()
  await page.getByLabel('Top side').selectOption('formula')
  await page.getByLabel('y(x)').fill('100 + (x - 200)^2/500')
  await expect(page.getByRole('alert')).toContainText('ends at (400, 180)')
  await app.button('Move the corners onto the curve').click()
  await expect(page.getByLabel('Corner 4 y')).toHaveValue('180')
  await expect(page.getByRole('alert')).toHaveCount(0)

  writeFileSync(app.path('wall.csv'), 'x;r\n-50;90\n100;60\n300;120\n')
  await app.willChoose(app.path('wall.csv'))
  await page.getByRole('combobox', { name: 'Side 3' }).selectOption('points')
  await expect(page.getByLabel('Corner 1 x')).toHaveValue('-50')
  await page.getByRole('combobox', { name: 'Side 1' }).selectOption('arc')
  expect((await saved(app)).mesh.geometry.domain).toMatchObject({
    polygon: corners(-50, 0, 300, 0, 300, 120, -50, 90),
    sides: { 1: { arc: [125, 17.5] }, 3: { points: corners(-50, 90, 100, 60, 300, 120) } },
  })

  const circle = (layer, radius) => {
    const header = [0, 'SECTION', 2, 'HEADER', 9, '$INSUNITS', 70, layer === 'pin' ? 4 : 5, 0, 'ENDSEC']
    const entities = [0, 'SECTION', 2, 'ENTITIES', 0, 'CIRCLE', 8, layer, 10, 0, 20, 0, 40, radius, 0, 'ENDSEC']
    writeFileSync(app.path(`${layer}.dxf`), [...header, ...entities, 0, 'EOF'].join('\n'))
    return app.willChoose(app.path(`${layer}.dxf`))
  }
  await circle('tank', 20)
  await page.getByRole('combobox', { name: 'Domain' }).selectOption('drawing')
  await expect(app.boundary('tank')).toBeVisible()
  await circle('pin', 30)
  await page.getByLabel('Add a hole').selectOption('drawing')
  await expect(app.boundary('pin')).toBeVisible()
  expect((await saved(app)).mesh).toMatchObject({
    scale: 0.01,
    geometry: { domain: { radius: 20 }, holes: [{ radius: 3 }] },
  })
})
