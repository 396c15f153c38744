<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue'
import { computed } from 'vue'
import type { KeyPath } from '../../../base/errors'
import type { ShapeSpec } from '../../../case/mesh-schema'
import { useCase } from '../../stores/case'
import CaseField from './CaseField.vue'

const props = defineProps<{ path: KeyPath }>()
const openCase = useCase()
const shape = computed(() => openCase.valueAt(props.path) as ShapeSpec)
const XY = ['x', 'y']

/** A new corner goes halfway along the side that closes the polygon. */
function changeCorners(by: 1 | -1): void {
  const { polygon = [], names } = shape.value
  const last = polygon.length - 1
  const index = by === 1 ? last + 1 : last
  const middle = [0, 1].map((axis) => (Number(polygon[0][axis]) + Number(polygon[last][axis])) / 2 || 0)
  openCase.edit(
    [[...props.path, 'polygon', index], by === 1 ? middle : undefined],
    [[...props.path, 'names', index], by === 1 ? names?.[last] : undefined],
  )
}
</script>

<template>
  <template v-if="shape.rectangle">
    <CaseField label="Lower left" :path="[...path, 'rectangle', 0]" :parts="XY" />
    <CaseField label="Upper right" :path="[...path, 'rectangle', 1]" :parts="XY" />
  </template>
  <template v-else-if="shape.disc">
    <CaseField label="Centre" :path="[...path, 'disc']" :parts="XY" />
    <CaseField label="Radius" :path="[...path, 'radius']" />
  </template>
  <template v-else-if="shape.polygon">
    <CaseField
      v-for="n in shape.polygon.length"
      :key="n"
      :label="`Corner ${n}`"
      :path="[...path, 'polygon', n - 1]"
      :parts="XY"
    />
    <div class="row">
      <span>Corners</span>
      <button class="button" aria-label="Add a corner" @click="changeCorners(1)"><Plus /></button>
      <button
        class="button"
        aria-label="Remove the last corner"
        :disabled="shape.polygon.length <= 3"
        @click="changeCorners(-1)"
      >
        <Minus />
      </button>
    </div>
  </template>
  <template v-else>
    <CaseField v-if="shape.naca !== undefined" label="Digits" :path="[...path, 'naca']" kind="text" />
    <CaseField v-if="shape.at" label="Nose at" :path="[...path, 'at']" :parts="XY" />
    <CaseField label="Chord" :path="[...path, 'chord']" :fallback="1" />
    <CaseField label="Nose up, °" :path="[...path, 'angle']" :fallback="0" />
  </template>
</template>
