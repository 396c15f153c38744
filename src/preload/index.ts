import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { type Desktop, OPEN_DROPPED, type Requests, SESSION_PORT } from './bridge'

function request<Name extends keyof Requests>(
  name: Name,
): (...args: Parameters<Requests[Name]>) => Promise<ReturnType<Requests[Name]>> {
  return (...args) => ipcRenderer.invoke(name, ...args)
}

/** Only a real file has a path. Electron 25 has it on the file, and later versions behind `webUtils`. */
function pathOf(file: File): string {
  if (!(file instanceof File)) return ''
  return webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path
}

const desktop: Desktop = {
  preferences: request('preferences'),
  begin: request('begin'),
  recover: request('recover'),
  open: request('open'),
  chooseMesh: request('chooseMesh'),
  chooseStart: request('chooseStart'),
  chooseData: request('chooseData'),
  saveMesh: request('saveMesh'),
  saveCase: request('saveCase'),
  saveRun: request('saveRun'),
  saveSweep: request('saveSweep'),
  exportSweep: request('exportSweep'),
  addRun: request('addRun'),
  chooseReference: request('chooseReference'),
  export: request('export'),
  copyFigure: request('copyFigure'),
  saveVideo: request('saveVideo'),
  askToSave: request('askToSave'),
  reflect: request('reflect'),
  reflectSweep: request('reflectSweep'),
  close: request('close'),
  logBug: request('logBug'),
  showLog: request('showLog'),
  openDropped: (file) => ipcRenderer.invoke(OPEN_DROPPED, pathOf(file)),
  on: (name, listener) => void ipcRenderer.on(`event:${name}`, (_event, payload) => listener(payload)),
  connect: () => void ipcRenderer.invoke(SESSION_PORT),
}

contextBridge.exposeInMainWorld('desktop', desktop)
// A port cannot cross the context bridge, but it can be posted.
ipcRenderer.on(SESSION_PORT, ({ ports }) => window.postMessage(SESSION_PORT, '*', ports))
