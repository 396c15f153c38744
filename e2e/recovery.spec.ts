import { once } from 'node:events'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { expect } from '@playwright/test'
import { isAlive } from '../src/storage/lock'
import { App, BLAST, rectangle, runCase, test, TUBE, writeBox } from './app'

const LONG = { ...BLAST, mesh: rectangle(2500), time: { end: 1, frames: 20 } }
const processes = (app) => app.electron.evaluate(({ app }) => app.getAppMetrics())
const checksumsIn = (folder) => readFileSync(`${folder}/frames.jsonl`, 'utf8').match(/"sha256":"\w+"/g)

async function startLongRun(app) {
  await app.openCase(LONG)
  await app.menu('run')
  await expect(app.page.getByRole('slider', { name: 'Frame' })).toHaveAttribute('aria-valuemax', /^([2-9]|1\d)$/)
}

test(
  'when the solver’s process is killed, the window keeps its frames and carries on to the same bits',
  { tag: '@thorough' },
  async ({ app }) => {
    await startLongRun(app)
    const solver = (await processes(app)).find(({ name, serviceName }) =>
      /Staggerflow solver|node\.mojom/.test(`${name} ${serviceName}`),
    )
    process.kill(solver.pid, 'SIGKILL')
    await expect(app.page.getByRole('alert')).toContainText('The solver stopped unexpectedly')
    await expect(app.progress).toContainText('stopped')
    await expect(app.time).not.toHaveText('t = 0')
    expect(readFileSync(app.path('profile/logs/staggerflow.log'), 'utf8')).toContain('The solver’s process ended')
    await app.button('Resume').click()
    await app.finished()
    const resumed = checksumsIn(await app.write('save-run', 'resumed'))

    await app.menu('reset')
    await expect(app.progress).toContainText('initial state')
    await app.menu('run')
    await app.finished()
    expect([resumed.length, resumed]).toEqual([21, checksumsIn(await app.write('save-run', 'unbroken'))])
  },
)

test('when the whole app is killed, no process is left, and the next start has the edits and the run', async () => {
  const first = await App.launch()
  await startLongRun(first)
  await first.page.getByLabel('Title').fill('Not saved yet')
  await first.page.getByLabel('Frames', { exact: true }).fill('many')
  const unsaved = first.path('profile/unsaved')
  await expect.poll(() => readFileSync(`${unsaved}/${readdirSync(unsaved)[0]}/session.json`, 'utf8')).toContain('many')
  const all = await processes(first)
  process.kill(all.find(({ type }) => type === 'Browser').pid, 'SIGKILL')
  await expect.poll(() => all.filter(({ pid }) => isAlive(pid))).toEqual([])

  const second = await App.launch([], first.folder)
  await expect(second.page.getByLabel('Title')).toHaveValue('Not saved yet')
  await expect(second.page.getByLabel('Frames', { exact: true })).toHaveValue('many')
  await expect(second.time).toHaveText(/^t = (0\.\d+|1)$/)
  await second.page.getByLabel('Frames', { exact: true }).fill('20')
  await second.write('save-case', 'case.json')
  expect(readFileSync(second.path('case.json'), 'utf8')).toMatch(/^\/\/ My comment[^]*Not saved yet/)
  await second.close({ keepFolder: true })
  expect(readdirSync(unsaved)).toEqual([])
  await (await App.launch([], first.folder)).close()
})

test(
  'after a crash a long run comes back though its mesh file has gone, and is asked about at the end',
  { tag: '@thorough' },
  async () => {
    const first = await App.launch()
    await runCase(first, { ...BLAST, mesh: { file: writeBox(first.path('box.msh'), 200) } })
    const all = await processes(first)
    process.kill(all.find(({ type }) => type === 'Browser').pid, 'SIGKILL')
    await expect.poll(() => all.filter(({ pid }) => isAlive(pid))).toEqual([])
    rmSync(first.path('box.msh'))
    const unsaved = first.path('profile/unsaved')
    const index = `${unsaved}/${readdirSync(unsaved, { recursive: true }).find((name) => name.endsWith('frames.jsonl'))}`
    writeFileSync(index, readFileSync(index, 'utf8').replace(/"seconds":[^,]+/g, '"seconds":3600'))

    const second = await App.launch([], first.folder)
    await expect(second.page.getByRole('alert')).toContainText(/^Staggerflow crashed.*box\.msh is no longer there/)
    await second.finished()
    const closeWindow = () => second.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close())
    await second.answerQuestions('Cancel')
    await closeWindow()
    await expect.poll(() => second.questions()).toEqual(['Save the run “Blast”?'])
    await second.answerQuestions('Save')
    await second.willChoose(second.path('saved'))
    await Promise.all([second.electron.waitForEvent('close'), closeWindow()])
    expect([checksumsIn(second.path('saved')).length, readdirSync(unsaved), second.errors]).toEqual([6, [], []])
    rmSync(second.folder, { recursive: true })
  },
)

test('a lost WebGL context is told of, and the field is drawn again', async ({ app }) => {
  await runCase(app, BLAST)
  const before = await app.plotPixels()
  await app.page
    .locator('canvas')
    .evaluate((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext())
  await expect(app.page.getByRole('alert')).toContainText('The graphics driver was reset')
  await app.button('Dismiss').click()
  await expect.poll(async () => (await app.plotPixels()).data.equals(before.data)).toBe(true)
})

test('a saved run opens past a damaged frame, and is extended by a later end time', async ({ app }) => {
  const { page } = app
  await runCase(app, { ...TUBE, time: { end: 0.1, frames: 4 } })
  const folder = await app.write('save-run', 'tube')
  writeFileSync(`${folder}/frames/00004.npz`, 'PK')
  await app.menuWithFile('open-run', folder)
  await expect(page.getByRole('alert')).toContainText('frame 4 is damaged')
  await expect(app.time).toHaveText('t = 0.075')
  await page.getByLabel('End time').fill('0.2')
  await app.button('Resume').click()
  await app.finished()
  expect(JSON.parse(readFileSync(`${folder}/case.json`, 'utf8')).time.end).toBe(0.2)
})

test('the shell is closed: no request, navigation, window, permission or unchosen file', async ({ app }) => {
  const { page } = app
  const requests = []
  const server = createServer((request, response) => response.end(String(requests.push(request.url)))).listen(
    0,
    '127.0.0.1',
  )
  await once(server, 'listening')
  const url = `http://127.0.0.1:${server.address().port}/`
  await app.openCase(TUBE)
  await expect(app.progress).toContainText('200 cells')

  const outcomes = await page.evaluate(
    async ({ url, path }) => {
      const fails = (promise) =>
        promise.then(
          () => false,
          () => true,
        )
      return {
        fetch: await fails(fetch(url)),
        window: window.open(url) === null,
        permission: (await Notification.requestPermission()) === 'denied',
        path: await fails(window.desktop.open({ path })),
        forgedFile: await fails(window.desktop.openDropped({ path })),
        format: await fails(window.desktop.export({ kind: 'grid', format: 'exe' }, {})),
      }
    },
    { url, path: app.path('case.json') },
  )
  expect(Object.keys(outcomes).filter((attempt) => !outcomes[attempt])).toEqual([])
  // Beneath the page's own policy, the session refuses too.
  const loading = app.electron.evaluate(
    ({ BrowserWindow }, url) => new BrowserWindow({ show: false }).loadURL(url),
    url,
  )
  await expect(loading).rejects.toThrow('ERR_BLOCKED_BY_CLIENT')
  const isPrevented = await app.electron.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows().find((window) => window.isVisible())
    const verdict = new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    )
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`)
    return verdict
  }, url)
  server.close()
  expect([isPrevented, requests]).toEqual([true, []])
  expect(app.errors.splice(0).filter((error) => !error.includes('Content Security Policy'))).toEqual([])
})
