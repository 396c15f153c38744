<script setup lang="ts">
import { computed } from 'vue'
import { keyFigures } from '../../../analysis/key-figures'
import type { Results } from '../../../analysis/results'
import { useDisplay } from '../../stores/display'

const props = defineProps<{ results: Results }>()
const display = useDisplay()
const figures = computed(() => keyFigures(props.results, display.units))
</script>

<template>
  <dl v-if="figures.length > 0">
    <div v-for="{ label, value } in figures" :key="label">
      <dt class="hint ellipsis" :title="label">{{ label }}</dt>
      <dd class="figures">{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 20px;
  user-select: text;
}

div {
  max-width: 100%;
}

dd {
  font-size: 16px;
  font-weight: 600;
}
</style>
