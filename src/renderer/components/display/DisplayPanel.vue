<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { faultInField, fieldOf, fractionNames } from '../../../analysis/fields'
import { DEFAULT_FORMULA, faultInFormula, FIELD_NAMES } from '../../../case/view'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import CheckRow from '../controls/CheckRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import LayersSection from './LayersSection.vue'
import MirrorRows from './MirrorRows.vue'
import ProbesSection from './ProbesSection.vue'
import RangeSection from './RangeSection.vue'
import ReportSection from './ReportSection.vue'
import RunsSection from './RunsSection.vue'
import UnitsSection from './UnitsSection.vue'

const [display, run] = [useDisplay(), useRun()]
const fields = computed(() =>
  [
    ...FIELD_NAMES.filter((name) => name !== 'formula'),
    ...(run.shown ? fractionNames(run.shown.solution.gas) : []),
    'formula' as const,
  ].map((field) => ({ value: field, label: field === 'formula' ? 'Formula…' : fieldOf({ field }).label })),
)

const formula = ref('')
watch(
  () => display.view.formula,
  (kept = DEFAULT_FORMULA) => (formula.value = kept),
  { immediate: true },
)
const fault = computed(() => faultInFormula(formula.value))
const hasFormula = computed(() =>
  [display.view.field, display.view.mirror && display.view.mirrorField].includes('formula'),
)
const lack = computed(() => run.shown && faultInField(display.view, run.shown.solution))

/** The range that was locked for the old formula means nothing for the new one. */
function takeFormula(): void {
  const ranges = Object.entries(display.view.ranges ?? {}).filter(([key]) => !key.startsWith('formula'))
  if (!fault.value) display.change({ formula: formula.value, ranges: Object.fromEntries(ranges) })
}
</script>

<template>
  <aside aria-label="Display">
    <header class="stack">
      <h2 class="eyebrow">Display</h2>
      <CheckRow
        v-if="!display.is2D"
        label="x–t diagram"
        :model-value="display.view.xt === true"
        @update:model-value="display.change({ xt: $event })"
      />
      <template v-if="display.is2D || display.view.xt || display.view.points?.length">
        <SelectRow
          label="Field"
          :model-value="display.view.field ?? 'density'"
          :options="fields"
          @update:model-value="display.change({ field: $event })"
        />
        <MirrorRows v-if="display.mirror" :fields="fields" />
        <template v-if="hasFormula">
          <input
            v-model="formula"
            type="text"
            aria-label="Formula"
            :aria-invalid="fault !== undefined"
            @input="takeFormula"
          />
          <p v-if="fault" class="fault" role="alert">Error in the formula: {{ fault }}</p>
          <p v-else class="hint">You can use x, y, t, rho, u, v, p, gamma, mach and the other fields.</p>
        </template>
        <p v-if="lack" class="hint caution">{{ lack }}</p>
      </template>
    </header>
    <RangeSection />
    <LayersSection v-if="display.is2D" />
    <UnitsSection v-if="display.units.isSI" />
    <RunsSection />
    <ProbesSection />
    <ReportSection />
  </aside>
</template>

<style scoped>
aside {
  height: 100%;
  overflow-y: auto;
  background: var(--panel);
}

header {
  padding: 14px 12px 12px;
}

aside :deep(.row) {
  grid-template-columns: 62px;
}

aside :deep(.buttons) {
  display: flex;
  gap: 4px;
}

aside :deep(.buttons > *) {
  flex: auto;
  padding: 0 4px;
}

/* A line of a list, with its buttons at the end. */
aside :deep(.entry) {
  display: flex;
  gap: 2px;
  align-items: center;
}

aside :deep(.entry > :first-child) {
  flex: 1;
  min-width: 0;
}
</style>
