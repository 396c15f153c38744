<script setup lang="ts">
// One row of the case panel: a label, a box for each key, and the fault of any of them.
import { Table2 } from '@lucide/vue'
import { computed, nextTick, useId, watch, watchEffect } from 'vue'
import { formatKeyPath, type KeyPath } from '../../../base/errors'
import { isAmbiguous } from '../../../base/typed-number'
import { type Quantity } from '../../../base/units'
import { meshUnit } from '../../../case/guide'
import { isInMeshUnits, quantityAt } from '../../../case/quantities'
import type { BoundaryValue, TableValue, Value } from '../../../case/schema'
import { headersOf } from '../../../case/value-table'
import { chooseData } from '../../data-files'
import { keyOf, useCase } from '../../stores/case'
import ValueInput from '../controls/ValueInput.vue'
import TableChoice from './TableChoice.vue'

const props = defineProps<{
  label: string
  path: KeyPath
  /** The names of a list's entries, if the key holds a list. */
  parts?: string[]
  /** Another key that is to be kept equal to this one. */
  twin?: KeyPath
  kind?: 'whole' | 'text'
  /** What applies if the box is left empty. Without this, a value is required. */
  fallback?: string | number
  /** For a question of the guide, whose answer is not simply the key's value. */
  answer?: { value?: Value; quantity?: Quantity; write(value: Value): void }
  /** If it shares its key with a later field, which shows the fault. */
  hidesFault?: boolean
}>()

const openCase = useCase()
const id = useId()
const boxes = computed(
  () =>
    props.parts?.map((part, i) => ({ name: `${props.label} ${part}`, path: [...props.path, i] })) ?? [
      { name: props.label, path: props.path },
    ],
)
const keys = computed(() => [props.path, ...boxes.value.map(({ path }) => path)].map(keyOf))
const fault = computed(() => openCase.faults.find(({ path }) => keys.value.includes(keyOf(path))))

watchEffect((onCleanup) => {
  const claimed = keys.value
  for (const key of claimed) openCase.visibleKeys.add(key)
  onCleanup(() => claimed.forEach((key) => openCase.visibleKeys.delete(key)))
})

watch(
  () => openCase.wanted,
  async (wanted) => {
    if (!wanted || keyOf(wanted) !== keyOf(props.path)) return
    await nextTick()
    const box = document.getElementById(`${id}-0`) as HTMLInputElement | null
    box?.focus({ preventScroll: true })
    box?.select()
    box?.scrollIntoView({ block: 'center' })
    openCase.wanted = undefined
  },
  { immediate: true },
)

/** Beside its field, a fault need not spell out its key. */
const explanation = computed(() => {
  if (!fault.value?.path) return undefined
  const typed = props.answer?.value ?? openCase.valueAt(fault.value.path)
  if (typed === '') return `${props.label} needs a value.`
  if (typeof typed === 'string' && isAmbiguous(typed)) {
    return `${typed} can be read in two ways; write ${typed.replace(',', '')} or ${typed.replace(',', '.')}.`
  }
  return fault.value.message.replace(formatKeyPath(fault.value.path), props.label)
})

const valueOf = (path: KeyPath): BoundaryValue | undefined =>
  props.answer ? props.answer.value : (openCase.valueAt(path) as BoundaryValue | undefined)

/** What a plain number is in. A label that says so already needs no more. */
const symbol = computed(() => {
  const quantity = props.answer ? props.answer.quantity : quantityAt(props.path)
  if (props.label.endsWith('°') || keyOf(props.path) === keyOf(['mesh', 'scale'])) return ''
  if (openCase.units.isSI && isInMeshUnits(props.path)) return meshUnit(openCase.inSI.mesh.scale)?.symbol ?? ''
  return openCase.units.of(quantity, 0).symbol
})

function change(path: KeyPath, value: Value): void {
  if (props.answer) return props.answer.write(value)
  const twin = props.twin && [...props.twin, ...path.slice(props.path.length)]
  openCase.type(path, value === '' && props.fallback !== undefined ? undefined : value, twin)
}

const takesTable = computed(
  () => props.path[0] === 'boundaries' && props.path.length === 3 && !props.parts && !props.answer,
)
/** What comes back when the table is removed. */
let replaced: BoundaryValue | undefined

async function chooseTable(): Promise<void> {
  const chosen = await chooseData('table')
  if (!chosen) return
  const { others } = headersOf(chosen.contents)
  openCase.tableColumns.set(chosen.name, others)
  replaced = valueOf(props.path)
  openCase.edit([props.path, { table: chosen.name, column: others[0] }])
  // The same name may now mean other numbers.
  openCase.sendToSolver()
}

function removeTable(path: KeyPath): void {
  openCase.edit([path, replaced ?? (props.fallback === undefined ? '' : undefined)])
}
</script>

<template>
  <div class="row">
    <label :for="`${id}-0`">{{ label }}</label>
    <template v-for="(box, i) in boxes" :key="i">
      <TableChoice
        v-if="typeof valueOf(box.path) === 'object'"
        :label="box.name"
        :path="box.path"
        :value="valueOf(box.path) as TableValue"
        @remove="removeTable(box.path)"
      />
      <span v-else class="with-unit">
        <ValueInput
          :id="`${id}-${i}`"
          :value="valueOf(box.path) as Value"
          :kind="kind"
          :placeholder="fallback"
          :aria-label="box.name"
          :aria-invalid="fault !== undefined && [keyOf(path), keyOf(box.path)].includes(keyOf(fault.path))"
          :aria-describedby="fault && `${id}-fault`"
          @change="change(box.path, $event)"
        />
        <span v-if="symbol && i === boxes.length - 1 && typeof valueOf(box.path) === 'number'" class="hint">{{
          symbol
        }}</span>
        <button
          v-if="takesTable"
          class="icon-button"
          aria-label="Follow a table…"
          :aria-describedby="`${id}-0`"
          title="Follow a table, in time or along the boundary"
          @click="chooseTable"
        >
          <Table2 />
        </button>
      </span>
    </template>
  </div>
  <p v-if="fault && !hidesFault" :id="`${id}-fault`" class="fault" role="alert">{{ explanation }}</p>
</template>
