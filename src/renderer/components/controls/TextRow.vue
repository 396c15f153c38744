<script setup lang="ts">
// Words that may run over several lines. The keys stay in the field, which has its own undo.
defineProps<{ label: string; name?: string; rows: number; placeholder?: string }>()
const words = defineModel<string>({ required: true })
</script>

<template>
  <label>
    <span>{{ label }}</span>
    <textarea @keydown.stop v-model="words" :aria-label="name ?? label" :rows="rows" :placeholder="placeholder" />
  </label>
</template>

<style scoped>
label {
  display: grid;
  gap: 4px;
}

span {
  color: var(--muted);
}

textarea {
  width: 100%;
  min-height: var(--control);
  padding: 4px 7px;
  border: 1px solid var(--control-line);
  border-radius: var(--radius);
  outline-offset: -1px;
  background: var(--paper);
  color: inherit;
  font: inherit;
  resize: vertical;
}

textarea::-webkit-scrollbar-corner {
  background: none;
}
</style>
