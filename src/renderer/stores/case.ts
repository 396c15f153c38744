import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import { perOf } from '../../analysis/frame'
import { Units } from '../../base/units'
import type { Fault, KeyPath } from '../../base/errors'
import { adaptConditions, withAxes } from '../../case/conditions'
import { revolutionOf } from '../../case/coordinates'
import { editCase } from '../../case/edit'
import { checkCase, parseJson, valueAt } from '../../case/parse'
import { readUnits } from '../../case/read-units'
import type { Case } from '../../case/schema'
import { backgroundState } from '../../case/starter'
import { scaledLayout } from '../../mesh/layout'
import type { MeshReport, OpenedCase } from '../../session/protocol'
import { resolveScheme } from '../../solver/scheme'
import { useRun } from './run'

/** Keystrokes this close together are previewed as one, and those in one field are undone as one. */
const PREVIEW_MILLISECONDS = 200
const UNDO_MILLISECONDS = 1500

export function keyOf(path: KeyPath = []): string {
  return JSON.stringify(path)
}

const scaleOf = ({ mesh: { scale } }: Case): number => (typeof scale === 'number' && scale > 0 ? scale : 1)

/**
 * The draft of the open case, which the session takes over as the user types. The panel edits the text itself, so that a
 * save keeps the user's comments.
 */
export const useCase = defineStore('case', () => {
  const run = useRun()
  const name = ref<string>()
  const text = ref('{}')
  const isSaved = ref(true)
  const mesh = shallowRef<MeshReport>()
  /** What only the solver's side can find, such as a formula that goes negative somewhere on the mesh. */
  const deepFault = shallowRef<Fault>()
  /** The keys that have a field on show, where their faults appear. */
  const visibleKeys = reactive(new Set<string>())

  /** The key whose field is to be brought into view. It is cleared once that has the focus. */
  const wanted = shallowRef<KeyPath>()

  /** Always in the shape of a case, though a value may be anything that the user typed. */
  const document = computed(() => parseJson(text.value) as Case)
  const checked = computed(() => checkCase(document.value))
  const spec = computed(() => checked.value.case ?? lastValid)
  let lastValid: Case | undefined
  const faults = computed<Fault[]>(() =>
    checked.value.case ? (deepFault.value ? [deepFault.value] : []) : checked.value.faults,
  )

  /** The document, with each value that has a unit as a number. */
  const inSI = computed(() => readUnits(document.value).document as Case)
  /** The scale that `mesh` was made at. The text's may be newer. */
  const meshScale = ref(1)
  const layout = computed(() => {
    const scale = scaleOf(inSI.value)
    return (
      mesh.value?.layout && { ...scaledLayout(mesh.value.layout, scale / meshScale.value), lines: mesh.value.lines }
    )
  })
  /** Whether the case panel shows the guided set-up, in place of all the settings. */
  const isGuided = ref(false)
  watch(wanted, (key) => key && !visibleKeys.has(keyOf(key)) && (isGuided.value = false), { flush: 'sync' })
  /** The columns of values in each table that the user has chosen. */
  const tableColumns = reactive(new Map<string, string[]>())

  /** The boundaries that lie where the axis would be, and those of them that are the axis. */
  const onAxis = computed(() => mesh.value?.shapes.filter(({ isOnAxis }) => isOnAxis).map(({ name }) => name) ?? [])
  const revolution = computed(() => spec.value && revolutionOf(spec.value))
  const axes = computed(() => (revolution.value ? onAxis.value : []))

  let past: string[] = []
  let future: string[] = []
  let lastEdit = { key: '', at: 0 }
  let timer: ReturnType<typeof setTimeout> | undefined
  let preview = Promise.resolve()

  function load(opened: OpenedCase): void {
    clearTimeout(timer)
    name.value = opened.name
    text.value = opened.savedText
    isSaved.value = true
    isGuided.value = opened.kind === 'mesh' && opened.spec.units !== undefined
    lastValid = opened.spec
    mesh.value = opened.mesh
    meshScale.value = scaleOf(opened.spec)
    deepFault.value = wanted.value = timer = undefined
    past = []
    future = []
    if (opened.text === opened.savedText) return
    past.push(text.value)
    change(opened.text)
  }

  function change(next: string): void {
    text.value = next
    isSaved.value = false
    lastValid = spec.value
    clearTimeout(timer)
    timer = setTimeout(sendToSolver, PREVIEW_MILLISECONDS)
  }

  function sendToSolver(): void {
    clearTimeout(timer)
    timer = undefined
    const sent = text.value
    preview = run
      .session()
      .edit(sent)
      .then((answer): Promise<void> | undefined => {
        if (sent !== text.value) return
        isSaved.value = answer.isSaved
        const namesOf = (report?: MeshReport): string =>
          JSON.stringify([report?.boundaries, report?.lines].map((groups) => groups?.map(({ name }) => name)))
        const hasOtherBoundaries = answer.mesh !== undefined && namesOf(answer.mesh) !== namesOf(mesh.value)
        mesh.value = answer.mesh ?? mesh.value
        if (answer.mesh) meshScale.value = scaleOf(inSI.value)
        if (hasOtherBoundaries && adaptToMesh()) return preview
        deepFault.value = answer.fault
      })
  }

  /** Brings the conditions in line with the mesh's boundaries, as a part of the edit that changed those. */
  function adaptToMesh(): boolean {
    if (!mesh.value || !spec.value) return false
    const changes = adaptConditions(
      spec.value.boundaries,
      mesh.value,
      backgroundState(document.value, mesh.value.dimension),
      spec.value.mesh.split,
    )
    if (changes.length === 0) return false
    change(applied(changes))
    sendToSolver()
    return true
  }

  function applied(changes: [KeyPath, unknown][]): string {
    return changes.reduce((edited, [path, value]) => editCase(edited, path, value), text.value)
  }

  /** Resolves once the solver has seen the latest edit, with the fault that it has, if any. */
  async function settled(): Promise<Fault | undefined> {
    if (timer !== undefined) sendToSolver()
    await preview
    return faults.value[0]
  }

  /** Makes one undoable step of any number of changes. A value of `undefined` removes its key. */
  function edit(...changes: [KeyPath, unknown][]): void {
    const next = applied(changes)
    if (next !== text.value) {
      past.push(text.value)
      future = []
      lastEdit = { key: '', at: 0 }
      change(next)
    }
  }

  /** An edit by keyboard, which may go to a second key as well. */
  function type(path: KeyPath, value: unknown, twin?: KeyPath): void {
    typeAll(
      path,
      [path, twin ?? path].map((each) => [each, value]),
    )
  }

  /** The changes that follow from a keystroke in the field that `field` names. */
  function typeAll(field: KeyPath, changes: [KeyPath, unknown][]): void {
    const [key, at, steps] = [keyOf(field), performance.now(), past.length]
    const continues = key === lastEdit.key && at - lastEdit.at < UNDO_MILLISECONDS
    edit(...changes)
    if (past.length === steps) return
    if (continues) past.pop()
    lastEdit = { key, at }
  }

  function travel(from: string[], to: string[]): void {
    const next = from.pop()
    if (next === undefined) return
    to.push(text.value)
    lastEdit = { key: '', at: 0 }
    change(next)
  }

  function markSaved(saved: { name: string; text: string }): void {
    name.value = saved.name
    text.value = saved.text
    isSaved.value = true
  }

  return {
    name,
    mesh,
    document,
    inSI,
    layout,
    isGuided,
    tableColumns,
    /** How the case's own numbers are shown. */
    units: computed(
      () =>
        new Units(document.value.units !== undefined, {}, mesh.value && perOf(mesh.value.dimension, revolution.value)),
    ),
    spec,
    faults,
    onAxis,
    revolution,
    axes,
    /** Those of the last valid case, as they apply. */
    conditions: computed(() => mesh.value && withAxes(spec.value?.boundaries, mesh.value, axes.value)),
    visibleKeys,
    wanted,
    wantedIn: (key: keyof Case) => (wanted.value?.[0] === key ? wanted.value : undefined),
    title: computed(() => document.value.title ?? name.value ?? ''),
    scheme: computed(() => resolveScheme(spec.value?.scheme)),
    unsaved: computed(() => !isSaved.value),
    valueAt: (path: KeyPath) => valueAt(document.value, path),
    load,
    edit,
    type,
    typeAll,
    settled,
    sendToSolver,
    markSaved,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  }
})
