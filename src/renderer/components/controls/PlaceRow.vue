<script setup lang="ts">
import { ref } from 'vue'
import type { Value } from '../../../case/schema'
import type { Point } from '../../../mesh/mesher/shapes'
import ValueInput from './ValueInput.vue'

const props = defineProps<{ label: string; place: Point; dimension: number }>()
const emit = defineEmits<{ change: [place: Point] }>()
const faultyAxis = ref<number>()

function change(axis: number, value: Value): void {
  faultyAxis.value = typeof value === 'number' ? undefined : axis
  if (typeof value === 'number') emit('change', axis === 0 ? [value, props.place[1]] : [props.place[0], value])
}
</script>

<template>
  <div class="place">
    <ValueInput
      v-for="(name, axis) in ['x', 'y'].slice(0, dimension)"
      :key="name"
      class="figures"
      :value="place[axis]"
      :aria-label="`${label} ${name}`"
      :title="`${label} ${name}`"
      :aria-invalid="faultyAxis === axis"
      @change="change(axis, $event)"
      @blur="faultyAxis = undefined"
    />
  </div>
  <p v-if="faultyAxis !== undefined" class="fault" role="alert">Give a number.</p>
</template>

<style scoped>
.place {
  display: flex;
  gap: 4px;
}
</style>
