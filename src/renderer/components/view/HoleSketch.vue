<script setup lang="ts">
// A hole while its corners are being clicked. Drags and the wheel still go to the plot, to pan and zoom.
import { useEventListener } from '@vueuse/core'
import { computed, onMounted, shallowRef, useTemplateRef } from 'vue'
import { heightOver, reflected } from '../../../analysis/mirror'
import { tidy } from '../../../case/shape-edits'
import type { Size } from '../../../figures/svg'
import { distance, type Point } from '../../../mesh/mesher/shapes'
import { snapped } from '../../snapping'
import { useDisplay } from '../../stores/display'
import { useShapes } from '../../stores/shapes'
import { CLICK_PIXELS, GRIP_PIXELS, type Offset, offsetIn } from './pointer'
import { useShapeView } from './shape-view'

const props = defineProps<{ size: Size; corners: Point[] }>()
const [shapes, view, root] = [useShapes(), useShapeView(() => props.size), useTemplateRef('root')]
/** Where a click would put a corner. */
const aim = shallowRef<Point>()
let pressed: Offset | undefined

const line = computed(() =>
  view.pathOf([[...props.corners, ...(aim.value ? [aim.value] : []), ...props.corners.slice(0, 1)]]),
)
const offsetOf = (event: MouseEvent): Offset => offsetIn(root.value as Element, event)

function aimOf(event: MouseEvent): Point {
  const [place, magnets] = [view.placeAt(offsetOf(event)), view.magnets(event, [], true)]
  const ends = [...props.corners.slice(-1), ...props.corners.slice(0, 1)]
  const reach = (view.isFree(event) ? CLICK_PIXELS : GRIP_PIXELS) * view.pixel()
  return (
    ends.find((corner) => distance(corner, place) < reach) ??
    snapped([place], { ...magnets, corners: [...magnets.corners, ...props.corners] })
  )
}

/** A hole that was drawn wholly in the mirror image is meant for the half that is computed. */
function inComputedHalf(corners: Point[]): Point[] {
  const mirror = useDisplay().scene?.mirrored?.mirror
  if (!mirror) return corners
  const own = { ...mirror, offset: mirror.offset / shapes.scale }
  if (corners.some((corner) => heightOver(own, corner) > view.pixel())) return corners
  return corners.map((corner) => reflected(own, corner)).map(([x, y]) => [tidy(x), tidy(y)])
}

function close(): void {
  if (props.corners.length < 3) return
  shapes.addHoles([{ polygon: inComputedHalf(props.corners) }])
  shapes.sketch = undefined
}

function click(event: MouseEvent): void {
  if (!pressed || distance(pressed, offsetOf(event)) >= CLICK_PIXELS || event.shiftKey) return
  const place = aimOf(event)
  if (!props.corners.some((corner) => distance(corner, place) === 0)) shapes.sketch = [...props.corners, place]
  else if (distance(props.corners[0], place) === 0) close()
}

const plot = computed(() => root.value?.parentElement)
useEventListener(plot, 'pointerdown', (event) => (pressed = offsetOf(event)))
useEventListener(plot, 'pointermove', (event) => (aim.value = aimOf(event)))
useEventListener(plot, 'pointerleave', () => (aim.value = undefined))
useEventListener(plot, 'click', click)
useEventListener(plot, 'dblclick', (event) => (event.stopImmediatePropagation(), close()), { capture: true })
useEventListener(plot, 'keydown', ({ key }) => {
  if (key === 'Enter') close()
  if (key === 'Backspace' || key === 'Delete') shapes.sketch = props.corners.slice(0, -1)
})
useEventListener('keydown', ({ key }) => key === 'Escape' && (shapes.sketch = undefined))
onMounted(() => plot.value?.focus())
</script>

<template>
  <div ref="root" class="shape-layer">
    <svg :viewBox="view.viewBox()" aria-hidden="true"><path class="draft" :d="line" /></svg>
    <i v-for="(place, i) in aim ? [...corners, aim] : corners" :key="i" class="handle" :style="view.styleAt(place)" />
    <span v-if="aim" class="place figures" :style="view.captionAt(aim)">{{ view.describe(aim) }}</span>
  </div>
</template>

<style scoped src="./shape-layer.css"></style>
