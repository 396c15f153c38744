<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { convergenceCaption, convergenceTable } from '../../../analysis/convergence'
import { levelNotes, levelTable, quantityLabel, quantityNames } from '../../../analysis/levels'
import { convergenceLines, levelLines } from '../../../figures/convergence-chart'
import { startStudy } from '../../commands'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import DataTable from './DataTable.vue'
import LineChart from './LineChart.vue'

const ERRORS = 'errors'
const [openCase, run, shell] = [useCase(), useRun(), useShell()]

const hasMeshFile = computed(() => openCase.document.mesh.file !== undefined)
const kind = ref<'cells' | 'refine'>('refine')
watch(
  () => openCase.document.mesh.cells !== undefined,
  (hasCells) => (kind.value = hasCells ? 'cells' : 'refine'),
  { immediate: true },
)
watch(hasMeshFile, (hasFile) => hasFile && (kind.value = 'refine'))

const typed = ref('')
const proposal = computed(() => {
  if (kind.value === 'refine') return '0 1 2'
  return openCase.mesh?.dimension === 1 ? '100 200 400 800' : '1000 4000 16000'
})
watch(proposal, (text) => (typed.value = text), { immediate: true })
const numbers = computed(() =>
  typed.value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number),
)
const isValid = computed(
  () =>
    numbers.value.length >= 2 &&
    numbers.value.every((count) => Number.isInteger(count) && count >= (kind.value === 'cells' ? 1 : 0)),
)

function submit(): void {
  if (run.study?.running) void run.session().stopStudy()
  else void startStudy(kind.value === 'cells' ? { cells: numbers.value } : { refine: numbers.value })
}

const result = computed(() => run.study?.result)
const levels = computed(() => result.value?.levels ?? [])
const table = computed(() => levelTable(levels.value, openCase.units))

/** Where the exact solution is known, the errors say more than any force. */
const charts = computed(() => {
  const quantities = quantityNames(levels.value).map((value) => ({ value, label: quantityLabel(value) }))
  const errors = result.value?.rows.length ? [{ value: ERRORS, label: 'Errors of the fields' }] : []
  return result.value?.reference === 'exact' ? [...errors, ...quantities] : [...quantities, ...errors]
})
const chosen = ref<string>()
const chart = computed({
  get: () => (charts.value.find(({ value }) => value === chosen.value) ?? charts.value.at(0))?.value,
  set: (name) => (chosen.value = name),
})
const lines = computed(() => {
  if (!result.value || chart.value === undefined) return undefined
  return chart.value === ERRORS
    ? convergenceLines(result.value, openCase.units, shell.palette)
    : levelLines(levels.value, chart.value, openCase.units, shell.palette)
})
</script>

<template>
  <div class="tab" tabindex="0" role="group" aria-label="Convergence study">
    <div class="side stack" :class="{ wide: table }">
      <form @submit.prevent="submit">
        <select v-model="kind" aria-label="Make finer meshes by">
          <option value="refine">Refine</option>
          <option value="cells" :disabled="hasMeshFile">Cells</option>
        </select>
        <input
          v-model="typed"
          type="text"
          :aria-label="kind === 'cells' ? 'Cells' : 'Levels'"
          :aria-invalid="!isValid"
        />
        <button class="button figures" :disabled="!isValid && !run.study?.running">
          {{ run.study?.running ? `Stop at ${Math.floor(100 * run.study.progress)} %` : 'Run the study' }}
        </button>
        <select v-if="charts.length > 1" v-model="chart" aria-label="Chart">
          <option v-for="{ value, label } in charts" :key="value" :value="value">{{ label }}</option>
        </select>
      </form>
      <p v-if="!isValid" class="fault" role="alert">Give two or more whole numbers, such as {{ proposal }}.</p>
      <p v-if="run.study?.failure" class="fault" role="alert">{{ run.study.failure }}</p>
      <DataTable
        v-if="result && chart === ERRORS"
        :caption="convergenceCaption(result, openCase.units)"
        :rows="convergenceTable(result, openCase.units)"
      />
      <DataTable v-else-if="table" :caption="table.caption" :rows="[table.header, ...table.rows]" />
      <p v-else class="hint">
        Is the mesh fine enough? This solves the case on finer and finer meshes, and estimates the error of its forces,
        mass flows and fields.<template v-if="kind === 'refine'"> Each level halves the size of the cells.</template>
      </p>
      <template v-if="!run.study?.running && chart !== ERRORS">
        <p v-for="note in levelNotes(levels)" :key="note" class="hint">{{ note }}</p>
      </template>
    </div>
    <LineChart v-if="lines" class="chart" :lines="lines" />
  </div>
</template>

<style scoped>
/* In a narrow window the chart goes under the table. */
.tab {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  min-width: 0;
  overflow: auto;
  outline-offset: -2px;
}

.side {
  align-content: start;
  width: 356px;
  padding: 10px 0 8px 12px;
}

.wide {
  width: 510px;
}

.tab .chart {
  position: sticky;
  top: 0;
  flex: 1 1 220px;
  height: 100%;
}

form {
  display: flex;
  gap: 8px;
  align-items: center;
}

select {
  flex: none;
  width: auto;
  max-width: 140px;
}
</style>
