<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { convergenceCaption, convergenceTable } from '../../../analysis/convergence'
import { convergenceLines } from '../../../figures/convergence-chart'
import { startStudy } from '../../commands'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import DataTable from './DataTable.vue'
import LineChart from './LineChart.vue'

const [openCase, run, shell] = [useCase(), useRun(), useShell()]
const typed = ref('')
watch(
  () => openCase.mesh?.dimension,
  (dimension) => (typed.value = dimension === 1 ? '100 200 400 800' : '1000 4000 16000'),
  { immediate: true },
)
const cells = computed(() =>
  typed.value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number),
)
const isValid = computed(
  () => cells.value.length >= 2 && cells.value.every((count) => Number.isInteger(count) && count > 0),
)
</script>

<template>
  <div class="tab">
    <div class="side stack">
      <form @submit.prevent="run.study?.running ? run.session().stopStudy() : startStudy(cells)">
        <label for="study-cells">Cells</label>
        <input id="study-cells" v-model="typed" type="text" :aria-invalid="!isValid" />
        <button class="button figures" :disabled="!isValid && !run.study?.running">
          {{ run.study?.running ? `Stop at ${Math.floor(100 * run.study.progress)} %` : 'Run the study' }}
        </button>
      </form>
      <p v-if="!isValid" class="fault" role="alert">Give two or more whole numbers, such as 100 200 400.</p>
      <p v-if="run.study?.failure" class="fault" role="alert">{{ run.study.failure }}</p>
      <DataTable
        v-if="run.study?.result.rows.length"
        :caption="convergenceCaption(run.study.result)"
        :rows="convergenceTable(run.study.result)"
      />
      <p v-else class="hint">
        Solves the case on each of these meshes, and measures it against the exact solution, or else against the next
        finer mesh.
      </p>
    </div>
    <LineChart v-if="run.study?.result.rows.length" :lines="convergenceLines(run.study.result, shell.palette)" />
  </div>
</template>

<style scoped>
.tab {
  display: flex;
  flex: 1;
  min-width: 0;
}

.side {
  align-content: start;
  width: 356px;
  padding: 10px 0 8px 12px;
  overflow-y: auto;
}

form {
  display: flex;
  gap: 8px;
  align-items: center;
}

label {
  color: var(--muted);
}
</style>
