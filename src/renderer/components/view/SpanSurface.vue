<script setup lang="ts">
// What the pointer does on a 1D plot: it zooms and pans along x, reads values, and places point probes.
import { computed, ref, watch } from 'vue'
import { fieldOf, fractionNames } from '../../../analysis/fields'
import type { Frame } from '../../../analysis/frame'
import { probe } from '../../../analysis/probes'
import { PROFILE_FIELDS } from '../../../analysis/profiles'
import { spanOf } from '../../../figures/profile-figure'
import type { Rect } from '../../../figures/svg'
import { guarded } from '../../commands'
import { addPoint, roundedPlace } from '../../probes'
import { type Reading, useDisplay } from '../../stores/display'
import PlotSurface from './PlotSurface.vue'

const NARROWEST_SPAN = 1e-6

const props = defineProps<{ frame: Frame; area: Rect; label: string }>()
const display = useDisplay()
const pointer = ref<number>()
const span = computed(() => spanOf(props.frame, display.view))
const spanWidth = computed(() => span.value[1] - span.value[0])

function placeAt(right: number): number {
  return span.value[0] + spanWidth.value * (0.5 + right / props.area.width)
}

/** Shows a stretch of this width that has `place` at the pixel `right`, as far as the domain allows. */
function look(place: number, right: number, wanted: number): void {
  const [start, end] = [display.box.min[0], display.box.max[0]]
  const width = Math.max(NARROWEST_SPAN * (end - start), Math.min(end - start, wanted))
  const from = Math.max(start, Math.min(end - width, place - width * (0.5 + right / props.area.width)))
  display.change({ span: [from, from + width] })
}

function placeProbe(right: number): void {
  void guarded(() => addPoint(roundedPlace([placeAt(right), 0], spanWidth.value / props.area.width)))
}

const readout = computed<Reading[] | undefined>(() => {
  if (pointer.value === undefined) return undefined
  const names = [...PROFILE_FIELDS, ...fractionNames(props.frame.solution.gas).slice(1)]
  const [x, fields] = [placeAt(pointer.value), names.map((field) => fieldOf({ field }))]
  return [
    { symbol: 'x', value: x, unit: display.units.across('length', span.value) },
    ...probe(props.frame, fields, [[x, 0]]).map(([value], i) => ({
      symbol: fields[i].symbol,
      value,
      unit: display.units.of(fields[i].quantity, value),
    })),
  ]
})
watch(readout, (values = []) => (display.readout = values))
</script>

<template>
  <PlotSurface
    :area="area"
    :label="label"
    @zoom="(factor, [right]) => look(placeAt(right), right, spanWidth / factor)"
    @pan="([right]) => look(placeAt(0), right, spanWidth)"
    @point="pointer = $event?.[0]"
    @draw="(_from, [right], done) => done && placeProbe(right)"
    @fit="display.lookAt()"
  >
    <i v-if="pointer !== undefined" :style="{ left: `${area.width / 2 + pointer}px` }" />
  </PlotSurface>
</template>

<style scoped>
i {
  position: absolute;
  height: 100%;
  border-left: 1px dashed var(--control-line);
  pointer-events: none;
}
</style>
