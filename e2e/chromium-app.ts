// The built window in a current Chromium, against the built solver on this Node. Main and preload are stand-ins.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { chromium, expect } from '@playwright/test'
import { createBirpc } from 'birpc'
import { packagePath } from '../src/storage/installation'
import { Driver, newFolder, SMALL_WINDOW } from './driver'

/** The page's files are handed over by Playwright, so nothing listens here. Video needs an origin that counts as secure. */
const ORIGIN = 'http://localhost'

/** Runs in the page, in place of the preload script. */
function exposeDesktop() {
  const listeners = {}
  const { port1: own, port2: pages } = new MessageChannel()
  own.onmessage = ({ data }) => window.toSolver(data)
  window.fromSolver = (data) => own.postMessage(data)
  window.emit = (name, payload) => void listeners[name]?.(payload)
  const known = {
    on: (name, listener) => (listeners[name] = listener),
    connect: () => window.postMessage('session-port', '*', [pages]),
  }
  window.desktop = new Proxy(known, { get: (_, name) => known[name] ?? ((...args) => window.askMain(name, args)) })
}

export class ChromiumApp extends Driver {
  static async launch() {
    const browser = await chromium.launch({
      executablePath: process.env.STAGGERFLOW_CHROMIUM,
      args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'],
    })
    const page = await browser.newPage({ viewport: SMALL_WINDOW })
    const app = Object.assign(new ChromiumApp(page, newFolder()), { browser })
    await app.start()
    return app
  }

  async start() {
    const { page } = this
    const solver = (this.solver = fork(packagePath('out', 'main', 'solver-process.cjs'), [this.path('unsaved')], {
      execArgv: ['--require', packagePath('e2e', 'parent-port.cjs')],
      // Playwright forces colours. Where the user has set NO_COLOR, Node would warn of that on the stream of errors.
      env: { ...process.env, FORCE_COLOR: undefined },
      serialization: 'advanced',
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    }))
    solver.stderr.on('data', (text) => this.errors.push(String(text)))
    const on = (to) => (receive) => solver.on('message', (message) => message.to === to && receive(message.data))
    const files = createBirpc({}, { post: (data) => solver.send({ from: 'main', data }), on: on('main'), timeout: -1 })
    // One after another, to keep their order, and cloned, which makes a Buffer a plain array as a port does. A page that has closed takes no more.
    let delivery = Promise.resolve()
    on('window')((data) => {
      delivery = delivery
        .then(() => page.evaluate((data) => window.fromSolver(data), structuredClone(data)))
        .catch(() => {})
    })

    const requests = this.requestsOf(files)
    await page.exposeFunction('toSolver', (data) => void solver.send({ from: 'window', data }))
    await page.exposeFunction('askMain', (name, args) => requests[name](...args))
    await page.addInitScript(exposeDesktop)
    await page.route(`${ORIGIN}/**`, (route) =>
      route.fulfill({ path: join(packagePath('out', 'renderer'), new URL(route.request().url()).pathname) }),
    )
    mkdirSync(this.path('unsaved'))
    solver.send({ from: 'main', connect: true })
    await page.goto(`${ORIGIN}/index.html`)
    await page.getByRole('main').waitFor()
  }

  requestsOf(files) {
    const named = (outcome) => (outcome.fault ? outcome : { value: basename(this.chosen) })
    return {
      preferences: () => ({ theme: 'light', recent: [] }),
      begin: () => ({ hasCrashed: false, isWaiting: false }),
      reflect: (state) => void (this.state = state),
      reflectSweep: () => {},
      logBug: (stack) => void this.errors.push(stack),
      askToSave: () => 'discard',
      open: (request) => files.open('dialog' in request ? { path: this.chosen } : request),
      chooseMesh: () => files.addMesh(this.chosen),
      chooseData: (kind) => files.addData(this.chosen, kind),
      saveCase: () => files.saveCase(this.chosen),
      saveRun: (id) => files.saveRun(this.chosen, id).then(named),
      export: (request, view) => files.export(this.chosen, request, view).then(named),
      saveSweep: () => files.saveSweep(this.chosen).then(named),
      exportSweep: (output, view) => files.exportSweep(this.chosen, output, view).then(named),
      saveVideo: (bytes) => named({ value: writeFileSync(this.chosen, bytes) }),
    }
  }

  async menu(id) {
    const [name, theme] = id.split(':')
    // The real menu's other items are disabled until a case is open.
    if (!/^(open-|theme)/.test(id)) await expect.poll(() => this.state?.inWorkspace).toBe(true)
    const event = name === 'theme' ? ['preferences', { theme, recent: [] }] : ['command', id]
    await this.page.evaluate((event) => window.emit(...event), event)
  }

  async willChoose(path) {
    this.chosen = path
  }

  async close() {
    await this.browser.close()
    this.solver.kill()
    await once(this.solver, 'exit')
    rmSync(this.folder, { recursive: true, force: true })
  }
}
