<script setup lang="ts">
// The outline of a region or a line probe while it is being dragged out. Places are in pixels from the plot's middle.
import { computed } from 'vue'
import type { RegionShape } from '../../../case/regions'
import type { Size } from '../../../figures/svg'
import type { Offset } from './pointer'

const props = defineProps<{ shape: RegionShape | 'line'; from: Offset; to: Offset; size: Size }>()

const outline = computed(() => {
  const [[x, y], [dx, dy]] = [props.from, [props.to[0] - props.from[0], props.to[1] - props.from[1]]]
  const radius = Math.hypot(dx, dy) || 1
  if (props.shape === 'line') return `M${x} ${y}l${dx} ${dy}`
  if (props.shape === 'box') return `M${x} ${y}h${dx}v${dy}h${-dx}Z`
  if (props.shape === 'disc')
    return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`
  const [u, v] = [dx, dy].map((component) => (component * (props.size.width + props.size.height)) / radius)
  return `M${x - v} ${y + u}l${u} ${v}l${2 * v} ${-2 * u}l${-u} ${-v}Z`
})
</script>

<template>
  <svg :viewBox="`${-size.width / 2} ${-size.height / 2} ${size.width} ${size.height}`">
    <path :d="outline" transform="scale(1 -1)" />
  </svg>
</template>

<style scoped>
svg {
  pointer-events: none;
}

path {
  fill: rgb(255 255 255 / 30%);
  stroke: var(--accent);
  stroke-dasharray: 5 3;
  stroke-width: 2;
}
</style>
