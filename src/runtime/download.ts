// Runs the installer of the `electron` package, which downloads the runtime.
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { attempt, RunError } from '../base/errors'
import { makeFolder, namesIn, statOf, tidyAway, writeWhole } from '../storage/files'
import { onFile } from '../storage/system-errors'

/** A download may take as long as it needs, but is given up when nothing has arrived for this long. */
const STALL_MILLISECONDS = 20_000
/** After a stall, so that each start behind a silent firewall does not wait for another. */
const RETRY_MILLISECONDS = 24 * 3600 * 1000

const CURE = 'check the connection, or set HTTPS_PROXY or ELECTRON_MIRROR, and try again.'

export async function download(
  folder: string,
  cache: string,
  { skipIfStalled }: { skipIfStalled: boolean },
): Promise<void> {
  const settings = { ...process.env, ...proxySettings(process.env) }
  const stallMark = join(cache, `download-stalled-${routeOf(settings)}`)
  if (skipIfStalled && Date.now() - (statOf(stallMark)?.mtimeMs ?? 0) < RETRY_MILLISECONDS) {
    throw new RunError(
      `the server did not answer last time. It is tried again after a day, or when you change HTTPS_PROXY or ELECTRON_MIRROR, or remove ${stallMark}.`,
    )
  }

  // The installer shows no progress to another program, but its temporary folder grows.
  makeFolder(cache)
  const temporary = onFile(cache, () => mkdtempSync(join(cache, 'download-')))
  const env = { ...settings, TMPDIR: temporary, TEMP: temporary, TMP: temporary }
  const installer = spawn(process.execPath, [join(folder, 'install.js')], { env, stdio: ['ignore', 'ignore', 'pipe'] })
  let complaint = ''
  installer.stderr.on('data', (text: Buffer) => (complaint += String(text)))
  const notice = setTimeout(() => console.error('Downloading Electron. This is needed only once…'), 2000)
  let arrived = 0
  const watch = setInterval(() => {
    const now = bytesIn(temporary) + bytesIn(join(folder, 'dist'))
    if (now === arrived) installer.kill()
    arrived = now
  }, STALL_MILLISECONDS)

  const [status] = (await once(installer, 'close')) as [number | null]
  clearTimeout(notice)
  clearInterval(watch)
  tidyAway(temporary)
  if (status === 0) return
  if (!installer.killed)
    throw new RunError(`${/^\w*Error: (.*)$/m.exec(complaint)?.[1] ?? 'its installer failed'}; ${CURE}`)
  writeWhole(stallMark, '')
  throw new RunError(`the server did not answer; ${CURE}`)
}

/** The installer uses a proxy only if it is told to, and does not know of npm's. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY) return { ELECTRON_GET_USE_PROXY: 'true' }
  const proxy = env.npm_config_https_proxy || env.npm_config_proxy
  if (!proxy) return {}
  const exceptions = env.no_proxy ?? env.NO_PROXY ?? env.npm_config_noproxy
  return { ELECTRON_GET_USE_PROXY: 'true', https_proxy: proxy, http_proxy: proxy, no_proxy: exceptions }
}

/** A stall says nothing about another mirror, or another proxy. */
function routeOf(env: NodeJS.ProcessEnv): string {
  const settings = Object.entries(env).filter(([name]) => /electron_(mirror|custom)|^(https?|no)_proxy$/i.test(name))
  return createHash('sha256').update(JSON.stringify(settings.sort())).digest('hex').slice(0, 8)
}

function bytesIn(path: string): number {
  const stat = statOf(path)
  if (!stat?.isDirectory()) return stat?.size ?? 0
  // The installer may just have moved it.
  const names = attempt(() => namesIn(path)).value ?? []
  return names.reduce((sum, name) => sum + bytesIn(join(path, name)), 0)
}
