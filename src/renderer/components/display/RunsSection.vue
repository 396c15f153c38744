<script setup lang="ts">
import { Plus, Save, X } from '@lucide/vue'
import type { ComparisonMode } from '../../../case/view'
import type { KeptRun } from '../../../session/protocol'
import { guarded, perform, showComparison } from '../../commands'
import { closeRun, saveRun } from '../../saving'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'

const [display, run] = [useDisplay(), useRun()]
const MODES: { value: ComparisonMode; label: string }[] = [
  { value: 'overlay', label: 'Overlaid' },
  { value: 'side-by-side', label: 'Side by side' },
  { value: 'difference', label: 'Difference' },
]

function compare({ id }: KeptRun, compared: boolean): void {
  void run.session().compare(id, compared)
  if (compared) showComparison()
}

function setMode(comparison: ComparisonMode): void {
  display.change({ comparison, contours: comparison === 'overlay' })
}
</script>

<template>
  <PanelSection title="Compare">
    <div v-for="kept in run.status.kept" :key="kept.id" role="group" :aria-label="kept.name">
      <div class="entry">
        <CheckRow
          :label="kept.name"
          :model-value="kept.compared"
          :disabled="!run.exists || kept.dimension !== run.mesh?.dimension"
          @update:model-value="compare(kept, $event)"
        />
        <button
          class="icon-button"
          :aria-label="`Save ${kept.name}`"
          title="Save as a folder"
          @click="guarded(() => saveRun(kept.id))"
        >
          <Save />
        </button>
        <button
          class="icon-button"
          :aria-label="`Close ${kept.name}`"
          title="Close"
          @click="guarded(() => closeRun(kept))"
        >
          <X />
        </button>
      </div>
      <p class="hint">{{ kept.description }}</p>
    </div>
    <p v-if="run.status.kept.length === 0" class="hint">When you run again, the earlier run stays here.</p>
    <div v-if="run.status.reference" role="group" :aria-label="run.status.reference.name">
      <div class="entry">
        <span class="ellipsis">Result: {{ run.status.reference.name }}</span>
        <button
          class="icon-button"
          aria-label="Remove the reference result"
          title="Remove"
          @click="run.session().closeReference()"
        >
          <X />
        </button>
      </div>
      <p class="hint">{{ run.status.reference.fields.join(' · ') }}</p>
    </div>
    <SelectRow
      v-if="display.is2D && run.shown?.comparisons.length"
      label="Show"
      :model-value="display.view.comparison ?? 'overlay'"
      :options="MODES"
      @update:model-value="setMode"
    />
    <div v-if="display.view.reference" class="entry">
      <span class="ellipsis">Data: {{ display.view.reference.name }}</span>
      <button
        class="icon-button"
        aria-label="Remove the reference data"
        title="Remove"
        @click="display.change({ reference: undefined })"
      >
        <X />
      </button>
    </div>
    <div class="buttons">
      <button
        class="button"
        aria-label="Add a saved run"
        title="Compare with a saved run"
        :disabled="!run.exists"
        @click="perform('add-run')"
      >
        <Plus />Run
      </button>
      <button
        class="button"
        aria-label="Add reference data"
        title="Compare with a table, or with another solver’s VTK result"
        @click="perform('add-reference')"
      >
        <Plus />Data
      </button>
    </div>
  </PanelSection>
</template>
