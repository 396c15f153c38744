import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { copyTree, makeFolder, statOf } from '../src/storage/files'
import { packagePath } from '../src/storage/installation'
import { App, test, TUBE } from './app'
import { newFolder } from './driver'

test('the window and the manual load from a folder with a % in its name, and the machine stays awake for a run', async () => {
  const folder = newFolder()
  const home = join(folder, '100% José %41 #1')
  makeFolder(home)
  for (const name of ['package.json', 'out', 'resources']) copyTree(packagePath(name), join(home, name))
  const app = await App.launch([], folder, home)
  const isAwake = () =>
    app.electron.evaluate(({ powerSaveBlocker }) => [0, 1].some((id) => powerSaveBlocker.isStarted(id)))

  await app.openCase({ ...TUBE, time: { end: 1000 } })
  await expect(app.progress).toContainText('initial state')
  expect(await isAwake()).toBe(false)
  await app.menu('run')
  await expect.poll(isAwake).toBe(true)
  await app.menu('pause')
  await expect.poll(isAwake).toBe(false)

  const [manual] = await Promise.all([app.electron.waitForEvent('window'), app.menu('help:shortcuts')])
  await manual.getByRole('link', { name: 'Tutorial' }).first().click()
  await expect(manual.getByRole('heading', { level: 1 })).toContainText('Tutorial')
  await app.close()
  expect(app.errors).toEqual([])
})

/** Runs a command as an ordinary user who may make no user namespace. The limit holds only inside the first namespace. */
const RESTRICTED = [
  '-Ur',
  'sh',
  '-c',
  'echo 1 > /proc/sys/user/max_user_namespaces && exec unshare --map-user=1000 --map-group=1000 "$@"',
  'sh',
]

test('without user namespaces, npm start gives a remedy, and the remedy opens the app', async () => {
  test.skip(spawnSync('unshare', [...RESTRICTED, 'true']).status !== 0, 'No such user can be made here.')
  const folder = newFolder()
  const options = {
    env: { ...process.env, XDG_CONFIG_HOME: folder, ELECTRON_DISABLE_SANDBOX: undefined },
    encoding: 'utf8',
  }
  const start = [...RESTRICTED, process.execPath, packagePath('scripts', 'start.js')]
  const { status, stderr } = spawnSync('unshare', start, { ...options, timeout: 120_000 })
  expect([status, stderr]).toEqual([1, expect.stringContaining('npm start -- --no-sandbox')])

  const app = spawn('unshare', [...start, '--no-sandbox', 'sod'], { ...options, stdio: 'ignore', detached: true })
  try {
    // It is the window that starts an example's run.
    const unsaved = join(folder, 'Staggerflow', 'unsaved')
    await expect
      .poll(() => statOf(unsaved) && readdirSync(unsaved, { recursive: true }).join())
      .toContain('frames.jsonl')
  } finally {
    process.kill(-app.pid, 'SIGKILL')
    await once(app, 'exit')
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  }
})
