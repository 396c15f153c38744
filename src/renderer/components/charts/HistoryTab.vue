<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from '../../../base/wording'
import { historyLines } from '../../../figures/line-figure'
import { forcesWarning } from '../../../solver/scheme-advice'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import LineChart from './LineChart.vue'

const props = defineProps<{ quantities: ('residual' | 'lift' | 'drag')[]; emptyText: string }>()
const [run, shell, openCase] = [useRun(), useShell(), useCase()]
const latest = computed(() => run.status.history.at(-1))
const warning = computed(() => props.quantities.includes('lift') && forcesWarning(openCase.scheme))
const NAMES = { residual: 'Residual', lift: 'Lift coefficient', drag: 'Drag coefficient' }
</script>

<template>
  <div v-if="latest?.[quantities[0]] !== undefined" class="tab">
    <p v-if="warning" class="hint caution">{{ warning }}</p>
    <div class="charts">
      <section v-for="quantity in quantities" :key="quantity">
        <p>
          {{ NAMES[quantity] }}
          <output class="figures" :aria-label="NAMES[quantity]" aria-live="off">{{
            formatNumber(latest?.[quantity] ?? 0, quantity === 'residual' ? 2 : 4)
          }}</output>
        </p>
        <LineChart :lines="historyLines(run.status.history, quantity, shell.palette)" />
      </section>
    </div>
  </div>
  <p v-else class="hint empty">{{ emptyText }}</p>
</template>

<style scoped>
.tab,
.charts,
section {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}

.charts {
  flex-direction: row;
}

.tab p {
  padding: 6px 0 0 72px;
}

section p {
  color: var(--muted);
}

output {
  color: var(--ink);
  font-weight: 600;
  user-select: text;
}

.empty {
  padding: 12px;
}
</style>
