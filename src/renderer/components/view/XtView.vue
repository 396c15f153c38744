<script setup lang="ts">
import { computed, useTemplateRef, watchEffect, watchPostEffect } from 'vue'
import type { Frame } from '../../../analysis/frame'
import { spanOf } from '../../../figures/profile-figure'
import type { Size } from '../../../figures/svg'
import { xtFigure, xtPoints } from '../../../figures/xt-figure'
import { useDisplay } from '../../stores/display'
import { useShell } from '../../stores/shell'
import { useTracedData } from '../../trace'
import { placed } from './placement'
import SpanSurface from './SpanSurface.vue'
import { SvgFigure } from './SvgFigure'

const props = defineProps<{ frame: Frame; size: Size }>()
const [display, shell] = [useDisplay(), useShell()]
const canvas = useTemplateRef('canvas')
const data = useTracedData(() => xtPoints(spanOf(props.frame, display.view)))
const sheet = computed(() => data.value && xtFigure(data.value, display.view, props.size, shell.palette))
watchEffect(() => (display.colours = sheet.value?.colours))

watchPostEffect(() => {
  if (!canvas.value || !sheet.value) return
  const [{ rect, paint }] = sheet.value.pictures
  const size = { width: Math.ceil(rect.width * devicePixelRatio), height: Math.ceil(rect.height * devicePixelRatio) }
  Object.assign(canvas.value, size)
    .getContext('2d')
    ?.putImageData(new ImageData(new Uint8ClampedArray(paint(size)), size.width), 0, 0)
})
</script>

<template>
  <template v-if="sheet">
    <canvas ref="canvas" :style="placed(sheet.pictures[0].rect)" />
    <SvgFigure class="figure figures" :figure="sheet.svg" />
    <SpanSurface :frame="frame" :area="sheet.pictures[0].rect" label="x–t diagram" />
  </template>
</template>
