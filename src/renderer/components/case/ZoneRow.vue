<script setup lang="ts">
import { computed } from 'vue'
import { useCase } from '../../stores/case'
import SelectRow from '../controls/SelectRow.vue'

const openCase = useCase()
const zones = computed(() => {
  const length = openCase.mesh?.zoneCount ?? 0
  return Array.from({ length }, (_, i) => ({ value: String(i + 1), label: `${i + 1} of ${length}` }))
})
</script>

<template>
  <SelectRow
    v-if="zones.length > 1"
    label="Zone"
    :model-value="String(openCase.document.mesh.zone ?? '')"
    :options="zones"
    @update:model-value="openCase.edit([['mesh', 'zone'], Number($event)])"
  />
</template>
