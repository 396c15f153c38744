import type { DataKind } from '../case/data-files'
import type { ChosenData } from '../session/protocol'
import { desktop } from './desktop'
import { useShell } from './stores/shell'

/** Nothing, if the user cancels or the file is refused. */
export async function chooseData<Kind extends DataKind>(kind: Kind): Promise<ChosenData<Kind> | undefined> {
  return (await useShell().settle(desktop.chooseData(kind))) as ChosenData<Kind> | undefined
}
