import { app, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import type { Command, Theme, WindowState } from '../preload/bridge'
import { FLUXES, SCHEME_NAMES, STABILIZATIONS } from '../solver/scheme'
import { CITATION, CORRECTION_USE, FLUX_USES, SCHEME_USES, STABILIZATION_USES } from '../solver/scheme-advice'
import { showLog } from './log'
import type { Settings } from './settings'
import { showManual } from './window'

const SEPARATOR: Item = { type: 'separator' }
const THEMES: Record<Theme, string> = { system: 'System', light: 'Light', dark: 'Dark' }

/** Every item that acts on the case sends its command to the window, and has that command as its id. */
export function buildMenu(
  state: WindowState & { hasSweep: boolean },
  settings: Settings,
  send: (command: Command) => void,
): Menu {
  const item = (id: Command, label: string, accelerator?: string, more: Item = {}): Item => ({
    id,
    label,
    accelerator,
    click: () => send(id),
    ...more,
  })
  const hasCase = { enabled: state.name !== undefined }
  const inCase = { enabled: state.inWorkspace }
  const in2D = { enabled: state.inWorkspace && state.is2D }
  const withRun = { enabled: state.inWorkspace && state.hasRun }
  const withSweep = { enabled: state.inWorkspace && state.hasSweep }
  const withResults = { enabled: withRun.enabled || withSweep.enabled }
  const page = (name: string, label: string, accelerator?: string): Item => ({
    id: `help:${name}`,
    label,
    accelerator,
    click: () => showManual(name),
  })
  const choice = (id: Command, name: string, use: string, checked: boolean, accelerator?: string): Item =>
    item(id, `${name} – ${use}`, accelerator, { ...inCase, type: 'radio', checked })
  const { scheme } = state
  const isMac = process.platform === 'darwin'
  // A single & would be taken for the mark of a mnemonic.
  const recent = settings.values.recent.map((path, i) => item(`open-recent:${i}`, path.replaceAll('&', '&&')))

  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('new-geometry', 'New Geometry', 'CmdOrCtrl+N'),
        item('open-mesh', 'Open Mesh or Airfoil…', 'CmdOrCtrl+O'),
        item('open-case', 'Open Case…', 'CmdOrCtrl+Shift+O'),
        item('open-run', 'Open Run…'),
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
        item('show-gallery', 'Examples', 'CmdOrCtrl+G'),
        SEPARATOR,
        item('save-case', 'Save Case', 'CmdOrCtrl+S', hasCase),
        item('save-case-as', 'Save Case As…', 'CmdOrCtrl+Shift+S', hasCase),
        item('save-run', 'Save Run As…', undefined, { enabled: state.hasRun }),
        item('save-sweep', 'Save Sweep As…', undefined, { enabled: state.hasSweep }),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo', 'Undo', 'CmdOrCtrl+Z', inCase),
        item('redo', 'Redo', 'CmdOrCtrl+Shift+Z', inCase),
        SEPARATOR,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Mesh',
      submenu: [
        item('replace-mesh', 'Replace Mesh…', undefined, in2D),
        item('reload-mesh', 'Reload Mesh File', undefined, { enabled: state.inWorkspace && state.hasMeshFile }),
        item('save-mesh', 'Save Mesh as Gmsh or SU2…', undefined, in2D),
        item('toggle-mesh', 'Show Mesh', 'CmdOrCtrl+Shift+M', { ...inCase, type: 'checkbox', checked: state.showMesh }),
      ],
    },
    {
      label: '&Scheme',
      submenu: [
        ...SCHEME_NAMES.map((name, i) =>
          choice(`scheme:${name}`, name, SCHEME_USES[name], scheme.name === name, `CmdOrCtrl+${i + 1}`),
        ),
        SEPARATOR,
        {
          label: `Stabilization: ${scheme.stabilization}`,
          submenu: STABILIZATIONS.map((name) =>
            choice(`stabilization:${name}`, name, STABILIZATION_USES[name], scheme.stabilization === name),
          ),
        },
        {
          label: `Flux: ${scheme.flux}`,
          submenu: FLUXES.map((name) => choice(`flux:${name}`, name, FLUX_USES[name], scheme.flux === name)),
        },
        { ...choice('toggle-correction', 'Correction', CORRECTION_USE, scheme.correction), type: 'checkbox' },
      ],
    },
    {
      label: '&Run',
      submenu: [
        item('run', 'Run', 'CmdOrCtrl+R', inCase),
        item('pause', 'Pause', 'CmdOrCtrl+.', { enabled: state.running }),
        item('step', 'Step', 'F10', inCase),
        item('reset', 'Reset', 'CmdOrCtrl+Shift+R', withRun),
        SEPARATOR,
        item('add-run', 'Compare with a Saved Run…', undefined, withRun),
        item('add-reference', 'Overlay Reference Data…', undefined, inCase),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('fit', 'Fit to Window', 'CmdOrCtrl+0', inCase),
        item('play', 'Play or Pause the Animation', 'CmdOrCtrl+P', withRun),
        SEPARATOR,
        item('add-line', 'Add a Line Probe', 'CmdOrCtrl+L', in2D),
        item('add-point', 'Add a Point Probe', 'CmdOrCtrl+Shift+L', inCase),
        SEPARATOR,
        {
          label: 'Theme',
          submenu: (Object.keys(THEMES) as Theme[]).map((theme) => ({
            id: `theme:${theme}`,
            label: THEMES[theme],
            type: 'radio',
            checked: settings.values.theme === theme,
            click: () => settings.update({ theme }),
          })),
        },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: 'E&xport',
      submenu: [
        item('export-figure', 'Figure as PNG, SVG or PDF…', 'CmdOrCtrl+E', inCase),
        item('copy-figure', 'Copy Figure', 'CmdOrCtrl+Shift+C', inCase),
        item('export-video', 'Video…', undefined, withRun),
        SEPARATOR,
        item('export-table:cells', 'Cells as CSV…', 'CmdOrCtrl+Shift+E', inCase),
        item('export-table:lines', 'Line Probes as CSV…', undefined, in2D),
        item('export-table:points', 'Point Probes as CSV…', undefined, withRun),
        item('export-table:wall', 'Wall Pressure as CSV…', undefined, in2D),
        item('export-table:totals', 'Totals and Fluxes as CSV…', undefined, withRun),
        item('export-table:history', 'Residual and Forces as CSV…', undefined, withRun),
        item('export-table:convergence', 'Convergence Study as CSV…', undefined, withRun),
        item('export-sweep', 'Sweep as CSV…', undefined, withSweep),
        SEPARATOR,
        item('export-grid:vtu', 'Frame as VTU…', undefined, inCase),
        item('export-grid:pvd', 'All Frames as PVD…', undefined, withRun),
        SEPARATOR,
        item('export-report:pdf', 'Report as PDF…', undefined, withResults),
        item('export-report:html', 'Report as HTML…', undefined, withResults),
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        page('tutorial', 'Tutorial'),
        page('app', 'Manual', 'F1'),
        page('shortcuts', 'Keyboard Shortcuts', 'CmdOrCtrl+/'),
        SEPARATOR,
        { id: 'show-log', label: 'Show Log File', click: showLog },
        { label: 'About Staggerflow', click: showAbout },
      ],
    },
  ])
}

function showAbout(): void {
  void dialog.showMessageBox({
    title: 'About Staggerflow',
    message: `Staggerflow ${app.getVersion()}`,
    detail:
      `The method is from ${CITATION}. ` +
      `The adaptive stabilization is Staggerflow’s own.\n\nElectron ${process.versions.electron}`,
  })
}
