<script setup lang="ts">
import { computed, ref } from 'vue'
import { FIELDS, type Range } from '../../../analysis/fields'
import type { Value } from '../../../case/schema'
import type { FieldName } from '../../../case/view-names'
import { COLOUR_MAPS, type ColourMapName } from '../../../figures/colour-maps'
import { useDisplay } from '../../stores/display'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'
import ValueInput from '../controls/ValueInput.vue'

const display = useDisplay()
const fields = Object.entries(FIELDS).map(([value, { label }]) => ({ value: value as FieldName, label }))
const maps = [
  { value: 'automatic' as const, label: 'Automatic' },
  ...Object.entries(COLOUR_MAPS).map(([value, { label }]) => ({ value: value as ColourMapName, label })),
]

const locked = computed({
  get: () => display.lockedRanges[display.fieldName] !== undefined,
  set: (lock) => (display.lockedRanges[display.fieldName] = lock ? ends.value : undefined),
})

/** With enough digits to tell the two ends apart. */
const ends = computed<Range>(() => {
  const [low, high] = display.colours.range
  const digits = Math.min(16, 4 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low)))))
  return locked.value ? [low, high] : [Number(low.toPrecision(digits)), Number(high.toPrecision(digits))]
})

const faultyEnd = ref<number>()

function setEnd(end: number, value: Value): void {
  const range: Range = end === 0 ? [Number(value), ends.value[1]] : [ends.value[0], Number(value)]
  const isValid = typeof value === 'number' && range[0] < range[1]
  faultyEnd.value = isValid ? undefined : end
  if (isValid) display.lockedRanges[display.fieldName] = range
}
</script>

<template>
  <aside aria-label="Display">
    <header class="stack">
      <h2 class="eyebrow">Display</h2>
      <SelectRow v-model="display.fieldName" label="Field" :options="fields" />
    </header>
    <PanelSection title="Colours">
      <SelectRow
        label="Map"
        :model-value="display.chosenMap ?? 'automatic'"
        :options="maps"
        @update:model-value="display.chosenMap = $event === 'automatic' ? undefined : $event"
      />
      <label v-for="end in [1, 0]" :key="end" class="row">
        <span>{{ end === 0 ? 'Lowest' : 'Highest' }}</span>
        <ValueInput
          class="figures"
          :value="ends[end]"
          :aria-invalid="faultyEnd === end"
          @change="setEnd(end, $event)"
          @blur="faultyEnd = undefined"
        />
      </label>
      <p v-if="faultyEnd !== undefined" class="fault" role="alert">Give a number, with the lowest below the highest.</p>
      <CheckRow v-model="locked" label="Lock the range" />
    </PanelSection>
    <PanelSection title="Layers">
      <CheckRow v-model="display.showColours" label="Colours" />
      <CheckRow v-model="display.showContours" label="Contours" />
      <CheckRow v-model="display.showMesh" label="Mesh" />
      <CheckRow v-model="display.showBoundaries" label="Boundary conditions" />
    </PanelSection>
  </aside>
</template>

<style scoped>
aside {
  height: 100%;
  overflow-y: auto;
  background: var(--panel);
}

header {
  padding: 14px 12px 12px;
}

aside :deep(.row) {
  grid-template-columns: 52px;
}
</style>
