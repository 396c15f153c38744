import { existsSync } from 'node:fs'
import { app, Menu, nativeTheme } from 'electron'
import { type Command, type Events, OPEN_DROPPED, SESSION_PORT, type WindowState } from '../preload/bridge'
import type { Source } from '../runner/session/protocol'
import { resolveScheme } from '../solver/scheme'
import { Documents } from './documents'
import { buildMenu } from './menu'
import { serveRequests } from './requests'
import { Settings } from './settings'
import { Solver } from './solver'
import { createWindow } from './window'

const NOTHING_OPEN: WindowState = {
  unsaved: false,
  askBeforeClosing: false,
  inWorkspace: false,
  is2D: false,
  running: false,
  hasResult: false,
  scheme: resolveScheme(),
  showMesh: false,
}

/** What `staggerflow open` asked for. */
function sourceOnCommandLine(): Source | undefined {
  const valueOf = (name: string): string | undefined =>
    process.argv.find((arg) => arg.startsWith(name))?.slice(name.length)
  const [path, example] = [valueOf('--open='), valueOf('--example=')]
  return path ? { path } : example ? { example } : undefined
}

/** Without a graphics card, WebGL runs in software. It is safe to allow here, where only our own page is ever shown. */
function allowSoftwareGraphics(): void {
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  const hasCard =
    process.platform !== 'linux' || ['/dev/dri', '/dev/nvidia0', '/dev/dxg'].some((device) => existsSync(device))
  if (!hasCard) app.commandLine.appendSwitch('use-angle', 'swiftshader')
}

function start(): void {
  const settings = new Settings()
  nativeTheme.themeSource = settings.values.theme
  const window = createWindow(settings)
  function emit<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
    if (!window.isDestroyed()) window.webContents.send(`event:${name}`, payload)
  }
  const solver = new Solver(() =>
    emit('lost', 'The solver has stopped unexpectedly, perhaps for lack of memory; restart Staggerflow.'),
  )
  const documents = new Documents(window, solver, settings)
  documents.waiting = sourceOnCommandLine()

  let state = NOTHING_OPEN
  function reflect(next: WindowState): void {
    state = next
    window.setTitle(
      state.name === undefined ? 'Staggerflow' : `${state.unsaved ? '• ' : ''}${state.name} – Staggerflow`,
    )
    window.setDocumentEdited(state.unsaved)
    Menu.setApplicationMenu(buildMenu(state, settings, send))
  }
  function send(command: Command): void {
    emit('command', command)
    // A native tick moves by itself, but must show the case's state, also if the command is refused.
    setImmediate(() => window.isDestroyed() || reflect(state))
  }
  reflect(state)
  settings.onChange = () => {
    nativeTheme.themeSource = settings.values.theme
    emit('preferences', settings.preferences())
    reflect(state)
  }

  window.on('page-title-updated', (event) => event.preventDefault())
  window.on('close', (event) => {
    if (!state.askBeforeClosing || window.webContents.isCrashed()) return
    event.preventDefault()
    emit('command', 'close')
  })
  app.on('window-all-closed', () => app.quit())
  app.on('quit', () => solver.stop())

  serveRequests(window.webContents, {
    preferences: () => settings.preferences(),
    open: (request) => documents.open(request),
    chooseMesh: () => documents.chooseMesh(),
    saveCase: (text, chooseFile) => documents.saveCase(text, chooseFile),
    saveRun: () => documents.saveRun(),
    exportPng: (bytes, suffix) => documents.exportPng(bytes, suffix),
    exportCsv: (wall) => documents.exportCsv(wall),
    chooseAirfoil: () => documents.chooseAirfoil(),
    saveMesh: () => documents.saveMesh(),
    askToSave: (what) => documents.askToSave(what),
    reflect,
    close: () => window.destroy(),
    [OPEN_DROPPED]: (path) => documents.openSource({ path }),
    [SESSION_PORT]: () => solver.connect(window.webContents),
  })
}

allowSoftwareGraphics()
void app.whenReady().then(start)
