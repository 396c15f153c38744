<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed } from 'vue'
import { MOST_GASES } from '../../../base/limits'
import { formatNumber } from '../../../base/wording'
import { withGasAdded, withGasRenamed, withoutGas, withUnits } from '../../../case/gas-edits'
import { gasOf, isGasName } from '../../../case/gases'
import { useCase } from '../../stores/case'
import CheckRow from '../controls/CheckRow.vue'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import GasFields from './GasFields.vue'

const openCase = useCase()
const names = computed(() => Object.keys(openCase.document.gases ?? {}))

const hasUnits = computed({
  get: () => openCase.units.isSI,
  set: (isSI) => openCase.edit(...withUnits(openCase.inSI, isSI)),
})

function rename(name: string, input: HTMLInputElement): void {
  const typed = input.value.trim()
  if (!isGasName(typed) || names.value.includes(typed)) input.value = name
  else openCase.edit(...withGasRenamed(openCase.document, name, typed))
}
</script>

<template>
  <PanelSection
    title="Gas"
    :summary="names.length > 1 ? names.join(', ') : `γ = ${formatNumber(Number(gasOf(openCase.inSI).gamma), 5)}`"
    :reveal="openCase.wantedIn('gas') ?? openCase.wantedIn('gases')"
    closed
  >
    <CheckRow
      v-model="hasUnits"
      label="Numbers are in SI units"
      title="Values may then carry units, as in 2 bar, and figures show them."
    />
    <GasFields v-if="names.length === 0" :path="['gas']" />
    <EntryGroup
      v-for="(name, i) in names"
      :key="i"
      :label="`Gas ${i + 1}`"
      :heading="i === 0 ? 'Gas 1, the default' : `Gas ${i + 1}`"
      :removable="names.length > 1"
      @remove="openCase.edit(...withoutGas(openCase.document, name))"
    >
      <label class="row">
        <span>Name</span>
        <input type="text" :value="name" @change="rename(name, $event.target as HTMLInputElement)" />
      </label>
      <GasFields :path="['gases', name]" />
    </EntryGroup>
    <button
      v-if="names.length < MOST_GASES"
      class="button"
      title="Each region and inlet can then have its own gas, or a mixture."
      @click="openCase.edit(...withGasAdded(openCase.inSI))"
    >
      <Plus />Add a gas
    </button>
  </PanelSection>
</template>
