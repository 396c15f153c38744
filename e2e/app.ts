// Drives the real app: its window, its native menus, and stand-ins for its native dialogs.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron, test as base, expect } from '@playwright/test'
import Papa from 'papaparse'
import { PNG } from 'pngjs'

const { prepareElectron } = createRequire(import.meta.url)('../out/main/prepare-electron.cjs')
let launching

/** Its profile asks for a small window: harder to lay out, and quicker to draw without a graphics card. */
function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'staggerflow-e2e-'))
  mkdirSync(join(folder, 'profile'))
  const bounds = { x: 0, y: 0, width: 1100, height: 700 }
  writeFileSync(join(folder, 'profile', 'settings.json'), JSON.stringify({ bounds }))
  return folder
}

export class App {
  /** Whatever the page threw or logged as an error, which includes breaches of its security policy. */
  errors = []

  constructor(electron, page, folder) {
    Object.assign(this, { electron, page, folder })
    page.on('pageerror', (error) => this.errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
  }

  static async launch(args = [], folder = newFolder()) {
    const launch = await (launching ??= prepareElectron())
    const electron = await _electron.launch({
      executablePath: launch.executable,
      args: [...launch.args, `--user-data-dir=${join(folder, 'profile')}`, ...args],
      env: launch.env,
      chromiumSandbox: true,
      colorScheme: null,
    })
    const app = new App(electron, await electron.firstWindow(), folder)
    // The display's own pointer would leave and enter this window whenever another test's window comes or goes.
    await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setIgnoreMouseEvents(true))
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

  /** The file that the user will pick in the next dialog. */
  willChoose(path) {
    return this.electron.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] })
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path })
    }, path)
  }

  async menuWithFile(id, path) {
    await this.willChoose(path)
    await this.menu(id)
  }

  /** Saves or exports to a file of this name, and returns its path. */
  async write(id, name) {
    await this.menuWithFile(id, this.path(name))
    return this.written(name)
  }

  async written(name) {
    const notice = this.page.getByRole('status').filter({ hasText: /^(Saved|Exported) / })
    await expect(notice).toContainText(name.replace(/\.json$/, ''), { timeout: 90_000 })
    await this.page.getByRole('button', { name: 'Dismiss' }).click()
    return this.path(name)
  }

  /** Goes through the export dialog, with the format that the name ends in. */
  async exportFigure(name, { figure = '', size = [] } = {}) {
    const format = name.split('.').pop()
    await this.menuWithFile(format === 'webm' ? 'export-video' : 'export-figure', this.path(name))
    const dialog = this.page.getByRole('dialog')
    if (figure) await dialog.getByLabel('Figure', { exact: true }).selectOption(figure)
    if (format !== 'webm') await dialog.getByLabel('Format').selectOption(format)
    for (const [i, pixels] of size.entries()) await dialog.getByLabel(['Width', 'Height'][i]).fill(String(pixels))
    await dialog.getByRole('button', { name: 'Export…' }).click()
    return this.written(name)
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

  get progress() {
    return this.page.getByLabel('Progress')
  }

  get time() {
    return this.page.getByRole('status', { name: 'Time' })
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
      expect(await this.time.innerText()).toBe(`t = ${end}`)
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

/** Where in the window a place of the plane is, by what the status bar reads. */
export async function pixelOf(app, [x, y]) {
  const [low, high] = [await readAt(app, 0.25, 0.75), await readAt(app, 0.75, 0.25)]
  const box = await app.plot.boundingBox()
  return [
    box.x + box.width * (0.25 + (0.5 * (x - low.x)) / (high.x - low.x)),
    box.y + box.height * (0.75 - (0.5 * (y - low.y)) / (high.y - low.y)),
  ]
}

export const rectangle = (cells) => ({
  rectangle: [
    [0, 0],
    [1, 1],
  ],
  cells,
})
export const RAMP = { mesh: rectangle(400), initial: [gas('1 + x + 2*y', 0, 0, 1)], time: { end: 0.1 } }
export const BLAST = {
  title: 'Blast',
  mesh: rectangle(800),
  initial: [gas(0.125, 0, 0, 0.1), { where: 'x^2 + y^2 < 0.16', ...gas(1, 0, 0, 1) }],
  time: { end: 0.2, frames: 5 },
}

export async function runCase(app, spec) {
  await openCase(app, spec)
  await expect(app.progress).toContainText('initial state')
  await app.menu('run')
  await app.finished()
}

export function readCsv(path) {
  return Papa.parse(readFileSync(path, 'utf8').trimEnd(), { header: true, dynamicTyping: true }).data
}

/** Points at a place in the plot, as parts of its width and height, and returns what the status bar reads there. */
export async function readAt(app, across, down) {
  const { x, y, width, height } = await app.plot.first().boundingBox()
  await app.page.mouse.move(Math.round(x + across * width), Math.round(y + down * height))
  const words = (await app.page.getByLabel('Under the pointer').textContent()).match(/[^\s\d.e-]+|-?[\d.]+(e-?\d+)?/g)
  return Object.fromEntries(words.flatMap((word, i) => (i % 2 ? [] : [[word, Number(words[i + 1])]])))
}
