<script setup lang="ts">
// The kind of one side of a rectangle or a polygon, and its curve.
import { computed, ref } from 'vue'
import type { KeyPath } from '../../../base/errors'
import { countOf } from '../../../base/wording'
import type { ShapeSpec } from '../../../case/mesh-schema'
import {
  firstSide,
  kindOfSide,
  pointsOfSide,
  type SideKind,
  withCornersOnCurve,
  withSide,
} from '../../../case/shape-edits'
import { cornersOf, misses, sideOf } from '../../../case/sides'
import { endsOf } from '../../../mesh/mesher/curves'
import { chooseData } from '../../data-files'
import { useCase } from '../../stores/case'
import { useShapes } from '../../stores/shapes'
import CheckRow from '../controls/CheckRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'

const props = defineProps<{ path: KeyPath; index: number; label: string }>()
const [openCase, shapes] = [useCase(), useShapes()]
const side = computed(() => sideOf(openCase.valueAt(props.path) as ShapeSpec, props.index))
const key = computed(() => [...props.path, 'sides', String(props.index + 1)])
const isDomain = computed(() => props.path.at(-1) === 'domain')
/** Counts the files that were not chosen after all, so that the list goes back to what the side is. */
const refusals = ref(0)

const corners = computed(() => {
  const all = cornersOf(shapes.shapeAt(props.path) ?? {})
  return all.length > props.index ? [all[props.index], all[(props.index + 1) % all.length]] : undefined
})
const options = computed<{ value: SideKind; label: string; disabled?: boolean }[]>(() => [
  { value: 'straight', label: 'Straight' },
  { value: 'arc', label: 'Arc' },
  { value: 'formula', label: 'Formula y(x)', disabled: corners.value?.[0][0] === corners.value?.[1][0] },
  { value: 'points', label: 'Points from a file…' },
])
const missesCorners = computed(() => {
  const shape = shapes.shapeAt(props.path)
  const curve = shape && corners.value && pointsOfSide(shape, props.index)
  return curve && corners.value?.some((corner, k) => misses([curve], endsOf([curve])[k], corner))
})

async function choose(kind: SideKind): Promise<void> {
  const { path, index } = props
  // A side with a mistake in it can always be made straight again.
  if (kind === 'straight' && !shapes.shapeAt(path)) return openCase.edit([key.value, undefined])
  const points = kind === 'points' ? (await chooseData('contour'))?.contents : undefined
  if (kind !== 'points') shapes.change(path, (shape) => withSide(shape, index, firstSide(shape, index, kind)))
  else if (points)
    shapes.change(path, (shape) => withCornersOnCurve(withSide(shape, index, { points }), index, isDomain.value))
  if (kindOfSide(side.value) !== kind) refusals.value++
}
</script>

<template>
  <SelectRow
    :key="refusals"
    :label="label"
    :model-value="kindOfSide(side)"
    :options="options"
    @update:model-value="choose"
  />
  <CaseField v-if="side.arc" label="Through" :path="[...key, 'arc']" :parts="['x', 'y']" />
  <CaseField v-else-if="side.radius !== undefined" label="Radius" :path="[...key, 'radius']" />
  <CaseField v-else-if="side.y !== undefined" label="y(x)" :path="[...key, 'y']" kind="text" />
  <template v-else-if="side.points">
    <div class="row">
      <span class="ellipsis">{{
        typeof side.points === 'string' ? side.points : countOf(side.points.length, 'point')
      }}</span>
      <button class="button" @click="choose('points')">Another file…</button>
    </div>
    <CheckRow
      label="Smooth between the points"
      :model-value="side.smooth !== false"
      @update:model-value="openCase.edit([[...key, 'smooth'], $event ? undefined : false])"
    />
  </template>
  <button
    v-if="missesCorners"
    class="button"
    @click="shapes.change(path, (shape) => withCornersOnCurve(shape, index, isDomain))"
  >
    Move the corners onto the curve
  </button>
</template>
