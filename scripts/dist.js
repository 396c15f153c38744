// Builds the desktop package for this system: npm run dist [-- OPTIONS OF ELECTRON-BUILDER]
import { dirname, join } from 'node:path'
import { root, run, setUp } from './tools.js'

setUp()
const { FALLBACK_VERSION, prepareElectron } = await import('../out/main/prepare-electron.cjs')
const { executable } = await prepareElectron()
const builder = (...args) =>
  run(process.execPath, ['node_modules/electron-builder/cli.js', '--publish', 'never', ...args])

if (executable.startsWith(join(root, 'node_modules'))) builder(...process.argv.slice(2))
else {
  builder(
    '--linux',
    'dir',
    `-c.electronDist=${dirname(executable)}`,
    `-c.electronVersion=${FALLBACK_VERSION}`,
    '-c.directories.output=dist/trial',
  )
  console.log(
    `dist/trial is built on the fallback Electron ${FALLBACK_VERSION}. It is for trying the package, and not for release.`,
  )
}
