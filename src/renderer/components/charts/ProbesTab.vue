<script setup lang="ts">
import { useDisplay } from '../../stores/display'
import { useTracedData } from '../../trace'
import FigureChart from './FigureChart.vue'

const display = useDisplay()
const data = useTracedData(() => display.view.points ?? [])
</script>

<template>
  <FigureChart v-if="display.is2D && display.view.lines?.length" name="lines" />
  <FigureChart v-if="display.view.points?.length" name="points" :data="data" />
  <p v-else-if="!display.is2D || !display.view.lines?.length" class="hint">
    Hold Shift and click on the figure for the history at a point<template v-if="display.is2D"
      >, or drag for the profile along a line</template
    >. The Display panel adds probes too.
  </p>
</template>

<style scoped>
.hint {
  padding: 12px;
}
</style>
