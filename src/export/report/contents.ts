// What a report says, whatever it is printed as.
import { drift, gasAccounts } from '../../analysis/conservation'
import type { Frame } from '../../analysis/frame'
import { wasAccelerated } from '../../analysis/history'
import { describeReference, resultTables } from '../../analysis/result-tables'
import type { Results } from '../../analysis/results'
import { capitalized, countOf, formatCount, formatNumber, formatPlace } from '../../base/wording'
import { conditionOf, withAxes } from '../../case/conditions'
import { axesOf } from '../../case/coordinates'
import { namedGases } from '../../case/gases'
import { isObject } from '../../case/schema-parts'
import { TOTAL_NAMES, type ViewSpec } from '../../case/view'
import { joined, timeNote } from '../../figures/captions'
import { TOTAL_LABELS } from '../../figures/timeline-charts'
import { plainText } from '../../figures/wrapping'
import type { Mesh } from '../../mesh/mesh'
import { summarizeMesh } from '../../mesh/summary'
import type { StoredRun } from '../../run/stored-run'
import { radialTotal, type Revolution } from '../../solver/revolution'
import { canFollowFlow, describeScheme } from '../../solver/scheme'
import { CITATION, forcesWarning } from '../../solver/scheme-advice'
import { packageVersion } from '../../storage/installation'
import { RUN_FILES, type RunFolder } from '../../storage/run-folder'
import { partOf, type Progress } from '../progress'
import { type ExportSource, measured, storedRunOf } from '../source'
import type { Block, Report } from './blocks'
import { flowFigures, meshFigures } from './figures'
import { listingOf } from './listing'
import { studyBlocks } from './study'

export async function reportOn(source: ExportSource, view: ViewSpec, progress?: Progress): Promise<Report> {
  const stored = storedRunOf(source)
  const { folder } = stored
  const last = source.frame(folder.lastFrame)
  const { mesh } = last.solution.space
  const results = stored.results()
  const study = folder.readStudy()
  await progress?.(0.1)
  const number = numbering()
  const sections = {
    Notes: paragraphsOf(view.notes),
    'Set-up': setUp(folder, folder.mesh),
    Mesh: [...meshFacts(folder, mesh), ...(await meshFigures(source, view, folder.lastFrame))],
    Scheme: scheme(folder),
    Result: result(folder, results),
    Checks: checks(folder, results, study !== undefined),
    Figures: (await flowFigures(source, view, folder.lastFrame, partOf(progress, 0.3, 1))).map(number),
    'Mesh convergence': study ? studyBlocks(study).map(number) : [],
    Conservation: conservation(stored, mesh),
    Errors: errors(stored, last),
    'Case file': caseFile(folder),
  }
  return {
    title: source.title,
    subtitle: joined(
      `The Euler equations of ${folder.manifest.gas.components ? 'several perfect gases' : 'a perfect gas'}`,
      `solved with Staggerflow ${packageVersion()}`,
    ),
    author: view.author?.trim(),
    date: view.date?.trim() || new Date().toLocaleDateString('en-GB', { dateStyle: 'long' }),
    sections: Object.entries(sections).flatMap(([heading, blocks]) => (blocks.length > 0 ? { heading, blocks } : [])),
  }
}

/** The user's figures have the numbers of their list, so the pictures of the mesh, which come before them, have none. */
function numbering(): (block: Block) => Block {
  let count = 0
  return (block) => ('sheet' in block ? { ...block, caption: `Figure ${++count}. ${block.caption}` } : block)
}

function paragraphsOf(notes = ''): Block[] {
  return plainText(notes)
    .split(/\n\s*\n/)
    .flatMap((words) => (words.trim() ? { paragraph: words.replace(/^\n+/, '').trimEnd() } : []))
}

/** "density 1.4, velocity (2, 0), pressure 1". */
function listed(values: object): string {
  const shown = (value: unknown): string =>
    Array.isArray(value) && value.length > 1
      ? `(${value.join(', ')})`
      : isObject(value)
        ? `(${Object.entries(value)
            .map((entry) => entry.join(' '))
            .join(', ')})`
        : String(value)
  const words = (key: string): string => key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  return Object.entries(values)
    .map(([key, value]) => `${words(key)} ${shown(value)}`)
    .join(', ')
}

const COORDINATES: Record<Revolution, string> = {
  axisymmetric:
    'Axisymmetric about the x axis. Totals, forces and mass flows are those of the whole body of revolution.',
  cylindrical: 'Cylindrical, with x as the radius. Totals, forces and mass flows are for each unit of length.',
  spherical: 'Spherical, with x as the radius. Totals, forces and mass flows are those of the whole sphere.',
}

function setUp({ spec, starts, history, manifest: { gas, revolution } }: RunFolder, mesh: Mesh): Block[] {
  const given = withAxes(spec.boundaries, mesh, axesOf(spec, mesh))
  const gases = spec.gases ? namedGases(spec) : [{ ...gas, name: '' }]
  const conditions = mesh.boundaries.map(({ name, sides }) => {
    const { type, ...values } = conditionOf(given, mesh, name)?.spec ?? { type: 'wall' }
    return [name, formatCount(sides.length), joined(type, listed(values))]
  })
  return [
    ...(spec.description ? [{ paragraph: spec.description }] : []),
    {
      rows: [
        ['Coordinates', revolution ? COORDINATES[revolution] : 'Planar'],
        ...gases.map(({ name, gamma, gasConstant }) => [
          'Gas',
          `${name && `${name}: `}γ = ${gamma}, gas constant ${gasConstant}`,
        ]),
        ...Object.entries(spec.definitions ?? {}).map(([name, value]) => ['Definition', `${name} = ${value}`]),
        ...spec.initial.map(({ where, ...state }, i) => [
          'Initial state',
          `${where === undefined ? 'Everywhere' : `Where ${where}`}: ${starts[i] ? `from ${starts[i].origin}` : listed(state)}`,
        ]),
        [
          'Time',
          spec.time.steady
            ? `Steady, with local time steps${wasAccelerated(history) ? ' and an implicit correction' : ''}`
            : `From 0 to ${spec.time.end}`,
        ],
      ],
    },
    { header: ['Boundary', mesh.dimension === 1 ? 'Ends' : 'Edges', 'Condition'], rows: conditions },
  ]
}

function meshFacts(folder: RunFolder, last: Mesh): Block[] {
  const { manifest, mesh } = folder
  const { dimension, cells, vertices, size, box, quality } = summarizeMesh({ mesh, format: '', warnings: [] })
  const rows = [
    ['Source', manifest.meshSource?.file ?? 'Made by Staggerflow, from the case file'],
    ['Size', `${countOf(cells, dimension === 1 ? 'cell' : 'triangle')} on ${countOf(vertices, 'vertex', 'vertices')}`],
    [
      'Extent',
      `From ${formatPlace(box.min)} to ${formatPlace(box.max)}, with ${dimension === 1 ? 'length' : 'area'} ${formatNumber(size)}`,
    ],
    ...(quality ? [['Minimum angle', `${formatNumber(quality.smallestAngle, 3)}°`]] : []),
    ...refinementFacts(folder, last),
  ]
  return [{ rows }]
}

function refinementFacts({ spec, frames, manifest }: RunFolder, { refinement }: Mesh): string[][] {
  if (!refinement) return []
  const { mostCells = 0, cellSteps = 0, steps } = frames[frames.length - 1]
  const where = canFollowFlow(manifest.scheme) ? 'where the flow needs it' : 'everywhere'
  const counts = [
    `${formatCount(refinement.levels.length)} at the end`,
    `${formatCount(mostCells)} at most`,
    ...(steps > 0 ? [`${formatCount(Math.round(cellSteps / steps))} on average`] : []),
  ]
  return [
    ['Refinement', `Up to ${countOf(spec.adapt?.levels ?? 0, 'level')}, ${where}. Each level halves the edges.`],
    ['Refined triangles', counts.join(', ')],
  ]
}

function scheme({ manifest: { scheme } }: RunFolder): Block[] {
  const origin =
    scheme.name === 'FV'
      ? `FV is the first-order conservative finite volume scheme that serves for comparison in ${CITATION}.`
      : `${scheme.name} is a staggered scheme, with continuous velocity and discontinuous density and energy, from ${CITATION}.`
  const credit =
    scheme.stabilization === 'adaptive' ? ' The adaptive stabilization is Staggerflow’s own, and not the paper’s.' : ''
  const rows = [
    ['Scheme', describeScheme(scheme)],
    [
      'Options',
      `${scheme.flux} flux, ${countOf(scheme.stages, 'stage')}, CFL number ${scheme.cfl}, correction ${scheme.correction ? 'on' : 'off'}`,
    ],
  ]
  return [{ rows }, { paragraph: origin + credit }]
}

function result({ spec, manifest, frames, history }: RunFolder, results: Results): Block[] {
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
      `${spec.time.steady ? '' : `t = ${formatNumber(time)} in `}${countOf(steps, 'step')}, which took ${formatNumber(seconds, 2)} s`,
    ],
    ...figure('Residual', history.at(-1)?.residual),
    ...figure('Lift coefficient', manifest.revolution ? undefined : lift),
    ...figure('Drag coefficient', drag),
    ...figure('Moment coefficient', manifest.revolution ? undefined : moment),
    ...(lift === undefined ? [] : [['Reference', capitalized(describeReference(results.reference))]]),
  ]
  // In a steady run that is one of the checks.
  const doubt = !spec.time.steady && lift !== undefined && forcesWarning(manifest.scheme)
  const tables = resultTables(results).flatMap(({ caption, ...table }) => [{ paragraph: caption }, table])
  return [{ rows }, ...[results.note, doubt].flatMap((paragraph) => (paragraph ? { paragraph } : [])), ...tables]
}

function checks({ spec, manifest }: RunFolder, { checks, passed }: Results, hasStudy: boolean): Block[] {
  const rows = [...checks.map(({ text }) => ['Warning', text]), ...passed.map((text) => ['Found right', text])]
  const verdict =
    checks.length === 0
      ? 'None of the checks found anything wrong.'
      : `${countOf(checks.length, 'check')} found something that looks wrong.`
  const scope =
    spec.time.steady && manifest.status === 'finished'
      ? `No check tells whether the mesh is fine enough${hasStudy ? '; for that, see “Mesh convergence”' : ''}.`
      : 'Only the set-up was checked: the flow itself is checked at the end of a steady run.'
  return [{ paragraph: `${verdict} ${scope}` }, { rows }]
}

function conservation({ folder: { frames, manifest }, isSteady }: StoredRun, mesh: Mesh): Block[] {
  const [first, last] = [frames[0], frames[frames.length - 1]]
  const totals = TOTAL_NAMES.map((name, k) => ({ label: TOTAL_LABELS[name], k })).filter(
    ({ k }) => (k !== 2 || mesh.dimension === 2) && k !== radialTotal({ mesh, ...manifest }),
  )
  if (isSteady) {
    const rows = mesh.boundaries.flatMap(({ name }, i) => {
      const flux = last.fluxes?.[i]
      return flux ? [[name, ...totals.map(({ k }) => formatNumber(flux[k]))]] : []
    })
    return [
      { paragraph: 'The flux out of each boundary, per unit time, at the end of the run.' },
      { header: ['Boundary', ...totals.map(({ label }) => label)], rows },
    ]
  }
  const { mass, momentum, energy, gases = {} } = drift(manifest.gas, first, last)
  const rows = totals.map(({ label, k }) => [
    label,
    ...[first.totals[k], last.totals[k], last.outflow[k]].map((value) => formatNumber(value, 7)),
    [mass, momentum, momentum, energy][k].toExponential(1),
  ])
  const before = gasAccounts(manifest.gas, first)
  gasAccounts(manifest.gas, last).forEach(({ name, ...now }, k) =>
    rows.push([
      `Mass of ${name}`,
      ...[before[k].mass, now.mass, now.left].map((value) => formatNumber(value, 7)),
      gases[name].toExponential(1),
    ]),
  )
  return [
    { header: ['', 'At the start', 'At the end', 'Left the domain', 'Drift'], rows },
    {
      paragraph:
        'The drift is the change that the boundary fluxes do not explain. It is relative to the initial mass M, √(2ME) and energy E.',
    },
  ]
}

function errors({ exact }: StoredRun, last: Frame): Block[] {
  const norms = Object.entries(measured(last, exact, true).errors ?? {})
  if (norms.length === 0) return []
  const rows = norms.map(([name, { l1, l2, max }]) => [
    capitalized(name),
    ...[l1, l2, max].map((norm) => norm.toExponential(2)),
  ])
  return [
    { paragraph: `Errors of the cell averages against the exact solution, at ${timeNote(last)}.` },
    { header: ['', 'L¹', 'L²', 'Maximum'], rows },
  ]
}

function caseFile({ spec, manifest: { meshSource, sha256 } }: RunFolder): Block[] {
  const files = [meshSource?.file, sha256.starts && `the run’s folder ${RUN_FILES.start}`].filter(Boolean)
  const place = files.length > 0 ? `, beside ${files.join(' and ')}` : ''
  // The notes are printed above.
  const listing = listingOf({
    ...spec,
    mesh: meshSource ?? spec.mesh,
    view: spec.view && { ...spec.view, notes: undefined },
  })
  const what = listing.whole
    ? 'Long lists are cut short here, and the whole case file is attached. To repeat the run, save that'
    : 'To repeat the run, save this'
  return [
    { paragraph: `${what} as case.json${place}, and give the command "staggerflow run case.json --out run".` },
    listing,
  ]
}
