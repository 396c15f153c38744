// Installs Staggerflow as its users do, each way in an empty folder, and uses it: npm run check-install [-- WAY...]
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { packedFile, root, runWithDisplay, setUp } from './tools.js'

const capture = (program, args, cwd) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

async function waitFor(what, test) {
  for (const deadline = Date.now() + 240_000; !test(); await setTimeout(250))
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`)
}

/** The app must show a window on the example, and solve it. */
async function checkWindow(program, args, folder) {
  const config = join(folder, 'config')
  const app = spawn(program, args, { cwd: folder, env: { ...process.env, XDG_CONFIG_HOME: config }, stdio: 'ignore' })
  const ended = once(app, 'exit')
  try {
    await waitFor('the window', () => /"radial-sod .+ Staggerflow"/.test(capture('xwininfo', ['-root', '-tree'])))
    const manifests = () => readdirSync(config, { recursive: true }).filter((name) => /run-\w+.run\.json$/.test(name))
    await waitFor('the run', () =>
      manifests().some((name) => readFileSync(join(config, name), 'utf8').includes('"finished"')),
    )
  } finally {
    app.kill()
    await ended
  }
}

async function checkPackage(source, folder, options = []) {
  writeFileSync(join(folder, 'package.json'), '{}')
  capture('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', ...options, source], folder)
  const staggerflow = join(folder, 'node_modules', '.bin', 'staggerflow')
  const { time, engine } = JSON.parse(capture(staggerflow, ['run', 'radial-sod', '--out', 'run', '--json'], folder))
  if (time !== 0.16 || engine !== 'kernel') throw new Error(`The run reached t = ${time} on the ${engine} engine.`)
  capture(staggerflow, ['export', 'run', '--format', 'png', '--out', 'figure.png'], folder)
  capture(staggerflow, ['report', 'run', '--out', 'report.pdf'], folder)
  await checkWindow(staggerflow, ['open', 'radial-sod'], folder)
}

const WAYS = {
  tarball(folder) {
    const filename = packedFile(capture('npm', ['pack', '--json', '--pack-destination', join(folder, '..')], root))
    return checkPackage(join(folder, '..', filename), folder)
  },
  // This one takes the last commit, and not the working tree.
  git: (folder) => checkPackage(`git+${pathToFileURL(root).href}`, folder, ['--allow-git=all']),
  desktop(folder) {
    rmSync(join(root, 'dist'), { recursive: true, force: true })
    capture('npm', ['run', 'dist'], root)
    const program = ['dist', 'dist/trial']
      .map((place) => join(root, place, 'linux-unpacked', 'staggerflow'))
      .find(existsSync)
    return checkWindow(program, ['--example=radial-sod', ...(process.getuid() === 0 ? ['--no-sandbox'] : [])], folder)
  },
}

const ways = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)
if (
  process.platform !== 'linux' ||
  spawnSync('xwininfo', ['-version']).error ||
  !ways.every((way) => Object.hasOwn(WAYS, way))
) {
  console.error(
    `This check runs on Linux with xwininfo (Debian's x11-utils), and takes any of: ${Object.keys(WAYS).join(', ')}.`,
  )
  process.exit(1)
}
setUp()
if (!process.env.DISPLAY) await runWithDisplay([fileURLToPath(import.meta.url), ...ways])
else {
  const scratch = mkdtempSync(join(tmpdir(), 'staggerflow-install-'))
  try {
    for (const way of ways) {
      mkdirSync(join(scratch, way))
      await WAYS[way](join(scratch, way))
      console.log(`${way}: works`)
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
  }
}
