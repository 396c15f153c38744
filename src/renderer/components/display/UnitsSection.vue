<script setup lang="ts">
import { UNIT_CHOICES, type UnitChoice } from '../../../base/units'
import { capitalized } from '../../../base/wording'
import { useDisplay } from '../../stores/display'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'

const display = useDisplay()
const quantities = Object.keys(UNIT_CHOICES) as (keyof UnitChoice)[]
const optionsOf = (quantity: keyof UnitChoice): { value: string; label: string }[] => [
  { value: '', label: 'Automatic' },
  ...UNIT_CHOICES[quantity].map((symbol) => ({ value: symbol, label: symbol })),
]
</script>

<template>
  <PanelSection
    title="Units"
    :summary="
      Object.values(display.view.units ?? {})
        .filter(Boolean)
        .join(', ') || 'SI'
    "
    closed
  >
    <SelectRow
      v-for="quantity in quantities"
      :key="quantity"
      class="wide"
      :label="capitalized(quantity)"
      :options="optionsOf(quantity)"
      :model-value="display.view.units?.[quantity] ?? ''"
      @update:model-value="display.change({ units: { ...display.view.units, [quantity]: $event || undefined } })"
    />
  </PanelSection>
</template>

<style scoped>
.stack .row.wide {
  grid-template-columns: 84px;
}
</style>
