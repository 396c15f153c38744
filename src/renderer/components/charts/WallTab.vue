<script setup lang="ts">
import { computed } from 'vue'
import { wallPressure } from '../../../analysis/wall'
import { wallLines } from '../../../figures/line-figure'
import { perform } from '../../commands'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import SelectRow from '../controls/SelectRow.vue'
import LineChart from './LineChart.vue'

const [run, display, shell] = [useRun(), useDisplay(), useShell()]
const options = computed(() => run.mesh?.boundaries.map(({ name }) => ({ value: name, label: name })) ?? [])
const lines = computed(
  () =>
    run.shown &&
    display.wall &&
    wallLines(wallPressure(run.shown.solution, display.wall, run.shown.stream), shell.palette),
)
</script>

<template>
  <div class="side stack">
    <SelectRow
      label="Along"
      :model-value="display.wall?.name ?? ''"
      :options="options"
      @update:model-value="display.wallName = $event"
    />
    <button class="button" @click="perform('export-wall')">Export CSV…</button>
    <p v-if="!run.shown?.stream" class="hint">With a moving far field or inflow, this is the pressure coefficient.</p>
  </div>
  <LineChart v-if="lines" :lines="lines" />
</template>

<style scoped>
.side {
  align-content: start;
  width: 176px;
  padding: 10px 0 0 12px;
}

.side :deep(.row) {
  grid-template-columns: 44px;
}
</style>
