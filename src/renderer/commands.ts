// Everything that a menu, a button or a key can ask for.
import type { MeshSequence } from '../analysis/convergence'
import { faultOf } from '../base/bugs'
import type { Outcome } from '../base/errors'
import { checkScheme, type Value } from '../case/schema'
import { backgroundState } from '../case/starter'
import { type FigureName, showsLayer } from '../case/view'
import type { ExportRequest, FigureRequest, TableName } from '../export/request'
import type { Command, OpenRequest } from '../preload/bridge'
import type { OpenedCase } from '../session/protocol'
import type { FluxName, SchemeChoice, SchemeName, StabilizationName } from '../solver/scheme'
import { desktop } from './desktop'
import { addLine, addPoint } from './probes'
import { announce, close, isValid, mayDropEdits, saveCase, saveRun, saveSweep } from './saving'
import { withName, withOption } from './scheme-choice'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import { usePlayback } from './stores/playback'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'
import { useSweep } from './stores/sweep'
import { exportSweep } from './sweeping'

/** Runs an action, and shows whatever goes wrong in it. */
export async function guarded(action: () => unknown): Promise<void> {
  useShell().dismiss()
  try {
    await action()
  } catch (error) {
    useShell().complain(faultOf(error))
  }
}

export function perform(command: Command): Promise<void> {
  const [name, argument] = command.split(':')
  return guarded(() => ACTIONS[name as Action](argument))
}

export function openExample(example: string): Promise<void> {
  return guarded(() => open({ example }))
}

export function startStudy(sequence: MeshSequence): Promise<void> {
  return guarded(async () => (await isValid()) && useShell().settle(useRun().session().startStudy(sequence)))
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
  'save-run': () => saveRun(),
  'save-sweep': saveSweep,
  'export-sweep': () => exportSweep({}),
  close,
  undo: () => useCase().undo(),
  redo: () => useCase().redo(),
  'replace-mesh': replaceMesh,
  'reload-mesh': reloadMesh,
  'start-from-frame': () => startFrom(useRun().session().linkShownFrame()),
  'start-from-run': () => startFrom(desktop.chooseStart()),
  'toggle-mesh': () => useDisplay().change({ mesh: !showsLayer(useDisplay().view, 'mesh') }),
  scheme: (name) => name !== useCase().scheme.name && changeScheme((choice) => withName(choice, name as SchemeName)),
  stabilization: (name) => changeScheme((choice) => withOption(choice, { stabilization: name as StabilizationName })),
  flux: (name) => changeScheme((choice) => withOption(choice, { flux: name as FluxName })),
  'toggle-correction': () => changeScheme((choice) => withOption(choice, { correction: !useCase().scheme.correction })),
  run,
  step: async () => (await isValid()) && useShell().settle(useRun().session().step()),
  pause: () => useRun().session().pause(),
  reset: () =>
    useCase()
      .settled()
      .then(() => useRun().session().reset()),
  preview,
  fit: () => useDisplay().lookAt(),
  play: () => usePlayback().toggle(),
  'add-line': () => addLine(),
  'add-point': () => addPoint(),
  'add-run': async () => (await useShell().settle(desktop.addRun())) && showComparison(),
  'add-reference': addReference,
  'export-figure': () => (useShell().exporting = { figure: figureOnShow() }),
  'export-video': () => (useShell().exporting = { figure: 'field', isVideo: true }),
  'copy-figure': () => copyFigure({ kind: 'figure', format: 'png', figure: figureOnShow() }),
  'export-table': (table) => exportFile({ kind: 'table', format: 'csv', table: table as TableName }),
  'export-grid': (format) => exportFile({ kind: 'grid', format: format as 'vtu' | 'pvd' }),
  'export-report': (format) => exportFile({ kind: 'report', format: format as 'pdf' | 'html' }),
}

/** Asks first if nothing could happen, unless this only continues a run. */
async function run(): Promise<void> {
  if (!(await isValid())) return
  if (useRun().status.point) await useRun().session().showPoint(undefined)
  const { phase, standing } = useRun().status
  const continues = phase !== 'ready' && standing !== 'outdated'
  const doubt = continues ? undefined : useCase().mesh?.forecast?.checks.find(({ id }) => id === 'no-flow')
  useShell().doubt = doubt
  if (!doubt) await useShell().settle(useRun().session().start())
}

export function runAnyway(): Promise<void> {
  return guarded(() => useShell().settle(useRun().session().start()))
}

function figureOnShow(): FigureName {
  return useDisplay().view.xt && !useDisplay().is2D ? 'xt' : 'field'
}

export async function exportFile(request: ExportRequest): Promise<boolean> {
  await useCase().settled()
  return announce('Exported', desktop.export(request, useDisplay().wholeView))
}

export async function copyFigure(request: FigureRequest): Promise<void> {
  await useCase().settled()
  if (await useShell().settle(desktop.copyFigure(request, useDisplay().wholeView)))
    useShell().confirm('Copied the figure')
}

/** Runs that are laid over a field show by their contours alone. */
export function showComparison(): void {
  const { is2D, view, change } = useDisplay()
  if (is2D && (view.comparison ?? 'overlay') === 'overlay') change({ contours: true })
}

async function addReference(): Promise<void> {
  const chosen = await useShell().settle(desktop.chooseReference())
  if (!chosen) return
  if (!chosen.table) showComparison()
  const { is2D, view, change } = useDisplay()
  change({
    reference: chosen.table ?? view.reference,
    chart: view.chart ?? (is2D ? (view.lines?.length ? 'probes' : 'wall') : undefined),
  })
}

function changeScheme(change: (choice: SchemeChoice) => SchemeChoice): void {
  useCase().edit([['scheme'], change(checkScheme(useCase().document.scheme))])
}

function open(request: OpenRequest): Promise<void> {
  return replaceCase(() => desktop.open(request))
}

async function replaceCase(request: () => Promise<Outcome<OpenedCase | undefined>>): Promise<void> {
  await useCase().settled()
  await useDisplay().keep()
  const opened = (await mayDropEdits()) && (await useShell().settle(request()))
  if (!opened) return
  turnTo(opened)
  if (opened.kind === 'example') await useShell().settle(useRun().session().start())
}

export function turnTo(opened: OpenedCase): void {
  useShell().doubt = undefined
  useCase().load(opened)
  useDisplay().startAfresh(opened.view, opened.mesh.box)
  useShell().screen = 'workspace'
  // The case comes by way of main, and may overtake the session's report of its sweep.
  useSweep().startAfresh()
  void useRun().session().refresh().then(useSweep().startAfresh)
}

async function preview(): Promise<void> {
  await useCase().settled()
  await useRun().session().preview()
}

async function replaceMesh(): Promise<void> {
  const mesh = await useShell().settle(desktop.chooseMesh())
  if (!mesh) return
  // If it is the same file again, its scale and names stay, and only the session has anything new.
  if (mesh.file === useCase().document.mesh.file) useCase().sendToSolver()
  else useCase().edit([['mesh'], mesh])
}

/** The run lies over all other entries, and takes the place of one that did so before. */
async function startFrom(choice: Promise<Outcome<string | undefined>>): Promise<void> {
  const run = await useShell().settle(choice)
  if (run === undefined) return
  const { initial } = useCase().document
  const last = initial[initial.length - 1]
  const replaces = last.run !== undefined && last.where === undefined
  useCase().edit([['initial', initial.length - Number(replaces)], { run }])
  // The same name may now mean a later state.
  useCase().sendToSolver()
}

async function reloadMesh(): Promise<void> {
  if (!(await useShell().settle(useRun().session().reloadMesh()))) return
  useCase().sendToSolver()
  await useCase().settled()
  if (useRun().status.standing === 'outdated' && !useRun().running) await preview()
}
