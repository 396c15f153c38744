// Times the real app, driven as its tests drive it.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { App } from '../e2e/electron-app'
import { parseJson, validateCase } from '../src/case/parse'
import { RunFolder } from '../src/storage/run-folder'
import { type Figures, scratch, squareMesh, staggerflow, type Trial } from './programs'

async function inApp(work: (app: App) => Promise<Figures>): Promise<Figures> {
  const app = await App.launch()
  try {
    return await work(app)
  } finally {
    await app.close()
  }
}

/** Resolves once the progress line comes to hold this text. It costs the solver less than polling would. */
function progressSays(app: App, text: string): Promise<void> {
  return app.progress.evaluate(
    (line, text) =>
      new Promise<void>((resolve) => {
        const changes = { subtree: true, characterData: true, childList: true }
        new MutationObserver(() => line.textContent.includes(text) && resolve()).observe(line, changes)
      }),
    text,
  )
}

/** Of all the app's processes together. Each one's count takes in the libraries that they share. */
async function memoryOf(app: App): Promise<{ now: number; peak: number }> {
  const processes = await app.electron.evaluate(({ app }) => app.getAppMetrics())
  const sum = (key: 'workingSetSize' | 'peakWorkingSetSize'): number =>
    processes.reduce((total, { memory }) => total + (memory[key] * 1024) / 1e6, 0)
  return { now: sum('workingSetSize'), peak: sum('peakWorkingSetSize') }
}

/** With the window out of sight: from Run to "finished", and the stepping alone, as the run itself records it. */
export function solveInApp({ flow, size }: Trial): Promise<Figures> {
  const spec = validateCase(parseJson(readFileSync(`resources/examples/${flow}.jsonc`, 'utf8')))
  return inApp(async (app) => {
    await app.openCase({ ...spec, mesh: { file: squareMesh(size) }, time: { ...spec.time, frames: 1 } })
    await app.progress.getByText('initial state').waitFor()
    await app.plotPixels()
    // A virtual display has no window manager to minimise a window, so it is hidden as well.
    await app.electron.evaluate(({ BrowserWindow }) => {
      BrowserWindow.getAllWindows()[0].minimize()
      BrowserWindow.getAllWindows()[0].hide()
    })
    const start = performance.now()
    await app.menu('run')
    await progressSays(app, 'finished')
    const seconds = (performance.now() - start) / 1000
    await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].show())
    return { seconds, stepping: RunFolder.open(await app.write('save-run', 'run')).frames[1].seconds }
  })
}

/** From Open Mesh to its case on show, and to its picture; and the longest that the page went without answering. */
export function openInApp(size: number): Promise<Figures> {
  return inApp(async (app) => {
    await setTimeout(2000)
    const before = await memoryOf(app)
    await app.page.evaluate(`{
      const start = performance.now()
      let last = start
      window.figures = { pause: 0 }
      setInterval(() => {
        const now = performance.now()
        figures.pause = Math.max(figures.pause, (now - last) / 1000)
        if (document.querySelector('aside')) figures.seconds ??= (now - start) / 1000
        if (document.querySelector('canvas')) figures.picture ??= (now - start) / 1000
        last = now
      }, 20)
    }`)
    await app.menuWithFile('open-mesh', squareMesh(size))
    while (!(await app.page.evaluate('figures.picture'))) await setTimeout(1000)
    await app.plotPixels()
    return { ...(await app.page.evaluate<Figures>('figures')), megabytes: (await memoryOf(app)).peak - before.now }
  })
}

/** Plays a run of 200 frames, and gives the app's memory on the way. */
export function playInApp(size: number): Promise<Figures> {
  const folder = join(scratch, 'film')
  const settings = ['--set', 'time.frames=200', '--set', 'time.end=0.02']
  if (!existsSync(folder)) staggerflow(['run', 'vortex', '--mesh', squareMesh(size), ...settings, '--out', folder])
  return inApp(async (app) => {
    const at = async (time: number): Promise<void> => {
      while (Number((await app.time.innerText()).slice(4)) < time) await setTimeout(200)
    }
    await app.menuWithFile('open-run', folder)
    await app.finished()
    await app.button('First frame').click()
    await app.time.getByText('t = 0', { exact: true }).waitFor()
    const start = performance.now()
    await app.menu('play')
    const figures: Figures = {}
    for (const frame of [20, 100, 200]) {
      await at(frame / 10_000)
      figures[`MB at ${frame}`] = (await memoryOf(app)).now
    }
    return { ...figures, framesPerSecond: 200_000 / (performance.now() - start) }
  })
}
