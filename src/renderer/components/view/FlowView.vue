<script setup lang="ts">
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useBoxSize } from './box-size'
import FieldView from './FieldView.vue'
import ProfileView from './ProfileView.vue'
import XtView from './XtView.vue'

const [run, display, size] = [useRun(), useDisplay(), useBoxSize()]
</script>

<template>
  <div ref="box" class="frame">
    <template v-if="run.shown && size.height > 0">
      <FieldView v-if="display.scene" :scene="display.scene" :size="size" />
      <XtView v-else-if="display.view.xt && run.exists" :frame="run.shown" :size="size" />
      <ProfileView v-else :frame="run.shown" :size="size" />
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
