import { BrowserWindow, dialog, nativeTheme, screen } from 'electron'
import { DARK, LIGHT } from '../figures/svg'
import { packagePath } from '../storage/installation'
import { log } from './log'
import { pageUrl } from './pages'
import { CLOSED_PAGE } from './security'
import type { Settings } from './settings'

/** Chromium's code for a load that was cut short by another, or by closing the window. */
const ABORTED = -3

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
    webPreferences: { ...CLOSED_PAGE, preload: packagePath('out', 'preload', 'index.cjs') },
  })
  if (maximized) window.maximize()
  window.on('close', () => settings.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }))

  window.webContents.on('did-fail-load', (_event, code, reason, url) => {
    if (code === ABORTED) return
    log.error(`The page ${url} did not load: ${reason}`)
    dialog.showErrorBox('Staggerflow cannot show its window', `${url} did not load (${reason}); install it again.`)
  })
  // A failure is told of above.
  window.loadURL(pageUrl('renderer', 'index.html')).catch(() => {})
  return window
}

let manual: BrowserWindow | undefined

/** A page of `docs/`, which the build has turned into HTML. */
export function showManual(page: string): void {
  if (!manual || manual.isDestroyed()) {
    const { height } = screen.getPrimaryDisplay().workArea
    const icon = packagePath('resources', 'icon.png')
    manual = new BrowserWindow({
      width: 1080,
      height: Math.min(900, height),
      icon,
      autoHideMenuBar: true,
      webPreferences: CLOSED_PAGE,
    })
  }
  // A page that is asked for while another loads takes its place.
  manual.loadURL(pageUrl('manual', `${page}.html`)).catch(() => {})
  manual.show()
}
