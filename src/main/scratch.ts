import { existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import { attempt } from '../base/errors'
import { JOURNAL } from '../session/journal'
import { remove } from '../storage/files'
import { Lock } from '../storage/lock'

/**
 * A folder for what the user has not saved. The app removes it as it ends, so one that is found unlocked was left by a
 * crash, and is taken over.
 */
export function claimScratch(): { path: string; isLeftOver: boolean } {
  const root = join(app.getPath('userData'), 'unsaved')
  mkdirSync(root, { recursive: true })
  for (const path of readdirSync(root).map((name) => join(root, name))) {
    const { value: lock } = attempt(() => new Lock(path))
    if (!lock) continue
    if (existsSync(join(path, JOURNAL))) return { path, isLeftOver: true }
    lock.release()
    attempt(() => remove(path))
  }
  return { path: new Lock(mkdtempSync(join(root, 'session-'))).folder, isLeftOver: false }
}
