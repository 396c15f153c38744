<script setup lang="ts">
import { CircleAlert, CircleCheck, LoaderCircle, X } from '@lucide/vue'
import { refDebounced } from '@vueuse/core'
import { computed } from 'vue'
import { desktop } from '../../desktop'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import ActivityBar from './ActivityBar.vue'

const shell = useShell()
/** Work that is over in a moment needs no announcement. */
const lastingActivity = refDebounced(
  computed(() => shell.activity !== undefined),
  300,
)

function cancel(): void {
  shell.isCancelled = true
  void useRun().session().cancel()
}
</script>

<template>
  <div v-if="shell.activity && lastingActivity" class="toast" role="status">
    <ActivityBar v-if="shell.screen === 'gallery'" class="progress" />
    <LoaderCircle class="turning" />
    <p class="figures">{{ shell.activity.words }}</p>
    <button v-if="shell.activity.canCancel" class="button" @click="cancel">Cancel</button>
  </div>
  <div
    v-else-if="shell.notice"
    class="toast"
    :class="shell.notice.kind"
    :role="shell.notice.kind === 'error' ? 'alert' : 'status'"
  >
    <CircleAlert v-if="shell.notice.kind === 'error'" />
    <CircleCheck v-else />
    <p>{{ shell.notice.message }}</p>
    <button v-if="shell.notice.isBug" class="button" @click="desktop.showLog()">Show log</button>
    <button class="icon-button" aria-label="Dismiss" @click="shell.dismiss"><X /></button>
  </div>
</template>

<style scoped>
.toast {
  position: fixed;
  bottom: 76px;
  left: 50%;
  z-index: 2;
  display: flex;
  gap: 10px;
  align-items: center;
  width: max-content;
  max-width: 620px;
  padding: 10px 10px 10px 14px;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--panel);
  box-shadow: var(--shadow);
  translate: -50%;
}

.toast .progress {
  margin-inline: 6px;
}

.toast > svg {
  color: var(--accent);
}

.error {
  border-color: var(--danger);
  background: var(--danger-wash);
}

.error > svg {
  color: var(--danger);
}

p {
  overflow-wrap: anywhere;
  user-select: text;
}

/* In steps, because without a graphics card a smooth turn takes a core from the work that it stands for. */
.turning {
  animation: turn 1s steps(4) infinite;
}

@keyframes turn {
  to {
    rotate: 1turn;
  }
}
</style>
