<script setup lang="ts">
// The figures that the run was for, and whether they can be trusted.
import { Check, TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { keyFigures } from '../../../analysis/key-figures'
import { countOf } from '../../../base/wording'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'

const [run, display] = [useRun(), useDisplay()]
/** Only those of the case that the panel shows. */
const results = computed(() => {
  const { results, phase, standing, point } = run.status
  return phase === 'finished' && standing === 'current' && !point ? results : undefined
})
const figures = computed(() =>
  results.value ? keyFigures(results.value, run.status.timeline.steady, display.units) : [],
)
</script>

<template>
  <section v-if="results" class="stack" aria-label="Key results">
    <dl v-if="figures.length > 0">
      <div v-for="{ label, value } in figures" :key="label">
        <dt class="hint ellipsis" :title="label">{{ label }}</dt>
        <dd class="figures">{{ value }}</dd>
      </div>
    </dl>
    <button title="Show all results" @click="display.change({ chart: 'results' })">
      <span v-if="results.checks.length > 0" class="caution">
        <TriangleAlert aria-hidden="true" />{{ countOf(results.checks.length, 'check') }} to read first
      </span>
      <span v-else><Check aria-hidden="true" />{{ countOf(results.passed.length, 'check') }} passed</span>
    </button>
  </section>
</template>

<style scoped>
section.stack {
  gap: 4px;
  margin-top: auto;
  padding: 8px 12px;
  border-top: 1px solid var(--line);
  background: var(--paper);
}

dl {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 20px;
  user-select: text;
}

dl div {
  max-width: 100%;
}

dd {
  font-size: 16px;
  font-weight: 600;
}

span {
  display: flex;
  gap: 6px;
  align-items: center;
  min-height: 24px;
}

button:hover {
  text-decoration: underline;
}
</style>
