<script setup lang="ts">
import { computed } from 'vue'
import { cflWarning } from '../../../solver/scheme-advice'
import { perform } from '../../commands'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'

const [openCase, run] = [useCase(), useRun()]
const warning = computed(() =>
  run.status.settled === false
    ? 'The flow had not settled by the last step; allow more steps, under Time.'
    : (cflWarning(openCase.scheme, openCase.mesh?.dimension ?? 2) ??
      (run.exists ? undefined : openCase.mesh?.estimate?.shortage)),
)
</script>

<template>
  <div
    v-if="run.exists && (run.status.standing === 'outdated' || openCase.faults.length > 0)"
    class="banner"
    role="status"
  >
    <p>This result is out of date: the case has changed.</p>
    <button class="button" @click="perform('reset')">Preview</button>
    <button class="button" @click="perform('run')">Run again</button>
  </div>
  <div v-else-if="run.status.failure" class="banner failure" role="alert">
    <p>{{ run.status.failure }}</p>
    <button v-if="run.status.phase === 'stopped'" class="button" @click="perform('run')">Carry on</button>
  </div>
  <div v-else-if="run.status.standing === 'short' || run.status.phase === 'stopped'" class="banner" role="status">
    <p>This result stops short of the case’s end.</p>
    <button class="button" @click="perform('run')">Carry on</button>
  </div>
  <div v-else-if="warning" class="banner" role="status">
    <p>{{ warning }}</p>
  </div>
</template>

<style scoped>
.banner {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 6px 12px;
  background: var(--caution-wash);
}

p {
  flex: 1;
  color: var(--caution);
  user-select: text;
}

.failure {
  padding-block: 8px;
  background: var(--danger-wash);
}

.failure p {
  color: var(--danger);
}
</style>
