// Saving, and the questions that come before anything unsaved is let go.
import { promiseTimeout } from '@vueuse/core'
import type { Outcome } from '../base/errors'
import type { Unsaved } from '../preload/bridge'
import type { KeptRun } from '../session/protocol'
import { desktop } from './desktop'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

export async function announce(verb: string, request: Promise<Outcome<string | undefined>>): Promise<boolean> {
  const name = await useShell().settle(request)
  if (name !== undefined) useShell().confirm(`${verb} ${name}`)
  return name !== undefined
}

export async function isValid(): Promise<boolean> {
  if (useRun().status.isUnmeshed) useCase().sendToSolver()
  const fault = await useCase().settled()
  if (fault && !useRun().status.isUnmeshed)
    useShell().complain(fault.isBug ? fault : `Fix this first: ${fault.message}`)
  return !fault
}

export async function saveCase(chooseFile: boolean): Promise<boolean> {
  const saved = (await isValid()) && (await useShell().settle(desktop.saveCase(chooseFile)))
  if (!saved) return false
  useCase().markSaved(saved)
  useShell().confirm(`Saved ${saved.name}`)
  return true
}

export async function saveRun(id?: number): Promise<boolean> {
  await useDisplay().keep()
  return announce('Saved', desktop.saveRun(id))
}

export function saveSweep(): Promise<boolean> {
  return announce('Saved', desktop.saveSweep())
}

/** A save that fails, or is cancelled, cancels the whole. */
async function ask(what: Unsaved, name: string, save: () => Promise<boolean>): Promise<'save' | 'discard' | 'cancel'> {
  const answer = await desktop.askToSave(what, name)
  return answer === 'save' && !(await save()) ? 'cancel' : answer
}

export async function mayDropEdits(): Promise<boolean> {
  const { unsaved, name = '' } = useCase()
  return !unsaved || (await ask('case', name, () => saveCase(false))) !== 'cancel'
}

export async function mayDropSweep(): Promise<boolean> {
  const { sweep } = useRun()
  return !sweep?.worthSaving || (await ask('sweep', sweep.sweep.name, saveSweep)) !== 'cancel'
}

export async function closeRun({ id, name, worthSaving }: KeptRun): Promise<void> {
  if (!worthSaving || (await ask('run', name, () => saveRun(id))) !== 'cancel') await useRun().session().closeRun(id)
}

/** Looked up anew for each question, since saving one run over another's copy makes that one unsaved again. */
function unsavedRuns(): { id: number; name: string }[] {
  const { hiddenRun, runId, kept, ...shown } = useRun().status
  const { id, worthSaving } = hiddenRun ?? { ...shown, id: runId }
  const current = id === undefined ? [] : [{ id, name: useCase().title, worthSaving }]
  return [...current, ...kept].filter((run) => run.worthSaving)
}

/** A solver that does not answer must not hold the window open. */
function briefly(request: Promise<unknown>): Promise<unknown> {
  return Promise.race([request, promiseTimeout(1000)])
}

export async function close(): Promise<void> {
  await briefly(useCase().settled())
  if (!(await mayDropEdits())) return
  const givenUp: number[] = []
  for (let run; (run = unsavedRuns().find(({ id }) => !givenUp.includes(id)));) {
    const { id, name } = run
    const answer = await ask('run', name, () => saveRun(id))
    if (answer === 'cancel') return
    if (answer === 'discard') givenUp.push(id)
    // The answer to a save comes by way of main, and may overtake the session's report of it.
    else await briefly(useRun().session().refresh())
  }
  const { id, worthSaving } = useRun().sweep ?? {}
  if (!(await mayDropSweep())) return
  if (id !== undefined && worthSaving) givenUp.push(id)
  await briefly(useDisplay().keep())
  await desktop.close({ edits: true, runs: givenUp })
}
