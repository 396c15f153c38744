import { BrowserWindow, nativeTheme, screen } from 'electron'
import { DARK, LIGHT } from '../figures/svg'
import { packagePath } from '../storage/installation'
import { CLOSED_PAGE } from './security'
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
    webPreferences: { ...CLOSED_PAGE, preload: packagePath('out', 'preload', 'index.cjs') },
  })
  if (maximized) window.maximize()
  window.on('close', () => settings.update({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }))

  void window.loadFile(packagePath('out', 'renderer', 'index.html'))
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
  manual.loadFile(packagePath('out', 'manual', `${page}.html`)).catch(() => {})
  manual.show()
}
