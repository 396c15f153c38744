<script setup lang="ts">
import { Check } from '@lucide/vue'
import { computed } from 'vue'
import { resultTables } from '../../../analysis/result-tables'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import DataTable from './DataTable.vue'

const [run, display] = [useRun(), useDisplay()]
const results = computed(() => run.status.results)
const tables = computed(() => (results.value ? resultTables(results.value, display.units) : []))
</script>

<template>
  <div class="tab">
    <template v-if="results">
      <DataTable
        v-for="{ caption, header, rows } in tables"
        :key="caption"
        :caption="caption"
        :rows="[header, ...rows]"
      />
      <p v-if="results.note" class="hint">{{ results.note }}</p>
      <section v-if="results.passed.length > 0" aria-label="Checked and found right">
        <p class="hint">Checked and found right:</p>
        <p v-for="text in results.passed" :key="text" class="passed"><Check aria-hidden="true" />{{ text }}</p>
      </section>
    </template>
    <p v-else class="hint">
      When the run is over, this shows the forces on the walls, the flow through the open boundaries, and what was
      checked.
    </p>
  </div>
</template>

<style scoped>
.tab {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  gap: 16px 32px;
  align-content: start;
  align-items: start;
  padding: 12px;
  overflow: auto;
}

.tab :deep(table) {
  min-width: 400px;
  max-width: 540px;
}

.passed {
  display: flex;
  gap: 6px;
  align-items: center;
  font-size: 12px;
}

.passed svg {
  flex: none;
  color: var(--accent);
}
</style>
