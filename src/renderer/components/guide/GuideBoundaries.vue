<script setup lang="ts">
import { computed } from 'vue'
import type { Guide } from '../../../case/guide'
import { type FlowKind, type Role, ROLE_LABELS, typeOn } from '../../../case/guide/roles'
import { CONDITIONS } from '../../../figures/boundary-marks'
import type { Layout } from '../../../mesh/layout'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useGuide } from '../../stores/guide'

const props = defineProps<{ kind: FlowKind; guide: Guide; layout: Layout }>()
const [openCase, display, { assign }] = [useCase(), useDisplay(), useGuide()]

const choices = computed(() =>
  Object.entries(ROLE_LABELS[props.kind]).filter(
    ([role]) => role !== 'in' || props.kind !== 'blast' || props.guide.flow === 'shock',
  ),
)
const rows = computed(() =>
  [...props.guide.roles].map(([name, role]) => {
    const isAxis = openCase.axes.includes(name)
    const type = isAxis ? 'axis' : typeOn(openCase.spec ?? openCase.document, props.layout, name)
    return { name, role: isAxis ? 'fixed' : role, ...(CONDITIONS[type] ?? CONDITIONS.wall) }
  }),
)
const lacking = computed(() =>
  (props.kind === 'blast' ? [] : (['in', 'out'] as const))
    .filter((role) => ROLE_LABELS[props.kind][role] && ![...props.guide.roles.values()].includes(role))
    .map((role) => ROLE_LABELS[props.kind][role]?.toLowerCase()),
)
</script>

<template>
  <div class="boundaries" role="group" aria-label="Boundaries">
    <label
      v-for="{ name, role, label, colour } in rows"
      :key="name"
      class="row"
      :class="{ picked: display.picked?.name === name }"
      @pointerenter="display.highlightedBoundary = name"
      @pointerleave="display.highlightedBoundary = undefined"
    >
      <span class="ellipsis" :title="name"><i :style="{ background: colour }" />{{ name }}</span>
      <span v-if="role === 'fixed'" class="fixed">{{ label }}</span>
      <select
        v-else
        :value="role"
        :aria-label="`Condition on ${name}`"
        @change="assign(name, ($event.target as HTMLSelectElement).value as Role)"
      >
        <option v-for="[value, words] in choices" :key="value" :value="value">{{ words }}</option>
      </select>
    </label>
  </div>
  <p v-if="lacking.length > 0" class="hint caution">
    Choose which boundary is the {{ lacking.join(', and which the ') }}.
  </p>
</template>

<style scoped>
.boundaries {
  display: grid;
  gap: 4px;
  padding-top: 8px;
  border-top: 1px solid var(--line);
}

i {
  display: inline-block;
  width: 10px;
  height: 10px;
  margin-right: 6px;
  border-radius: 50%;
}

.fixed {
  padding: 4px 8px;
}

.picked select {
  border-color: var(--accent);
}
</style>
