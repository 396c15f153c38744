import { BrowserWindow, nativeTheme, screen, session } from 'electron'
import { DARK, LIGHT } from '../figures/svg'
import { packagePath } from '../runner/installation'
import type { Settings } from './settings'

export function createWindow(settings: Settings): BrowserWindow {
  const { bounds, maximized } = settings.values
  const { workArea } = bounds ? screen.getDisplayMatching(bounds) : screen.getPrimaryDisplay()
  // The screen that it was last on may be gone.
  const isOnScreen =
    bounds &&
    bounds.x < workArea.x + workArea.width &&
    bounds.x + bounds.width > workArea.x &&
    bounds.y < workArea.y + workArea.height &&
    bounds.y >= workArea.y
  const window = new BrowserWindow({
    ...(isOnScreen ? bounds : { width: Math.min(1400, workArea.width), height: Math.min(880, workArea.height) }),
    minWidth: 900,
    minHeight: 600,
    title: 'Staggerflow',
    icon: packagePath('resources', 'icon.png'),
    backgroundColor: (nativeTheme.shouldUseDarkColors ? DARK : LIGHT).paper,
    webPreferences: {
      preload: packagePath('out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would download dictionaries.
      spellcheck: false,
    },
  })
  if (maximized) window.maximize()
  window.on('close', () => settings.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }))

  window.webContents.on('will-navigate', (event) => event.preventDefault())
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.defaultSession.setPermissionCheckHandler(() => false)
  session.defaultSession.setSpellCheckerLanguages([])
  void window.loadFile(packagePath('out', 'renderer', 'index.html'))
  return window
}
