<script setup lang="ts">
import { ZoomIn } from '@lucide/vue'
import { computed } from 'vue'
import { countOf, formatCount, formatNumber } from '../../../base/wording'
import { BIN_DEGREES } from '../../../mesh/quality'
import type { MeshReport } from '../../../session/protocol'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import PanelSection from '../controls/PanelSection.vue'
import AdaptRows from './AdaptRows.vue'
import CaseField from './CaseField.vue'
import ShapeFields from './ShapeFields.vue'
import ZoneRow from './ZoneRow.vue'

const props = defineProps<{ mesh: MeshReport }>()
const [openCase, display] = [useCase(), useDisplay()]
const spec = computed(() => openCase.document.mesh)
const size = computed(() => countOf(props.mesh.cells, props.mesh.dimension === 1 ? 'cell' : 'triangle'))

/** By square root, so that a few bad cells among many good ones can still be seen. */
const bars = computed(() => {
  const counts = props.mesh.quality?.histogram ?? []
  return counts.map((count, bin) => ({
    height: `${count === 0 ? 0 : Math.max(5, 100 * Math.sqrt(count / Math.max(...counts)))}%`,
    title: `${bin * BIN_DEGREES}° to ${(bin + 1) * BIN_DEGREES}°: ${formatCount(count)}`,
    isPoor: bin * BIN_DEGREES < 20,
  }))
})

function zoomTo({ centre, width }: NonNullable<MeshReport['limit']>): void {
  display.change({ mesh: true })
  display.lookAt({ min: centre.map((middle) => middle - 4 * width), max: centre.map((middle) => middle + 4 * width) })
}
</script>

<template>
  <PanelSection
    title="Mesh"
    :summary="mesh.adaptation ? `${size}, adaptive` : size"
    :reveal="openCase.wantedIn('adapt')"
  >
    <p v-if="spec.file !== undefined" class="ellipsis" :title="spec.file">{{ spec.file.split(/[\\/]/).pop() }}</p>
    <CaseField v-else-if="spec.interval" label="Interval" :path="['mesh', 'interval']" :parts="['from', 'to']" />
    <ShapeFields v-else-if="spec.rectangle" :path="['mesh']" />
    <ZoneRow />
    <CaseField v-if="spec.cells !== undefined" label="Cells" :path="['mesh', 'cells']" kind="whole" />
    <template v-if="mesh.quality">
      <p class="hint">
        {{ size }}, {{ countOf(mesh.vertices, 'vertex', 'vertices') }} and
        {{ countOf(mesh.boundaryEdges, 'boundary edge') }}, from {{ display.units.place(mesh.box.min) }} to
        {{ display.units.place(mesh.box.max) }}.
      </p>
      <p v-for="warning in mesh.warnings" :key="warning" class="hint caution">{{ warning }}</p>
      <figure role="img" :aria-label="`Cells by their smallest angle. ${bars.map(({ title }) => title).join(', ')}`">
        <div class="bars">
          <i
            v-for="{ height, title, isPoor } in bars"
            :key="title"
            :class="{ poor: isPoor }"
            :style="{ height }"
            :title="title"
          />
        </div>
        <figcaption class="hint">
          <span>0°</span><span>Minimum angle {{ formatNumber(mesh.quality.smallestAngle, 3) }}°</span><span>60°</span>
        </figcaption>
      </figure>
      <div v-if="mesh.limit" class="limit">
        <p class="hint">
          The cell at {{ display.units.place(mesh.limit.centre) }} limits the time step to
          {{ display.units.format('time', mesh.limit.step, 2) }}.
        </p>
        <button
          class="icon-button"
          aria-label="Zoom to that cell"
          title="Zoom to that cell"
          @click="zoomTo(mesh.limit)"
        >
          <ZoomIn />
        </button>
      </div>
      <CaseField label="Scale by" :path="['mesh', 'scale']" fallback="1 (mm to m: 0.001)" />
      <CaseField label="Refine" :path="['mesh', 'refine']" kind="whole" fallback="0 times" />
      <AdaptRows :mesh="mesh" />
    </template>
  </PanelSection>
</template>

<style scoped>
.bars {
  display: flex;
  gap: 2px;
  align-items: end;
  height: 32px;
  border-bottom: 1px solid var(--control-line);
}

.bars i {
  flex: 1;
  background: var(--accent);
}

.bars .poor {
  background: var(--caution);
}

figcaption,
.limit {
  display: flex;
  gap: 4px;
  align-items: center;
  justify-content: space-between;
}
</style>
