<script setup lang="ts">
// A boundary's value that follows a table: which of its columns, and the way back to a number.
import { X } from '@lucide/vue'
import { computed } from 'vue'
import type { KeyPath } from '../../../base/errors'
import type { TableValue } from '../../../case/schema'
import { headersOf } from '../../../case/value-table'
import { useCase } from '../../stores/case'

const props = defineProps<{ label: string; path: KeyPath; value: TableValue }>()
defineEmits<{ remove: [] }>()
const openCase = useCase()
const file = computed(() => (typeof props.value.table === 'string' ? props.value.table : undefined))
const columns = computed(() => {
  const { table, column } = props.value
  const known = typeof table === 'string' ? openCase.tableColumns.get(table) : headersOf(table).others
  return [...new Set([...(known ?? []), column ?? []].flat())]
})
</script>

<template>
  <div class="table" :title="file">
    <span class="ellipsis hint">{{ file?.split(/[\\/]/).pop() ?? 'A table' }}</span>
    <select
      v-if="columns.length > 0"
      :value="value.column ?? columns[0]"
      :aria-label="`Column for ${label}`"
      @change="openCase.edit([[...path, 'column'], ($event.target as HTMLSelectElement).value])"
    >
      <option v-for="column in columns" :key="column">{{ column }}</option>
    </select>
    <button
      class="icon-button"
      :aria-label="`Remove the table of ${label}`"
      title="Remove the table"
      @click="$emit('remove')"
    >
      <X />
    </button>
  </div>
</template>

<style scoped>
.table {
  display: flex;
  gap: 4px;
  align-items: center;
}

.table > :not(button) {
  flex: 1;
}
</style>
