<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import { FIELDS } from '../../../analysis/fields'
import { PROFILE_FIELDS } from '../../../analysis/profiles'
import { gasAt } from '../../../analysis/solution'
import { profileArea, profileFigure } from '../../../figures/profile-figure'
import type { Size } from '../../../figures/svg'
import { PointLocator } from '../../../mesh/locate'
import { describeProfiles } from '../../figures'
import { useDisplay } from '../../stores/display'
import type { Shown } from '../../stores/run'
import { useShell } from '../../stores/shell'
import PlotSurface from './PlotSurface.vue'
import { SvgFigure } from './SvgFigure'

const NARROWEST_SPAN = 1e-6

const props = defineProps<{ shown: Shown; size: Size }>()
const [display, shell] = [useDisplay(), useShell()]
const pointer = ref<number>()

const area = computed(() => profileArea(props.size))
const profiles = computed(() => describeProfiles(props.shown, shell.palette))
const figure = computed(() => profileFigure(profiles.value, props.size, shell.palette))

function placeAt(right: number): number {
  const [from, to] = display.span
  return from + (to - from) * (0.5 + right / area.value.width)
}

/** Shows a stretch of this width that has `place` at the pixel `right`, as far as the domain allows. */
function look(place: number, right: number, wanted: number): void {
  const [start, end] = [display.box.min[0], display.box.max[0]]
  const width = Math.max(NARROWEST_SPAN * (end - start), Math.min(end - start, wanted))
  const from = Math.max(start, Math.min(end - width, place - width * (0.5 + right / area.value.width)))
  display.chosenSpan = [from, from + width]
}

const spanWidth = computed(() => display.span[1] - display.span[0])
const mesh = computed(() => props.shown.solution.space.mesh)
const locator = computed(() => new PointLocator(mesh.value))
watchEffect(() => {
  const x = pointer.value === undefined ? undefined : placeAt(pointer.value)
  const location = x === undefined ? undefined : locator.value.locate(x)
  if (x === undefined || !location) return (display.readout = [])
  const { solution } = props.shown
  const here = gasAt(solution, location)
  display.readout = [
    ['x', x],
    ...PROFILE_FIELDS.map((name): [string, number] => [FIELDS[name].symbol, FIELDS[name].value(here, solution.gas)]),
  ]
})
</script>

<template>
  <SvgFigure class="figure figures" :figure="figure" />
  <PlotSurface
    :area="area"
    label="Profiles"
    @zoom="(factor, [right]) => look(placeAt(right), right, spanWidth / factor)"
    @pan="([right]) => look(placeAt(0), right, spanWidth)"
    @point="pointer = $event?.[0]"
    @fit="display.fit"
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
