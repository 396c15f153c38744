<script setup lang="ts">
// One row of the case panel: a label, a box for each key, and the fault of any of them.
import { computed, nextTick, useId, watch, watchEffect } from 'vue'
import { formatKeyPath, type KeyPath } from '../../../base/errors'
import type { Value } from '../../../case/schema'
import { keyOf, useCase } from '../../stores/case'
import { isAmbiguous } from '../../typed-value'
import ValueInput from '../controls/ValueInput.vue'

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
  const typed = openCase.valueAt(fault.value.path)
  if (typed === '') return `${props.label} needs a value.`
  if (typeof typed === 'string' && isAmbiguous(typed)) {
    return `${typed} can be read in two ways; write ${typed.replace(',', '')} or ${typed.replace(',', '.')}.`
  }
  return fault.value.message.replace(formatKeyPath(fault.value.path), props.label)
})

const valueOf = (path: KeyPath): Value | undefined => openCase.valueAt(path) as Value | undefined

function change(path: KeyPath, value: Value): void {
  const twin = props.twin && [...props.twin, ...path.slice(props.path.length)]
  openCase.type(path, value === '' && props.fallback !== undefined ? undefined : value, twin)
}
</script>

<template>
  <div class="row">
    <label :for="`${id}-0`">{{ label }}</label>
    <ValueInput
      v-for="(box, i) in boxes"
      :id="`${id}-${i}`"
      :key="i"
      :value="valueOf(box.path)"
      :kind="kind"
      :placeholder="fallback"
      :aria-label="box.name"
      :aria-invalid="fault !== undefined && [keyOf(path), keyOf(box.path)].includes(keyOf(fault.path))"
      :aria-describedby="fault && `${id}-fault`"
      @change="change(box.path, $event)"
    />
  </div>
  <p v-if="fault" :id="`${id}-fault`" class="fault" role="alert">{{ explanation }}</p>
</template>
