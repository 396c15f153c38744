<script setup lang="ts">
// A number of the view. It is in SI, is shown in `unit`, and may be typed in any other.
import { computed } from 'vue'
import { attempt } from '../../../base/errors'
import { readQuantity } from '../../../base/read-quantity'
import { NO_UNIT, type Quantity, shownValue, toSI, type Unit } from '../../../base/units'
import type { Value } from '../../../case/schema'
import ValueInput from './ValueInput.vue'

defineOptions({ inheritAttrs: false })
const props = defineProps<{ value: number; unit: Unit; quantity?: Quantity }>()
/** With no value, if what is typed is not one. */
const emit = defineEmits<{ change: [value: number | undefined] }>()

// A text with its own unit stays as it is while it is being typed.
let last: { typed: Value; value?: number } | undefined
const shown = computed(() => {
  if (props.value === last?.value && typeof last.typed === 'string') return last.typed
  return props.unit === NO_UNIT ? props.value : Number(shownValue(props.value, props.unit).toPrecision(13))
})

function change(typed: Value): void {
  const measured = (text: string): number | undefined =>
    props.unit === NO_UNIT ? undefined : attempt(() => readQuantity(text, props.quantity)).value
  last = { typed, value: typeof typed === 'number' ? toSI(typed, props.unit) : measured(typed) }
  emit('change', last.value)
}
</script>

<template>
  <span class="with-unit">
    <ValueInput class="figures" v-bind="$attrs" :value="shown" @change="change" />
    <span v-if="typeof shown === 'number' && unit.symbol" class="hint">{{ unit.symbol }}</span>
  </span>
</template>
