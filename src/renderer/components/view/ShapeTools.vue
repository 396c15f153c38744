<script setup lang="ts">
import { PenTool, VectorSquare } from '@lucide/vue'
import type { Rect } from '../../../figures/svg'
import { useShapes } from '../../stores/shapes'
import { placed } from './placement'

/** The buttons go at the two ends of the line that has the x axis’s name in its middle. */
const BELOW_TICKS = 23

defineProps<{ plot: Rect }>()
const shapes = useShapes()
</script>

<template>
  <div class="tools" :style="placed({ ...plot, y: plot.y + plot.height + BELOW_TICKS, height: 0 })">
    <button
      v-if="shapes.geometry"
      class="button"
      :aria-pressed="shapes.isEditing"
      title="Show handles on the corners and holes"
      @click="((shapes.isEditing = !shapes.isEditing), (shapes.sketch = undefined))"
    >
      <VectorSquare />Edit shapes
    </button>
    <button
      class="button"
      :aria-pressed="shapes.sketch !== undefined"
      title="Draw an obstacle by clicking its corners"
      @click="shapes.sketch ? (shapes.sketch = undefined) : shapes.startDrawing()"
    >
      <PenTool />Draw a hole
    </button>
  </div>
  <p
    v-if="shapes.sketch"
    class="hint"
    role="status"
    :style="{ left: `${plot.x + plot.width / 2}px`, top: `${plot.y}px` }"
  >
    Click each corner. Enter closes, Esc cancels, Ctrl stops snapping.
  </p>
</template>

<style scoped>
.tools {
  display: flex;
}

.button:last-child {
  margin-left: auto;
}

.button {
  height: 22px;
  padding: 0 7px;
  font-size: 12px;
}

.button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-wash);
}

p {
  position: absolute;
  padding: 1px 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--paper);
  white-space: nowrap;
  translate: -50% 4px;
  pointer-events: none;
}
</style>
