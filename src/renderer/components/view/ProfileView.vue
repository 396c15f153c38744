<script setup lang="ts">
import { computed } from 'vue'
import type { Snapshot } from '../../../analysis/frame'
import { profileArea, profileFigure } from '../../../figures/profile-figure'
import type { Size } from '../../../figures/svg'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useShell } from '../../stores/shell'
import SpanSurface from './SpanSurface.vue'
import { SvgFigure } from './SvgFigure'

const props = defineProps<{ snapshot: Snapshot; size: Size }>()
const [display, shell, openCase] = [useDisplay(), useShell(), useCase()]
display.colours = undefined
const figure = computed(() => profileFigure(openCase.title, props.snapshot, display.view, props.size, shell.palette))
</script>

<template>
  <SvgFigure class="figure figures" :figure="figure" />
  <SpanSurface :snapshot="snapshot" :area="profileArea(size)" label="Profiles" />
</template>
