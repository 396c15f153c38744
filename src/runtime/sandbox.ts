// Chromium's sandbox on Linux needs user namespaces, or else a helper that belongs to root. Ubuntu 24.04 has neither.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process'
import { dirname, join } from 'node:path'
import { RunError } from '../base/errors'
import { statOf } from '../storage/files'

export interface Launch {
  executable: string
  args: string[]
  env: Record<string, string>
}

const SANDBOX_FAILURE = /FATAL.*(sandbox|zygote|credentials)/i
const SETUID = 0o4000

/** Asks Electron itself, since AppArmor decides for each program. Given this switch, the app ends as soon as it starts. */
export function ensureSandbox({ executable, args, env }: Launch): void {
  const probe = (...switches: string[]): SpawnSyncReturns<string> =>
    spawnSync(executable, [...args, '--check-sandbox', ...switches], { env, encoding: 'utf8', timeout: 20_000 })
  const { status, stderr, error } = probe()
  if (status === 0 || error) return
  // Chromium does not always say why it ends.
  if (SANDBOX_FAILURE.test(stderr) || probe('--no-sandbox').status === 0)
    throw new RunError(remedy(join(dirname(executable), 'chrome-sandbox')))
}

function remedy(helper: string): string {
  const cause =
    'Electron cannot start its sandbox, because this system restricts user namespaces, as Ubuntu 24.04 does.'
  const without = 'start the app without the sandbox: "npm start -- --no-sandbox", or "staggerflow open --no-sandbox".'
  const stats = statOf(helper)
  // Some disks, and most containers, ignore the helper's rights. And Chromium cannot start it from a path with a space.
  if (!stats || /\s/.test(helper) || (stats.uid === 0 && stats.mode & SETUID))
    return `${cause} Its helper does not work here either, so ${without}`
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`
  return `${cause} Either ${without} Or keep the sandbox, by running this once: sudo chown root:root ${quoted} && sudo chmod 4755 ${quoted}`
}
