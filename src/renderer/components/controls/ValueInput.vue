<script setup lang="ts">
import { ref, watch } from 'vue'
import { readTyped } from '../../../base/typed-number'
import type { Value } from '../../../case/schema'

const props = defineProps<{ value: Value | undefined; kind?: 'whole' | 'text' }>()
const emit = defineEmits<{ change: [value: Value] }>()

const shown = (): string => String(props.value ?? '')
const read = (text: string): Value => (props.kind === 'text' ? text : readTyped(text, props.kind === 'whole'))

// While it means the same, the text stays as typed: "1," must not turn into "1" under the user's fingers.
const typed = ref(shown())
watch(
  () => props.value,
  (value) => read(typed.value) !== (value ?? '') && (typed.value = shown()),
)
</script>

<template>
  <input v-model="typed" type="text" autocomplete="off" @input="emit('change', read(typed))" @blur="typed = shown()" />
</template>
