// Three first days with the app, by mouse and keyboard alone, each from the start page to a report.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { BufferSource, Input, MP4 } from 'mediabunny'
import { meshGeometry } from '../src/case/geometry'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { writeMeshFile } from '../src/storage/mesh-file'
import { NOZZLE } from '../tests/shape-support'
import { readCsv, test } from './app'

const MOST_INPUTS = 10
const LONG = { timeout: 400_000 }

/** Counts what the user does: a click, a file that is chosen, or a value that is typed. */
class User {
  inputs = 0

  constructor(readonly app) {}

  async click(target, count = 1) {
    this.inputs++
    await (Array.isArray(target)
      ? this.app.page.mouse.click(...target, { clickCount: count })
      : target.click({ clickCount: count }))
  }

  async open(path) {
    await this.app.willChoose(path)
    await this.click(this.app.button('Open mesh…'))
    this.inputs++
  }

  async type(label, text) {
    await this.click(this.app.page.getByLabel(label, { exact: true }), 3)
    await this.app.page.keyboard.type(text)
  }

  async run(name = 'Run') {
    expect(this.inputs).toBeLessThanOrEqual(MOST_INPUTS)
    await this.click(this.app.button(name))
  }

  /** Returns the report's words. With STAGGERFLOW_REPORTS, a copy goes to that folder to be read. */
  async report(name, notes) {
    const { app } = this
    await this.type('Notes', notes)
    for (const format of ['pdf', 'html']) {
      await app.willChoose(app.path(`${name}.${format}`))
      await this.click(app.button(`Report as ${format.toUpperCase()}`))
      const [path, folder] = [await app.written(`${name}.${format}`), process.env.STAGGERFLOW_REPORTS]
      if (!folder) continue
      mkdirSync(folder, { recursive: true })
      copyFileSync(path, join(folder, `${name}.${format}`))
      await app.page.screenshot({ path: join(folder, `${name}.png`) })
    }
    expect(readFileSync(app.path(`${name}.pdf`), 'latin1')).toMatch(/^%PDF/)
    return readFileSync(app.path(`${name}.html`), 'utf8')
      .replace(/<style>[^]*?<\/style>|<[^>]*>/g, ' ')
      .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code))
      .replace(/\s+/g, ' ')
  }
}

test('a nozzle’s mesh in millimetres gives its thrust in newtons', { tag: '@main-path' }, async ({ app }) => {
  const [{ page }, user] = [app, new User(app)]
  writeMeshFile(app.path('nozzle.msh'), meshGeometry({ domain: NOZZLE, size: 1.2 }))

  await user.open(app.path('nozzle.msh'))
  await expect(page.getByLabel('Through a duct or nozzle')).toBeChecked()
  await user.click(page.getByLabel('Millimetres'))
  await expect(page.getByText('It measures 80 mm by 14 mm.')).toBeVisible()
  await expect(page.locator('[data-layer=boundary-name]')).toHaveText([
    'axis',
    'outlet: outflow',
    'wall',
    'inlet: reservoir',
  ])
  await user.type('Total pressure', '10 °C')
  await expect(page.getByLabel('Total pressure', { exact: true })).toHaveAccessibleDescription(/a unit of temperature/)
  await expect(page.getByRole('alert')).toHaveCount(1)
  await user.type('Total pressure', '10 bar')
  await user.type('Total temperature', '300 °C')
  await user.run()
  await expect(app.progress).toContainText('steady · finished', LONG)

  // An area ratio of 1.96 gives Mach 2.174 and 394.3 N. The jet spreads by up to 11°, which costs about 1 %.
  const results = page.getByRole('region', { name: 'Key results' })
  const [, thrust, flow] = /Thrust([\d.]+) NMass flow out([\d.]+) kg\/s/.exec(await results.textContent())
  expect(Math.abs(thrust / (0.99 * 394.3) - 1)).toBeLessThan(0.01)
  expect(Math.abs(flow / 0.5304 - 1)).toBeLessThan(0.005)
  await expect(results).toContainText('checks passed')
  await app.plot.hover({ position: { x: 200, y: 80 } })
  await expect(page.getByLabel('Under the pointer')).toContainText(/x [\d.]+ mm/)

  const report = await user.report('nozzle', 'Cold-gas test at <10 bar> & 300 °C.')
  for (const words of ['Cold-gas test at <10 bar> & 300 °C.', 'Thrust (N)', 'x (mm)', 'inlet: reservoir'])
    expect(report).toContain(words)
})

test('an airfoil’s .dat gives a polar', { tag: '@thorough' }, async ({ app }) => {
  const [{ page }, user] = [app, new User(app)]
  test.slow()
  writeFileSync(
    app.path('NACA 2412.dat'),
    ['NACA 2412', ...nacaSection('2412').map((point) => point.join(' '))].join('\n'),
  )

  await user.open(app.path('NACA 2412.dat'))
  await user.type('Mach', '0,4')
  await user.type('Altitude', '10000 ft')
  await user.click(page.getByRole('tab', { name: 'Study' }))
  await user.type('List of values', '-2:4:2')
  await user.run('Run the sweep')
  await expect(page.getByRole('status', { name: 'Sweep' })).toContainText('4 points: 4 finished', LONG)

  // Thin-airfoil theory has no lift at −2.08°. With 1 + 0.83 t for thickness, and Prandtl and Glauert's rule, the slope is 0.1316 per degree.
  const lifts = readCsv(await app.write('export-sweep', 'polar.csv')).map(({ lift }) => lift)
  const slope = (lifts[3] - lifts[0]) / 6
  expect(Math.abs(slope / 0.1316 - 1)).toBeLessThan(0.05)
  expect(Math.abs(-2 - lifts[0] / slope + 2.08)).toBeLessThan(0.15)

  await user.click(page.getByRole('table', { name: 'Points' }).locator('tbody tr').last())
  await expect(app.progress).toContainText('finished')
  const report = await user.report('polar', 'The polar at cruise.')
  for (const words of ['The polar at cruise.', 'The drag polar', 'Upper', 'Lower']) expect(report).toContain(words)
})

test('an obstacle that is drawn in a shock tube gives a video', { tag: '@thorough' }, async ({ app }) => {
  const [{ page }, user] = [app, new User(app)]
  test.slow()
  await user.click(app.button('New geometry'))
  await expect(page.getByLabel('A blast or shock tube')).toBeChecked()
  const middleOf = async (name) => {
    const { x, y, width, height } = await app.plot.getByRole('button', { name, exact: true }).boundingBox()
    return [x + width / 2, y + height / 2]
  }
  const [low, high] = [await middleOf('Domain, corner 1'), await middleOf('Domain, corner 3')]
  const at = (...place) => place.map((value, axis) => low[axis] + ((high[axis] - low[axis]) * value) / [3, 2][axis])

  await user.type('Shock Mach', '2')
  await user.click(app.button('Remove Hole 1'))
  await user.click(app.button('Draw a hole'))
  await user.click(at(1, 1))
  await user.click(at(1.5, 0.7))
  await page.mouse.dblclick(...at(1.5, 1.3))
  user.inputs++
  await expect(page.getByRole('group', { name: 'Hole 1' })).toContainText('Polygon')
  await user.run()
  await expect(app.progress).toContainText('finished', LONG)
  await expect(page.getByRole('region', { name: 'Key results' })).toContainText(
    /Force x on body at the end[\d.]+ kN\/m/,
  )
  await user.type('Title', 'A wedge in a shock tube')

  await app.menuWithFile('export-video', app.path('wedge.mp4'))
  await user.click(app.button('Export…'))
  const source = new BufferSource(readFileSync(await app.written('wedge.mp4')))
  const track = await new Input({ source, formats: [MP4] }).getPrimaryVideoTrack()
  expect((await track.computePacketStats()).packetCount).toBe(41)

  // The gas behind a shock of Mach 2 is at 4.5 atm. The wedge's reflection has not come this far.
  const cells = readCsv(await app.write('export-table:cells', 'cells.csv')).filter(({ x }) => x > 0.3 && x < 0.45)
  const pressure = cells.reduce((sum, cell) => sum + cell.pressure, 0) / cells.length
  expect(Math.abs(pressure / (4.5 * 101325) - 1)).toBeLessThan(0.005)
  const report = await user.report('shock-tube', 'A shock of Mach 2 meets a wedge.')
  for (const words of ['A shock of Mach 2 meets a wedge.', 'Pressure (kPa)', 't (ms)']) expect(report).toContain(words)
})
