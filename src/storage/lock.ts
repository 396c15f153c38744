// A folder is locked by an empty file whose name tells which process holds it. That works on a full disk too, and a
// lock whose process has gone counts for nothing.
import { closeSync, openSync, readFileSync, utimesSync } from 'node:fs'
import { hostname, uptime } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../base/errors'
import { lookUp, namesIn, statOf, tidyAway } from './files'
import { codeOf, onFile, patiently } from './system-errors'

const HOST = hostname().replace(/[^\w.-]/g, '_')
const LOCK = /^\.lock-(\d+)@(.*)$/
const OWN_LOCK = `.lock-${process.pid}@${HOST}`

/** A process on another machine cannot be asked after, so it touches its lock this often. */
const HEARTBEAT_MILLISECONDS = 20_000
const SILENCE_MILLISECONDS = 6 * HEARTBEAT_MILLISECONDS

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0)
    // A killed process lingers until its parent asks after it.
    return process.platform !== 'linux' || !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'))
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

function othersLocks(folder: string): { path: string; holder?: string }[] {
  const names = lookUp(folder)?.isDirectory() ? namesIn(folder) : []
  return names.flatMap((name) => {
    const [, pid, host] = LOCK.exec(name) ?? []
    if (pid === undefined || name === OWN_LOCK) return []
    const path = join(folder, name)
    const age = Date.now() - (statOf(path)?.mtimeMs ?? 0)
    // After a restart, the number may be some other process's.
    const isHeld = host === HOST ? age < 1000 * uptime() && isAlive(Number(pid)) : age < SILENCE_MILLISECONDS
    return { path, holder: isHeld ? `process ${pid}${host === HOST ? '' : ` on ${host}`}` : undefined }
  })
}

export function holderOf(folder: string): string | undefined {
  return othersLocks(folder).find(({ holder }) => holder)?.holder
}

export function refuseIfLocked(folder: string): void {
  const holder = holderOf(folder)
  if (holder)
    throw new InputError(`${folder}: another process is writing this run (${holder}); wait for it to end, or stop it.`)
}

export class Lock {
  private readonly heartbeat: NodeJS.Timeout

  /** Each contender shows its own lock before it looks for others', so two can never both succeed. */
  constructor(public folder: string) {
    onFile(folder, () => closeSync(patiently(() => openSync(join(folder, OWN_LOCK), 'w'))))
    this.heartbeat = setInterval(() => touch(join(this.folder, OWN_LOCK)), HEARTBEAT_MILLISECONDS).unref()
    try {
      refuseIfLocked(folder)
    } catch (error) {
      this.release()
      throw error
    }
    for (const stale of othersLocks(folder)) if (!stale.holder) tidyAway(stale.path)
  }

  release(): void {
    clearInterval(this.heartbeat)
    tidyAway(join(this.folder, OWN_LOCK))
  }
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date())
  } catch {
    // A disk that fails will say so at the next frame.
  }
}
