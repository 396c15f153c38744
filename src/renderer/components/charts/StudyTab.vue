<script setup lang="ts">
import { Download, Save, Sheet, X } from '@lucide/vue'
import { computed } from 'vue'
import { hasEnded, sweepCaption, sweepNotes, unitsOfSweep } from '../../../analysis/sweep-table'
import { Units } from '../../../base/units'
import { sweepCharts, sweepLines } from '../../../figures/sweep-charts'
import { guarded, perform } from '../../commands'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import { useSweep } from '../../stores/sweep'
import { closeSweep, exportSweep } from '../../sweeping'
import LineChart from './LineChart.vue'
import StudyPlan from './StudyPlan.vue'
import StudyTable from './StudyTable.vue'

const [store, run, shell, display] = [useSweep(), useRun(), useShell(), useDisplay()]
const sweep = computed(() => run.sweep?.sweep)
const units = computed(() => (sweep.value ? unitsOfSweep(sweep.value, display.view.units) : Units.NONE))
const charts = computed(() => (sweep.value ? sweepCharts(sweep.value) : []))
/** Where a back pressure is varied, the mass flow there is what the user came for. */
const likeliest = computed(() => {
  const [first, boundary, key] = sweep.value?.variables[0].paths[0] ?? []
  const isOutlet = first === 'boundaries' && useCase().spec?.boundaries?.[boundary]?.type === 'outflow'
  return isOutlet && key === 'pressure' ? `massFlow:${boundary}` : undefined
})
const named = (wanted?: string): string | undefined => charts.value.find(({ name }) => name === wanted)?.name
const chart = computed({
  get: () => named(store.chosenChart) ?? named(likeliest.value) ?? charts.value.at(0)?.name,
  set: (name) => (store.chosenChart = name),
})
const notes = computed(() => (run.sweep ? [...sweepNotes(run.sweep.sweep, units.value), ...run.sweep.warnings] : []))
</script>

<template>
  <div class="tab">
    <StudyPlan />
    <template v-if="run.sweep && sweep">
      <div class="bar">
        <output class="ellipsis figures" aria-label="Sweep" aria-live="off" :title="sweepCaption(sweep)">
          {{ sweepCaption(sweep) }}<template v-if="run.sweep.folder"> In {{ run.sweep.folder }}.</template>
        </output>
        <button
          v-if="!run.sweep.running && !sweep.points.every(hasEnded)"
          class="button"
          @click="guarded(() => shell.settle(run.session().resumeSweep()))"
        >
          Go on
        </button>
        <select v-if="charts.length > 1" v-model="chart" aria-label="Chart">
          <option v-for="{ name, label } in charts" :key="name" :value="name">{{ label }}</option>
        </select>
        <button
          class="icon-button"
          aria-label="Export the sweep’s chart"
          title="Export the chart as PNG, SVG or PDF…"
          :disabled="chart === undefined"
          @click="guarded(() => exportSweep({ chart }))"
        >
          <Download />
        </button>
        <button
          class="icon-button"
          aria-label="Export the sweep’s table"
          title="Export the table as CSV…"
          @click="perform('export-sweep')"
        >
          <Sheet />
        </button>
        <button
          class="icon-button"
          aria-label="Save the sweep"
          title="Save the sweep as a folder…"
          @click="perform('save-sweep')"
        >
          <Save />
        </button>
        <button class="icon-button" aria-label="Close the sweep" title="Close the sweep" @click="guarded(closeSweep)">
          <X />
        </button>
      </div>
      <p v-if="!run.sweep.isCurrent" class="hint caution" role="status">
        This sweep of “{{ sweep.name }}” no longer matches the case, so the case’s report leaves it out.
      </p>
      <p v-if="run.sweep.failure" class="fault" role="alert">{{ run.sweep.failure.message }}</p>
      <div class="results">
        <div class="points stack" tabindex="0" role="group" aria-label="Results of the sweep">
          <StudyTable :sweep="sweep" :units="units" />
          <p v-for="note in notes" :key="note" class="hint">{{ note }}</p>
        </div>
        <LineChart v-if="chart" class="chart" :lines="sweepLines(sweep, chart, units, shell.palette)" />
        <p v-else class="hint chart">
          {{
            sweep.points.every(hasEnded)
              ? 'No point has forces or mass flows to draw.'
              : 'The curves appear as the points finish.'
          }}
        </p>
      </div>
    </template>
    <p v-else class="hint">
      A sweep solves the case once for each value, on all cores, and draws lift, drag, thrust and mass flow against it.
      With two or three values varied, it solves every combination. The case itself stays as it is.
    </p>
  </div>
</template>

<style scoped>
.tab {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
  padding: 6px 12px 4px;
  overflow-y: auto;
}

.bar {
  display: flex;
  gap: 4px;
  align-items: center;
  padding-top: 4px;
  border-top: 1px solid var(--line);
}

output {
  flex: 1;
}

select {
  width: auto;
  max-width: 160px;
}

.results {
  display: flex;
  flex: 1;
  gap: 4px;
  min-height: 130px;
}

.points {
  flex: 1 1 54%;
  align-content: start;
  min-width: 0;
  overflow: auto;
  outline-offset: -2px;
  user-select: text;
}

.points::-webkit-scrollbar-corner {
  background: none;
}

.results .chart {
  flex: 1 1 46%;
}

p.chart {
  align-self: center;
  text-align: center;
}
</style>
