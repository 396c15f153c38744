<script setup lang="ts">
import { ChevronRight } from '@lucide/vue'
import { useStorage } from '@vueuse/core'
import { CollapsibleContent, CollapsibleRoot, CollapsibleTrigger } from 'reka-ui'
import { watch } from 'vue'

const props = defineProps<{
  title: string
  summary?: string
  closed?: boolean
  /** Opens the section when it changes. */ reveal?: unknown
}>()
const open = useStorage(`section:${props.title}`, !props.closed)
watch(
  () => props.reveal,
  (reason) => reason && (open.value = true),
)
</script>

<template>
  <CollapsibleRoot v-model:open="open" as="section" :aria-label="title" class="section">
    <h3>
      <CollapsibleTrigger class="trigger">
        <ChevronRight :class="{ turned: open }" />
        {{ title }}
        <span v-if="!open" class="hint ellipsis">{{ summary }}</span>
      </CollapsibleTrigger>
    </h3>
    <CollapsibleContent>
      <div class="stack content"><slot /></div>
    </CollapsibleContent>
  </CollapsibleRoot>
</template>

<style scoped>
.section {
  border-top: 1px solid var(--line);
}

h3 {
  font-size: inherit;
}

.trigger {
  display: flex;
  gap: 4px;
  align-items: center;
  width: 100%;
  height: 34px;
  padding: 0 12px 0 8px;
  outline-offset: -2px;
  font-weight: 600;
  white-space: nowrap;
}

.trigger:hover {
  background: var(--hover);
}

.trigger svg {
  color: var(--muted);
}

.turned {
  rotate: 90deg;
}

.trigger .hint {
  margin-left: auto;
  padding-left: 8px;
  font-weight: 400;
}

.content {
  padding: 2px 12px 12px;
}
</style>
