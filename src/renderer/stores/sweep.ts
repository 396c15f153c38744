import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { unitOfVariable, unitsOfSweep } from '../../analysis/sweep-table'
import { attempt, type KeyPath } from '../../base/errors'
import { shownValue, Units } from '../../base/units'
import { checkedVariation, type SweepChoice, sweepChoices } from '../../case/sweep-choices'
import { combinationsOf, type Variation, variationOf } from '../../case/sweep-plan'
import { useCase } from './case'
import { useDisplay } from './display'
import { useRun } from './run'

/** Stands for a key that the user types. */
export const OTHER_KEY = ''
export const MOST_VARIED = 3

/** What the user has chosen for one varied value. Whatever is left out follows the case. */
interface Entry {
  key?: string
  otherKey?: string
  typed?: string
}

export interface SweepRow extends Required<Entry> {
  variation?: Variation
  fault?: string
}

/** The plan in the Study tab. It is kept here, so that it outlasts a look at another tab. */
export const useSweep = defineStore('sweep', () => {
  const [openCase, run, display] = [useCase(), useRun(), useDisplay()]
  const entries = ref<Entry[]>([{}])
  /** What the session has found wrong with the plan. */
  const refusal = ref<string>()
  const chosenChart = ref<string>()

  const choices = computed(() => {
    const { spec, mesh } = openCase
    return spec && mesh ? sweepChoices(spec, mesh.dimension, new Units(spec.units === 'SI', display.view.units)) : []
  })

  // A choice's key changes as the initial state comes to follow the stream or stops, but its first path stays.
  const choiceAt = (path: unknown[] | undefined): SweepChoice | undefined =>
    choices.value.find(({ paths }) => String(paths[0]) === String(path))
  const choiceOf = (key: string): SweepChoice | undefined => choiceAt(attempt(() => pathsOf(key)[0]).value)
  const pathsOf = (keys: string): KeyPath[] => variationOf(keys, '0').paths

  function rowOf({ key: chosen, otherKey = '', typed: own }: Entry): SweepRow {
    const choice = chosen === OTHER_KEY ? undefined : (chosen && choiceOf(chosen)) || choices.value.at(0)
    const typed = (choice && chosen && choice !== choiceOf(chosen) ? undefined : own) ?? choice?.proposal ?? ''
    const row = { key: choice?.key ?? OTHER_KEY, otherKey, typed }
    const { value: target, fault } = attempt(() => choice ?? { key: otherKey.trim(), paths: pathsOf(otherKey) })
    if (fault)
      return { ...row, fault: otherKey.trim() ? fault.message : 'Give a key of the case file, such as time.end.' }
    if (typed.trim() === '') return { ...row, fault: 'Give a list such as 0, 2, 4, or a range such as 0:8:2.' }
    return { ...row, ...(openCase.spec && checkedVariation(openCase.spec, target, typed)) }
  }

  const rows = computed(() => entries.value.map(rowOf))
  /** Nothing, while a row is at fault. */
  const plan = computed(() => {
    const variations = rows.value.flatMap(({ variation }) => variation ?? [])
    if (variations.length < rows.value.length) return undefined
    return attempt(() => ({ variations, count: combinationsOf(variations).length }))
  })
  watch(rows, () => (refusal.value = undefined))

  function change(index: number, changes: Entry): void {
    const { key, otherKey } = rows.value[index]
    entries.value[index] = {
      key,
      otherKey,
      typed: changes.key === undefined ? rows.value[index].typed : undefined,
      ...changes,
    }
  }

  function add(): void {
    const free = choices.value.find(({ key }) => !rows.value.some((row) => row.key === key))
    entries.value.push({ key: free?.key ?? OTHER_KEY })
  }

  /** The plan of the sweep that is open, if that is of this case, and otherwise the likeliest. */
  function startAfresh(): void {
    const sweep = run.sweep?.isCurrent ? run.sweep.sweep : undefined
    entries.value = sweep?.variables.map(({ key, paths }, k): Entry => {
      const unit = unitOfVariable(sweep, k, unitsOfSweep(sweep, display.view.units))
      const shown = (value: number): string => `${Number(shownValue(value, unit).toPrecision(14))} ${unit.symbol}`
      const typed = [...new Set(sweep.points.map(({ values }) => values[k]))]
        .map((value) => (typeof value === 'string' ? value : shown(value).replace(/ °?$/, '')))
        .join(', ')
      const choice = choiceAt(paths[0])
      return String(choice?.paths) === String(paths)
        ? { key: choice?.key, typed }
        : { key: OTHER_KEY, otherKey: key, typed }
    }) ?? [{}]
  }

  return {
    choices,
    rows,
    plan,
    refusal,
    chosenChart,
    change,
    add,
    remove: (index: number) => void entries.value.splice(index, 1),
    startAfresh,
  }
})
