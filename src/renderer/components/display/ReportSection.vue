<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { figureName } from '../../../figures'
import { perform } from '../../commands'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import PanelSection from '../controls/PanelSection.vue'

const [display, run] = [useDisplay(), useRun()]
const figures = computed(() => display.view.report ?? [])
</script>

<template>
  <PanelSection title="Report">
    <div v-for="(chosen, i) in figures" :key="i" class="entry">
      <span class="ellipsis">{{ i + 1 }}. {{ figureName(chosen.figure, chosen, display.is2D) }}</span>
      <button
        class="icon-button"
        :aria-label="`Remove figure ${i + 1}`"
        title="Remove"
        @click="display.change({ report: figures.toSpliced(i, 1) })"
      >
        <X />
      </button>
    </div>
    <p v-if="figures.length === 0" class="hint">
      The report has the standard figures. To choose your own, add them in Export ▸ Figure.
    </p>
    <div class="buttons">
      <button
        v-for="format in ['pdf', 'html'] as const"
        :key="format"
        class="button"
        :aria-label="`Report as ${format.toUpperCase()}`"
        :disabled="!run.exists"
        @click="perform(`export-report:${format}`)"
      >
        {{ format.toUpperCase() }}…
      </button>
    </div>
  </PanelSection>
</template>
