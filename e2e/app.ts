// Drives the real app: its window, its native menus, and stand-ins for its native dialogs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron, test as base, expect } from '@playwright/test'
import { PNG } from 'pngjs'

const { prepareElectron } = createRequire(import.meta.url)('../out/main/prepare-electron.cjs')
let launching

export class App {
  /** Whatever the page threw or logged as an error, which includes breaches of its security policy. */
  errors = []

  constructor(electron, page, folder) {
    Object.assign(this, { electron, page, folder })
    page.on('pageerror', (error) => this.errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
  }

  static async launch(args = [], folder = mkdtempSync(join(tmpdir(), 'staggerflow-e2e-'))) {
    const launch = await (launching ??= prepareElectron())
    const electron = await _electron.launch({
      executablePath: launch.executable,
      args: [...launch.args, `--user-data-dir=${join(folder, 'profile')}`, ...args],
      env: launch.env,
      chromiumSandbox: true,
      colorScheme: null,
    })
    const app = new App(electron, await electron.firstWindow(), folder)
    await app.page.getByRole('main').waitFor()
    await app.answerQuestions('Don’t Save')
    return app
  }

  path(name) {
    return join(this.folder, name)
  }

  async menu(id) {
    await expect.poll(async () => (await this.menuItem(id))?.enabled, `menu item ${id} is enabled`).toBe(true)
    await this.electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id)
  }

  menuItem(id) {
    return this.electron.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu().getMenuItemById(id)
      return item && { enabled: item.enabled, checked: item.checked }
    }, id)
  }

  /** Picks a menu item, and `path` in the dialog that it opens. */
  async menuWithFile(id, path) {
    await this.electron.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] })
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path })
    }, path)
    await this.menu(id)
  }

  /** Saves or exports to a file of this name, and returns its path. */
  async write(id, name) {
    await this.menuWithFile(id, this.path(name))
    await expect(this.page.getByRole('status').filter({ hasText: /^(Saved|Exported) / })).toContainText(
      name.replace(/\.json$/, ''),
    )
    await this.page.getByRole('button', { name: 'Dismiss' }).click()
    return this.path(name)
  }

  /** Drags a file from outside and lets go of it over the window. */
  async drop(path) {
    const browser = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data })
  }

  answerQuestions(button) {
    return this.electron.evaluate(({ dialog }, button) => {
      globalThis.questions = []
      dialog.showMessageBox = async (_window, { message, buttons }) => {
        globalThis.questions.push(message)
        return { response: buttons.indexOf(button) }
      }
    }, button)
  }

  questions() {
    return this.electron.evaluate(() => globalThis.questions)
  }

  resize(width, height) {
    return this.electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
      [width, height],
    )
  }

  get progress() {
    return this.page.getByLabel('Progress')
  }

  get plot() {
    return this.page.getByRole('application')
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true })
  }

  boundary(name) {
    return this.page.getByRole('group', { name: `Boundary ${name}`, exact: true })
  }

  async finished(timeout = 150_000) {
    await expect(this.progress).toContainText('finished', { timeout })
    await expect(async () => {
      const end = await this.page.getByLabel('End time').inputValue()
      expect(await this.page.getByRole('status', { name: 'Time' }).innerText()).toBe(`t = ${end}`)
    }).toPass({ timeout: 15_000 })
  }

  /** The pixels that the user sees in the plot. */
  async plotPixels() {
    return PNG.sync.read(await this.plot.screenshot())
  }

  async close({ keepFolder = false } = {}) {
    await this.answerQuestions('Don’t Save')
    await this.electron.close()
    if (!keepFolder) rmSync(this.folder, { recursive: true, force: true })
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  app: async ({}, use) => {
    const app = await App.launch()
    await use(app)
    await app.close()
    expect(app.errors).toEqual([])
  },
})

export function readPng(path) {
  return PNG.sync.read(readFileSync(path))
}

export function colourAt({ data, width }, x, y) {
  const start = 4 * (Math.round(y) * width + Math.round(x))
  return [...data.subarray(start, start + 3)]
}

export const gas = (density, ...rest) => ({ density, velocity: rest.slice(0, -1), pressure: rest.at(-1) })
export const TUBE = {
  mesh: { interval: [0, 1], cells: 200 },
  initial: [gas(0.125, 0, 0.1), { where: 'x < 0.5', ...gas(1, 0, 1) }],
  boundaries: { '*': { type: 'outflow' } },
  time: { end: 0.16, frames: 4 },
}

export async function openCase(app, spec, name = 'case.json') {
  writeFileSync(app.path(name), `// My comment\n${JSON.stringify(spec, null, 2)}`)
  await app.menuWithFile('open-case', app.path(name))
}
