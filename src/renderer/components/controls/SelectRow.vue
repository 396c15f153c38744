<script setup lang="ts" generic="Choice extends string">
defineProps<{ label: string; options: { value: Choice; label: string; disabled?: boolean }[] }>()
const choice = defineModel<Choice>({ required: true })
</script>

<template>
  <label class="row">
    <span>{{ label }}</span>
    <select v-model="choice" :aria-label="label">
      <option v-for="option in options" :key="option.value" :value="option.value" :disabled="option.disabled">
        {{ option.label }}
      </option>
    </select>
  </label>
</template>
