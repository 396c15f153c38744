<script setup lang="ts">
defineProps<{ label: string; disabled?: boolean }>()
const checked = defineModel<boolean>({ required: true })
</script>

<template>
  <label
    ><input v-model="checked" type="checkbox" :disabled="disabled" /><span class="ellipsis">{{ label }}</span></label
  >
</template>

<style scoped>
label {
  display: flex;
  gap: 8px;
  align-items: center;
  min-height: 22px;
}
</style>
