<script setup lang="ts">
import { computed } from 'vue'
import { cflWarning } from '../../../solver/scheme-advice'
import { perform } from '../../commands'
import { desktop } from '../../desktop'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'

const [openCase, run] = [useCase(), useRun()]
const warning = computed(
  () =>
    cflWarning(openCase.scheme, openCase.mesh?.dimension ?? 2) ??
    (run.exists ? undefined : openCase.mesh?.estimate?.shortage),
)
</script>

<template>
  <div v-if="run.status.changedMesh" class="banner" role="status">
    <p>The mesh file {{ run.status.changedMesh }} has changed on disk.</p>
    <button class="button" @click="run.session().keepMesh()">Ignore</button>
    <button class="button" @click="perform('reload-mesh')">Reload</button>
  </div>
  <div
    v-if="run.exists && (run.status.standing === 'outdated' || openCase.faults.length > 0)"
    class="banner"
    role="status"
  >
    <p>This run is out of date: the case has changed.</p>
    <button class="button" title="Show the new initial state. This run is kept." @click="perform('preview')">
      Preview
    </button>
    <button class="button" @click="perform('run')">Run again</button>
  </div>
  <div v-else-if="run.status.failure" class="banner failure" role="alert">
    <p>{{ run.status.failure.message }}</p>
    <button v-if="run.status.failure.isBug" class="button" @click="desktop.showLog()">Show log</button>
    <button v-if="run.status.phase === 'stopped'" class="button" @click="perform('run')">Resume</button>
  </div>
  <div v-else-if="run.status.standing === 'short' || run.status.phase === 'stopped'" class="banner" role="status">
    <p>This run has not reached the end of the case.</p>
    <button class="button" @click="perform('run')">Resume</button>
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
  overflow-wrap: anywhere;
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
