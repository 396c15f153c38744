// What the Study tab and the menus can ask of a sweep.
import type { SweepOutput } from '../session/protocol'
import { desktop } from './desktop'
import { announce, isValid, mayDropSweep } from './saving'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'
import { useSweep } from './stores/sweep'

export async function startSweep(): Promise<void> {
  const [store, run] = [useSweep(), useRun()]
  const variations = (await isValid()) ? store.plan?.value?.variations : undefined
  if (!variations) return
  let outcome = await run.session().startSweep(variations, undefined)
  const { id } = run.sweep ?? {}
  if (outcome.value === 'unsaved' && (await mayDropSweep())) outcome = await run.session().startSweep(variations, id)
  if (outcome.fault?.isBug) useShell().complain(outcome.fault)
  else store.refusal = outcome.fault?.message
}

export async function closeSweep(): Promise<void> {
  const run = useRun()
  if (!(await mayDropSweep())) return
  // Saving has made it another sweep.
  await run.session().refresh()
  if (run.sweep) await run.session().closeSweep(run.sweep.id)
}

export async function showPoint(index: number | undefined): Promise<void> {
  await useShell().settle(useRun().session().showPoint(index))
}

export function exportSweep(output: SweepOutput): Promise<boolean> {
  return announce('Exported', desktop.exportSweep(output, useDisplay().wholeView))
}
