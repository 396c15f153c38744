// Takes up the work again after a crash.
import { guarded, perform, turnTo } from './commands'
import { desktop } from './desktop'
import { useCase } from './stores/case'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

export async function begin(): Promise<void> {
  const { hasCrashed, isWaiting } = await desktop.begin()
  if (hasCrashed) await guarded(restore)
  if (isWaiting) await perform('open-waiting')
}

async function restore(): Promise<void> {
  const opened = await useShell().settle(desktop.recover())
  if (!opened) return
  turnTo(opened)
  useShell().complain('Staggerflow came to a sudden end. Your case and its runs are as you left them.')
}

/** The window keeps its own text and history of edits, which may be newer than the solver's notes. */
export async function replaceSolver({ isReplaced }: { isReplaced: boolean }): Promise<void> {
  const [shell, openCase] = [useShell(), useCase()]
  const lost = 'The solver stopped unexpectedly, perhaps for lack of memory'
  shell.activity = undefined
  if (!isReplaced) return shell.complain(`${lost}, and keeps doing so; restart Staggerflow.`)
  useRun().reconnect()
  const { value: opened, fault } = await desktop.recover().catch(() => ({ value: undefined, fault: undefined }))
  if (opened) openCase.sendToSolver()
  const state = opened
    ? 'Its frames are kept, and Run carries on from them.'
    : (fault?.message ?? 'Open the case again.')
  shell.complain(`${lost}, and has been started again. ${openCase.name === undefined ? '' : state}`)
}
