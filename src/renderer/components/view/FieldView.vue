<script setup lang="ts">
import { useDevicePixelRatio } from '@vueuse/core'
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch, watchEffect } from 'vue'
import { gasAt } from '../../../analysis/solution'
import { regionFormula } from '../../../case/regions'
import { fieldFigure, fieldPlot } from '../../../figures/field-figure'
import type { Size } from '../../../figures/svg'
import { fitView } from '../../../figures/view'
import { nearestBoundary, PointLocator } from '../../../mesh/locate'
import type { Point } from '../../../mesh/mesher/shapes'
import { addInitialRegion } from '../../commands'
import { conditionOutlines, describeContours, describeField } from '../../figures'
import { FieldScene, type Picture } from '../../scene/field-scene'
import { useDisplay } from '../../stores/display'
import type { Shown } from '../../stores/run'
import { useShell } from '../../stores/shell'
import PlotSurface, { type Offset } from './PlotSurface.vue'
import RegionSketch from './RegionSketch.vue'
import { SvgFigure } from './SvgFigure'

/** As parts of the fitted view's pixel. */
const [FINEST_PIXEL, COARSEST_PIXEL] = [1e-9, 20]
const PICK_PIXELS = 8

const props = defineProps<{ shown: Shown; size: Size }>()
const [display, shell] = [useDisplay(), useShell()]
const { pixelRatio } = useDevicePixelRatio()
const canvas = useTemplateRef('canvas')
const pointer = shallowRef<Offset>()

const mesh = computed(() => props.shown.solution.space.mesh)
const plot = computed(() => fieldPlot(props.size))
watchEffect(() => (display.plotSize = plot.value))
const contours = computed(() => describeContours(props.shown, shell.palette))
const figure = computed(() =>
  fieldFigure(
    describeField(props.shown, display.view, conditionOutlines(mesh.value), contours.value),
    props.size,
    shell.palette,
  ),
)

const picture = computed<Picture | undefined>(() => {
  const { sampled, colours, showMesh, view } = display
  return (
    sampled && {
      mesh: mesh.value,
      field: sampled,
      ...colours,
      showMesh,
      ink: display.showColours ? undefined : shell.palette.ink,
      view,
      size: plot.value,
      pixelRatio: pixelRatio.value,
    }
  )
})
let scene: FieldScene | undefined
const draw = (): void => picture.value && scene?.draw(picture.value)
watch(picture, draw, { flush: 'post' })

onMounted(() => {
  try {
    if (canvas.value) scene = new FieldScene(canvas.value)
  } catch {
    shell.complain('The field cannot be drawn, because WebGL 2 is not available; update the graphics driver.')
  }
  draw()
})
onBeforeUnmount(() => scene?.dispose())

function zoom(factor: number, [right, up]: Offset): void {
  const { x, y, pixel } = display.view
  const fitted = fitView(display.box, plot.value).pixel
  const next = Math.max(FINEST_PIXEL * fitted, Math.min(COARSEST_PIXEL * fitted, pixel / factor))
  display.chosenView = { x: x + right * (pixel - next), y: y + up * (pixel - next), pixel: next }
}

function pan([right, up]: Offset): void {
  const { x, y, pixel } = display.view
  display.chosenView = { x: x - right * pixel, y: y - up * pixel, pixel }
}

function placeAt([right, up]: Offset): Point {
  const { x, y, pixel } = display.view
  return [x + right * pixel, y + up * pixel]
}

function boundaryAt(offset: Offset | undefined): string | undefined {
  return offset && nearestBoundary(mesh.value, placeAt(offset), PICK_PIXELS * display.view.pixel)?.name
}

function point(offset: Offset | undefined): void {
  pointer.value = offset
  display.highlightedBoundary = display.drawing ? undefined : boundaryAt(offset)
}

function pick(offset: Offset): void {
  const name = boundaryAt(offset)
  display.picked = name === undefined ? undefined : { name }
}

const sketch = shallowRef<{ from: Offset; to: Offset }>()

function drawRegion(from: Offset, to: Offset, done: boolean): void {
  sketch.value = done ? undefined : { from, to }
  if (!done || from === to || !display.drawing) return
  addInitialRegion(regionFormula(display.drawing, placeAt(from), placeAt(to), display.view.pixel))
  display.drawing = undefined
}

const locator = computed(() => new PointLocator(mesh.value))
watchEffect(() => {
  if (!pointer.value) return (display.readout = [])
  const { field } = display
  const { solution } = props.shown
  const [x, y] = placeAt(pointer.value)
  const location = locator.value.locate(x, y)
  const value: [string, number][] = location
    ? [[field.symbol, field.value(gasAt(solution, location), solution.gas)]]
    : []
  display.readout = [['x', x], ['y', y], ...value]
})
</script>

<template>
  <canvas
    ref="canvas"
    :style="{ left: `${plot.x}px`, top: `${plot.y}px`, width: `${plot.width}px`, height: `${plot.height}px` }"
    @webglcontextrestored="draw"
  />
  <SvgFigure class="figure figures" :figure="figure" />
  <PlotSurface
    :area="plot"
    :label="`${display.field.label} field`"
    @zoom="zoom"
    @pan="pan"
    :drawing="display.drawing !== undefined"
    @point="point"
    @pick="pick"
    @draw="drawRegion"
    @fit="display.fit"
  >
    <RegionSketch v-if="sketch && display.drawing" :shape="display.drawing" v-bind="sketch" :size="plot" />
  </PlotSurface>
</template>

<style scoped>
canvas {
  position: absolute;
}
</style>
