<script setup lang="ts">
import { capitalized } from '../../../base/wording'
import type { Value } from '../../../case/schema'
import { LAYER_NAMES, MOST_LEVELS, showsLayer } from '../../../case/view'
import { levelCount } from '../../../figures/field-scene'
import { useDisplay } from '../../stores/display'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import ValueInput from '../controls/ValueInput.vue'
import ContourRows from './ContourRows.vue'

const display = useDisplay()

function setLevels(count: Value): void {
  if (typeof count === 'number') display.change({ levels: Math.max(1, Math.min(MOST_LEVELS, Math.round(count))) })
}
</script>

<template>
  <PanelSection title="Layers">
    <div>
      <template v-for="layer in LAYER_NAMES" :key="layer">
        <div class="entry">
          <CheckRow
            :label="capitalized(layer)"
            :model-value="showsLayer(display.view, layer)"
            @update:model-value="display.change({ [layer]: $event })"
          />
          <ValueInput
            v-if="layer === 'contours' && showsLayer(display.view, layer)"
            class="levels figures"
            aria-label="Number of levels"
            title="Number of levels"
            kind="whole"
            :value="levelCount(display.view)"
            @change="setLevels"
          />
        </div>
        <ContourRows v-if="layer === 'contours' && showsLayer(display.view, layer)" />
      </template>
      <CheckRow v-model="display.showBoundaries" label="Boundary conditions" />
      <CheckRow
        label="Boundary names"
        :model-value="display.namesBoundaries"
        @update:model-value="display.change({ boundaries: $event })"
      />
    </div>
  </PanelSection>
</template>

<style scoped>
input.levels {
  width: 44px;
  height: 22px;
}
</style>
