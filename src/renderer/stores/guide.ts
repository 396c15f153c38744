import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { KeyPath } from '../../base/errors'
import type { Unit } from '../../base/units'
import {
  applied,
  type Draft,
  type Guide,
  guideEdits,
  guideView,
  likeliestFlow,
  needsSplit,
  proposeGuide,
  questionsOf,
  readGuide,
  withMeshUnit,
} from '../../case/guide'
import { type FlowName, FLOWS } from '../../case/guide/flows'
import type { FlowKind, Role } from '../../case/guide/roles'
import type { Value } from '../../case/schema'
import { boxAroundAll, sizeOf } from '../../mesh/layout'
import { useCase } from './case'
import { useDisplay } from './display'

/** The guided set-up of the open case. Each answer is an edit of the case, and is undone as one. */
export const useGuide = defineStore('guide', () => {
  const [openCase, display] = [useCase(), useDisplay()]
  const draft = computed<Draft | undefined>(
    () => openCase.layout && { document: openCase.document, layout: openCase.layout },
  )
  const current = computed(() => draft.value && readGuide(draft.value))

  function start(flow: FlowName): void {
    if (!draft.value) return
    const guide = proposeGuide(flow, draft.value)
    openCase.edit(...guideEdits(guide, draft.value), ...(flow === 'body' ? chordEdits(draft.value) : []))
    display.propose(guideView(guide, draft.value))
  }

  async function choose(kind: FlowKind): Promise<void> {
    if (draft.value && needsSplit(kind, draft.value))
      openCase.edit([['mesh', 'split'], [draft.value.layout.boundaries[0].name]])
    await openCase.settled()
    if (draft.value) start(likeliestFlow(kind, draft.value))
  }

  function editsFor(change: (guide: Guide) => Partial<Guide>): [KeyPath, unknown][] {
    return current.value && draft.value ? guideEdits({ ...current.value, ...change(current.value) }, draft.value) : []
  }

  function answer(key: string, value: Value): void {
    openCase.typeAll(
      ['guide', key],
      editsFor(({ answers }) => ({ answers: { ...answers, [key]: value } })),
    )
  }

  function assign(name: string, role: Role): void {
    openCase.edit(...editsFor(({ roles }) => ({ roles: new Map(roles).set(name, role) })))
  }

  /** The end time depends on the speed of sound. */
  function setGas(name: string): void {
    const edits: [KeyPath, unknown][] = [[['gas'], { name }]]
    const changed = draft.value && { ...draft.value, document: applied(draft.value.document, edits) }
    openCase.edit(...edits, ...(current.value && changed ? guideEdits(current.value, changed) : []))
  }

  /** Places and times that were proposed for the old size mean nothing for the new one. */
  function setUnit(unit: Unit): void {
    if (!draft.value) return
    const { edits, draft: scaled } = withMeshUnit(draft.value, unit)
    if (!current.value) return openCase.edit(...edits)
    const guide = { ...current.value, answers: { ...current.value.answers } }
    for (const { key, quantity, usual } of questionsOf(guide, scaled))
      if (quantity === 'length' && FLOWS[guide.flow].region) guide.answers[key] = usual
    openCase.edit(...edits, ...guideEdits(guide, scaled))
    const length = (['mm', 'in'] as const).find((symbol) => symbol === unit.symbol)
    display.propose({ ...guideView(guide, scaled), units: { ...display.view.units, length } })
  }

  return { draft, current, choose, start, answer, assign, setGas, setUnit }
})

/** Proposes the length of the bodies as the reference length. */
function chordEdits({ document, layout }: Draft): [KeyPath, unknown][] {
  const bodies = layout.boundaries.filter(({ isInner }) => isInner).map(({ box }) => box)
  if (bodies.length === 0 || document.reference?.length !== undefined) return []
  return [[['reference', 'length'], Number(sizeOf(boxAroundAll(bodies))[0].toPrecision(4))]]
}
