// Gives a child of plain Node the ports that Electron gives its utility process: one to main, and one to the window.
const { EventEmitter } = require('node:events')

const portTo = (to) =>
  Object.assign(new EventEmitter(), { postMessage: (data) => process.send({ to, data }), start: () => {} })
const ports = { main: portTo('main'), window: portTo('window') }

process.parentPort = ports.main
process.on('message', ({ from, data, connect }) =>
  ports[from].emit('message', { data, ports: connect ? [ports.window] : [] }),
)
