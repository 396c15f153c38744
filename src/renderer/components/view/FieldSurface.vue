<script setup lang="ts">
// What the pointer does on a 2D plot: it moves the camera, reads values, picks boundaries, draws, and edits shapes.
import { computed, shallowRef, watch } from 'vue'
import { fieldOf } from '../../../analysis/fields'
import type { Frame } from '../../../analysis/frame'
import { heightOver, reflected } from '../../../analysis/mirror'
import { probe } from '../../../analysis/probes'
import { regionFormula } from '../../../case/regions'
import { showsLayer } from '../../../case/view'
import type { FieldScene } from '../../../figures/field-scene'
import type { Rect } from '../../../figures/svg'
import { fitView, lengthUnit } from '../../../figures/view'
import { nearestBoundary } from '../../../mesh/locate'
import type { Point } from '../../../mesh/mesher/shapes'
import { addInitialRegion, guarded } from '../../commands'
import { addLine, addPoint, movePlace, probePlaces, roundedPlace } from '../../probes'
import { type Reading, useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShapes } from '../../stores/shapes'
import DragSketch from './DragSketch.vue'
import HoleSketch from './HoleSketch.vue'
import PlotSurface from './PlotSurface.vue'
import type { Offset } from './pointer'
import ShapeEditor from './ShapeEditor.vue'
import ShapeTools from './ShapeTools.vue'

/** As parts of the fitted view's pixel. */
const [FINEST_PIXEL, COARSEST_PIXEL] = [1e-9, 20]
const PICK_PIXELS = 8

const props = defineProps<{ scene: FieldScene; panel: number; plot: Rect }>()
const [display, run, shapes] = [useDisplay(), useRun(), useShapes()]
const pointer = shallowRef<Offset>()
const sketch = shallowRef<{ from: Offset; to: Offset }>()

function zoom(factor: number, [right, up]: Offset): void {
  const { x, y, pixel } = display.camera
  const fitted = fitView(props.scene.box, props.plot).pixel
  const next = Math.max(FINEST_PIXEL * fitted, Math.min(COARSEST_PIXEL * fitted, pixel / factor))
  display.chosenCamera = { x: x + right * (pixel - next), y: y + up * (pixel - next), pixel: next }
}

function pan([right, up]: Offset): void {
  const { x, y, pixel } = display.camera
  display.chosenCamera = { x: x - right * pixel, y: y - up * pixel, pixel }
}

function placeAt([right, up]: Offset): Point {
  const { x, y, pixel } = display.camera
  return [x + right * pixel, y + up * pixel]
}

function isMirrored(offset: Offset): boolean {
  const { mirrored } = props.scene
  return mirrored !== undefined && heightOver(mirrored.mirror, placeAt(offset)) < 0
}

/** Probes, regions and boundaries are in the half that is computed. So is this place, if `anchor` is in the other. */
function ownPlaceAt(offset: Offset, anchor = offset): Point {
  const { mirrored } = props.scene
  return mirrored && isMirrored(anchor) ? reflected(mirrored.mirror, placeAt(offset)) : placeAt(offset)
}

const probePlaceAt = (offset: Offset): Point => roundedPlace(ownPlaceAt(offset), display.camera.pixel)

const grips = computed(() => {
  const { x, y, pixel } = display.camera
  return showsLayer(display.view, 'probes')
    ? probePlaces().map((place): Offset => [(place[0] - x) / pixel, (place[1] - y) / pixel])
    : []
})

function boundaryAt(offset: Offset | undefined): string | undefined {
  const { mesh } = props.scene.panels[props.panel].frame.solution.space
  return offset && nearestBoundary(mesh, ownPlaceAt(offset), PICK_PIXELS * display.camera.pixel)?.name
}

function point(offset: Offset | undefined): void {
  pointer.value = offset
  display.highlightedBoundary = display.drawing || shapes.sketch ? undefined : boundaryAt(offset)
}

function pick(offset: Offset): void {
  if (shapes.sketch) return
  const name = boundaryAt(offset)
  display.picked = name === undefined ? undefined : { name }
}

function draw(from: Offset, to: Offset, done: boolean): void {
  sketch.value = done ? undefined : { from, to }
  if (!done) return
  if (!display.drawing)
    void guarded(() =>
      from === to ? addPoint(probePlaceAt(to)) : addLine({ from: probePlaceAt(from), to: probePlaceAt(to) }),
    )
  else if (from !== to) {
    const middle: Offset = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]
    addInitialRegion(
      regionFormula(display.drawing, ownPlaceAt(from, middle), ownPlaceAt(to, middle), display.camera.pixel),
    )
    display.drawing = undefined
  }
}

const readout = computed<Reading[] | undefined>(() => {
  if (!pointer.value) return undefined
  const image = isMirrored(pointer.value) ? props.scene.mirrored : undefined
  const [field, [x, y], { panels, subtracted, colours }] = [
    fieldOf(image?.view ?? display.view),
    placeAt(pointer.value),
    image ?? props.scene,
  ]
  const valueOf = (frame: Frame): number => probe(frame, [field], [[x, y]])[0][0]
  const value = valueOf(panels[props.panel].frame) - (subtracted ? valueOf(subtracted) : 0)
  const unit = lengthUnit(display.units, display.camera, props.plot)
  return [
    { symbol: 'x', value: x, unit },
    { symbol: 'y', value: y, unit },
    { symbol: `${subtracted ? 'Δ' : ''}${field.symbol}`, value, unit: colours.unit },
  ]
})
watch(readout, (values = []) => (display.readout = values))
</script>

<template>
  <PlotSurface
    :area="plot"
    :label="`${scene.colours.label} field`"
    :drawing="display.drawing !== undefined"
    :grips="grips"
    @zoom="zoom"
    @pan="pan"
    @point="point"
    @pick="pick"
    @draw="draw"
    @grip="(index, at) => movePlace(index, probePlaceAt(at))"
    @fit="display.lookAt()"
  >
    <DragSketch v-if="sketch" :shape="display.drawing ?? 'line'" v-bind="sketch" :size="plot" />
    <template v-if="panel === 0 && !display.drawing">
      <HoleSketch v-if="shapes.sketch" :corners="shapes.sketch" :size="plot" />
      <ShapeEditor v-else-if="shapes.isEditing && shapes.geometry" :size="plot" :grips="grips" @pick="pick" />
    </template>
  </PlotSurface>
  <ShapeTools
    v-if="panel === scene.panels.length - 1 && (shapes.geometry || (shapes.ground && !run.exists))"
    :plot="plot"
  />
</template>
