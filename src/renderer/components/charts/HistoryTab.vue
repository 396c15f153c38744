<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from '../../../base/wording'
import { forcesWarning } from '../../../solver/scheme-advice'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'
import FigureChart from './FigureChart.vue'

const props = defineProps<{ quantities: ('residual' | 'lift' | 'drag')[] }>()
const [run, openCase] = [useRun(), useCase()]
const latest = computed(() => run.status.timeline.history.at(-1))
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
        <FigureChart :name="quantity" />
      </section>
    </div>
  </div>
  <FigureChart v-else :name="quantities[0]" />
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
</style>
