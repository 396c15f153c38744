<script setup lang="ts">
import { computed } from 'vue'
import type { Coefficients } from '../../../analysis/forces'
import { describeReference } from '../../../analysis/result-tables'
import { formatNumber } from '../../../base/wording'
import { forcesWarning } from '../../../solver/scheme-advice'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import FigureChart from './FigureChart.vue'

const props = defineProps<{ quantities: ('residual' | keyof Coefficients)[] }>()
const [run, openCase, display] = [useRun(), useCase(), useDisplay()]
/** The answer of a run that is over need not be its last sample. */
const latest = computed(() => ({
  ...run.status.timeline.history.at(-1),
  ...(run.status.timeline.history.length > 0 && run.status.results?.body),
}))
const shown = computed(() => props.quantities.filter((quantity) => latest.value[quantity] !== undefined))
const showsForces = computed(() => shown.value.includes('drag'))
/** In a steady run that is one of the checks. */
const warning = computed(() => showsForces.value && !run.status.timeline.steady && forcesWarning(openCase.scheme))
/** That of the case as edited is the run's only while the run is not out of date. */
const reference = computed(
  () =>
    run.status.results?.reference ??
    (run.status.standing === 'outdated' ? undefined : openCase.mesh?.forecast?.reference),
)
const NAMES = { residual: 'Residual', lift: 'Lift coefficient', drag: 'Drag coefficient', moment: 'Moment coefficient' }
</script>

<template>
  <div v-if="shown.length > 0" class="tab">
    <p v-if="warning" class="hint caution">{{ warning }}</p>
    <div class="charts">
      <section v-for="quantity in shown" :key="quantity">
        <p>
          {{ NAMES[quantity] }}
          <output class="figures" :aria-label="NAMES[quantity]" aria-live="off">{{
            formatNumber(latest[quantity] ?? 0, quantity === 'residual' ? 2 : 4)
          }}</output>
        </p>
        <FigureChart :name="quantity" />
      </section>
    </div>
    <p v-if="showsForces && reference" class="hint reference">
      Reference {{ describeReference(reference, display.units) }}.
    </p>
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

.tab .reference {
  padding-block: 0 4px;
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
