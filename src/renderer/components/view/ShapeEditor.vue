<script setup lang="ts">
// The geometry's handles, over a plot. A gesture changes only a draft, which goes into the case when it ends.
import { useEventListener } from '@vueuse/core'
import { computed, nextTick, shallowRef, useTemplateRef } from 'vue'
import type { KeyPath } from '../../../base/errors'
import type { ShapeSpec } from '../../../case/mesh-schema'
import { tidy } from '../../../case/shape-edits'
import type { Size } from '../../../figures/svg'
import { distance, type Point } from '../../../mesh/mesher/shapes'
import { type Handle, handlesOf, linesOf, spanOf } from '../../shape-handles'
import { gridStep, snapped } from '../../snapping'
import { useCase } from '../../stores/case'
import { GEOMETRY, useShapes } from '../../stores/shapes'
import { CLICK_PIXELS, GRIP_PIXELS, type Offset, offsetIn } from './pointer'
import { useShapeView } from './shape-view'

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }
const LEAST_ROOM_PIXELS = 8
const HINTS: Record<Handle['kind'], string> = {
  corner: 'Drag or use the arrows to move it. Delete or a right click removes it.',
  side: 'Drag it to bend the side. Enter or a double click adds a corner.',
  centre: 'Drag or use the arrows to move the hole. Delete removes it.',
  radius: 'Drag or use the left and right arrows to change the radius.',
}

interface Entry {
  label: string
  path: KeyPath
  shape: ShapeSpec
  lines: Point[][]
  handles: Handle[]
}

/** `grips` are the probes', which come first where both are under the pointer. */
const props = defineProps<{ size: Size; grips: Offset[] }>()
const emit = defineEmits<{ pick: [at: Offset] }>()
const [shapes, openCase, view, root] = [useShapes(), useCase(), useShapeView(() => props.size), useTemplateRef('root')]

const entries = computed<Entry[]>(() => {
  const { domain, holes = [] } = shapes.geometry ?? {}
  return (domain ? [domain, ...holes] : []).map((shape, i) => ({
    label: i === 0 ? 'Domain' : `Hole ${i}`,
    path: i === 0 ? [...GEOMETRY, 'domain'] : [...GEOMETRY, 'holes', i - 1],
    shape,
    lines: linesOf(shape),
    handles: handlesOf(shape, i === 0),
  }))
})
const numberOf = ({ name }: Handle): number => Number(name.replace(/\D/g, ''))
const labelOf = (entry: Entry, handle: Handle): string => `${entry.label}, ${handle.name}`

const shown = computed(() =>
  entries.value.flatMap((entry) =>
    entry.handles
      .filter(({ place, room }) => room > LEAST_ROOM_PIXELS * view.pixel() && view.shows(place))
      .map((handle) => ({ entry, handle, label: labelOf(entry, handle) })),
  ),
)

/** A hole can be taken anywhere, unless it fills so much of the view that a drag on it is meant to pan. */
const outlines = computed(() =>
  entries.value.map((entry) => {
    const isSmall = spanOf(entry.lines) < 0.5 * props.size.width * view.pixel()
    const isWhole = entry.lines.every(({ length }) => length > 0)
    const body = isSmall && isWhole ? entry.handles.find(({ kind }) => kind === 'centre') : undefined
    return { entry, body, line: view.pathOf(isWhole ? [entry.lines.flat()] : entry.lines) }
  }),
)

const drag = shallowRef<{ entry: Entry; handle: Handle; start: Offset; draft?: ShapeSpec; place?: Point }>()
const caption = computed(() => {
  const { handle, draft, place } = drag.value ?? {}
  if (!draft || !place) return undefined
  // A corner on a formula has only its x from the pointer.
  const at = (handle?.kind === 'corner' && draft.polygon?.[numberOf(handle) - 1]) || place
  return { at, text: handle?.kind === 'radius' ? `radius ${view.describe([draft.radius ?? 0])}` : view.describe(at) }
})

const offsetOf = (event: MouseEvent): Offset => offsetIn(root.value as Element, event)

function grab(event: PointerEvent, entry: Entry, handle: Handle): void {
  const start = offsetOf(event)
  if (event.shiftKey || props.grips.some((grip) => distance(grip, start) < GRIP_PIXELS)) return
  event.stopPropagation()
  if (event.button !== 0) return
  ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  drag.value = { entry, handle, start }
}

function move(event: PointerEvent): void {
  if (!drag.value) return
  const [{ entry, handle, start, draft }, at] = [drag.value, offsetOf(event)]
  if (!draft && distance(at, start) < CLICK_PIXELS) return
  const carried = handle.carried.map(([x, y]): Point => [
    x + (at[0] - start[0]) * view.pixel(),
    y + (at[1] - start[1]) * view.pixel(),
  ])
  const place = snapped(carried, view.magnets(event, handle.carried, entry !== entries.value[0]))
  const next = handle.movedTo(place)
  if (next) drag.value = { ...drag.value, draft: next, place }
}

function release(): void {
  if (!drag.value) return
  const { entry, handle, draft, start } = drag.value
  drag.value = undefined
  if (draft) shapes.change(entry.path, () => draft)
  // The middle of a side is where people click to pick its boundary.
  else if (handle.kind !== 'corner') emit('pick', start)
}

useEventListener('keydown', ({ key }) => key === 'Escape' && (drag.value = undefined))

async function focusOn(label: string): Promise<void> {
  await nextTick()
  const handle = root.value?.querySelector<HTMLElement>(`[aria-label="${label}"]`)
  ;(handle ?? root.value?.parentElement)?.focus()
}

function addCorner(entry: Entry, handle: Handle): void {
  if (!handle.halved) return
  shapes.change(entry.path, handle.halved)
  void focusOn(`${entry.label}, corner ${numberOf(handle) + 1}`)
}

function removeCorner(entry: Entry, handle: Handle): void {
  if (!handle.removed) return
  shapes.change(entry.path, handle.removed)
  void focusOn(`${entry.label}, corner ${Math.max(1, numberOf(handle) - 1)}`)
}

function press(event: KeyboardEvent, entry: Entry, handle: Handle): void {
  const arrow = ARROWS[event.key]
  const removes = event.key === 'Delete' || event.key === 'Backspace'
  if (arrow) {
    const step = gridStep(view.pixel()) * (event.shiftKey ? 5 : view.isFree(event) ? 0.1 : 1)
    const [x, y] = handle.carried[0].map((value, axis) => tidy(value + arrow[axis] * step, Math.abs(value) + step))
    shapes.change(entry.path, () => handle.movedTo([x, y]))
    const hasNewCorner =
      entry.handles.length < (entries.value.find(({ label }) => label === entry.label)?.handles.length ?? 0)
    void focusOn(hasNewCorner ? `${entry.label}, corner ${numberOf(handle) + 1}` : labelOf(entry, handle))
  } else if (removes && handle.kind === 'centre') {
    openCase.edit([entry.path, undefined])
    root.value?.parentElement?.focus()
  } else if (removes) removeCorner(entry, handle)
  else if (event.key === 'Enter' || event.key === ' ') addCorner(entry, handle)
  else return
  event.stopPropagation()
  event.preventDefault()
}
</script>

<template>
  <div ref="root" class="shape-layer" @pointermove="move" @lostpointercapture="release">
    <svg :viewBox="view.viewBox()" aria-hidden="true">
      <path
        v-for="{ entry, body, line } in outlines"
        :key="entry.label"
        class="outline"
        :class="{ body }"
        :d="line"
        @pointerdown="body && grab($event, entry, body)"
        @click="body && focusOn(labelOf(entry, body))"
      />
      <path v-if="drag?.draft" class="draft" :d="view.pathOf(linesOf(drag.draft))" />
    </svg>
    <button
      v-for="{ entry, handle, label } in shown"
      :key="label"
      class="handle"
      :class="handle.kind"
      :style="view.styleAt(handle.place)"
      :aria-label="label"
      :title="`${view.describe(handle.kind === 'radius' ? [handle.room] : handle.place)}. ${HINTS[handle.kind]}`"
      @pointerdown="grab($event, entry, handle)"
      @dblclick.stop="addCorner(entry, handle)"
      @contextmenu.prevent="removeCorner(entry, handle)"
      @keydown="press($event, entry, handle)"
    />
    <span v-if="caption" class="place figures" :style="view.captionAt(caption.at)">{{ caption.text }}</span>
  </div>
</template>

<style scoped src="./shape-layer.css"></style>
