<script setup lang="ts">
import { Circle, Plus, Slash, Square } from '@lucide/vue'
import { computed } from 'vue'
import { countOf, formatNumber } from '../../../base/wording'
import { REGION_SHAPES } from '../../../case/regions'
import { addInitialRegion } from '../../commands'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'
import StateFields from './StateFields.vue'

const [openCase, display] = [useCase(), useDisplay()]
const entries = computed(() => openCase.document.initial)
const definitions = computed(() => Object.keys(openCase.document.definitions ?? {}))

/** The new region is the left half, so that there is something to see. */
function addRegion(): void {
  const { min, max } = openCase.mesh?.box ?? { min: [0], max: [0] }
  addInitialRegion(`x < ${formatNumber((min[0] + max[0]) / 2)}`)
}

const TOOLS = {
  box: { icon: Square, how: 'Drag from corner to corner.' },
  disc: { icon: Circle, how: 'Drag from the centre outwards.' },
  'half-plane': { icon: Slash, how: 'Drag from its edge into the region.' },
}
</script>

<template>
  <PanelSection
    title="Initial state"
    :summary="countOf(entries.length, 'region')"
    :reveal="openCase.wantedIn('initial')"
  >
    <div v-if="definitions.length > 0" class="group stack" role="group" aria-label="Definitions">
      <CaseField v-for="name in definitions" :key="name" :label="`${name} =`" :path="['definitions', name]" />
    </div>
    <EntryGroup
      v-for="(entry, i) in entries"
      :key="i"
      :label="`Region ${i + 1}`"
      :heading="
        entries.length === 1 ? undefined : i === 0 && entry.where === undefined ? 'Everywhere' : `Region ${i + 1}`
      "
      :removable="i > 0"
      @remove="openCase.edit([['initial', i], undefined])"
    >
      <CaseField
        v-if="i > 0 || entry.where !== undefined"
        label="Where"
        :path="['initial', i, 'where']"
        fallback="everywhere"
      />
      <StateFields :path="['initial', i]" />
    </EntryGroup>
    <button
      class="button"
      title="Any value may be a formula in x and y. Where regions overlap, the later one is used."
      @click="addRegion"
    >
      <Plus />Add a region
    </button>
    <div v-if="openCase.mesh?.dimension === 2" class="row">
      <span>Or draw one</span>
      <button
        v-for="shape in REGION_SHAPES"
        :key="shape"
        class="button"
        :class="{ primary: display.drawing === shape }"
        :aria-label="`Draw a ${shape}`"
        :title="`Draw a ${shape}`"
        :aria-pressed="display.drawing === shape"
        @click="display.drawing = display.drawing === shape ? undefined : shape"
      >
        <component :is="TOOLS[shape].icon" />
      </button>
    </div>
    <p v-if="display.drawing" class="hint">{{ TOOLS[display.drawing].how }} Esc cancels.</p>
  </PanelSection>
</template>
