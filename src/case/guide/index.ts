// The guided set-up. It keeps nothing of its own: it reads its answers from the case, and turns new ones into edits.
import type { KeyPath } from '../../base/errors'
import { sortedJson } from '../../base/sorted-json'
import { readTyped, splitUnit } from '../../base/typed-number'
import { type Unit, unitsFor } from '../../base/units'
import { boxAroundAll, type Layout, scaledLayout, sizeOf } from '../../mesh/layout'
import type { Point } from '../../mesh/mesher/shapes'
import { conditionOf, withCondition, withoutThinWalls } from '../conditions'
import { revolutionOf } from '../coordinates'
import { gasOf } from '../gases'
import { withValue } from '../overrides'
import { valueAt } from '../parse'
import { readUnits } from '../read-units'
import type { BoundarySpec, Case, Value } from '../schema'
import type { ViewSpec } from '../view'
import { type Answers, type FlowName, FLOWS, type Question, type Setting, timeOf } from './flows'
import { endOf, type FlowKind, proposedRoles, type Roles, rolesIn, typeByName, typeOn } from './roles'

type Edit = [KeyPath, unknown]

export interface Guide {
  flow: FlowName
  answers: Answers
  roles: Roles
}

/** A case as it is typed, on its mesh. */
export interface Draft {
  document: Case
  layout: Layout & { lines?: { name: string }[] }
}

const inSI = ({ document }: Draft): Case => readUnits(document).document as Case

/** The unit that the mesh is drawn in, if its scale is that of one. */
export function meshUnit(scale: unknown = 1): Unit | undefined {
  return unitsFor('length').find(({ factor }) => factor === scale)
}

function settingOf(draft: Draft, roles: Roles): Setting {
  const spec = inSI(draft)
  return {
    title: spec.title ?? '',
    layout: draft.layout,
    gas: gasOf(spec),
    isRound: revolutionOf(spec) !== undefined,
    unit: meshUnit(spec.mesh.scale) ?? unitsFor('length')[0],
    first: Object.fromEntries(
      [...roles].reverse().map(([name, role]) => [role, conditionOf(spec.boundaries, draft.layout, name)?.key ?? name]),
    ),
  }
}

export function questionsOf(
  { flow, roles }: Pick<Guide, 'flow' | 'roles'>,
  draft: Draft,
): (Omit<Question, 'path' | 'usual'> & { key: string; path: KeyPath; usual: Value })[] {
  const setting = settingOf(draft, roles)
  return Object.entries(FLOWS[flow].questions)
    .filter(([, { appliesTo }]) => appliesTo?.(setting) ?? true)
    .map(([key, question]) => ({ ...question, key, path: question.path(setting), usual: question.usual(setting) }))
}

/** The only one that the case could be. */
function flowIn({ initial: [first, second] }: Case): FlowName | undefined {
  if (!second) return first.altitude === undefined ? 'duct' : 'body'
  const names: FlowName[] = second.shock ? ['shock'] : ['diaphragm', 'charge']
  return names.find((name) => FLOWS[name].region?.test(String(second.where)))
}

/** Nothing, if the case has been changed into one that the guide does not make. */
export function readGuide(draft: Draft): Guide | undefined {
  const { document, layout } = draft
  const flow = document.units === undefined ? undefined : flowIn(document)
  if (!flow || Boolean(document.time.steady) === (FLOWS[flow].kind === 'blast')) return undefined
  const roles = rolesIn(document, layout, FLOWS[flow].kind)
  const places = FLOWS[flow].region?.exec(String(document.initial[1].where))?.groups ?? {}
  const answers = questionsOf({ flow, roles }, draft).map(({ key, path }) => [
    key,
    key in places ? readTyped(places[key]) : valueAt(document, path),
  ])
  if (answers.some(([, answer]) => answer === undefined || typeof answer === 'object')) return undefined
  const guide = { flow, roles, answers: Object.fromEntries(answers) }
  // Otherwise the answers would not tell the whole truth.
  const remade = applied(document, guideEdits(guide, draft))
  const [theirs, ours] = [document, remade].map(({ initial, boundaries }) => sortedJson([initial, boundaries]))
  return theirs === ours ? guide : undefined
}

/** A tube is long, and a room is not. Gas that enters on the left may as well bring the shock. */
export function likeliestFlow(kind: FlowKind, { document, layout }: Draft): FlowName {
  if (kind !== 'blast') return kind
  const [width, height = 0] = sizeOf(layout.box)
  const left = endOf(layout, 'left')
  const hasObstacle = document.mesh.geometry !== undefined || layout.boundaries.some(({ isInner }) => isInner)
  if (left !== undefined && (hasObstacle || typeByName(left) === 'inflow')) return 'shock'
  return width > 3 * height ? 'diaphragm' : 'charge'
}

/** A mesh with no names has one boundary, and gas needs a way in and a way out. */
export function needsSplit(kind: FlowKind, { document, layout }: Draft): boolean {
  return kind !== 'blast' && layout.boundaries.length === 1 && layout.box.min.length === 2 && !document.mesh.split
}

export function proposeGuide(flow: FlowName, draft: Draft): Guide {
  const { document, layout } = draft
  const roles = proposedRoles(document, layout, FLOWS[flow].kind)
  if (FLOWS[flow].kind === 'blast') {
    // A side that only another kind of flow has opened is closed again.
    for (const [name, role] of roles)
      if (role === 'in' || role === 'out')
        roles.set(name, ['wall', 'inflow'].includes(typeByName(name)) ? 'wall' : 'out')
    const [left, right] = [endOf(layout, 'left'), endOf(layout, 'right')]
    if (flow === 'shock' && left !== undefined && roles.get(left) !== 'fixed') roles.set(left, 'in')
    if (flow === 'shock' && right === 'right' && roles.get(right) === 'wall') roles.set(right, 'out')
  }
  return {
    flow,
    roles,
    answers: Object.fromEntries(questionsOf({ flow, roles }, draft).map(({ key, usual }) => [key, usual])),
  }
}

/** A formula takes no decimal comma. */
function forFormula(answer: Value): Value {
  const parts = typeof answer === 'string' ? splitUnit(answer) : undefined
  const number = parts && readTyped(parts.number)
  return parts?.number.includes(',') && typeof number === 'number' ? `${number} ${parts.symbol}` : answer
}

export function guideEdits({ flow, answers: typed, roles }: Guide, draft: Draft): Edit[] {
  const { initial, condition, region } = FLOWS[flow]
  const answers = Object.fromEntries(
    questionsOf({ flow, roles }, draft).map(({ key, usual }) => [
      key,
      region ? forFormula(typed[key] ?? usual) : (typed[key] ?? usual),
    ]),
  )
  const setting = settingOf(draft, roles)
  let { document } = draft
  const edits: Edit[] = [[['initial'], initial(answers, setting)]]

  for (const [name, role] of roles) {
    if (role === 'fixed' || role === typeOn(document, draft.layout, name)) continue
    const spec: BoundarySpec = role === 'wall' || role === 'symmetry' ? { type: role } : condition(role, name, answers)
    const before = conditionOf(document.boundaries, draft.layout, name)?.spec
    if (spec.type === 'farfield' && before?.type === 'farfield') spec.vortex = before.vortex
    for (const [key, each] of Object.entries(withoutThinWalls({ [name]: spec }, draft.layout, document.boundaries))) {
      const changes: Edit[] =
        key === name
          ? withCondition(document.boundaries, draft.layout, name, each)
          : [
              [['boundaries', name], undefined],
              [['boundaries', key], each],
            ]
      document = applied(document, changes)
      edits.push(...changes)
    }
  }

  // A steady case keeps the settings that it has.
  const time = FLOWS[flow].duration || !document.time.steady ? timeOf(flow, answers, setting, document.time) : undefined
  return time === undefined ? edits : [...edits, [['time'], time]]
}

export function applied(document: Case, edits: Edit[]): Case {
  // By way of its text, so that what is undefined is gone.
  return JSON.parse(
    JSON.stringify(edits.reduce<unknown>((edited, [path, value]) => withValue(edited, path, value), document)),
  ) as Case
}

/** The edits that take the mesh's numbers as being in this unit, and the case as it then is. */
export function withMeshUnit(draft: Draft, { factor }: Unit): { edits: Edit[]; draft: Draft } {
  const { mesh, reference } = inSI(draft)
  const ratio = factor / (mesh.scale ?? 1)
  const edits: Edit[] = [[['mesh', 'scale'], factor === 1 ? undefined : factor]]
  if (reference?.length !== undefined)
    edits.push([['reference', 'length'], Number((ratio * reference.length).toPrecision(12))])
  return {
    edits,
    draft: {
      document: applied(draft.document, edits),
      layout: { ...draft.layout, ...scaledLayout(draft.layout, ratio) },
    },
  }
}

/** The field and the chart that tell most about the flow. */
export function guideView({ flow, roles }: Guide, { document, layout }: Draft): ViewSpec {
  const mirror = revolutionOf(document) === 'axisymmetric' || undefined
  if (flow === 'duct') return { field: 'mach', chart: 'results', mirror, window: undefined, points: undefined }
  if (flow !== 'body') {
    const digits = 2 - Math.floor(Math.log10(sizeOf(layout.box)[0]))
    const [x, y = 0] = layout.spot.map((coordinate) => Number(coordinate.toFixed(Math.max(0, digits + 1))))
    return { field: 'pressure', chart: 'probes', mirror, window: undefined, points: [[x, y]] }
  }
  const walls = layout.boundaries.filter(({ name }) => roles.get(name) === 'wall')
  const view: ViewSpec = { field: 'mach', chart: 'forces', mirror, window: undefined, points: undefined }
  if (walls.length === 0) return view
  const { min, max } = boxAroundAll(walls.map(({ box }) => box))
  if (mirror) min[1] = -max[1]
  const margin = Math.max(...sizeOf({ min, max })) / 2
  const corner = ([x, y]: number[], sign: number): Point => [
    Number((x + sign * margin).toPrecision(4)),
    Number((y + sign * margin).toPrecision(4)),
  ]
  // Only a body that is small beside its domain needs a closer look.
  return 6 * margin < Math.max(...sizeOf(layout.box)) ? { ...view, window: [corner(min, -1), corner(max, 1)] } : view
}

/** A new case, with the flow of this kind that suits it best. */
export function guidedCase(draft: Draft, kind: FlowKind): Case {
  const guide = proposeGuide(likeliestFlow(kind, draft), draft)
  return applied(draft.document, [...guideEdits(guide, draft), [['view'], guideView(guide, draft)]])
}
