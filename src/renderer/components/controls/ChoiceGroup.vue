<script setup lang="ts" generic="Choice extends string">
import { useId } from 'vue'

defineProps<{ label: string; options: { value: Choice; label: string }[]; modelValue?: Choice; across?: boolean }>()
defineEmits<{ 'update:modelValue': [choice: Choice] }>()
const name = useId()
</script>

<template>
  <fieldset :class="{ across }">
    <legend>{{ label }}</legend>
    <label v-for="option in options" :key="option.value">
      <input
        type="radio"
        :name="name"
        :checked="option.value === modelValue"
        @change="$emit('update:modelValue', option.value)"
      />{{ option.label }}
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  display: grid;
  min-width: 0;
  padding: 0;
  border: 0;
}

.across {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
}

legend {
  padding: 0 0 2px;
  font-weight: 600;
}

label {
  display: flex;
  gap: 6px;
  align-items: center;
  min-height: 24px;
}

input {
  accent-color: var(--accent);
}
</style>
