<script setup lang="ts">
import { Pause, Play, SkipBack } from '@lucide/vue'
import { SliderRange, SliderRoot, SliderThumb, SliderTrack } from 'reka-ui'
import { timeNote } from '../../../figures/captions'
import { perform } from '../../commands'
import { usePlayback } from '../../stores/playback'
import { useRun } from '../../stores/run'

const [run, playback] = [useRun(), usePlayback()]
</script>

<template>
  <div class="time">
    <button
      class="icon-button"
      aria-label="First frame"
      title="First frame"
      :disabled="run.lastFrame === 0"
      @click="playback.show(0)"
    >
      <SkipBack />
    </button>
    <button
      class="icon-button"
      :aria-label="playback.isPlaying ? 'Stop playing' : 'Play the frames'"
      title="Play the frames"
      :disabled="run.lastFrame === 0"
      @click="perform('play')"
    >
      <Pause v-if="playback.isPlaying" />
      <Play v-else />
    </button>
    <div class="timeline">
      <SliderRoot
        class="slider"
        :style="{ width: `${100 * run.status.progress}%` }"
        :model-value="[playback.frame]"
        :max="Math.max(1, run.lastFrame)"
        :disabled="run.lastFrame === 0"
        @update:model-value="playback.show($event?.[0] ?? 0)"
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
  gap: 2px;
  align-items: center;
  padding: 4px 12px 8px;
}

/* The whole run, of which the slider covers what has been computed. */
.timeline {
  flex: 1;
  margin: 0 14px 0 8px;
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
  min-width: 88px;
  white-space: nowrap;
}
</style>
