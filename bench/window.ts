// Times the real app, driven as its tests drive it.
import { readFileSync } from 'node:fs'
import { App, openCase } from '../e2e/app'
import { parseJson } from '../src/case/parse'
import { squareMesh } from './programs'

async function inApp(work) {
  const app = await App.launch()
  try {
    return await work(app)
  } finally {
    await app.close()
  }
}

/** Resolves once the progress line comes to hold this text. It costs the solver less than polling would. */
function progressSays(app, text) {
  return app.progress.evaluate(
    (line, text) =>
      new Promise((resolve) => {
        const changes = { subtree: true, characterData: true, childList: true }
        new MutationObserver(() => line.textContent.includes(text) && resolve(undefined)).observe(line, changes)
      }),
    text,
  )
}

/** From Run to "finished", with the window out of sight. */
export function solveInApp({ flow, size }) {
  const spec = parseJson(readFileSync(`resources/examples/${flow}.jsonc`, 'utf8'))
  return inApp(async (app) => {
    await openCase(app, { ...spec, mesh: { file: squareMesh(size) }, time: { ...spec.time, frames: 1 } })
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
    return { seconds: (performance.now() - start) / 1000 }
  })
}

/** From Open Mesh to its cell count, and the longest that the page went without answering meanwhile. */
export function openInApp(size) {
  return inApp(async (app) => {
    await app.page.evaluate(`{
      let last = performance.now()
      window.longestPause = 0
      setInterval(() => (longestPause = Math.max(longestPause, -last + (last = performance.now()))), 10)
    }`)
    const start = performance.now()
    await app.menuWithFile('open-mesh', squareMesh(size))
    await app.progress.getByText('initial state').waitFor({ timeout: 120_000 })
    const seconds = (performance.now() - start) / 1000
    await app.page.waitForTimeout(3000)
    return { seconds, pause: (await app.page.evaluate('longestPause')) / 1000 }
  })
}
