// One file for the errors of all three processes. It stays on this machine.
import { release } from 'node:os'
import { join } from 'node:path'
import { app, shell } from 'electron'
import log from 'electron-log/node'
import { reportBugsTo } from '../base/bugs'

export { log }

const logPath = (): string => join(app.getPath('userData'), 'logs', 'staggerflow.log')

export function openLog(): void {
  log.transports.console.level = false
  log.transports.file.resolvePathFn = logPath
  reportBugsTo((stack) => log.error('Main:', stack))
  log.info(`Staggerflow ${app.getVersion()}, Electron ${process.versions.electron}, ${process.platform} ${release()}`)
}

export function showLog(): void {
  shell.showItemInFolder(logPath())
}
