import { readdirSync, readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { BufferSource, Input, WEBM } from 'mediabunny'
import { App, BLAST, gas, readAt, readCsv, readPng, runCase, test } from './app'

const textOf = (path) => readFileSync(path, 'latin1')

test(
  'a 3001×2001 figure is the same at pixel ratios 1 and 2, and leaves the view as it was',
  { tag: '@thorough' },
  async () => {
    const files = []
    for (const ratio of [1, 2]) {
      const app = await App.launch([`--force-device-scale-factor=${ratio}`])
      expect(await app.page.evaluate(() => devicePixelRatio)).toBe(ratio)
      await runCase(app, BLAST)
      const before = await app.plotPixels()
      for (const name of ['first.png', 'second.png']) {
        const path = await app.exportFigure(name, { size: [3001, 2001] })
        expect(readPng(path)).toMatchObject({ width: 3001, height: 2001 })
        files.push(readFileSync(path))
      }
      expect((await app.plotPixels()).data.equals(before.data)).toBe(true)
      await app.close()
    }
    expect(files.filter((file) => !file.equals(files[0]))).toHaveLength(0)
  },
)

test('every export writes its file', { tag: '@main-path' }, async ({ app }) => {
  const { page } = app
  const boundaries = { bottom: { type: 'wall' }, '*': { type: 'farfield', ...gas(0.125, 0.5, 0, 0.1) } }
  await runCase(app, { ...BLAST, title: '<b>&"', boundaries })

  await test.step('figures, with a preview, and as far as they are zoomed', async () => {
    await app.menu('export-figure')
    await expect.poll(() => page.getByAltText('Preview').evaluate((image) => image.naturalWidth)).toBe(2244)
    await page.getByRole('dialog').getByLabel('Width').fill('8001')
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('up to 8,000')
    await page.keyboard.press('Escape')
    expect(textOf(await app.exportFigure('whole.svg'))).toMatch(/>&#60;b&#62;&#38;&#34;<[^]* t = 0\.2<[^]*>Density</)
    await readAt(app, 0.5, 0.5)
    await page.mouse.wheel(0, -1500)
    expect(textOf(await app.exportFigure('zoomed.svg'))).toContain('>0.49<')
    await app.menu('fit')
    expect(textOf(await app.exportFigure('scatter.pdf', { figure: 'scatter', size: [800, 600] }))).toMatch(
      /^%PDF[^]*MediaBox \[0 0 600 450\]/,
    )
  })

  await test.step('the clipboard', async (step) => {
    step.skip(!app.electron, 'The clipboard belongs to main.')
    await app.menu('copy-figure')
    await expect(page.getByText('Copied the figure')).toBeVisible()
    const width = await app.electron.evaluate(async ({ clipboard, nativeImage }) => {
      const fromItem = async ([item]) =>
        nativeImage.createFromBuffer(Buffer.from(await (await item.getType('image/png')).arrayBuffer()))
      return (clipboard.readImage?.() ?? (await fromItem(await clipboard.read()))).getSize().width
    })
    expect(width).toBe(2244)
  })

  await test.step('tables and grids', async () => {
    const totals = readCsv(await app.write('export-table:totals', 'totals.csv'))
    const cells = readCsv(await app.write('export-table:cells', 'cells.csv'))
    expect(cells.reduce((mass, { size, density }) => mass + size * density, 0)).toBeCloseTo(totals.at(-1).mass, 12)
    expect(readCsv(await app.write('export-table:history', 'history.csv'))[0]).toMatchObject({
      steps: 25,
      lift: expect.any(Number),
    })
    expect(textOf(await app.write('export-grid:vtu', 'last.vtu'))).toContain(`NumberOfCells="${cells.length}"`)
    expect(textOf(await app.write('export-grid:pvd', 'all.pvd')).match(/<DataSet/g)).toHaveLength(6)
    expect(readdirSync(app.path('all-frames'))).toHaveLength(6)
  })

  await test.step('video', async () => {
    const bytes = readFileSync(await app.exportFigure('film.webm', { size: [640, 480] }))
    const track = await new Input({ source: new BufferSource(bytes), formats: [WEBM] }).getPrimaryVideoTrack()
    expect([track.codedWidth, track.codedHeight, (await track.computePacketStats()).packetCount]).toEqual([640, 480, 6])
  })

  await test.step('reports, with the figures that were added', async () => {
    await page.getByLabel('Field', { exact: true }).selectOption('mach')
    await app.button('First frame').click()
    await expect(app.time).toHaveText('t = 0')
    await app.menu('export-figure')
    await app.button('Add to the report').click()
    await page.getByLabel('Field', { exact: true }).selectOption('entropy')
    const html = readFileSync(await app.write('export-report:html', 'report.html'), 'utf8')
    expect(html.match(/<figcaption>.*?</g)).toEqual(['<figcaption>Figure 1. Mach number.<'])
    expect(html).toContain('· t = 0<')
    expect(textOf(await app.write('export-report:pdf', 'report.pdf'))).toMatch(/^%PDF[^]*\/Count [23]\n/)
  })
})
