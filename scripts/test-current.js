// Tests on what the official Electron is made of, where it cannot be downloaded itself: Node 24 and a current Chromium.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { root, run, setUp } from './tools.js'

const NODE_VERSION = '24.23.0'
const [NODE_MAJOR] = NODE_VERSION.split('.')
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome']
const isWindows = process.platform === 'win32'

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}

/** The package on npm is a third party's copy, so conda-forge's build comes first. */
function currentNode() {
  if (process.versions.node.split('.')[0] === NODE_MAJOR) return process.execPath
  const micromamba = onPath([isWindows ? 'micromamba.exe' : 'micromamba'])
  return micromamba ? nodeFromCondaForge(micromamba) : nodeFromNpm()
}

function nodeFromCondaForge(micromamba) {
  const home = join(root, 'node_modules', '.cache', `conda-node-${NODE_MAJOR}`)
  const node = isWindows ? join(home, 'node.exe') : join(home, 'bin', 'node')
  const channel = ['--override-channels', '--channel', 'conda-forge']
  if (!existsSync(node))
    run(micromamba, ['create', '--yes', '--quiet', '--prefix', home, ...channel, `nodejs=${NODE_MAJOR}`])
  return node
}

function nodeFromNpm() {
  const isAppleSilicon = process.platform === 'darwin' && process.arch === 'arm64'
  const name = `node-${isAppleSilicon ? 'bin-' : ''}${isWindows ? 'win' : process.platform}-${process.arch}`
  const home = join('node_modules', '.cache', `node-${NODE_VERSION}`)
  const node = join(root, home, 'node_modules', name, 'bin', isWindows ? 'node.exe' : 'node')
  if (!existsSync(node)) {
    mkdirSync(join(root, home), { recursive: true })
    writeFileSync(join(root, home, 'package.json'), '{}')
    run('npm', ['install', '--prefix', home, '--no-audit', '--no-fund', '--loglevel=error', `${name}@${NODE_VERSION}`])
  }
  return node
}

function findChromium() {
  const found = process.env.STAGGERFLOW_CHROMIUM || onPath(BROWSERS)
  if (found) return found
  console.error(
    'This needs Chromium or Chrome; install it (sudo apt-get install chromium), or set STAGGERFLOW_CHROMIUM to it.',
  )
  process.exit(1)
}

setUp()
const [chromium, node] = [findChromium(), currentNode()]
const env = { STAGGERFLOW_CHROMIUM: chromium, PATH: dirname(node) + delimiter + process.env.PATH }
run(node, ['--version'])
run(node, ['node_modules/vitest/vitest.mjs', 'run'], env)
run(node, ['node_modules/@playwright/test/cli.js', 'test', '--project=chromium'], env)
