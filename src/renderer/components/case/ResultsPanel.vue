<script setup lang="ts">
// The figures that the run was for, and whether they can be trusted.
import { Check, TriangleAlert } from '@lucide/vue'
import { countOf } from '../../../base/wording'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import KeyFigures from '../charts/KeyFigures.vue'

const [run, display] = [useRun(), useDisplay()]
</script>

<template>
  <section
    v-if="
      run.status.results && run.status.phase === 'finished' && run.status.standing === 'current' && !run.status.point
    "
    class="stack"
    aria-label="Key results"
  >
    <KeyFigures :results="run.status.results" />
    <button title="Show all results" @click="display.change({ chart: 'results' })">
      <span v-if="run.status.results.checks.length > 0" class="caution">
        <TriangleAlert aria-hidden="true" />{{ countOf(run.status.results.checks.length, 'check') }} to read first
      </span>
      <span v-else><Check aria-hidden="true" />{{ countOf(run.status.results.passed.length, 'check') }} passed</span>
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
