<script setup lang="ts">
// One entry of a list in the case, with a heading and a way to remove it.
import { Trash2 } from '@lucide/vue'

defineProps<{ label: string; heading?: string; removable?: boolean }>()
defineEmits<{ remove: [] }>()
</script>

<template>
  <div class="group stack" role="group" :aria-label="label">
    <header v-if="heading">
      <span class="ellipsis">{{ heading }}</span>
      <button
        v-if="removable"
        class="icon-button"
        :aria-label="`Remove ${label}`"
        title="Remove"
        @click="$emit('remove')"
      >
        <Trash2 />
      </button>
    </header>
    <slot />
  </div>
</template>

<style scoped>
header {
  display: flex;
  align-items: center;
  justify-content: space-between;
  height: 20px;
  font-weight: 500;
}
</style>
