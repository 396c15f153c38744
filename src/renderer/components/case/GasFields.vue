<script setup lang="ts">
import { computed } from 'vue'
import type { KeyPath } from '../../../base/errors'
import { formatNumber } from '../../../base/wording'
import { constantsOf, kindOfGas } from '../../../case/gases'
import type { Case } from '../../../case/schema'
import { useCase } from '../../stores/case'
import CaseField from './CaseField.vue'
import GasRow from './GasRow.vue'

const props = defineProps<{ path: KeyPath }>()
const openCase = useCase()
const kind = computed(() =>
  kindOfGas(openCase.document, openCase.valueAt(props.path) as Case['gas'], String(props.path[1])),
)
const usual = computed(() => constantsOf(kind.value))
</script>

<template>
  <GasRow v-if="kind" label="Kind" :path="path" @choose="openCase.edit([path, { name: $event }])" />
  <CaseField label="Gamma, γ" :path="[...path, 'gamma']" :fallback="formatNumber(usual.gamma)" />
  <CaseField label="Gas constant" :path="[...path, 'gasConstant']" :fallback="formatNumber(usual.gasConstant, 5)" />
</template>
