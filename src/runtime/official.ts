import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { statOf } from '../storage/files'
import { packagePath } from '../storage/installation'
import { runTool } from './tools'

/** A download may take as long as it needs, but is given up when nothing has arrived for this long. */
const STALL_MILLISECONDS = 20_000
/** After a stall, so that each start behind a silent firewall does not wait for another. */
const RETRY_MILLISECONDS = 24 * 3600 * 1000

/** The path of the official runtime, downloaded first if need be. Throws the reason if it cannot be had. */
export async function officialRuntime(cache: string): Promise<string> {
  const folder = electronPackage(cache)
  const pointer = join(folder, 'path.txt')
  const installed = (): string => join(folder, 'dist', readFileSync(pointer, 'utf8'))
  if (!existsSync(pointer) || !existsSync(installed())) await download(folder, cache)
  return installed()
}

/** A clone has the `electron` package among its development tools. An installed copy gets one of its own. */
function electronPackage(cache: string): string {
  const own = packagePath('node_modules', 'electron')
  if (existsSync(own)) return own
  const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    devDependencies: { electron: string }
  }
  const version = manifest.devDependencies.electron
  const home = join(cache, `electron-${version}`)
  const fetched = join(home, 'node_modules', 'electron')
  if (!existsSync(join(fetched, 'install.js'))) {
    mkdirSync(home, { recursive: true })
    writeFileSync(join(home, 'package.json'), '{}')
    runTool('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', `electron@${version}`], home)
  }
  return fetched
}

async function download(folder: string, cache: string): Promise<void> {
  const stallMark = join(cache, 'download-stalled')
  const stalled = new Error(`the server did not answer; it is tried once a day, or when you remove ${stallMark}`)
  if (Date.now() - (statOf(stallMark)?.mtimeMs ?? 0) < RETRY_MILLISECONDS) throw stalled

  // The installer shows no progress to another program, but its temporary folder grows.
  mkdirSync(cache, { recursive: true })
  const temporary = mkdtempSync(join(cache, 'download-'))
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary, TMP: temporary }
  const installer = spawn(process.execPath, [join(folder, 'install.js')], { env, stdio: ['ignore', 'ignore', 'pipe'] })
  let complaint = ''
  installer.stderr.on('data', (text: Buffer) => (complaint += String(text)))
  const notice = setTimeout(() => console.error('Downloading Electron, once…'), 2000)
  let arrived = 0
  const watch = setInterval(() => {
    const now = bytesIn(temporary) + bytesIn(join(folder, 'dist'))
    if (now === arrived) installer.kill()
    arrived = now
  }, STALL_MILLISECONDS)

  const [status] = (await once(installer, 'close')) as [number | null]
  clearTimeout(notice)
  clearInterval(watch)
  rmSync(temporary, { recursive: true, force: true })
  if (status === 0) return
  if (!installer.killed) throw new Error(/^\w*Error: (.*)$/m.exec(complaint)?.[1] ?? 'its installer failed')
  writeFileSync(stallMark, '')
  throw stalled
}

function bytesIn(path: string): number {
  const stat = statOf(path)
  if (!stat?.isDirectory()) return stat?.size ?? 0
  try {
    return readdirSync(path).reduce((sum, name) => sum + bytesIn(join(path, name)), 0)
  } catch {
    // The installer has just moved it.
    return 0
  }
}
