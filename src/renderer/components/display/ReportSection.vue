<script setup lang="ts">
import { computed } from 'vue'
import { figureName } from '../../../figures'
import { perform } from '../../commands'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import TextRow from '../controls/TextRow.vue'
import ValueInput from '../controls/ValueInput.vue'

const [display, run] = [useDisplay(), useRun()]
const figures = computed(() => display.view.report ?? [])

function reword(i: number, key: 'title' | 'caption', words: string): void {
  display.change({ report: figures.value.with(i, { ...figures.value[i], [key]: words || undefined }) })
}
</script>

<template>
  <PanelSection title="Report">
    <label v-for="(label, key) in { author: 'Author', date: 'Date' }" :key="key" class="row">
      <span>{{ label }}</span>
      <ValueInput
        kind="text"
        :value="display.view[key]"
        :placeholder="key === 'date' ? 'Today' : undefined"
        @change="display.change({ [key]: $event || undefined })"
      />
    </label>
    <TextRow
      label="Notes"
      :rows="4"
      placeholder="Your own words, at the start of the report"
      :model-value="display.view.notes ?? ''"
      @update:model-value="display.change({ notes: $event || undefined })"
    />
    <EntryGroup
      v-for="(chosen, i) in figures"
      :key="i"
      :label="`figure ${i + 1}`"
      :heading="`${i + 1}. ${figureName(chosen.figure, chosen, display.is2D)}`"
      removable
      @remove="display.change({ report: figures.toSpliced(i, 1) })"
    >
      <ValueInput
        kind="text"
        :value="chosen.title"
        :aria-label="`Title of figure ${i + 1}`"
        placeholder="Title"
        @change="reword(i, 'title', String($event))"
      />
      <TextRow
        label="Caption"
        :name="`Caption of figure ${i + 1}`"
        :rows="2"
        :model-value="chosen.caption ?? ''"
        @update:model-value="reword(i, 'caption', $event)"
      />
    </EntryGroup>
    <p v-if="figures.length === 0" class="hint">
      The report has the standard figures. To choose your own, add them in Export ▸ Figure.
    </p>
    <div class="buttons">
      <button
        v-for="format in ['pdf', 'html'] as const"
        :key="format"
        class="button"
        :aria-label="`Report as ${format.toUpperCase()}`"
        :disabled="!run.exists && !run.sweep"
        @click="perform(`export-report:${format}`)"
      >
        {{ format.toUpperCase() }}…
      </button>
    </div>
  </PanelSection>
</template>
