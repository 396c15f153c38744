<script setup lang="ts">
import { ChevronDown, ChevronUp } from '@lucide/vue'
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed } from 'vue'
import { CHART_NAMES, type ChartName } from '../../../case/view-names'
import { driftLines } from '../../../figures/line-figure'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import ConvergenceTab from './ConvergenceTab.vue'
import ErrorsTab from './ErrorsTab.vue'
import HistoryTab from './HistoryTab.vue'
import LineChart from './LineChart.vue'
import WallTab from './WallTab.vue'

const [display, run, shell] = [useDisplay(), useRun(), useShell()]
const TITLES: Record<ChartName, string> = {
  conservation: 'Conservation',
  residual: 'Residual',
  forces: 'Forces',
  wall: 'Wall',
  errors: 'Errors',
  convergence: 'Convergence',
}

/** Those that mean something for this case. */
const names = computed(() => {
  const [isSteady, is2D] = [run.shown?.steps !== undefined, run.mesh?.dimension === 2]
  const applies = {
    conservation: !isSteady,
    residual: isSteady,
    forces: is2D,
    wall: is2D,
    errors: true,
    convergence: !isSteady,
  }
  return CHART_NAMES.filter((name) => applies[name])
})
const open = computed(() => display.chart && (names.value.includes(display.chart) ? display.chart : names.value[0]))
</script>

<template>
  <TabsRoot
    class="tabs"
    :model-value="open ?? ''"
    activation-mode="manual"
    @update:model-value="display.chart = $event as ChartName"
  >
    <header>
      <TabsList class="list" aria-label="Charts">
        <TabsTrigger v-for="name in names" :key="name" :value="name">{{ TITLES[name] }}</TabsTrigger>
      </TabsList>
      <button
        class="icon-button"
        :aria-label="display.chart ? 'Hide the charts' : 'Show the charts'"
        @click="display.chart = display.chart ? undefined : 'conservation'"
      >
        <ChevronDown v-if="display.chart" />
        <ChevronUp v-else />
      </button>
    </header>
    <TabsContent value="conservation" class="content">
      <LineChart v-if="run.hasResult" :lines="driftLines(run.status.frames, run.status.endTime, shell.palette)" />
      <p v-else class="hint">
        The drift of mass, momentum and energy, net of what crosses the boundaries, appears here as the case runs.
      </p>
    </TabsContent>
    <TabsContent value="residual" class="content">
      <HistoryTab
        :quantities="['residual']"
        empty-text="The change of density and energy in a step appears here as the case runs."
      />
    </TabsContent>
    <TabsContent value="forces" class="content">
      <HistoryTab
        :quantities="['lift', 'drag']"
        empty-text="Lift and drag appear here as the case runs, if it has a wall and a moving far field."
      />
    </TabsContent>
    <TabsContent value="wall" class="content"><WallTab /></TabsContent>
    <TabsContent value="errors" class="content"><ErrorsTab /></TabsContent>
    <TabsContent value="convergence" class="content"><ConvergenceTab /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs {
  border-top: 1px solid var(--line);
}

header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 0 12px 0 4px;
}

.list button {
  height: 32px;
  padding: 0 10px;
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 500;
}

.list button:hover {
  color: var(--ink);
}

.list button[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--ink);
}

.content[data-state='active'] {
  display: flex;
  height: clamp(190px, 29vh, 340px);
  outline-offset: -2px;
}

.content > .hint {
  padding: 12px;
}
</style>
