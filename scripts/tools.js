// Shared by the scripts that must work before anything is installed, so it uses Node alone.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a program in the project's folder. If it fails, so does this process. */
export function run(program, args, env = {}) {
  const shell = program === 'npm' && process.platform === 'win32'
  const { status, error } = spawnSync(program, args, {
    cwd: root,
    stdio: 'inherit',
    shell,
    env: { ...process.env, ...env },
  })
  if (error) console.error(error.message)
  if (status !== 0) process.exit(status ?? 1)
}

function fingerprint(paths, hash = createHash('sha256')) {
  for (const path of paths) {
    const full = join(root, path)
    hash.update(path)
    if (!statSync(full).isDirectory()) hash.update(readFileSync(full))
    else
      fingerprint(
        readdirSync(full)
          .sort()
          .map((name) => join(path, name)),
        hash,
      )
  }
  return hash
}

/** A record of the inputs from which something was last made. */
function stamp(file, inputs) {
  const path = join(root, file)
  const current = () => fingerprint(inputs).digest('hex')
  return {
    isCurrent: () => existsSync(path) && readFileSync(path, 'utf8') === current(),
    write: () => writeFileSync(path, current()),
  }
}

export const installed = stamp('node_modules/.staggerflow-stamp', ['package-lock.json'])
export const built = stamp('out/.stamp', [
  'package-lock.json',
  'electron.vite.config.ts',
  'src',
  'resources',
  'scripts',
  'docs',
  'README.md',
])

/** Vite and Electron's installer load modules by `require`, which Node 21 cannot do, nor Node 22 before 22.12. */
export function isSupportedNode(version) {
  const [major, minor] = version.split('.').map(Number)
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)
}

/** From what `npm pack --json` prints: an object in npm 12, and a list before that. */
export function packedFile(json) {
  return Object.values(JSON.parse(json))[0].filename
}

/** Installs and builds, as far as either is out of date. */
export function setUp() {
  if (!isSupportedNode(process.versions.node)) {
    console.error(`Staggerflow cannot be built on Node ${process.versions.node}; use Node 22.12 or later, or 20.19.`)
    process.exit(1)
  }
  if (!installed.isCurrent()) {
    run('npm', [
      'ci',
      '--include=dev',
      '--ignore-scripts',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ])
    installed.write()
  }
  if (!built.isCurrent()) run(process.execPath, ['scripts/build.js'])
}

/** Runs Node where it can open the app: with Electron ready, and on a virtual display if there is no other. */
export async function runWithDisplay(args) {
  const { hasDisplay, prepareElectron } = await import('../out/main/prepare-electron.cjs')
  try {
    await prepareElectron({ virtualDisplay: !hasDisplay() })
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
  if (hasDisplay()) return run(process.execPath, args)
  // Xvfb would reset when its last window closes, and turn away one that opens just then.
  run('xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1920x1200x24 -noreset', process.execPath, ...args])
}
