<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Point } from '../../../mesh/mesher/shapes'
import { useDisplay } from '../../stores/display'
import MeasureInput from './MeasureInput.vue'

const props = defineProps<{ label: string; place: Point; dimension: number }>()
const emit = defineEmits<{ change: [place: Point] }>()
const display = useDisplay()
const faultyAxis = ref<number>()
const unit = computed(() => display.units.across('length', [...display.box.min, ...display.box.max]))

function change(axis: number, value: number | undefined): void {
  faultyAxis.value = value === undefined ? axis : undefined
  if (value !== undefined) emit('change', axis === 0 ? [value, props.place[1]] : [props.place[0], value])
}
</script>

<template>
  <div class="place">
    <MeasureInput
      v-for="(name, axis) in ['x', 'y'].slice(0, dimension)"
      :key="name"
      quantity="length"
      :unit="unit"
      :class="{ bare: axis < dimension - 1 }"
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

/* The unit stands once, after the last box. */
.place :deep(.bare + .hint) {
  display: none;
}
</style>
