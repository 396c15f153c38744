<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { useRun } from '../../stores/run'
import FieldView from './FieldView.vue'
import ProfileView from './ProfileView.vue'

const run = useRun()
const { width, height } = useElementSize(useTemplateRef('frame'))
const size = computed(() => ({ width: Math.floor(width.value), height: Math.floor(height.value) }))
</script>

<template>
  <div ref="frame" class="frame">
    <template v-if="run.shown && size.height > 0">
      <ProfileView v-if="run.shown.solution.space.mesh.dimension === 1" :shown="run.shown" :size="size" />
      <FieldView v-else :shown="run.shown" :size="size" />
    </template>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}

.frame :deep(.figure) {
  position: absolute;
}
</style>
