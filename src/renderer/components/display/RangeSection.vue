<script setup lang="ts">
import { Lock, LockOpen } from '@lucide/vue'
import { computed, ref } from 'vue'
import { fieldOf, type Range } from '../../../analysis/fields'
import { PROFILE_FIELDS } from '../../../analysis/profiles'
import { fromSI, NO_UNIT, toSI } from '../../../base/units'
import { MAP_NAMES } from '../../../case/view'
import { COLOUR_MAPS, rangeKey } from '../../../figures/colour-maps'
import { rangesOfRun } from '../../all-frames'
import { guarded } from '../../commands'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import CheckRow from '../controls/CheckRow.vue'
import MeasureInput from '../controls/MeasureInput.vue'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'

const [display, run] = [useDisplay(), useRun()]
const maps = [
  { value: 'automatic' as const, label: 'Automatic' },
  ...MAP_NAMES.map((value) => ({ value, label: COLOUR_MAPS[value].label })),
]

/** A figure with no colours is a stack of profiles, each with a range of its own. */
const keys = computed<readonly string[]>(() =>
  display.colours ? [rangeKey(display.view, display.scene?.subtracted !== undefined)] : PROFILE_FIELDS,
)
const isLocked = computed(() => keys.value.some((key) => display.view.ranges?.[key]))

const unit = computed(() => display.colours?.unit ?? NO_UNIT)

/** With enough digits to tell the two ends apart. */
const ends = computed<Range>(() => {
  const range = display.colours?.range ?? [0, 1]
  const [low, high] = range.map((end) => fromSI(end, unit.value))
  const digits = Math.min(16, 4 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low)))))
  const rounded = (end: number): number => toSI(Number(end.toPrecision(digits)), unit.value)
  return isLocked.value ? range : [rounded(low), rounded(high)]
})

function lock(ranges: Record<string, Range> = {}): void {
  display.change({ ranges: { ...display.view.ranges, ...ranges } })
}

async function lockToRun(): Promise<void> {
  await guarded(async () => lock(await rangesOfRun(display.view)))
}

function setLocked(locked: boolean): void {
  const others = Object.entries(display.view.ranges ?? {}).filter(([key]) => !keys.value.includes(key))
  if (!locked) display.change({ ranges: Object.fromEntries(others) })
  else if (display.colours) lock({ [keys.value[0]]: ends.value })
  else void lockToRun()
}

const faultyEnd = ref<number>()

function setEnd(end: number, value = NaN): void {
  const range: Range = end === 0 ? [value, ends.value[1]] : [ends.value[0], value]
  const isValid = range[0] < range[1]
  faultyEnd.value = isValid ? undefined : end
  if (isValid) lock({ [keys.value[0]]: range })
}
</script>

<template>
  <PanelSection :title="display.colours ? 'Colours' : 'Axes'" :summary="isLocked ? 'locked' : undefined">
    <template v-if="display.colours">
      <SelectRow
        label="Map"
        :model-value="display.view.map ?? 'automatic'"
        :options="maps"
        @update:model-value="display.change({ map: $event === 'automatic' ? undefined : $event })"
      />
      <label v-for="end in [1, 0]" :key="end" class="row">
        <span>{{ end === 0 ? 'Minimum' : 'Maximum' }}</span>
        <MeasureInput
          :aria-label="end === 0 ? 'Minimum' : 'Maximum'"
          :unit="unit"
          :quantity="fieldOf(display.view).quantity"
          :value="ends[end]"
          :aria-invalid="faultyEnd === end"
          @change="setEnd(end, $event)"
          @blur="faultyEnd = undefined"
        />
      </label>
      <p v-if="faultyEnd !== undefined" class="fault" role="alert">
        Give a number, with the minimum below the maximum.
      </p>
    </template>
    <div class="entry">
      <CheckRow
        label="Lock the range"
        :model-value="isLocked"
        :disabled="!display.colours && !run.exists"
        @update:model-value="setLocked"
      />
      <Lock v-if="isLocked" class="locked" />
      <LockOpen v-else class="hint" />
    </div>
    <template v-if="display.colours">
      <CheckRow
        label="Logarithmic"
        :model-value="display.view.log === true"
        @update:model-value="display.change({ log: $event })"
      />
      <p v-if="display.view.log && !display.colours.log" class="hint">
        A logarithmic scale needs positive values, so the scale stays linear.
      </p>
      <button v-if="display.is2D" class="button" :disabled="!run.exists" @click="lockToRun">Lock to all frames</button>
    </template>
  </PanelSection>
</template>

<style scoped>
.locked {
  color: var(--accent);
}
</style>
