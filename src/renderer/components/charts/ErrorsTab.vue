<script setup lang="ts">
import { computed } from 'vue'
import { type ErrorField, errorLabel } from '../../../analysis/errors'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import DataTable from './DataTable.vue'

const [run, display] = [useRun(), useDisplay()]
const rows = computed(() => {
  const norms = Object.entries(run.shown?.errors ?? {})
  const lines = norms.map(([field, { l1, l2, max }]) => [
    run.shown?.units ? errorLabel(field as ErrorField, display.units) : field,
    ...[l1, l2, max].map((norm) => norm.toExponential(2)),
  ])
  return lines.length > 0 ? [['', 'L¹', 'L²', 'Maximum'], ...lines] : undefined
})
</script>

<template>
  <div class="tab">
    <DataTable
      v-if="rows && run.shown"
      :caption="`Cell means against the exact solution at t = ${display.units.format('time', run.shown.time)}`"
      :rows="rows"
    />
    <p v-else class="hint">
      Errors appear here when the run is paused or finished, and an exact solution is known. That is so for a 1D case of
      constant states until its waves meet, and for any case that gives its own solution.
    </p>
  </div>
</template>

<style scoped>
.tab {
  max-width: 560px;
  padding: 12px;
}

.tab :deep(table) {
  width: 360px;
}
</style>
