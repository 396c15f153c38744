<script setup lang="ts">
import { LayoutGrid, Maximize, Pause, Play, RotateCcw, StepForward } from '@lucide/vue'
import { ToggleGroupItem, ToggleGroupRoot } from 'reka-ui'
import { computed } from 'vue'
import type { SchemeName } from '../../../solver/scheme'
import { SCHEME_USES } from '../../../solver/scheme-advice'
import { perform } from '../../commands'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'

const [openCase, run] = [useCase(), useRun()]
/** The two for everyday use, and any other that is chosen. */
const schemes = computed(() => [...new Set<SchemeName>(['K1T0', 'K2T1', openCase.scheme.name])])
</script>

<template>
  <div class="toolbar" role="toolbar" aria-label="Run">
    <button class="button primary main" @click="perform(run.running ? 'pause' : 'run')">
      <template v-if="run.running"><Pause />Pause</template>
      <template v-else><Play />Run</template>
    </button>
    <button class="button" title="Take one time step" @click="perform('step')"><StepForward />Step</button>
    <button class="button" title="Go back to the initial state" :disabled="!run.exists" @click="perform('reset')">
      <RotateCcw />Reset
    </button>
    <ToggleGroupRoot
      class="schemes"
      type="single"
      aria-label="Scheme"
      :model-value="openCase.scheme.name"
      @update:model-value="(name) => name && perform(`scheme:${name as SchemeName}`)"
    >
      <ToggleGroupItem v-for="name in schemes" :key="name" :value="name" :title="SCHEME_USES[name]">{{
        name
      }}</ToggleGroupItem>
    </ToggleGroupRoot>
    <button class="icon-button" aria-label="Fit to window" title="Fit to window (F)" @click="perform('fit')">
      <Maximize />
    </button>
    <button class="icon-button" aria-label="Examples" title="Examples" @click="perform('show-gallery')">
      <LayoutGrid />
    </button>
  </div>
</template>

<style scoped>
.toolbar {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 8px 12px;
  border-bottom: 1px solid var(--line);
}

.main {
  width: 82px;
}

.schemes {
  display: flex;
  height: var(--control);
  margin: 0 auto 0 8px;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--hover);
}

.schemes button {
  padding: 0 10px;
  border-radius: 4px;
  color: var(--muted);
  font-weight: 500;
}

.schemes button[data-state='on'] {
  background: var(--paper);
  box-shadow: 0 0 0 1px var(--line);
  color: var(--accent);
}
</style>
