<script setup lang="ts">
import { useDevicePixelRatio } from '@vueuse/core'
import { onBeforeUnmount, ref, shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue'
import type { Rect } from '../../../figures/svg'
import { Painter, type Picture } from '../../scene/painter'
import { useShell } from '../../stores/shell'
import { placed } from './placement'

/** The graphics process takes a moment to start again. */
const RETRY_MILLISECONDS = 1000

const props = defineProps<{ picture: Omit<Picture, 'size' | 'pixelRatio'>; plot: Rect }>()
const shell = useShell()
const { pixelRatio } = useDevicePixelRatio()
const canvas = useTemplateRef('canvas')
const painter = shallowRef<Painter>()
/** A canvas that has lost its context is replaced by a new one. */
const generation = ref(0)

function release(): void {
  painter.value?.dispose()
  painter.value = undefined
}

watch(canvas, (element) => {
  release()
  try {
    if (element) painter.value = new Painter(element)
  } catch {
    shell.complain('The field cannot be drawn, because WebGL 2 is not available; update the graphics driver.')
  }
})
watchPostEffect(() => painter.value?.draw({ ...props.picture, size: props.plot, pixelRatio: pixelRatio.value }))
onBeforeUnmount(release)

function recover({ target }: Event): void {
  if (target !== canvas.value) return
  shell.complain('The graphics driver was reset, so the picture is drawn again. Your run is not affected.')
  setTimeout(() => generation.value++, RETRY_MILLISECONDS)
}
</script>

<template>
  <canvas :key="generation" ref="canvas" :style="placed(plot)" @webglcontextlost="recover" />
</template>
