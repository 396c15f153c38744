<script setup lang="ts">
import { computed } from 'vue'
import { formatBytes } from '../../../base/wording'
import { DEFAULT_FRAMES, STEADY_DEFAULTS } from '../../../case/schema'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'

const openCase = useCase()
const time = computed(() => openCase.document.time)
const estimate = computed(() => openCase.mesh?.estimate)
let lastEnd = 1

const steady = computed({
  get: () => time.value.steady === true,
  set(isSteady) {
    lastEnd = time.value.end ?? lastEnd
    openCase.edit([['time'], { ...(isSteady ? { steady: true } : { end: lastEnd }), frames: time.value.frames }])
  },
})
</script>

<template>
  <PanelSection title="Time" :summary="steady ? 'steady' : `until ${time.end}`" :reveal="openCase.wantedIn('time')">
    <CheckRow v-model="steady" label="Steady flow" />
    <template v-if="steady">
      <p class="hint">
        Stops when the residual has fallen by the tolerance, or when the forces and mass flows no longer change.
      </p>
      <CaseField label="Maximum steps" :path="['time', 'maxSteps']" kind="whole" :fallback="STEADY_DEFAULTS.maxSteps" />
      <CaseField
        label="Tolerance"
        :path="['time', 'tolerance']"
        :fallback="STEADY_DEFAULTS.tolerance.toExponential()"
      />
    </template>
    <CaseField v-else label="End time" :path="['time', 'end']" />
    <CaseField label="Frames" :path="['time', 'frames']" kind="whole" :fallback="DEFAULT_FRAMES" />
    <p v-if="estimate" class="hint" :class="{ caution: estimate.shortage }">
      The run takes about {{ formatBytes(estimate.memory) }} of memory and {{ formatBytes(estimate.disk) }} of disk.
    </p>
  </PanelSection>
</template>
