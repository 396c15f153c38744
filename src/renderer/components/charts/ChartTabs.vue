<script setup lang="ts">
import { ChevronDown, ChevronUp } from '@lucide/vue'
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed } from 'vue'
import { coefficientNames } from '../../../analysis/forces'
import { capitalized } from '../../../base/wording'
import { CHART_NAMES, type ChartName, TOTAL_NAMES } from '../../../case/view'
import { scatterCentre } from '../../../figures/probe-charts'
import { TOTAL_LABELS } from '../../../figures/timeline-charts'
import { guarded, perform } from '../../commands'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { showPoint } from '../../sweeping'
import PlaceRow from '../controls/PlaceRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import ConvergenceTab from './ConvergenceTab.vue'
import ErrorsTab from './ErrorsTab.vue'
import FigureChart from './FigureChart.vue'
import HistoryTab from './HistoryTab.vue'
import ProbesTab from './ProbesTab.vue'
import ResultsTab from './ResultsTab.vue'
import StudyTab from './StudyTab.vue'

const [display, run] = [useDisplay(), useRun()]
const walls = computed(() => run.mesh?.boundaries.map(({ name }) => ({ value: name, label: name })) ?? [])
const totals = computed(() =>
  TOTAL_NAMES.filter((name) => display.is2D || name !== 'momentum_y').map((value) => ({
    value,
    label: TOTAL_LABELS[value],
  })),
)

/** Those that mean something for this case. */
const names = computed(() => {
  const [isSteady, is2D] = [run.shown?.steps !== undefined, display.is2D]
  const applies = {
    results: true,
    probes: true,
    scatter: is2D,
    totals: true,
    conservation: !isSteady,
    residual: isSteady,
    forces: is2D,
    wall: is2D,
    errors: true,
    convergence: true,
    study: true,
  }
  return CHART_NAMES.filter((name) => applies[name])
})
const open = computed(
  () => display.view.chart && (names.value.includes(display.view.chart) ? display.view.chart : names.value[0]),
)
</script>

<template>
  <TabsRoot
    class="tabs"
    :model-value="open ?? ''"
    activation-mode="manual"
    @update:model-value="display.change({ chart: $event as ChartName })"
  >
    <div v-if="run.status.point" class="point" role="status">
      <p class="ellipsis">This is the sweep’s run at {{ run.status.point.name }}.</p>
      <button @click="guarded(() => showPoint(undefined))">Back to the case</button>
    </div>
    <header>
      <TabsList class="list" aria-label="Charts">
        <TabsTrigger v-for="name in names" :key="name" :value="name">{{ capitalized(name) }}</TabsTrigger>
      </TabsList>
      <button
        class="icon-button"
        :aria-label="open ? 'Hide the charts' : 'Show the charts'"
        @click="display.change({ chart: open ? undefined : 'conservation' })"
      >
        <ChevronDown v-if="open" />
        <ChevronUp v-else />
      </button>
    </header>
    <TabsContent value="results" class="content"><ResultsTab /></TabsContent>
    <TabsContent value="probes" class="content"><ProbesTab /></TabsContent>
    <TabsContent value="scatter" class="content">
      <div v-if="run.shown" class="side stack">
        <p class="hint">Each cell’s value, against its distance from this point:</p>
        <PlaceRow
          label="Centre"
          :place="scatterCentre(run.shown, display.view)"
          :dimension="2"
          @change="display.change({ centre: $event })"
        />
      </div>
      <FigureChart name="scatter" />
    </TabsContent>
    <TabsContent value="totals" class="content upright">
      <div class="top">
        <SelectRow
          label="Total"
          :model-value="display.view.total ?? 'mass'"
          :options="totals"
          @update:model-value="display.change({ total: $event })"
        />
      </div>
      <div class="pair">
        <FigureChart name="integrals" />
        <FigureChart v-if="run.exists" name="fluxes" />
      </div>
    </TabsContent>
    <TabsContent value="conservation" class="content"><FigureChart name="conservation" /></TabsContent>
    <TabsContent value="residual" class="content"
      ><HistoryTab :quantities="['residual']" /><FigureChart
        v-if="run.status.timeline.history.at(-1)?.massFlow"
        name="massflow"
    /></TabsContent>
    <TabsContent value="forces" class="content"
      ><HistoryTab :quantities="coefficientNames(run.shown?.solution.space.revolution)"
    /></TabsContent>
    <TabsContent value="wall" class="content">
      <div class="side stack">
        <SelectRow
          label="Along"
          :model-value="display.wall?.name ?? ''"
          :options="walls"
          @update:model-value="display.change({ wall: $event })"
        />
        <button class="button" @click="perform('export-table:wall')">Export CSV…</button>
        <p v-if="!run.shown?.solution.stream" class="hint">
          With a moving far field or inflow, this is the pressure coefficient.
        </p>
      </div>
      <FigureChart name="wall" />
    </TabsContent>
    <TabsContent value="errors" class="content"><ErrorsTab /></TabsContent>
    <TabsContent value="convergence" class="content"><ConvergenceTab /></TabsContent>
    <TabsContent value="study" class="content" :class="{ tall: run.sweep }"><StudyTab /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs {
  border-top: 1px solid var(--line);
}

.point {
  display: flex;
  gap: 12px;
  justify-content: space-between;
  padding: 3px 12px;
  background: var(--accent-wash);
  font-size: 12px;
}

.point button {
  flex: none;
  font-weight: 500;
  text-decoration: underline;
}

header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 0 12px 0 6px;
}

.list button {
  height: 32px;
  padding: 0 clamp(4px, 1.5vw - 13px, 8px);
  outline-offset: -2px;
  color: var(--muted);
  font-size: clamp(12px, 1vw, 13px);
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

.tall[data-state='active'] {
  height: clamp(280px, 43vh, 460px);
}

.list {
  display: flex;
  overflow-x: auto;
}

.side,
.top {
  flex: none;
  align-content: start;
  width: 176px;
  padding: 10px 0 0 12px;
}

.top {
  padding-top: 4px;
}

.content :deep(.row) {
  grid-template-columns: 44px;
}

.upright {
  flex-direction: column;
}

.pair {
  display: flex;
  flex: 1;
  min-height: 0;
}
</style>
