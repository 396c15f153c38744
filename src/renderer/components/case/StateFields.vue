<script setup lang="ts">
import { computed, useId } from 'vue'
import type { KeyPath } from '../../../base/errors'
import { formatNumber } from '../../../base/wording'
import { gasOf } from '../../../case/gases'
import { valueAt } from '../../../case/parse'
import { STATE_KEYS, type StateSpec, type Value } from '../../../case/schema'
import { asStream, asVelocity, numericState } from '../../../case/state-forms'
import type { Primitive } from '../../../solver/gas'
import { keyOf, useCase } from '../../stores/case'
import SelectRow from '../controls/SelectRow.vue'
import ValueInput from '../controls/ValueInput.vue'
import CaseField from './CaseField.vue'
import GasChoice from './GasChoice.vue'

const props = defineProps<{ path: KeyPath; twin?: KeyPath }>()
const openCase = useCase()
const machId = useId()
const dimension = computed(() => openCase.mesh?.dimension ?? 2)
const state = computed(() => openCase.valueAt(props.path) as StateSpec)
const keysOf = (key: string): { path: KeyPath; twin?: KeyPath } => ({
  path: [...props.path, key],
  twin: props.twin && [...props.twin, key],
})

/** Only a state of plain numbers can be put into another form. */
const numbers = computed(() => numericState(valueAt(openCase.inSI, props.path) as StateSpec, openCase.inSI))
const stream = computed(() => numbers.value && asStream(numbers.value, gasOf(openCase.inSI), dimension.value))
const form = computed(() => {
  const { shock, altitude, velocity } = state.value
  return shock ? 'shock' : altitude !== undefined ? 'altitude' : velocity ? 'velocity' : 'mach'
})
/** A shock runs into the gas of the first entry. */
const isFirst = computed(() => keyOf(props.path) === keyOf(['initial', 0]))
const forms = computed(() => [
  { value: 'velocity', label: 'Density, velocity' },
  { value: 'mach', label: 'Mach, temperature' },
  ...(openCase.units.isSI ? [{ value: 'altitude', label: 'Mach, altitude' }] : []),
  ...(isFirst.value ? [] : [{ value: 'shock', label: 'A moving shock' }]),
])

function inForm(name: string, values: Primitive): StateSpec {
  const [{ gas }, { mach, angle }] = [state.value, stream.value ?? {}]
  if (name === 'shock') return { shock: { mach: 1.5 } }
  if (name === 'altitude') return { mach, angle, altitude: 0, gas }
  return { ...(name === 'mach' ? stream.value : asVelocity(values, dimension.value)), gas }
}

function setForm(name: string): void {
  if (!numbers.value) return
  const next: Record<string, unknown> = inForm(name, numbers.value)
  const paths = props.twin && name !== 'shock' ? [props.path, props.twin] : [props.path]
  openCase.edit(...paths.flatMap((path) => STATE_KEYS.map((key): [KeyPath, unknown] => [[...path, key], next[key]])))
}

// Typing 0.8 passes through 0, which has no direction of its own.
let angle: Value | undefined

/** Beside a velocity, the Mach number is another way to give its size. */
function setMach(mach: Value): void {
  if (stream.value?.mach) angle = stream.value.angle
  const faster = numericState({ ...stream.value, mach, angle, gas: state.value.gas }, openCase.inSI)
  const { path, twin } = keysOf('velocity')
  if (faster) openCase.type(path, asVelocity(faster, dimension.value).velocity, twin)
}
</script>

<template>
  <GasChoice v-if="!state.shock" v-bind="keysOf('gas')" />
  <SelectRow v-if="numbers" label="Given by" :model-value="form" :options="forms" @update:model-value="setForm" />
  <template v-if="state.shock">
    <CaseField label="Shock Mach" :path="[...path, 'shock', 'mach']" />
    <CaseField label="Direction, °" :path="[...path, 'shock', 'angle']" :fallback="0" />
    <p v-if="stream" class="hint">
      Behind the shock: {{ openCase.units.format('pressure', Number(stream.pressure)) }},
      {{ openCase.units.format('temperature', Number(stream.temperature)) }} and Mach
      {{ formatNumber(Number(stream.mach), 3) }}.
    </p>
  </template>
  <template v-else>
    <CaseField v-if="state.altitude !== undefined" label="Altitude" v-bind="keysOf('altitude')" />
    <template v-else>
      <CaseField v-if="state.temperature === undefined" label="Density" v-bind="keysOf('density')" />
      <CaseField v-else label="Temperature" v-bind="keysOf('temperature')" />
      <CaseField label="Pressure" v-bind="keysOf('pressure')" />
    </template>
    <template v-if="state.velocity">
      <CaseField label="Velocity" v-bind="keysOf('velocity')" :parts="['x', 'y'].slice(0, dimension)" />
      <div v-if="stream" class="row">
        <label :for="machId">Mach</label>
        <ValueInput :id="machId" :value="Number(Number(stream.mach).toPrecision(6))" @change="setMach" />
      </div>
    </template>
    <template v-else>
      <CaseField label="Mach" v-bind="keysOf('mach')" />
      <CaseField v-if="dimension === 2" label="Angle, °" v-bind="keysOf('angle')" :fallback="0" />
    </template>
  </template>
</template>
