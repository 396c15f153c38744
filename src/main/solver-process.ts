// The entry point of the utility process. It answers the main process, and the window over a port of its own.
import { createBirpc } from 'birpc'
import type { MessagePortMain } from 'electron'
import { Session } from '../runner/session'
import type { SessionControls, SessionFiles, SessionView } from '../runner/session/protocol'

const session = new Session(process.argv[2])

const files: SessionFiles = {
  open: (source) => session.open(source),
  addMesh: (path) => session.addMesh(path),
  saveCase: (path, text) => session.saveCase(path, text),
  saveRun: (path) => session.saveRun(path),
  saveMesh: (path) => session.saveMesh(path),
  readAirfoil: (path) => session.readAirfoil(path),
  exportTable: (path, wall) => session.exportTable(path, wall),
}

const controls: SessionControls = {
  examples: () => session.examples(),
  edit: (text) => session.edit(String(text)),
  start: () => session.start(),
  step: () => session.step(),
  pause: () => session.pause(),
  reset: () => session.reset(),
  show: (frame) => session.show(Number.isInteger(frame) ? frame : undefined),
  startStudy: (cells) => session.startStudy(Array.from(cells, Number)),
  stopStudy: () => session.stopStudy(),
}

function serveWindow(port: MessagePortMain): void {
  const view = createBirpc<SessionView, SessionControls>(controls, {
    post: (message) => port.postMessage(message),
    on: (receive) => port.on('message', ({ data }) => receive(data)),
    eventNames: ['report', 'reportStudy', 'busy'],
    timeout: -1,
  })
  port.on('close', () => view.$close()).start()
  session.attach({
    draw: (frame) => view.draw(frame),
    report: (status) => void view.report(status),
    reportStudy: (study) => void view.reportStudy(study),
    busy: (activity) => void view.busy(activity),
  })
}

createBirpc<object, SessionFiles>(files, {
  post: (message) => process.parentPort.postMessage(message),
  on: (receive) =>
    process.parentPort.on('message', ({ data, ports }) => (ports.length > 0 ? serveWindow(ports[0]) : receive(data))),
  timeout: -1,
})
