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
  const shell = useShell()
  const { opened, notes = [] } = (await shell.settle(desktop.recover())) ?? {}
  if (opened) turnTo(opened)
  const state = notes.length > 0 ? notes.join(' ') : opened && 'Your case and your runs have been restored.'
  if (state) shell.complain(`Staggerflow crashed. ${state}`)
}

/** The window keeps its own draft and history of edits, which may be newer than the journal. */
export async function replaceSolver({ isReplaced }: { isReplaced: boolean }): Promise<void> {
  const [shell, openCase] = [useShell(), useCase()]
  const lost = 'The solver stopped unexpectedly, perhaps for lack of memory'
  shell.activity = undefined
  if (!isReplaced) return shell.complain(`${lost}, and keeps stopping. Restart Staggerflow to get your runs back.`)
  useRun().reconnect()
  const { value: { opened, notes = [] } = {}, fault } = await desktop.recover()
  if (opened && opened.name !== openCase.name) turnTo(opened)
  else if (opened) openCase.sendToSolver()
  const state = opened
    ? `Its frames are kept, and you can resume the ${useRun().sweep ? 'run or the sweep' : 'run'}.`
    : 'Open the case again.'
  const advice = fault?.message ?? [...notes, openCase.name === undefined ? '' : state].join(' ')
  shell.complain(`${lost}, and has been restarted. ${advice}`)
}
