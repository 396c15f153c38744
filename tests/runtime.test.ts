// Getting and starting Electron, against a stand-in for it and servers on this machine.
import { once } from 'node:events'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { isSupportedNode, packedFile } from '../scripts/tools.js'
import { attempt } from '../src/base/errors'
import { download } from '../src/runtime/download'
import { officialRuntime } from '../src/runtime/official'
import { ensureSandbox } from '../src/runtime/sandbox'
import { copyTree, liesUnder } from '../src/storage/files'
import * as installation from '../src/storage/installation'
import { commandLine, temporaryFolder } from './support'

let folder
beforeEach(() => {
  folder = temporaryFolder()
  for (const name of Object.keys(process.env).filter((name) => /proxy|electron/i.test(name)))
    vi.stubEnv(name, undefined)
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

/** Notes each request, direct or for a tunnel, and refuses it or else leaves it unanswered. It passes nothing on. */
async function serve({ answers = true } = {}) {
  const [requests, sockets] = [[], []]
  const server = createServer(
    (request, response) => requests.push(request.url) && answers && response.writeHead(404).end(),
  )
  server.on('connect', (request, socket) => requests.push(request.url) && socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'))
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void (sockets.forEach((socket) => socket.destroy()), server.close()))
  return { requests, url: `http://127.0.0.1:${server.address().port}/` }
}

/** The real installer, but not the real package's folder, where Electron may be installed already. */
function installer() {
  const [from, to] = [installation.packagePath('node_modules', 'electron'), join(folder, 'node_modules', 'electron')]
  mkdirSync(to, { recursive: true })
  for (const name of ['install.js', 'package.json', 'checksums.json']) copyTree(join(from, name), join(to, name))
  vi.stubEnv('NODE_PATH', installation.packagePath('node_modules'))
  vi.stubEnv('electron_config_cache', join(folder, 'downloads'))
  return to
}

describe('the download', () => {
  test.each(['HTTP_PROXY', 'npm_config_proxy'])('goes through the proxy in %s', async (name) => {
    const [mirror, proxy] = [await serve(), await serve()]
    vi.stubEnv('ELECTRON_MIRROR', mirror.url)
    vi.stubEnv(name, proxy.url)
    await expect(download(installer(), folder, { skipIfStalled: true })).rejects.toThrow('HTTPS_PROXY')
    expect([mirror.requests, proxy.requests[0]]).toEqual([[], expect.stringContaining(new URL(mirror.url).host)])
  })

  test('is not tried again after a stall, unless the mirror is new or there is no fallback', async () => {
    const [silent, other, home] = [await serve({ answers: false }), await serve(), installer()]
    async function stall(options) {
      vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
      const [asked, outcome] = [silent.requests.length, download(home, folder, options).catch(String)]
      for (let waits = 0; silent.requests.length === asked && waits < 600; waits++) await setTimeout(50)
      vi.advanceTimersByTime(60_000)
      expect([await outcome, silent.requests.length]).toEqual([expect.stringContaining('did not answer;'), asked + 1])
    }
    vi.stubEnv('ELECTRON_MIRROR', silent.url)
    await stall({ skipIfStalled: true })
    await expect(download(home, folder, { skipIfStalled: true })).rejects.toThrow('did not answer last time')
    await stall({ skipIfStalled: false })
    vi.stubEnv('ELECTRON_MIRROR', other.url)
    await expect(download(home, folder, { skipIfStalled: true })).rejects.toThrow('404')
  })
})

test.each([
  ['20.18.3', false],
  ['20.19.0', true],
  ['21.7.3', false],
  ['22.11.0', false],
  ['22.12.0', true],
  ['24.0.0', true],
])('Node %s can build the app and download Electron: %s', async (node, isSupported) => {
  expect(isSupportedNode(node)).toBe(isSupported)
  const mirror = await serve()
  vi.stubEnv('ELECTRON_MIRROR', mirror.url)
  installer()
  vi.spyOn(installation, 'packagePath').mockImplementation((...parts) => join(folder, ...parts))
  vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, node })
  await expect(officialRuntime(folder, { skipIfStalled: true })).rejects.toThrow(
    isSupported ? '404' : `Node ${node}; update`,
  )
})

test('npm 12 is understood, and is allowed the documented git install', () => {
  const packed = { filename: 'staggerflow-0.1.0.tgz' }
  for (const printed of [[packed], { staggerflow: packed }])
    expect(packedFile(JSON.stringify(printed))).toBe(packed.filename)
  expect(readFileSync(installation.packagePath('docs', 'setup.md'), 'utf8')).toMatch(
    /npm install --allow-git=all git\+/,
  )
})

describe('the sandbox', () => {
  const electronThatSays = (complaint, status = '1') => ({
    executable: process.execPath,
    args: ['-e', `console.error(${JSON.stringify(complaint)}); process.exit(${status})`, '--'],
    env: process.env,
  })

  test.each([
    '[1:0101/000000.0:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly.',
    '[1:0101/000000.0:FATAL:content/browser/zygote_host/zygote_host_impl_linux.cc:128] No usable sandbox!',
  ])('that fails with %s gets a remedy', (complaint) => {
    expect(() => ensureSandbox(electronThatSays(complaint))).toThrow('npm start -- --no-sandbox')
  })

  test('that fails without a word is found by trying without it', () => {
    const silent = electronThatSays('', `Number(!process.argv.includes('--no-sandbox'))`)
    expect(() => ensureSandbox(silent)).toThrow('npm start -- --no-sandbox')
  })

  test.runIf(process.platform === 'linux').each([
    ['it’s', true],
    ['my files', false],
  ])('in the folder "%s" can be kept by its helper: %s', (name, isOffered) => {
    const executable = join(folder, name, 'electron')
    mkdirSync(join(folder, name))
    writeFileSync(executable, '#!/bin/sh\necho "FATAL:setuid_sandbox_host.cc" >&2; exit 1', { mode: 0o755 })
    writeFileSync(join(folder, name, 'chrome-sandbox'), '')
    const { message } = attempt(() => ensureSandbox({ executable, args: [], env: {} })).fault
    expect(message.includes(`sudo chmod 4755 '${join(folder, name, 'chrome-sandbox')}'`)).toBe(isOffered)
  })

  test('is not blamed for a missing display', () => {
    expect(() => ensureSandbox(electronThatSays('[ERROR:ozone_platform_x11.cc(239)] Missing X server'))).not.toThrow()
  })

  test.runIf(process.platform === 'linux')('can be turned off on the command line', () => {
    expect(commandLine(folder, ['open', 'sod', '--no-sandbox']).stderr).toContain('There is no display')
  })
})

test('the app’s pages are its own, whatever the letter case of the drive, and nothing beside them is', () => {
  const pages = 'c:\\Apps\\Staggerflow\\out\\renderer'
  const files = [
    'C:\\Apps\\Staggerflow\\out\\renderer\\index.html',
    `${pages}2\\index.html`,
    `${pages}\\..\\main\\cli.cjs`,
    'D:\\index.html',
  ]
  expect(files.map((file) => liesUnder(pages, file, 'win32'))).toEqual([true, false, false, false])
  expect(liesUnder('/app/renderer', '/App/renderer/index.html', 'linux')).toBe(false)
})
