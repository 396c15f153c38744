// Everything that a menu, a button or a key can ask for.
import { messageOf } from '../base/errors'
import { checkScheme, type Value } from '../case/schema'
import { backgroundState } from '../case/starter'
import type { Command, OpenRequest } from '../preload/bridge'
import type { OpenedCase, Outcome } from '../runner/session/protocol'
import type { FluxName, SchemeChoice, SchemeName, StabilizationName } from '../solver/scheme'
import { desktop } from './desktop'
import { renderPng } from './export-png'
import { withName, withOption } from './scheme-choice'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

/** Runs an action, and shows whatever goes wrong in it. */
async function guarded(action: () => unknown): Promise<void> {
  useShell().dismiss()
  try {
    await action()
  } catch (error) {
    useShell().complain(messageOf(error))
  }
}

export function perform(command: Command): Promise<void> {
  const [name, argument] = command.split(':')
  return guarded(() => ACTIONS[name as Action](argument))
}

export function openExample(example: string): Promise<void> {
  return guarded(() => open({ example }))
}

export function startStudy(cells: number[]): Promise<void> {
  return guarded(async () => (await isValid()) && useRun().session.startStudy(cells))
}

/** The new region starts at twice the pressure, so that there is something to see. */
export function addInitialRegion(where: string): void {
  const { document, mesh, edit } = useCase()
  const state = backgroundState(document, mesh?.dimension ?? 2)
  const doubled = (value?: Value): Value | undefined =>
    typeof value === 'number' ? 2 * value : value && `2*(${value})`
  edit([
    ['initial', document.initial.length],
    { where, ...state, density: doubled(state.density), pressure: doubled(state.pressure) },
  ])
}

export function openDropped(file: File): Promise<void> {
  return guarded(() => replaceCase(() => desktop.openDropped(file)))
}

type Action = Command extends infer Each ? (Each extends `${infer Name}:${string}` ? Name : Each) : never

const ACTIONS: Record<Action, (argument: string) => unknown> = {
  'new-geometry': () => open({ geometry: true }),
  'save-mesh': async () => (await isValid()) && announce('Saved', desktop.saveMesh()),
  'open-mesh': () => open({ dialog: 'mesh' }),
  'open-case': () => open({ dialog: 'case' }),
  'open-run': () => open({ dialog: 'run' }),
  'open-waiting': () => open({ waiting: true }),
  'open-recent': (index) => open({ recent: Number(index) }),
  'show-gallery': () => (useShell().screen = 'gallery'),
  'save-case': () => saveCase(false),
  'save-case-as': () => saveCase(true),
  'save-run': saveRun,
  close: async () => (await mayDiscard()) && desktop.close(),
  undo: () => useCase().undo(),
  redo: () => useCase().redo(),
  'replace-mesh': replaceMesh,
  'toggle-mesh': () => (useDisplay().showMesh = !useDisplay().showMesh),
  scheme: (name) => name !== useCase().scheme.name && changeScheme((choice) => withName(choice, name as SchemeName)),
  stabilization: (name) => changeScheme((choice) => withOption(choice, { stabilization: name as StabilizationName })),
  flux: (name) => changeScheme((choice) => withOption(choice, { flux: name as FluxName })),
  'toggle-correction': () => changeScheme((choice) => withOption(choice, { correction: !useCase().scheme.correction })),
  run: async () => (await isValid()) && useRun().session.start(),
  step: async () => (await isValid()) && useRun().session.step(),
  pause: () => useRun().session.pause(),
  reset: () => useCase().settled().then(useRun().session.reset),
  fit: () => useDisplay().fit(),
  'export-png': exportPng,
  'export-csv': () => announce('Exported', desktop.exportCsv(undefined)),
  'export-wall': () => announce('Exported', desktop.exportCsv(useDisplay().wall?.name)),
}

function changeScheme(change: (choice: SchemeChoice) => SchemeChoice): void {
  useCase().edit([['scheme'], change(checkScheme(useCase().document.scheme))])
}

function open(request: OpenRequest): Promise<void> {
  return replaceCase(() => desktop.open(request))
}

async function replaceCase(request: () => Promise<Outcome<OpenedCase | undefined>>): Promise<void> {
  await useCase().settled()
  const opened = (await mayDiscard()) && (await useShell().settle(request()))
  if (!opened) return
  useCase().load(opened)
  useDisplay().startAfresh(opened.kind === 'mesh', useCase().spec ?? useCase().document)
  useShell().screen = 'workspace'
  if (opened.kind === 'example') await useRun().session.start()
}

/** Asks about whatever would be lost. False if the user backs out, or a save fails. */
async function mayDiscard(): Promise<boolean> {
  const settles = async (what: 'case' | 'run', save: () => Promise<boolean>): Promise<boolean> => {
    const answer = await desktop.askToSave(what)
    return answer === 'discard' || (answer === 'save' && save())
  }
  if (useCase().unsaved && !(await settles('case', () => saveCase(false)))) return false
  return !useRun().status.worthSaving || settles('run', saveRun)
}

async function isValid(): Promise<boolean> {
  const fault = await useCase().settled()
  if (fault) useShell().complain(`Put this right first: ${fault.message}`)
  return !fault
}

/** A case with a fault is not saved, because it could not be opened again. */
async function saveCase(chooseFile: boolean): Promise<boolean> {
  const saved = (await isValid()) && (await useShell().settle(desktop.saveCase(useCase().text, chooseFile)))
  if (!saved) return false
  useCase().markSaved(saved)
  useShell().confirm(`Saved ${saved.name}`)
  return true
}

function saveRun(): Promise<boolean> {
  return announce('Saved', desktop.saveRun())
}

async function announce(verb: string, request: Promise<Outcome<string | undefined>>): Promise<boolean> {
  const name = await useShell().settle(request)
  if (name !== undefined) useShell().confirm(`${verb} ${name}`)
  return name !== undefined
}

async function replaceMesh(): Promise<void> {
  const chosen = await useShell().settle(desktop.chooseMesh())
  if (chosen) useCase().edit([['mesh'], { file: chosen.file }])
}

async function exportPng(): Promise<void> {
  const { shown } = useRun()
  if (!shown) return
  const subject = shown.solution.space.mesh.dimension === 1 ? 'profiles' : useDisplay().fieldName
  await announce('Exported', desktop.exportPng(await renderPng(shown), subject))
}
