<script setup lang="ts">
import { computed } from 'vue'
import { formatIn } from '../../../base/units'
import { countOf, formatCount, formatNumber } from '../../../base/wording'
import { cellCount } from '../../../mesh/mesh'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import ActivityBar from './ActivityBar.vue'

const [run, display] = [useRun(), useDisplay()]

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`
}

const progress = computed(() => {
  const { phase, steps, progress, secondsLeft, isLimited, isFollowed, point } = run.status
  const size = run.mesh && countOf(cellCount(run.mesh), run.mesh.dimension === 1 ? 'cell' : 'triangle')
  if (!size) return ['Drawing…']
  if (phase === 'ready') return [size, 'initial state']
  const share =
    run.shown?.steps !== undefined
      ? run.status.settled && 'steady'
      : phase !== 'finished' && `${Math.floor(100 * progress)} %`
  return [
    isLimited ? `${size} (limited by the maximum)` : size,
    `step ${formatCount(steps)}`,
    share,
    phase === 'running'
      ? secondsLeft && `${formatDuration(secondsLeft)} left`
      : phase === 'paused' && (isFollowed || point)
        ? isFollowed
          ? 'being written by another process'
          : 'not finished'
        : phase,
  ]
})
</script>

<template>
  <footer class="figures">
    <output class="ellipsis" aria-label="Progress" aria-live="off">{{ progress.filter(Boolean).join(' · ') }}</output>
    <ActivityBar />
    <output class="readout" aria-label="Under the pointer" aria-live="off">
      <span
        v-for="{ symbol, value, unit } in display.readout.filter(({ value }) => !Number.isNaN(value))"
        :key="symbol"
      >
        {{ symbol }} <b>{{ formatIn(value, unit, 5) }}</b>
      </span>
    </output>
  </footer>
</template>

<style scoped>
footer {
  position: relative;
  display: flex;
  align-items: center;
  justify-content: space-between;
  height: 28px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
  background: var(--panel);
  color: var(--muted);
  font-size: 12px;
}

.readout span {
  display: inline-block;
  min-width: 88px;
  padding-left: 8px;
}

b {
  color: var(--ink);
  font-weight: 400;
}
</style>
