<script setup lang="ts">
import { computed, ref } from 'vue'
import { faultOf } from '../../../base/bugs'
import type { KeyPath } from '../../../base/errors'
import { checkScheme } from '../../../case/schema'
import { FLUXES, resolveScheme, SCHEME_NAMES, type SchemeChoice, STABILIZATIONS } from '../../../solver/scheme'
import { cflWarning, CORRECTION_USE, FLUX_USES, SCHEME_USES, STABILIZATION_USES } from '../../../solver/scheme-advice'
import { withName, withOption } from '../../scheme-choice'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'

const props = defineProps<{ path: KeyPath }>()
const openCase = useCase()
const choice = computed(() => checkScheme(openCase.valueAt(props.path)))
const scheme = computed(() => resolveScheme(choice.value))
const warning = computed(() => cflWarning(scheme.value, openCase.mesh?.dimension ?? 2))
const optionsOf = <Name extends string>(names: readonly Name[]): { value: Name; label: string }[] =>
  names.map((value) => ({ value, label: value }))

const refusal = ref<string>()
/** Redraws the controls, one of which may be showing a choice that was refused. */
const attempts = ref(0)

function change(next: () => SchemeChoice): void {
  try {
    openCase.edit([props.path, next()])
    refusal.value = undefined
  } catch (error) {
    refusal.value = faultOf(error).message
    attempts.value++
  }
}
</script>

<template>
  <div :key="attempts" class="stack">
    <SelectRow
      label="Scheme"
      :model-value="scheme.name"
      :options="optionsOf(SCHEME_NAMES)"
      @update:model-value="change(() => withName(choice, $event))"
    />
    <p class="hint">{{ SCHEME_USES[scheme.name] }}</p>
    <SelectRow
      label="Stabilization"
      :model-value="scheme.stabilization"
      :options="optionsOf(STABILIZATIONS)"
      @update:model-value="change(() => withOption(choice, { stabilization: $event }))"
    />
    <p class="hint">{{ scheme.name === 'FV' ? 'FV needs none.' : STABILIZATION_USES[scheme.stabilization] }}</p>
    <SelectRow
      label="Flux"
      :model-value="scheme.flux"
      :options="optionsOf(FLUXES)"
      @update:model-value="change(() => withOption(choice, { flux: $event }))"
    />
    <p class="hint">{{ FLUX_USES[scheme.flux] }}</p>
    <CheckRow
      label="Conservation correction"
      :model-value="scheme.correction"
      @update:model-value="change(() => withOption(choice, { correction: $event }))"
    />
    <p class="hint">{{ CORRECTION_USE }}</p>
  </div>
  <p v-if="refusal" class="fault" role="alert">{{ refusal }}</p>
  <CaseField label="Stages" :path="[...path, 'stages']" :fallback="resolveScheme({ name: scheme.name }).stages" />
  <CaseField label="CFL number" :path="[...path, 'cfl']" :fallback="resolveScheme({ name: scheme.name }).cfl" />
  <p v-if="warning" class="hint caution">{{ warning }}</p>
</template>
