<script setup lang="ts">
// Lies over a plot, and turns the pointer and the keys into zooms and pans. Places are in pixels from its middle.
import { ref } from 'vue'
import type { Rect } from '../../../figures/svg'
import { placed } from './placement'
import { CLICK_PIXELS, GRIP_PIXELS, type Offset, offsetIn } from './pointer'

const props = defineProps<{
  area: Rect
  label: string
  /** A drag draws, and does not pan. It does so with Shift too. */
  drawing?: boolean
  /** Places that can be dragged. */
  grips?: Offset[]
}>()
const emit = defineEmits<{
  zoom: [factor: number, about: Offset]
  pan: [by: Offset]
  point: [at: Offset | undefined]
  pick: [at: Offset]
  draw: [from: Offset, to: Offset, done: boolean]
  grip: [index: number, to: Offset]
  fit: []
}>()

const KEY_PANS: Record<string, Offset> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, -40],
  ArrowDown: [0, 40],
}
const KEY_ZOOMS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 }

let pressed: Offset | undefined
let grabbed: Offset | undefined
let isDrawing = false
/** The one under the pointer, or -1. */
const grip = ref(-1)

function offsetOf(event: MouseEvent): Offset {
  return offsetIn(event.currentTarget as Element, event)
}

function findGrip(at: Offset): void {
  grip.value = props.grips?.findIndex(([right, up]) => Math.hypot(right - at[0], up - at[1]) < GRIP_PIXELS) ?? -1
}

function grab(event: PointerEvent): void {
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  pressed = grabbed = offsetOf(event)
  isDrawing = props.drawing || event.shiftKey
  findGrip(pressed)
}

function release(): void {
  if (pressed && grabbed) {
    const isClick = Math.hypot(grabbed[0] - pressed[0], grabbed[1] - pressed[1]) < CLICK_PIXELS
    if (isDrawing) emit('draw', pressed, isClick ? pressed : grabbed, true)
    else if (isClick) emit('pick', grabbed)
  }
  pressed = grabbed = undefined
}

function move(event: PointerEvent): void {
  const at = offsetOf(event)
  if (!pressed) findGrip(at)
  else if (isDrawing) emit('draw', pressed, at, false)
  else if (grip.value >= 0) emit('grip', grip.value, at)
  else if (grabbed) emit('pan', [at[0] - grabbed[0], at[1] - grabbed[1]])
  grabbed &&= at
  emit('point', at)
}

function press(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey) return
  if (event.key in KEY_PANS) emit('pan', KEY_PANS[event.key])
  if (event.key in KEY_ZOOMS) emit('zoom', KEY_ZOOMS[event.key], [0, 0])
}
</script>

<template>
  <div
    class="surface"
    role="application"
    tabindex="0"
    :aria-label="`${label}. Arrow keys pan, plus and minus zoom, F fits.`"
    :class="{ gripping: grip >= 0 }"
    :style="placed(area)"
    @wheel.prevent="emit('zoom', Math.exp(-$event.deltaY / 500), offsetOf($event))"
    @pointerdown="grab"
    @lostpointercapture="release"
    @pointermove="move"
    @pointerleave="emit('point', undefined)"
    @dblclick="emit('fit')"
    @keydown="press"
  >
    <slot />
  </div>
</template>

<style scoped>
.surface {
  cursor: crosshair;
  touch-action: none;
}

.surface:active {
  cursor: grabbing;
}

.surface.gripping {
  cursor: move;
}
</style>
