// Uses the app as its user does. What is under the window, Electron or a stand-in for it, is left to a subclass.
import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, type Locator, type Page } from '@playwright/test'
import { PNG } from 'pngjs'

/** Harder to lay out than a large one, and quicker to draw without a graphics card. */
export const SMALL_WINDOW = { width: 1100, height: 700 }

export const newFolder = (): string => mkdtempSync(join(tmpdir(), 'staggerflow-e2e-'))

export abstract class Driver {
  /** Whatever the page threw or logged as an error, which includes breaches of its security policy. */
  readonly errors: string[] = []

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {
    page.on('pageerror', (error) => this.errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
  }

  abstract menu(id: string): Promise<void>
  /** The file that the user will pick in the next dialog. */
  abstract willChoose(path: string): Promise<void>
  abstract close(): Promise<void>

  path(name: string): string {
    return join(this.folder, name)
  }

  async menuWithFile(id: string, path: string): Promise<void> {
    await this.willChoose(path)
    await this.menu(id)
  }

  async openCase(spec: object, name = 'case.json'): Promise<void> {
    writeFileSync(this.path(name), `// My comment\n${JSON.stringify(spec, null, 2)}`)
    await this.menuWithFile('open-case', this.path(name))
  }

  /** Saves or exports to a file of this name, and returns its path. */
  async write(id: string, name: string): Promise<string> {
    await this.menuWithFile(id, this.path(name))
    return this.written(name)
  }

  async written(name: string): Promise<string> {
    const notice = this.page.getByRole('status').filter({ hasText: /^(Saved|Exported) / })
    await expect(notice).toContainText(name.replace(/\.json$/, ''), { timeout: 90_000 })
    await this.page.getByRole('button', { name: 'Dismiss' }).click()
    return this.path(name)
  }

  /** Goes through the export dialog, with the format that the name ends in. */
  async exportFigure(name: string, { figure = '', size = [] as number[] } = {}): Promise<string> {
    const format = name.replace(/.*\./, '')
    await this.menuWithFile(['webm', 'mp4'].includes(format) ? 'export-video' : 'export-figure', this.path(name))
    const dialog = this.page.getByRole('dialog')
    if (figure) await dialog.getByLabel('Figure', { exact: true }).selectOption(figure)
    await dialog.getByLabel('Format').selectOption(format)
    for (const [i, pixels] of size.entries()) await dialog.getByLabel(['Width', 'Height'][i]).fill(String(pixels))
    await dialog.getByRole('button', { name: 'Export…' }).click()
    return this.written(name)
  }

  get progress(): Locator {
    return this.page.getByLabel('Progress')
  }

  get time(): Locator {
    return this.page.getByRole('status', { name: 'Time' })
  }

  get plot(): Locator {
    return this.page.getByRole('application')
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true })
  }

  boundary(name: string): Locator {
    return this.page.getByRole('group', { name: `Boundary ${name}`, exact: true })
  }

  /** Leaves the guided set-up of a new mesh. */
  async showAllSettings(): Promise<void> {
    await this.button('All settings').click()
  }

  async finished(timeout = 150_000): Promise<void> {
    await expect(this.progress).toContainText('finished', { timeout })
    await expect(async () => {
      const end = await this.page.getByLabel('End time').inputValue()
      expect(await this.time.innerText()).toBe(`t = ${end}`)
    }).toPass({ timeout: 15_000 })
  }

  /** The pixels that the user sees in the plot. */
  async plotPixels(): Promise<PNG> {
    return PNG.sync.read(await this.plot.screenshot())
  }
}
