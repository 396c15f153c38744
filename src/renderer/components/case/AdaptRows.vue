<script setup lang="ts">
import { computed } from 'vue'
import { countOf, formatCount } from '../../../base/wording'
import type { MeshReport } from '../../../session/protocol'
import { useCase } from '../../stores/case'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'

/** A case file may ask for more. */
const LEVELS_OFFERED = 6

defineProps<{ mesh: MeshReport }>()
const openCase = useCase()
const levels = computed(() => Number(openCase.valueAt(['adapt', 'levels'])) || 0)
const options = computed(() =>
  [...new Set([...Array(LEVELS_OFFERED + 1).keys(), levels.value])].map((count) => ({
    value: String(count),
    label: count === 0 ? 'Off' : `Up to ${countOf(count, 'level')}`,
  })),
)

function choose(count: number): void {
  openCase.edit(count === 0 ? [['adapt'], undefined] : [['adapt', 'levels'], count])
}
</script>

<template>
  <SelectRow
    label="Adapt"
    :model-value="String(levels)"
    :options="options"
    @update:model-value="choose(Number($event))"
  />
  <template v-if="levels > 0">
    <p class="hint">
      While the case runs, edges become up to {{ formatCount(2 ** levels) }} times shorter at shocks and other sharp
      features. Each level takes about four times as long as the last.
    </p>
    <CaseField
      label="Maximum cells"
      :path="['adapt', 'maxCells']"
      kind="whole"
      :fallback="mesh.adaptation ? formatCount(mesh.adaptation.maxCells) : 'What memory allows'"
    />
    <p v-for="note in mesh.adaptation?.notes" :key="note" class="hint caution">{{ note }}</p>
  </template>
</template>
