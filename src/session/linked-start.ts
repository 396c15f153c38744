import { attempt } from '../base/errors'
import type { Start } from '../storage/run-folder'
import { writeStart } from '../storage/run-folder/start-file'
import { readStart } from '../storage/stored-start'
import { writeBeside } from './linked-mesh'

/** A stored state as it was when it was read. Its run may since have been extended, replaced or moved. */
export interface LinkedStart {
  /** As the case's entry has them. */
  run: string
  frame?: number
  /** None, if a saved case cannot count on it: the run is unsaved, or the state is one that another run keeps. */
  path?: string
  start: Start
}

/** What a case saved at this path should name: the run itself if it still holds the state, and otherwise a copy beside it. */
export function placeFor({ path, frame, start }: LinkedStart, casePath: string): { path: string; frame?: number } {
  if (path !== undefined && attempt(() => readStart(path, frame)).value?.checksum === start.checksum)
    return { path, frame }
  return { path: writeBeside(casePath, '-start.npz', Buffer.concat(writeStart(start))) }
}
