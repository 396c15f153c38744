<script setup lang="ts">
import { computed } from 'vue'
import { formatBytes } from '../../../base/wording'
import { gasOf } from '../../../case/gases'
import { ACCELERATED_CYCLES, DEFAULT_FRAMES, STEADY_DEFAULTS, type Value } from '../../../case/schema'
import { backgroundState } from '../../../case/starter'
import { numericState } from '../../../case/state-forms'
import { sizeOf } from '../../../mesh/layout'
import { soundIn } from '../../../solver/gas'
import { stepsPerCycle } from '../../../solver/steady/cycle'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import PanelSection from '../controls/PanelSection.vue'
import CaseField from './CaseField.vue'

const openCase = useCase()
const time = computed(() => openCase.document.time)
const estimate = computed(() => openCase.mesh?.estimate)
let lastEnd: Value | undefined

/** Time enough for sound to cross the mesh twice. */
function usualEnd(): Value {
  const { inSI, mesh, units } = openCase
  const state = mesh && units.isSI && numericState(backgroundState(inSI, mesh.dimension), inSI)
  return state ? units.format('time', (2 * Math.max(...sizeOf(mesh.box))) / soundIn(gasOf(inSI), state), 2) : 1
}

const steady = computed({
  get: () => time.value.steady === true,
  set(isSteady) {
    lastEnd = time.value.end ?? lastEnd
    openCase.edit([
      ['time'],
      { ...(isSteady ? { steady: true } : { end: lastEnd ?? usualEnd() }), frames: time.value.frames },
    ])
  },
})

const canAccelerate = computed(() => openCase.mesh?.canAccelerate === true)
const accelerate = computed({
  get: () => time.value.accelerate !== false,
  set: (isOn) => openCase.edit([['time', 'accelerate'], isOn ? undefined : false]),
})
const defaults = computed(() =>
  canAccelerate.value && accelerate.value
    ? { maxSteps: ACCELERATED_CYCLES * stepsPerCycle(openCase.scheme), tolerance: 'none' }
    : { maxSteps: STEADY_DEFAULTS.maxSteps, tolerance: STEADY_DEFAULTS.tolerance.toExponential() },
)
</script>

<template>
  <PanelSection title="Time" :summary="steady ? 'steady' : `until ${time.end}`" :reveal="openCase.wantedIn('time')">
    <CheckRow v-model="steady" label="Steady flow" />
    <template v-if="steady">
      <CheckRow
        v-if="canAccelerate"
        v-model="accelerate"
        label="Accelerate"
        title="An implicit correction reaches the same steady state in far fewer steps."
      />
      <p v-if="gasOf(openCase.document).components" class="hint">
        With several gases the run is not accelerated, and takes many more steps.
      </p>
      <p class="hint">
        Stops when the forces and mass flows no longer change, or when the residual has fallen by the tolerance.
      </p>
      <CaseField label="Maximum steps" :path="['time', 'maxSteps']" kind="whole" :fallback="defaults.maxSteps" />
      <CaseField label="Tolerance" :path="['time', 'tolerance']" :fallback="defaults.tolerance" />
      <CaseField
        label="Force tolerance"
        :path="['time', 'forceTolerance']"
        :fallback="STEADY_DEFAULTS.forceTolerance"
      />
    </template>
    <CaseField v-else label="End time" :path="['time', 'end']" />
    <CaseField label="Frames" :path="['time', 'frames']" kind="whole" :fallback="DEFAULT_FRAMES" />
    <p v-if="estimate" class="hint" :class="{ caution: estimate.shortage }">
      The run takes {{ openCase.mesh?.adaptation ? 'at least' : 'about' }} {{ formatBytes(estimate.memory) }} of memory
      and {{ formatBytes(estimate.disk) }} of disk.
    </p>
  </PanelSection>
</template>
