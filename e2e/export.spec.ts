import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { BufferSource, Input, MP4, WEBM } from 'mediabunny'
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
  const dialog = page.getByRole('dialog')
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

  await test.step('a figure for a journal, with words that no other figure gets', async () => {
    await app.menuWithFile('export-figure', app.path('column.svg'))
    await dialog.getByLabel('Figure', { exact: true }).selectOption('scatter')
    await dialog.getByLabel('Title').fill('My scatter')
    await expect(dialog.getByRole('status')).toHaveText('Drawing the preview…')
    await expect(dialog.getByRole('status')).toBeHidden()
    await page.waitForTimeout(1000)
    expect(await dialog.getByRole('status').count(), 'the preview stays drawn').toBe(0)
    await dialog.getByLabel('Caption').fill('Under <it>')
    await dialog.getByLabel('Format').selectOption('svg')
    await dialog.getByLabel('Size', { exact: true }).selectOption('one-column')
    await dialog.getByLabel('Text').fill('20')
    await expect(dialog.getByRole('alert')).toContainText('needs a width of at least')
    await dialog.getByLabel('Text').fill('7,5')
    await app.button('Export…').click()
    expect(textOf(await app.written('column.svg'))).toMatch(/^<svg[^>]* width="85mm"[^]*>My scatter<[^]*>Under &#60;it/)
    expect(textOf(await app.exportFigure('field.svg'))).not.toMatch(/My scatter|Under/)
  })

  async function exportVideo(name) {
    await app.menuWithFile('export-video', app.path(name))
    await dialog.getByLabel('Format').selectOption(name.split('.')[1])
    await dialog.getByLabel('Height').fill('482')
    await dialog.getByLabel('Width').fill('641')
    await expect(dialog.getByRole('alert')).toContainText('even numbers')
    await dialog.getByLabel('Width').fill('642')
    await app.button('Export…').click()
    return app.written(name)
  }

  await test.step('video', async () => {
    for (const [name, format] of Object.entries({ 'film.webm': WEBM, 'film.mp4': MP4 })) {
      const source = new BufferSource(readFileSync(await exportVideo(name)))
      const track = await new Input({ source, formats: [format] }).getPrimaryVideoTrack()
      expect([track.codedWidth, track.codedHeight, (await track.computePacketStats()).packetCount]).toEqual([
        642, 482, 6,
      ])
      expect(track.codec).toBe(format === MP4 ? 'avc' : 'vp9')
    }
  })

  await app.button('First frame').click()
  await expect(app.time).toHaveText('t = 0')

  await test.step('FFmpeg decodes the MP4 to the figure', async (step) => {
    step.skip(spawnSync('ffmpeg', ['-version']).status !== 0, 'FFmpeg is not installed.')
    const decoding = ['-v', 'error', '-i', app.path('film.mp4'), '-f', 'rawvideo', '-pix_fmt', 'rgba', '-']
    const frames = execFileSync('ffmpeg', decoding, { maxBuffer: 1 << 26 })
    const { data } = readPng(await app.exportFigure('first.png', { size: [642, 482] }))
    expect(frames.length).toBe(6 * data.length)
    expect(data.reduce((sum, value, i) => sum + Math.abs(value - frames[i]), 0) / data.length).toBeLessThan(4)
  })

  await test.step('reports, with the figures that were added', async () => {
    await page.getByLabel('Field', { exact: true }).selectOption('mach')
    await app.menu('export-figure')
    await dialog.getByLabel('Title').fill('At rest')
    await app.button('Add to the report').click()
    await page.getByLabel('Field', { exact: true }).selectOption('entropy')
    await page.getByLabel('Author').fill('A. Fluid')
    await page.getByLabel('Notes').pressSequentially('Of\nnote')
    await page.getByLabel('Caption of figure 1').fill('The start.')
    const html = readFileSync(await app.write('export-report:html', 'report.html'), 'utf8')
    expect(html.match(/<figcaption>.*?</g)).toEqual([
      '<figcaption>The mesh and its boundaries.<',
      '<figcaption>Figure 1. The start.<',
    ])
    expect(html).toMatch(/A\. Fluid[^]*<p>Of\nnote<[^]*>At rest<[^]*>Mach number</)
    expect(html).toContain('· t = 0<')
    expect(textOf(await app.write('export-report:pdf', 'report.pdf'))).toMatch(/^%PDF[^]*\/Count [34]\n/)
  })
})
