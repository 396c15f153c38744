<script setup lang="ts">
import { computed } from 'vue'
import type { Frame } from '../../../analysis/frame'
import { profileArea, profileFigure } from '../../../figures/profile-figure'
import type { Size } from '../../../figures/svg'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useShell } from '../../stores/shell'
import SpanSurface from './SpanSurface.vue'
import { SvgFigure } from './SvgFigure'

const props = defineProps<{ frame: Frame; size: Size }>()
const [display, shell, openCase] = [useDisplay(), useShell(), useCase()]
display.colours = undefined
const figure = computed(() => profileFigure(openCase.title, props.frame, display.view, props.size, shell.palette))
</script>

<template>
  <SvgFigure class="figure figures" :figure="figure" />
  <SpanSurface :frame="frame" :area="profileArea(size)" label="Profiles" />
</template>
