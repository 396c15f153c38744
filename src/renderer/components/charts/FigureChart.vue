<script setup lang="ts">
// One of the run's charts, or the reason why there is none yet.
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { attempt } from '../../../base/errors'
import { type ChartFigure, CHARTS, figureName } from '../../../figures'
import type { FigureData } from '../../../figures/data'
import { useDisplay } from '../../stores/display'
import { useShell } from '../../stores/shell'
import LineChart from './LineChart.vue'

const props = defineProps<{ name: ChartFigure; data?: FigureData }>()
const [display, shell] = [useDisplay(), useShell()]
const chart = computed(() => {
  const data = props.data ?? display.figureData
  return data && attempt(() => CHARTS[props.name](data, display.view, shell.palette))
})
</script>

<template>
  <div v-if="chart?.value" class="chart">
    <LineChart :lines="chart.value" />
    <button
      class="icon-button"
      :aria-label="`Export the chart: ${figureName(name, display.view, display.is2D)}`"
      title="Export…"
      @click="shell.exporting = { figure: name }"
    >
      <Download />
    </button>
  </div>
  <p v-else class="hint">{{ chart?.fault?.message }}</p>
</template>

<style scoped>
.chart {
  position: relative;
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}

button {
  position: absolute;
  top: 2px;
  right: 2px;
}

.hint {
  flex: 1;
  padding: 12px;
}
</style>
