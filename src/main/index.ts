import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { app, dialog, Menu, nativeTheme } from 'electron'
import { containAsync, faultOf } from '../base/bugs'
import {
  type Command,
  type Events,
  OPEN_DROPPED,
  SESSION_PORT,
  type SweepState,
  type WindowState,
} from '../preload/bridge'
import type { GivenUp, Source } from '../session/protocol'
import { claimScratch, removeIfEmpty } from '../session/scratch'
import { resolveScheme } from '../solver/scheme'
import { statOf } from '../storage/files'
import { packagePath } from '../storage/installation'
import { Dialogs } from './dialogs'
import { Documents } from './documents'
import { log, openLog, showLog } from './log'
import { buildMenu } from './menu'
import { serveRequests } from './requests'
import { closeShell } from './security'
import { Settings } from './settings'
import { Solver } from './solver'
import { stayAwake } from './wakefulness'
import { createWindow } from './window'

const NOTHING_OPEN: WindowState = {
  unsaved: false,
  askBeforeClosing: false,
  inWorkspace: false,
  is2D: false,
  running: false,
  isWorking: false,
  hasRun: false,
  hasMeshFile: false,
  scheme: resolveScheme(),
  showMesh: false,
}

/** What `staggerflow open` asked for, or the file that the system started the app on. */
function sourceOnCommandLine(): Source | undefined {
  const valueOf = (name: string): string | undefined =>
    process.argv.find((arg) => arg.startsWith(name))?.slice(name.length)
  const bare = process.argv
    .slice(1)
    .find((arg) => !arg.startsWith('-') && statOf(arg) && resolve(arg) !== packagePath())
  const [path, example] = [valueOf('--open=') ?? (process.defaultApp ? undefined : bare), valueOf('--example=')]
  return path ? { path: resolve(path) } : example ? { example } : undefined
}

/** Without a graphics card, WebGL runs in software. It is safe to allow here, where only our own page is ever shown. */
function allowSoftwareGraphics(): void {
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  const hasCard =
    process.platform !== 'linux' || ['/dev/dri', '/dev/nvidia0', '/dev/dxg'].some((device) => existsSync(device))
  if (hasCard) return
  app.commandLine.appendSwitch('use-angle', 'swiftshader')
  // The rest of the page is drawn far sooner directly than through a graphics card that is only pretended.
  app.commandLine.appendSwitch('disable-gpu-compositing')
}

let waiting = sourceOnCommandLine()
// macOS names a file by an event, which may come before the app is ready.
app.on('open-file', (event, path) => {
  event.preventDefault()
  waiting = { path }
})

function start(): void {
  closeShell()
  const settings = new Settings()
  nativeTheme.themeSource = settings.values.theme
  const scratch = claimScratch(join(app.getPath('userData'), 'unsaved'))
  const window = createWindow(settings)
  function emit<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
    if (!window.isDestroyed()) window.webContents.send(`event:${name}`, payload)
  }
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error: unknown) => emit('fault', faultOf(error)))
  const solver = new Solver(scratch.path, (isReplaced) => emit('lost', { isReplaced }))
  const dialogs = new Dialogs(window, settings.values.recent)
  const documents = new Documents(dialogs, solver, settings)
  documents.waiting = waiting
  app.on('open-file', () => {
    documents.waiting = waiting
    emit('command', 'open-waiting')
  })

  let hasCrashed = scratch.isLeftOver
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return
    log.error(`The window’s process ended: ${reason}.`)
    // A page that crashed before it could begin would only crash again.
    if (hasCrashed) return
    hasCrashed = true
    window.webContents.reload()
  })
  const watch = (): void => void containAsync(() => solver.files.watch(window.isVisible() && !window.isMinimized()))
  window.on('show', watch).on('hide', watch).on('minimize', watch).on('restore', watch)

  let state = NOTHING_OPEN
  let sweep: SweepState = { exists: false, running: false, askBeforeClosing: false }
  function reflect(next: WindowState): void {
    state = next
    window.setTitle(
      state.name === undefined ? 'Staggerflow' : `${state.unsaved ? '• ' : ''}${state.name} – Staggerflow`,
    )
    window.setDocumentEdited(state.unsaved)
    stayAwake(state.isWorking || sweep.running)
    Menu.setApplicationMenu(buildMenu({ ...state, hasSweep: sweep.exists }, settings, send))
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

  let givenUp: GivenUp = { edits: false, runs: [] }
  window.on('page-title-updated', (event) => event.preventDefault())
  window.on('close', (event) => {
    if (!(state.askBeforeClosing || sweep.askBeforeClosing) || window.webContents.isCrashed()) return
    event.preventDefault()
    emit('command', 'close')
  })
  window.on('closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void solver.end(givenUp).finally(() => {
      removeIfEmpty(scratch.path)
      app.exit(0)
    })
  })

  serveRequests(window.webContents, {
    preferences: () => settings.preferences(),
    begin() {
      const beginning = { hasCrashed, isWaiting: documents.waiting !== undefined }
      hasCrashed = false
      return beginning
    },
    recover: () => documents.recover(),
    open: (request) => documents.open(request),
    chooseMesh: () => documents.chooseMesh(),
    chooseStart: () => documents.chooseStart(),
    chooseData: (kind) => documents.chooseData(kind),
    chooseReference: () => documents.chooseReference(),
    addRun: () => documents.addRun(),
    saveCase: (chooseFile) => documents.saveCase(chooseFile),
    saveRun: (id) => documents.saveRun(id),
    saveMesh: () => documents.saveMesh(),
    saveSweep: () => documents.saveSweep(),
    exportSweep: (output, view) => documents.exportSweep(output, view),
    export: (request, view) => documents.export(request, view),
    copyFigure: (request, view) => documents.copyFigure(request, view),
    saveVideo: (bytes, format) => documents.saveVideo(bytes, format),
    askToSave: (what, name) => dialogs.askToSave(what, name),
    reflect,
    reflectSweep(next) {
      sweep = next
      reflect(state)
    },
    logBug: (stack) => log.error('Window:', stack),
    showLog,
    close(answers) {
      givenUp = answers
      settings.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() })
      window.destroy()
    },
    [OPEN_DROPPED]: (path) => documents.openSource({ path }),
    [SESSION_PORT]: () => solver.connect(window.webContents),
  })
}

function refuseToStart(error: unknown): void {
  dialog.showErrorBox('Staggerflow cannot start', faultOf(error).message)
  app.exit(1)
}

// Chromium has set up its sandbox by now, which is all that `runtime/sandbox.ts` wants to know.
if (app.commandLine.hasSwitch('check-sandbox')) app.exit(0)
else {
  openLog()
  allowSoftwareGraphics()
  app.whenReady().then(start).catch(refuseToStart)
}
