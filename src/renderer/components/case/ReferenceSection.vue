<script setup lang="ts">
import { computed } from 'vue'
import { formatReferencePoint } from '../../../analysis/result-tables'
import { formatNumber } from '../../../base/wording'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'

const openCase = useCase()
const inUse = computed(() => openCase.mesh?.forecast?.reference)

const hasOwnPoint = computed({
  get: () => openCase.document.reference?.point !== undefined,
  set(isOwn) {
    const point = (inUse.value?.point ?? [0, 0]).map((coordinate) => Number(coordinate.toPrecision(6)))
    openCase.edit([['reference', 'point'], isOwn ? point : undefined])
  },
})
</script>

<template>
  <PanelSection
    title="Reference"
    :summary="`length ${formatNumber(inUse?.length ?? 1)}`"
    :reveal="openCase.wantedIn('reference')"
    closed
  >
    <p class="hint">For the coefficients of lift, drag and moment. The length is usually the body’s chord.</p>
    <CaseField label="Length" :path="['reference', 'length']" :fallback="1" />
    <CheckRow v-model="hasOwnPoint" label="Choose the centre of moments" />
    <CaseField v-if="hasOwnPoint" label="Centre" :path="['reference', 'point']" :parts="['x', 'y']" />
    <p v-else-if="inUse?.point" class="hint">
      Moments are about {{ formatReferencePoint(inUse.point, inUse.length) }}, a quarter of the length behind the body’s
      foremost point.
    </p>
  </PanelSection>
</template>
