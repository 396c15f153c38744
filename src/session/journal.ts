// What the session has open, written down as it changes so that it outlasts a crash.
import { existsSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { decodeText } from '../base/encoding'
import { attempt } from '../base/errors'
import type { Case } from '../case/schema'
import { readBytes, writeWhole } from '../storage/files'
import type { ProjectFiles } from './linked-files'
import type { OpenedCase } from './protocol'

export const JOURNAL = 'session.json'

export interface NotedRun {
  path: string
  name: string
  spec: Case
  isTemporary: boolean
  compared?: boolean
}

export interface Journal {
  document: Omit<OpenedCase, 'mesh'>
  /** The latest edit that had no fault. */
  validText: string
  files: ProjectFiles
  result?: NotedRun
  kept: NotedRun[]
  runCount: number
}

/** A full disk must not stop the user from working, and saving elsewhere. */
export function writeJournal(scratch: string, journal: Journal): void {
  attempt(() => writeWhole(join(scratch, JOURNAL), JSON.stringify(journal)))
}

/** It is taken away as it is read. If restoring it brings the process down, the next one starts afresh. */
export function takeJournal(scratch: string): Journal | undefined {
  const [path, taken] = [join(scratch, JOURNAL), join(scratch, `last-${JOURNAL}`)]
  if (!existsSync(path)) return undefined
  renameSync(path, taken)
  return JSON.parse(decodeText(readBytes(taken))) as Journal
}
