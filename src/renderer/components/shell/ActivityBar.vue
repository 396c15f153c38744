<script setup lang="ts">
import { computed } from 'vue'
import { useShell } from '../../stores/shell'

const shell = useShell()
const percent = computed(() => (shell.activity?.done === undefined ? undefined : Math.round(100 * shell.activity.done)))
</script>

<template>
  <div v-if="shell.activity" class="bar" role="progressbar" aria-label="Work under way" :aria-valuenow="percent">
    <span v-if="percent === undefined" class="moving" />
    <span v-else :style="{ width: `${percent}%` }" />
  </div>
</template>

<style scoped>
/* Along the top of whatever holds it, once the work has lasted more than a moment. */
.bar {
  position: absolute;
  inset: 0 0 auto;
  height: 3px;
  overflow: hidden;
  background: var(--line);
  animation: appear 0.3s steps(1);
}

span {
  display: block;
  height: 100%;
  background: var(--accent);
}

/* In steps, because without a graphics card a smooth movement takes a core from the work that it stands for. */
.moving {
  width: 25%;
  animation: move 2s steps(8) infinite;
}

@keyframes appear {
  from {
    opacity: 0;
  }
}

@keyframes move {
  from {
    translate: -50%;
  }

  to {
    translate: 350%;
  }
}
</style>
