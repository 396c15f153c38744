<script setup lang="ts">
import { computed } from 'vue'
import { COLUMN_WIDTHS } from '../../../figures/paper'
import type { SizeChoice, SizeKey, SizeMode } from '../../export-size'
import SelectRow from '../controls/SelectRow.vue'
import ValueInput from '../controls/ValueInput.vue'

const MODES: { value: SizeMode; label: string }[] = [
  { value: 'automatic', label: 'Automatic' },
  { value: 'pixels', label: 'In pixels' },
  { value: 'one-column', label: `One column, ${COLUMN_WIDTHS['one-column']} mm` },
  { value: 'two-columns', label: `Two columns, ${COLUMN_WIDTHS['two-columns']} mm` },
  { value: 'millimetres', label: 'In millimetres' },
]

const props = defineProps<{ choice: SizeChoice }>()
const fields = computed<[SizeKey, string, string][]>(() =>
  props.choice.isPrint
    ? [
        ['width', 'Width', 'mm'],
        ['height', 'Height', 'mm'],
        ['text', 'Text', 'pt'],
        ['dpi', 'Resolution', 'dpi'],
      ]
    : [
        ['width', 'Width', 'px'],
        ['height', 'Height', 'px'],
      ],
)
</script>

<template>
  <SelectRow
    v-if="!choice.isVideo"
    :model-value="choice.mode"
    label="Size"
    :options="MODES"
    @update:model-value="choice.choose($event)"
  />
  <label v-for="[key, label, unit] in fields" :key="label + unit" class="row">
    <span>{{ label }}</span>
    <ValueInput
      class="figures"
      :kind="['px', 'dpi'].includes(unit) ? 'whole' : undefined"
      :value="choice.typed[key]"
      :placeholder="choice.isPrint && key === 'height' ? 'Automatic' : undefined"
      :aria-invalid="choice.faultIn(key) !== undefined"
      @change="choice.type(key, $event)"
    />
    <span class="hint">{{ unit }}</span>
  </label>
</template>

<style scoped>
label.row:has(.hint) {
  grid-template-columns: 84px minmax(0, 1fr) 22px;
}
</style>
