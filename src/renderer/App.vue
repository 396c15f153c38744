<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { computed, watch } from 'vue'
import { showsLayer } from '../case/view'
import type { WindowState } from '../preload/bridge'
import { openDropped, perform } from './commands'
import CaseWorkspace from './components/shell/CaseWorkspace.vue'
import ExampleGallery from './components/shell/ExampleGallery.vue'
import ExportDialog from './components/shell/ExportDialog.vue'
import NoFlowDialog from './components/shell/NoFlowDialog.vue'
import NoticeToast from './components/shell/NoticeToast.vue'
import { desktop } from './desktop'
import { begin, replaceSolver } from './recovery'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

const [shell, openCase, run, display] = [useShell(), useCase(), useRun(), useDisplay()]

const windowState = computed<WindowState>(() => ({
  name: openCase.name,
  unsaved: openCase.unsaved,
  askBeforeClosing: openCase.unsaved || [run.status, ...run.status.kept].some(({ worthSaving }) => worthSaving),
  inWorkspace: shell.screen === 'workspace',
  is2D: openCase.mesh?.dimension === 2,
  running: run.running,
  isWorking: run.running || run.study?.running === true || shell.activity?.canCancel === true,
  hasRun: run.exists,
  hasMeshFile: openCase.spec?.mesh.file !== undefined,
  scheme: openCase.scheme,
  showMesh: showsLayer(display.view, 'mesh'),
}))
// Compared as text, because each change rebuilds the native menus.
watch(
  () => JSON.stringify(windowState.value),
  () => desktop.reflect(windowState.value),
  { immediate: true },
)

desktop.on('command', perform)
desktop.on('lost', replaceSolver)
void begin()

// A file that is let go just as it comes over a new element has had only a dragenter there.
useEventListener(
  ['dragenter', 'dragover'],
  (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
)
useEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0]
  if (!file) return
  event.preventDefault()
  void openDropped(file)
})

useEventListener('keydown', (event) => {
  if (shell.screen !== 'workspace' || shell.exporting || shell.doubt || event.altKey) return
  if (event.key === 'Escape') display.drawing = undefined
  const key = event.key.toLowerCase()
  if (event.ctrlKey || event.metaKey) {
    // A text field would take these keys for its own history, which knows nothing of the case.
    if (key !== 'z' && key !== 'y') return
    event.preventDefault()
    void perform(key === 'y' || event.shiftKey ? 'redo' : 'undo')
  } else if (key === 'f' && !(event.target as Element).matches('input[type=text], select')) void perform('fit')
})
</script>

<template>
  <ExampleGallery v-if="shell.screen === 'gallery'" />
  <CaseWorkspace v-else />
  <ExportDialog v-if="shell.exporting" v-bind="shell.exporting" @close="shell.exporting = undefined" />
  <NoticeToast v-else />
  <NoFlowDialog v-if="shell.doubt" :check="shell.doubt" @close="shell.doubt = undefined" />
</template>
