import { powerSaveBlocker } from 'electron'

let blocker: number | undefined

/** Keeps the machine from going to sleep by itself. Its screen may still turn off. */
export function stayAwake(isWanted: boolean): void {
  if (isWanted) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
  else if (blocker !== undefined) {
    powerSaveBlocker.stop(blocker)
    blocker = undefined
  }
}
