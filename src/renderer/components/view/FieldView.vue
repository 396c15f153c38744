<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import { conditionOf } from '../../../case/conditions'
import { showsLayer } from '../../../case/view'
import { fieldFigure, type Outline } from '../../../figures/field-figure'
import { fillingPlots } from '../../../figures/field-layout'
import { type FieldScene, halvesOf } from '../../../figures/field-scene'
import type { Size } from '../../../figures/svg'
import { boundaryMarks, CONDITIONS } from '../../../figures/boundary-marks'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useShell } from '../../stores/shell'
import FieldCanvas from './FieldCanvas.vue'
import FieldSurface from './FieldSurface.vue'
import { SvgFigure } from './SvgFigure'

const props = defineProps<{ scene: FieldScene; size: Size }>()
const [display, shell, openCase] = [useDisplay(), useShell(), useCase()]

const plots = computed(() => fillingPlots(props.size, props.scene.panels.length, props.scene.box))
watchEffect(() => {
  const [{ width, height }] = plots.value
  if (width !== display.plotSize.width || height !== display.plotSize.height) display.plotSize = { width, height }
  display.colours = props.scene.colours
})

/** Boundaries in the colours of their conditions. */
const outlines = computed<Outline[]>(() => {
  const { mesh } = props.scene.panels[0].frame.solution.space
  return mesh.boundaries.map(({ name, sides }) => {
    const isMarked = name === display.highlightedBoundary || name === display.picked?.name
    const { colour } = CONDITIONS[conditionOf(openCase.conditions, mesh, name)?.spec.type ?? 'wall']
    return isMarked || display.showBoundaries
      ? { sides, colour, width: isMarked ? 7 : 2.5, isMarked }
      : { sides, colour: shell.palette.ink, width: 1 }
  })
})

/** Lines that gas passes through. Dashes on a strip of paper show on any colour. */
const openLines = computed<Outline[]>(() =>
  (props.scene.panels[0].frame.solution.space.mesh.lines ?? []).flatMap(({ name, sides }) => {
    const width = name === display.highlightedBoundary ? 5 : 1.5
    return [
      { sides, colour: shell.palette.paper, width },
      { sides, colour: shell.palette.ink, width, dashed: true },
    ]
  }),
)

const mesh = computed(() => props.scene.panels[0].frame.solution.space.mesh)
const marks = computed(() => (display.namesBoundaries && openCase.spec ? boundaryMarks(mesh.value, openCase.spec) : []))

const figure = computed(() => {
  const [view, { camera }] = [{ ...display.view, boundaries: display.namesBoundaries }, display]
  const onScreen = { outlines: [...openLines.value, ...outlines.value] }
  return fieldFigure({
    ...props,
    title: openCase.title,
    view,
    camera,
    plots: plots.value,
    palette: shell.palette,
    marks: marks.value,
    onScreen,
  })
})

const pictures = computed(() =>
  halvesOf(props.scene).flatMap(({ panels, colours }) =>
    panels.map(({ frame, sampled }) => ({
      mesh: frame.solution.space.mesh,
      field: sampled,
      colours,
      showMesh: showsLayer(display.view, 'mesh'),
      ink: showsLayer(display.view, 'colours') ? undefined : shell.palette.ink,
      view: display.camera,
    })),
  ),
)
</script>

<template>
  <FieldCanvas v-for="(picture, i) in pictures" :key="i" :picture="picture" :plot="plots[i % plots.length]" />
  <SvgFigure class="figure figures" :figure="figure" />
  <FieldSurface v-for="(_, i) in scene.panels" :key="i" :scene="scene" :panel="i" :plot="plots[i]" />
</template>
