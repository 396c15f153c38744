// What a report says, whatever it is printed as.
import { unitsOf } from '../../analysis/frame'
import { pointLabel, type Sweep } from '../../analysis/sweep-table'
import { attempt, type KeyPath } from '../../base/errors'
import type { Units } from '../../base/units'
import { countOf } from '../../base/wording'
import type { Case } from '../../case/schema'
import type { ViewSpec } from '../../case/view'
import { joined } from '../../figures/captions'
import { plainText } from '../../figures/wrapping'
import { sweepOf } from '../../run/sweep/reading'
import { resolveScheme } from '../../solver/scheme'
import { packageVersion } from '../../storage/installation'
import { RUN_FILES, type RunFolder } from '../../storage/run-folder'
import { partOf, type Progress } from '../progress'
import { type ExportSource, storedRunOf } from '../source'
import type { Block, Report } from './blocks'
import { flowFigures, meshFigures } from './figures'
import { listingOf } from './listing'
import { checks, conservation, errors, result } from './outcome'
import { meshFacts, schemeFacts, setUp } from './set-up'
import { studyBlocks } from './study'
import { sweepBlocks } from './sweep'
import { ValueWriter } from './values'

/** With a sweep, the case needs no run of its own. */
export async function reportOn(source: ExportSource, view: ViewSpec, progress?: Progress): Promise<Report> {
  const stored = source.sweep ? source.stored : storedRunOf(source)
  const folder = stored?.folder
  const spec = folder ? { ...folder.spec, mesh: folder.manifest.meshSource ?? folder.spec.mesh } : source.spec
  const last = source.frame(folder?.lastFrame)
  const { gas, space } = last.solution
  const units = unitsOf({ ...last, units: spec.units }, view)
  const home = folder && attempt(() => sweepOf(folder.path)).value
  const sweep = home?.sweep ?? source.sweep
  const varied = stored ? [] : sweep?.variables.flatMap(({ paths }) => paths)
  const study = folder?.readStudy()
  const number = numbering()

  await progress?.(0.1)
  const sections: Record<string, Block[] | undefined> = {
    Notes: paragraphsOf(view.notes),
    'Set-up': setUp(spec, last.solution, new ValueWriter(units, varied), folder),
    Mesh: [
      ...caveat('mesh', varied),
      meshFacts(spec.mesh.file, space.mesh, units, folder),
      ...(await meshFigures(source, view, folder?.lastFrame)),
    ],
    Scheme: [...caveat('scheme', varied), ...schemeFacts(folder?.manifest.scheme ?? resolveScheme(spec.scheme))],
    ...(stored && {
      Result: result(stored.folder, stored.results(), units),
      Checks: checks(stored.folder, stored.results(), study !== undefined),
      Figures: (await flowFigures(source, view, stored.folder.lastFrame, partOf(progress, 0.3, 1))).map(number),
    }),
    'Mesh convergence': study && studyBlocks(study, units).map(number),
    Sweep: sweep && [...whichPoint(sweep, home?.index, units), ...sweepBlocks(sweep, units).map(number)],
    ...(sweep && !stored && { Checks: sweepChecks(sweep) }),
    Conservation: stored && conservation(stored, space.mesh, units),
    Errors: stored && errors(stored, last, units),
    'Case file': caseFile(spec, folder, sweep),
  }
  return {
    title: home ? (spec.title ?? home.sweep.name) : source.title,
    subtitle: joined(
      `The Euler equations of ${gas.components ? 'several perfect gases' : 'a perfect gas'}`,
      `solved with Staggerflow ${packageVersion()}`,
    ),
    author: view.author?.trim(),
    date: view.date?.trim() || new Date().toLocaleDateString('en-GB', { dateStyle: 'long' }),
    sections: Object.entries(sections).flatMap(([heading, blocks]) => (blocks?.length ? { heading, blocks } : [])),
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

function caveat(key: 'mesh' | 'scheme', varied: KeyPath[] = []): Block[] {
  const isVaried = varied.some(([first]) => first === key)
  return isVaried ? [{ paragraph: `The sweep varies the ${key}. This is the one of the case file below.` }] : []
}

function sweepChecks({ points }: Sweep): Block[] {
  const checked = points.flatMap(({ results }) => results ?? [])
  const doubtful = checked.filter(({ checks }) => checks.length > 0).length
  const verdict =
    doubtful === 0
      ? 'None found anything wrong'
      : `They found something that looks wrong at ${countOf(doubtful, 'point')}; see “Sweep”`
  const paragraph = `The checks ran on ${countOf(checked.length, 'point')}. ${verdict}. No check tells whether the mesh is fine enough.`
  return checked.length > 0 ? [{ paragraph }] : []
}

function whichPoint(sweep: Sweep, index: number | undefined, units: Units): Block[] {
  if (index === undefined) return []
  return [{ paragraph: `The run above is the point at ${pointLabel(sweep, sweep.points[index], units)}.` }]
}

function sweepCommand({ variables, points }: Sweep): string {
  const options = variables.map(({ key }, k) => {
    const values = [...new Set(points.map(({ values }) => values[k]))]
    return `--vary '${`${key}=${values.map((value) => JSON.stringify(value)).join(',')}`.replaceAll("'", `'\\''`)}'`
  })
  return `staggerflow sweep case.json ${options.join(' ')} --out sweep`
}

function caseFile(spec: Case, folder?: RunFolder, sweep?: Sweep): Block[] {
  const files = [spec.mesh.file, folder?.manifest.sha256.starts && `the run’s folder ${RUN_FILES.start}`].filter(
    Boolean,
  )
  const place = files.length > 0 ? `, beside ${files.join(' and ')}` : ''
  // The notes are printed above.
  const listing = listingOf({ ...spec, view: spec.view && { ...spec.view, notes: undefined } })
  const [what, command] =
    sweep && !folder ? ['sweep', sweepCommand(sweep)] : ['run', 'staggerflow run case.json --out run']
  const saving = listing.whole
    ? `Long lists are cut short here, and the whole case file is attached. To repeat the ${what}, save that`
    : `To repeat the ${what}, save this`
  return [{ paragraph: `${saving} as case.json${place}, and give the command "${command}".` }, listing]
}
