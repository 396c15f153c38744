// What a report says of a run's end: its results, checks, conservation and errors.
import { drift, gasAccounts } from '../../analysis/conservation'
import { type ErrorField, errorLabel } from '../../analysis/errors'
import type { Frame } from '../../analysis/frame'
import { describeReference, resultTables } from '../../analysis/result-tables'
import type { Results } from '../../analysis/results'
import { fromSI, labelled, type Quantity, type Units } from '../../base/units'
import { capitalized, countOf, formatNumber } from '../../base/wording'
import { TOTAL_NAMES } from '../../case/view'
import { timeNote } from '../../figures/captions'
import { TOTAL_LABELS, TOTAL_QUANTITIES } from '../../figures/timeline-charts'
import type { Mesh } from '../../mesh/mesh'
import type { StoredRun } from '../../run/stored-run'
import { radialTotal } from '../../solver/revolution'
import { forcesWarning } from '../../solver/scheme-advice'
import type { RunFolder } from '../../storage/run-folder'
import { measured } from '../source'
import type { Block } from './blocks'

export function result({ spec, manifest, frames, history }: RunFolder, results: Results, units: Units): Block[] {
  const { time, steps, seconds } = frames[frames.length - 1]
  const { lift, drag, moment } = results.body ?? {}
  const settling = manifest.settled ? `Steady: the ${manifest.settled} converged` : 'Not yet steady at the last step'
  const state = {
    finished: spec.time.steady ? settling : 'Finished',
    unfinished: 'Not finished',
    failed: `Failed. ${manifest.failure}`,
  }
  const figure = (name: string, value?: number): string[][] =>
    value === undefined ? [] : [[name, formatNumber(value)]]
  const rows = [
    ['State', state[manifest.status]],
    [
      'Reached',
      `${spec.time.steady ? '' : `t = ${units.format('time', time)} in `}${countOf(steps, 'step')}, which took ${formatNumber(seconds, 2)} s`,
    ],
    ...figure('Residual', history.at(-1)?.residual),
    ...figure('Lift coefficient', manifest.revolution ? undefined : lift),
    ...figure('Drag coefficient', drag),
    ...figure('Moment coefficient', manifest.revolution ? undefined : moment),
    ...(lift === undefined ? [] : [['Reference', capitalized(describeReference(results.reference, units))]]),
  ]
  // In a steady run that is one of the checks.
  const doubt = !spec.time.steady && lift !== undefined && forcesWarning(manifest.scheme)
  const tables = resultTables(results, units).flatMap(({ caption, ...table }) => [{ paragraph: caption }, table])
  return [{ rows }, ...[results.note, doubt].flatMap((paragraph) => (paragraph ? { paragraph } : [])), ...tables]
}

export function checks({ spec, manifest }: RunFolder, { checks, passed }: Results, hasStudy: boolean): Block[] {
  const rows = [...checks.map(({ text }) => ['Warning', text]), ...passed.map((text) => ['Found right', text])]
  const verdict =
    checks.length === 0
      ? 'None of the checks found anything wrong.'
      : `${countOf(checks.length, 'check')} found something that looks wrong.`
  const scope =
    spec.time.steady && manifest.status === 'finished'
      ? `No check tells whether the mesh is fine enough${hasStudy ? '; for that, see “Mesh convergence”' : ''}.`
      : 'Most checks of the flow itself are made only at the end of a steady run.'
  return [{ paragraph: `${verdict} ${scope}` }, { rows }]
}

export function conservation({ folder: { frames, manifest }, isSteady }: StoredRun, mesh: Mesh, units: Units): Block[] {
  const [first, last] = [frames[0], frames[frames.length - 1]]
  const totals = TOTAL_NAMES.map((name, k) => ({
    label: TOTAL_LABELS[name],
    k,
    quantities: TOTAL_QUANTITIES[name],
  })).filter(({ k }) => (k !== 2 || mesh.dimension === 2) && k !== radialTotal({ mesh, ...manifest }))
  if (isSteady) {
    const fluxes = mesh.boundaries.flatMap(({ name }, i) => {
      const flux = last.fluxes?.[i]
      return flux ? { name, flux } : []
    })
    const columns = totals.map(({ label, k, quantities }) => {
      const largest = Math.max(...fluxes.map(({ flux }) => Math.abs(flux[k])))
      const unit = units.of(quantities[1], largest)
      // What passes a wall is rounding.
      const shown = (flux: number[]): string =>
        formatNumber(Math.abs(flux[k]) < 1e-13 * largest ? 0 : fromSI(flux[k], unit))
      return { title: labelled(label, unit), shown }
    })
    return [
      { paragraph: 'The flux out of each boundary, per unit time, at the end of the run.' },
      {
        header: ['Boundary', ...columns.map(({ title }) => title)],
        rows: fluxes.map(({ name, flux }) => [name, ...columns.map(({ shown }) => shown(flux))]),
      },
    ]
  }
  function row(label: string, quantity: Quantity, values: number[], drifted: number): string[] {
    const unit = units.across(quantity, values)
    return [
      labelled(label, unit),
      ...values.map((value) => formatNumber(fromSI(value, unit), 7)),
      drifted === 0 ? '0' : drifted.toExponential(1),
    ]
  }
  const { mass, momentum, energy, gases = {} } = drift(manifest.gas, first, last)
  const before = gasAccounts(manifest.gas, first)
  const rows = [
    ...totals.map(({ label, k, quantities }) =>
      row(
        label,
        quantities[0],
        [first.totals[k], last.totals[k], last.outflow[k]],
        [mass, momentum, momentum, energy][k],
      ),
    ),
    ...gasAccounts(manifest.gas, last).map(({ name, ...now }, k) =>
      row(`Mass of ${name}`, 'mass', [before[k].mass, now.mass, now.left], gases[name]),
    ),
  ]
  return [
    {
      paragraph:
        'The drift is the change that the boundary fluxes do not explain. It is relative to the initial mass M, √(2ME) and energy E.',
    },
    { header: ['', 'At the start', 'At the end', 'Left the domain', 'Drift'], rows },
  ]
}

export function errors({ exact }: StoredRun, last: Frame, units: Units): Block[] {
  const norms = Object.entries(measured(last, exact, true).errors ?? {})
  if (norms.length === 0) return []
  const rows = norms.map(([name, { l1, l2, max }]) => [
    errorLabel(name as ErrorField, units),
    ...[l1, l2, max].map((norm) => norm.toExponential(2)),
  ])
  return [
    { paragraph: `Errors of the cell averages against the exact solution, at ${timeNote(last)}.` },
    { header: ['', 'L¹', 'L²', 'Maximum'], rows },
  ]
}
