// Electron's security checklist, for every page that the app shows.
import { app, session, type WebPreferences } from 'electron'
import { isOwnFile } from './pages'

export const CLOSED_PAGE: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  // The spelling checker would download dictionaries.
  spellcheck: false,
}

export function closeShell(): void {
  const { defaultSession } = session
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  defaultSession.setPermissionCheckHandler(() => false)
  defaultSession.setSpellCheckerLanguages([])
  defaultSession.on('will-download', (event) => event.preventDefault())
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !(/^(data|blob):/.test(url) || isOwnFile('renderer', url) || isOwnFile('manual', url)) }),
  )
  app.on('web-contents-created', (_event, contents) => {
    // Only the manual's pages lead anywhere, and only to each other.
    contents.on('will-navigate', (event, url) => {
      if (![contents.getURL(), url].every((page) => isOwnFile('manual', page))) event.preventDefault()
    })
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
}
