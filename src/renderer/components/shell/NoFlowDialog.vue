<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import type { Check } from '../../../analysis/checks/check'
import { showSetting } from '../../checks'
import { runAnyway } from '../../commands'

const props = defineProps<{ check: Check }>()
const emit = defineEmits<{ close: [] }>()
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())

/** Closing gives the focus back to where it was, so it comes before whatever may move that. */
function answer(then?: (check: Check) => unknown): void {
  dialog.value?.close()
  then?.(props.check)
  emit('close')
}
</script>

<template>
  <dialog ref="dialog" aria-labelledby="no-flow-title" aria-describedby="no-flow-text" @cancel.prevent="answer()">
    <h2 id="no-flow-title">The gas will stay still</h2>
    <p id="no-flow-text">{{ check.text }}</p>
    <footer>
      <button class="button" @click="answer(runAnyway)">Run anyway</button>
      <button class="button primary" autofocus @click="answer(showSetting)">Go to the value</button>
    </footer>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: grid;
  gap: 10px;
  width: 420px;
  padding: 18px;
}

h2 {
  font-size: 15px;
  font-weight: 600;
}

p {
  overflow-wrap: anywhere;
}

footer {
  display: flex;
  gap: 8px;
  justify-content: end;
  margin-top: 6px;
}
</style>
