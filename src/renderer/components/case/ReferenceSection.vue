<script setup lang="ts">
import { computed } from 'vue'
import { formatReferencePoint } from '../../../analysis/result-tables'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'

const openCase = useCase()
const units = computed(() => openCase.units)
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
    :summary="
      inUse?.area ? `area ${units.format('area', inUse.area)}` : `length ${units.format('length', inUse?.length ?? 1)}`
    "
    :reveal="openCase.wantedIn('reference')"
    closed
  >
    <template v-if="openCase.revolution">
      <p class="hint">For the drag coefficient. The default is the circle of the body’s largest radius.</p>
      <CaseField
        label="Area"
        :path="['reference', 'area']"
        :fallback="inUse?.area ? units.format('area', inUse.area) : 'none'"
      />
    </template>
    <template v-else-if="openCase.mesh?.dimension === 2">
      <p class="hint">For the coefficients of lift, drag and moment. The length is usually the body’s chord.</p>
      <CaseField label="Length" :path="['reference', 'length']" :fallback="units.format('length', 1)" />
      <CheckRow v-model="hasOwnPoint" label="Choose the centre of moments" />
      <CaseField v-if="hasOwnPoint" label="Centre" :path="['reference', 'point']" :parts="['x', 'y']" />
      <p v-else-if="inUse?.point" class="hint">
        Moments are about {{ formatReferencePoint(inUse.point, inUse.length, units) }}, a quarter of the length behind
        the body’s foremost point.
      </p>
    </template>
    <template v-if="inUse?.pressure !== undefined">
      <p class="hint">The thrust is counted against this pressure.</p>
      <CaseField
        label="Ambient p"
        :path="['reference', 'pressure']"
        :fallback="units.format('pressure', inUse.pressure, 6)"
      />
    </template>
  </PanelSection>
</template>
