// Drives the real app: its window, its native menus, and stand-ins for its native dialogs.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { _electron, type ElectronApplication, expect, type Page } from '@playwright/test'
import type { MessageBoxOptions } from 'electron'
import type * as runtime from '../src/runtime'
import { Driver, newFolder, SMALL_WINDOW } from './driver'

const { prepareElectron } = createRequire(import.meta.url)('../out/main/prepare-electron.cjs') as typeof runtime
let launching: ReturnType<typeof prepareElectron> | undefined

/** In the app's main process. */
declare const global: { questions: string[] }

export class App extends Driver {
  private constructor(
    readonly electron: ElectronApplication,
    page: Page,
    folder: string,
  ) {
    super(page, folder)
  }

  /** In the `folder` of an earlier app, it has that one's profile. `installation` is a copy of the built package. */
  static async launch(args: string[] = [], folder = newFolder(), installation?: string): Promise<App> {
    const profile = join(folder, 'profile')
    if (!existsSync(profile)) {
      mkdirSync(profile)
      writeFileSync(join(profile, 'settings.json'), JSON.stringify({ bounds: { x: 0, y: 0, ...SMALL_WINDOW } }))
    }
    const {
      executable,
      env,
      args: [own, ...switches],
    } = await (launching ??= prepareElectron())
    const electron = await _electron.launch({
      executablePath: executable,
      args: [installation ?? own, ...switches, `--user-data-dir=${profile}`, ...args],
      env,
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

  async menu(id: string): Promise<void> {
    await expect.poll(async () => (await this.menuItem(id))?.enabled, `menu item ${id} is enabled`).toBe(true)
    await this.electron.evaluate(({ Menu }, id) => Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id)
  }

  menuItem(id: string): Promise<{ enabled: boolean; checked: boolean } | undefined> {
    return this.electron.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu()?.getMenuItemById(id)
      return item ? { enabled: item.enabled, checked: item.checked } : undefined
    }, id)
  }

  willChoose(path: string): Promise<void> {
    return this.electron.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] })
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path })
    }, path)
  }

  /** Drags a file from outside and lets go of it over the window. */
  async drop(path: string): Promise<void> {
    const browser = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files: [path], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await browser.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data })
  }

  answerQuestions(button: string): Promise<void> {
    return this.electron.evaluate(({ dialog }, button) => {
      global.questions = []
      dialog.showMessageBox = async (...args: unknown[]) => {
        const { message, buttons = [] } = args.at(-1) as MessageBoxOptions
        global.questions.push(message)
        return { response: buttons.indexOf(button), checkboxChecked: false }
      }
    }, button)
  }

  questions(): Promise<string[]> {
    return this.electron.evaluate(() => global.questions)
  }

  async close({ keepFolder = false } = {}): Promise<void> {
    await this.answerQuestions('Don’t Save')
    await this.electron.close()
    if (!keepFolder) rmSync(this.folder, { recursive: true, force: true })
  }
}
