<script setup lang="ts">
// Picks a gas by its name, in a case that has units.
import { computed } from 'vue'
import type { KeyPath } from '../../../base/errors'
import { capitalized } from '../../../base/wording'
import { kindOfGas } from '../../../case/gases'
import { GAS_NAMES } from '../../../case/known-gases'
import type { Case } from '../../../case/schema'
import { useCase } from '../../stores/case'
import SelectRow from '../controls/SelectRow.vue'

const props = defineProps<{ label: string; path: KeyPath }>()
defineEmits<{ choose: [name: string] }>()
const openCase = useCase()
const given = computed(() => openCase.valueAt(props.path) as Case['gas'])
const isOwn = computed(() => (given.value?.gamma ?? given.value?.gasConstant) !== undefined)
const options = computed(() => [
  ...GAS_NAMES.map((name) => ({ value: name as string, label: capitalized(name) })),
  ...(isOwn.value ? [{ value: '', label: 'Your own constants', disabled: true }] : []),
])
</script>

<template>
  <SelectRow
    :label="label"
    :options="options"
    :model-value="isOwn ? '' : (kindOfGas(openCase.document, given, String(path[1])) ?? '')"
    @update:model-value="$emit('choose', $event)"
  />
</template>
