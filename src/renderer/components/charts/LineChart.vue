<script setup lang="ts">
import { computed } from 'vue'
import { type LineFigure, lineFigure } from '../../../figures/line-figure'
import { useShell } from '../../stores/shell'
import { useBoxSize } from '../view/box-size'
import { SvgFigure } from '../view/SvgFigure'

const props = defineProps<{ lines: LineFigure }>()
const [shell, size] = [useShell(), useBoxSize()]
const figure = computed(() => lineFigure(props.lines, size.value, shell.palette))
</script>

<template>
  <div ref="box" class="frame" role="img" :aria-label="`${lines.y.label} against ${lines.x.label}`">
    <SvgFigure v-if="size.height > 0" class="figures" :figure="figure" />
  </div>
</template>

<style scoped>
.frame {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
}

svg {
  position: absolute;
}
</style>
