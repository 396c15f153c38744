<script setup lang="ts">
import { computed } from 'vue'
import { countOf } from '../../../base/wording'
import { lineRole, withCondition, withOpenLine } from '../../../case/conditions'
import type { MeshSummary } from '../../../mesh/summary'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'

const props = defineProps<{ mesh: MeshSummary; line: MeshSummary['lines'][number] }>()
const [openCase, display] = [useCase(), useDisplay()]

/** By the checked case, where a type is in lower case however it was typed. */
const role = computed({
  get: () => lineRole(openCase.spec?.boundaries, props.mesh, props.line.name),
  set(next) {
    const [{ boundaries }, { mesh, line }] = [openCase.document, props]
    openCase.edit(
      ...(next === 'wall'
        ? withCondition(boundaries, mesh, line.name, { type: 'wall' })
        : withOpenLine(boundaries, mesh, line.name)),
    )
  },
})
</script>

<template>
  <div
    class="group stack"
    role="group"
    :aria-label="`Line ${line.name}`"
    @pointerenter="display.highlightedBoundary = line.name"
    @pointerleave="display.highlightedBoundary = undefined"
  >
    <p class="ellipsis name" :title="line.name">{{ line.name }}</p>
    <p class="hint">A line of {{ countOf(line.edges, 'edge') }} inside the mesh.</p>
    <select v-model="role" :aria-label="`Condition on the line ${line.name}`">
      <option v-if="role === 'invalid'" value="invalid" disabled>Choose…</option>
      <option value="open">Gas passes freely</option>
      <option value="wall">Wall</option>
    </select>
  </div>
</template>

<style scoped>
.name {
  font-weight: 500;
}
</style>
