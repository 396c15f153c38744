<script setup lang="ts">
// Where contours are drawn, and whether they say their values.
import { computed, ref, watch } from 'vue'
import { fieldOf } from '../../../analysis/fields'
import { attempt, InputError } from '../../../base/errors'
import { readQuantity } from '../../../base/read-quantity'
import { readTyped } from '../../../base/typed-number'
import { labelled, NO_UNIT, shownValue, toSI } from '../../../base/units'
import { quote } from '../../../base/wording'
import { MOST_LEVELS } from '../../../case/view'
import { rangeKey } from '../../../figures/colour-maps'
import { useDisplay } from '../../stores/display'
import CheckRow from '../controls/CheckRow.vue'

const display = useDisplay()
const key = computed(() => rangeKey(display.view, display.scene?.subtracted !== undefined))
const unit = computed(() => display.scene?.colours.unit ?? NO_UNIT)
const [typed, fault] = [ref(''), ref<string>()]

function show(): void {
  const values = display.view.contourValues?.[key.value] ?? []
  typed.value = values.map((value) => Number(shownValue(value, unit.value).toPrecision(12))).join('; ')
  fault.value = undefined
}
watch([key, () => unit.value.symbol], show, { immediate: true })

function valueOf(text: string): number {
  const number = readTyped(text)
  if (typeof number === 'number') return toSI(number, unit.value)
  const value = unit.value === NO_UNIT ? undefined : readQuantity(text, fieldOf(display.view).quantity)
  if (value === undefined) throw new InputError(`${quote(text)} is not a number; put semicolons between the values.`)
  return value
}

function take(): void {
  const parts = typed.value.split(/;|,\s/).filter((part) => part.trim() !== '')
  const { value: values, fault: found } = attempt(() => parts.slice(0, MOST_LEVELS).map(valueOf))
  fault.value = found && `A value ${found.message}`
  if (!values) return
  const others = Object.entries(display.view.contourValues ?? {}).filter(([name]) => name !== key.value)
  display.change({ contourValues: Object.fromEntries(values.length > 0 ? [...others, [key.value, values]] : others) })
}
</script>

<template>
  <div class="rows">
    <input
      v-model="typed"
      type="text"
      aria-label="Contour values"
      :placeholder="labelled('At values', unit)"
      title="Such as 1 for the sonic line, or 0.5; 1; 1.5. Without any, the levels are evenly spread."
      :aria-invalid="fault !== undefined"
      @input="take"
      @blur="show"
    />
    <p v-if="fault" class="fault" role="alert">{{ fault }}</p>
    <CheckRow
      label="Label the lines"
      :model-value="display.view.contourLabels === true"
      @update:model-value="display.change({ contourLabels: $event })"
    />
  </div>
</template>

<style scoped>
.rows {
  display: grid;
  gap: 2px;
  padding: 4px 0 2px 23px;
}
</style>
