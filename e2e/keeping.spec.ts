import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { BLAST, runCase, test, TUBE, writeBox } from './app'

test(
  'a mesh that is made again is offered, reloaded or replaced, and no run is lost',
  { tag: '@main-path' },
  async ({ app }) => {
    const { page } = app
    await runCase(app, { ...BLAST, mesh: { file: writeBox(app.path('box.msh'), 10) } })
    writeBox(app.path('box.msh'), 20)
    await expect(page.getByText('The mesh file box.msh has changed on disk.')).toBeVisible()
    await app.button('Reload').click()
    await expect(app.progress).toHaveText('20 triangles · initial state')
    await expect(page.getByRole('group', { name: 'Run 1' })).toContainText('10 cells')

    await app.menuWithFile('replace-mesh', writeBox(app.path('box.msh'), 36))
    await expect(app.progress).toHaveText('36 triangles · initial state')
    await expect(page.getByText('has changed on disk')).toHaveCount(0)
  },
)

test('Preview keeps an unfinished run, and a saved run is not replaced without a question', async ({ app }) => {
  const { page } = app
  await app.openCase(TUBE)
  await app.menu('step')
  await expect(app.progress).toContainText('step 1')
  await page.getByRole('group', { name: 'Region 2' }).getByLabel('Density').fill('2')
  await app.button('Preview').click()
  await expect(app.progress).toContainText('initial state')
  await expect(page.getByRole('group', { name: 'Run 1' })).toContainText('unfinished')
  await app.menu('undo')
  await expect(app.progress).toContainText('step 1')

  const index = `${await app.write('save-run', 'saved')}/frames.jsonl`
  const before = readFileSync(index, 'utf8')
  await app.button('Resume').click()
  await app.finished()
  await app.answerQuestions('Cancel')
  await app.menu('save-run')
  await expect.poll(() => app.questions()).toEqual(['Replace the run in “saved”?'])
  expect(readFileSync(index, 'utf8')).toBe(before)
  await app.answerQuestions('Replace')
  await app.write('save-run', 'saved')
  expect(readFileSync(index, 'utf8')).not.toBe(before)
})

test('a bug is called one, and its stack is in the log that Help shows', async ({ app }) => {
  const { page, electron } = app
  await electron.evaluate(({ shell }) => {
    globalThis.shown = []
    shell.showItemInFolder = (path) => globalThis.shown.push(path)
  })
  await app.openCase(TUBE)
  await electron.evaluate(({ dialog }) => {
    dialog.showSaveDialog = async function brokenDialog() {
      throw new TypeError('in main')
    }
  })
  await app.menu('save-case-as')
  await expect(page.getByRole('alert')).toContainText(/^Staggerflow has a bug.*in main/)
  await page.evaluate(() =>
    setTimeout(function brokenTimer() {
      throw new TypeError('in the window')
    }),
  )
  await expect(page.getByRole('alert')).toContainText(/^Staggerflow has a bug.*in the window/)
  await app.button('Show log').click()
  await app.menu('show-log')
  await expect.poll(() => electron.evaluate(() => globalThis.shown.length)).toBe(2)
  const log = readFileSync(await electron.evaluate(() => globalThis.shown[1]), 'utf8')
  expect(log).toMatch(
    /Main: TypeError: in main\s+at .*brokenDialog[^]*Window: TypeError: in the window\s+at brokenTimer/,
  )
  expect(app.errors.splice(0).filter((error) => !error.includes('in the window'))).toEqual([])
})
