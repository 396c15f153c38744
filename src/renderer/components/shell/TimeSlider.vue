<script setup lang="ts">
import { SliderRange, SliderRoot, SliderThumb, SliderTrack } from 'reka-ui'
import { computed } from 'vue'
import { timeNote } from '../../figures'
import { useRun } from '../../stores/run'

const run = useRun()
const last = computed(() => Math.max(0, run.status.frames.length - 1))

/** At its far end the slider follows the run. */
function show(frame: number | undefined): void {
  void run.session.show(frame === last.value ? undefined : frame)
}
</script>

<template>
  <div class="time">
    <div class="course">
      <SliderRoot
        class="slider"
        :style="{ width: `${100 * run.status.progress}%` }"
        :model-value="[run.status.shownFrame ?? last]"
        :max="Math.max(1, last)"
        :disabled="last === 0"
        @update:model-value="show($event?.[0])"
      >
        <SliderTrack class="track"><SliderRange class="range" /></SliderTrack>
        <SliderThumb class="thumb" aria-label="Frame" />
      </SliderRoot>
    </div>
    <output class="figures" aria-label="Time" aria-live="off">{{ run.shown && timeNote(run.shown) }}</output>
  </div>
</template>

<style scoped>
.time {
  display: flex;
  gap: 16px;
  align-items: center;
  padding: 6px 12px 10px 16px;
}

/* The whole run, of which the slider covers what has been computed. */
.course {
  flex: 1;
  background: linear-gradient(var(--hover) 0 0) center / 100% 4px no-repeat;
}

.slider {
  position: relative;
  display: flex;
  align-items: center;
  min-width: 14px;
  max-width: 100%;
  height: 20px;
  touch-action: none;
}

.track {
  position: relative;
  flex: 1;
  height: 4px;
  border-radius: 2px;
  background: var(--control-line);
}

.range {
  position: absolute;
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
}

.slider :deep(.thumb) {
  width: 14px;
  height: 14px;
  border: 2px solid var(--accent);
  border-radius: 50%;
  background: var(--paper);
}

.slider[data-disabled] :deep(.thumb) {
  border-color: var(--control-line);
}

output {
  width: 88px;
  white-space: nowrap;
}
</style>
