<script setup lang="ts">
import { Circle, Plus, Slash, Square } from '@lucide/vue'
import { computed } from 'vue'
import { countOf } from '../../../base/wording'
import { REGION_SHAPES } from '../../../case/regions'
import type { InitialEntry } from '../../../case/schema'
import { addInitialRegion, perform } from '../../commands'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'
import StateFields from './StateFields.vue'

const [openCase, display, run] = [useCase(), useDisplay(), useRun()]
const entries = computed(() => openCase.document.initial)
const definitions = computed(() => Object.keys(openCase.document.definitions ?? {}))

/** The new region is the left half, so that there is something to see. */
function addRegion(): void {
  const { min, max } = openCase.mesh?.box ?? { min: [0], max: [0] }
  addInitialRegion(`x < ${openCase.units.format('length', (min[0] + max[0]) / 2)}`)
}

function headingOf({ where, run: stored }: InitialEntry, i: number): string | undefined {
  if (stored !== undefined) return 'A stored run'
  if (entries.value.length === 1) return undefined
  return i === 0 && where === undefined ? 'Everywhere' : `Region ${i + 1}`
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
      :heading="headingOf(entry, i)"
      :removable="i > 0 || (entry.run !== undefined && entries.length > 1)"
      @remove="openCase.edit([['initial', i], undefined])"
    >
      <CaseField
        v-if="i > 0 || entry.where !== undefined"
        label="Where"
        :path="['initial', i, 'where']"
        :fallback="entry.run === undefined ? 'everywhere' : 'where it has gas'"
      />
      <StateFields v-if="entry.run === undefined" :path="['initial', i]" />
      <template v-else>
        <CaseField
          v-if="entry.frame !== undefined || openCase.mesh?.origins?.[i]?.hasFrames"
          label="Frame"
          :path="['initial', i, 'frame']"
          kind="whole"
          fallback="the last"
        />
        <p v-if="openCase.mesh?.origins?.[i]" class="hint">Starts from {{ openCase.mesh.origins[i].words }}.</p>
      </template>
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
    <div class="row">
      <span>Start from</span>
      <button
        class="button"
        :disabled="!run.exists"
        aria-label="Start from this frame"
        title="Start the next run from the frame that is shown"
        @click="perform('start-from-frame')"
      >
        This frame
      </button>
      <button
        class="button"
        aria-label="Start from a run…"
        title="Start from a saved run, on any mesh"
        @click="perform('start-from-run')"
      >
        A run…
      </button>
    </div>
  </PanelSection>
</template>
