<script setup lang="ts">
// The few questions that set up a flow on a new mesh.
import { computed } from 'vue'
import { formatIn, type Unit, unitsFor } from '../../../base/units'
import { meshUnit, questionsOf } from '../../../case/guide'
import { type FlowName, FLOWS } from '../../../case/guide/flows'
import { FLOW_KINDS, type FlowKind } from '../../../case/guide/roles'
import { type Layout, sizeOf } from '../../../mesh/layout'
import { useCase } from '../../stores/case'
import { useGuide } from '../../stores/guide'
import CaseField from '../case/CaseField.vue'
import CoordinatesRow from '../case/CoordinatesRow.vue'
import GasRow from '../case/GasRow.vue'
import GeometrySection from '../case/GeometrySection.vue'
import LineEditor from '../case/LineEditor.vue'
import ZoneRow from '../case/ZoneRow.vue'
import ChoiceGroup from '../controls/ChoiceGroup.vue'
import SelectRow from '../controls/SelectRow.vue'
import GuideBoundaries from './GuideBoundaries.vue'

const KINDS: Record<FlowKind, string> = {
  body: 'Past a body',
  duct: 'Through a duct or nozzle',
  blast: 'A blast or shock tube',
}
const SOURCES: { value: FlowName; label: string }[] = [
  { value: 'shock', label: 'A moving shock' },
  { value: 'diaphragm', label: 'A diaphragm that bursts' },
  { value: 'charge', label: 'A charge of compressed gas' },
]

const props = defineProps<{ layout: Layout }>()
const [openCase, guide] = [useCase(), useGuide()]
const is2D = computed(() => props.layout.box.min.length === 2)
const kind = computed(() => guide.current && FLOWS[guide.current.flow].kind)
const kinds = computed(() =>
  FLOW_KINDS.filter((each) => is2D.value || each !== 'body').map((value) => ({ value, label: KINDS[value] })),
)
const questions = computed(() => (guide.current && guide.draft ? questionsOf(guide.current, guide.draft) : []))

const geometry = computed(() => openCase.document.mesh.geometry)
/** Its size is its chord, which the geometry gives. */
const isAirfoil = computed(() => geometry.value?.holes?.some(({ airfoil }) => airfoil !== undefined))
const unit = computed(() => meshUnit(openCase.inSI.mesh.scale))
const NAMES: Record<string, string> = { m: 'Metres', mm: 'Millimetres', in: 'Inches' }
const lengthUnits = computed(() =>
  unitsFor('length')
    .filter(({ symbol }) => symbol in NAMES || symbol === unit.value?.symbol)
    .map((each) => ({ value: each.symbol, label: NAMES[each.symbol] ?? each.symbol, unit: each })),
)
const size = computed(() =>
  sizeOf(props.layout.box)
    .map((side) => formatIn(side, unit.value ?? unitsFor('length')[0]))
    .join(' by '),
)

function chooseUnit(symbol: string): void {
  guide.setUnit(lengthUnits.value.find(({ value }) => value === symbol)?.unit as Unit)
}
</script>

<template>
  <section class="stack" aria-label="Set-up">
    <ZoneRow />
    <template v-if="!isAirfoil">
      <ChoiceGroup
        label="The mesh is in"
        :options="lengthUnits"
        :model-value="unit?.symbol"
        across
        @update:model-value="chooseUnit"
      />
      <p class="hint">It measures {{ size }}.</p>
    </template>
    <ChoiceGroup label="The flow is" :options="kinds" :model-value="kind" @update:model-value="guide.choose" />
    <p v-if="!guide.current" class="hint">
      This case has a set-up of its own. If you choose a flow here, it replaces the initial state, the conditions and
      the time.
    </p>
    <SelectRow
      v-if="guide.current && kind === 'blast'"
      label="Source"
      :model-value="guide.current.flow"
      :options="SOURCES.filter(({ value }) => is2D || value !== 'charge')"
      @update:model-value="guide.start"
    />
    <CaseField
      v-for="({ key, label, path, quantity }, i) in questions"
      :key="`${guide.current?.flow} ${key}`"
      :label="label"
      :path="path"
      :answer="{ value: guide.current?.answers[key], quantity, write: (value) => guide.answer(key, value) }"
      :hides-fault="questions.slice(i + 1).some((later) => String(later.path) === String(path))"
    />
    <CaseField v-if="kind === 'blast'" label="End time" :path="['time', 'end']" />
    <CaseField
      v-if="kind === 'body' && !isAirfoil && !openCase.revolution"
      label="Reference length"
      :path="['reference', 'length']"
      fallback="1 m"
    />
    <GasRow v-if="!openCase.document.gases" label="Gas" :path="['gas']" @choose="guide.setGas" />
    <CoordinatesRow v-if="openCase.mesh && !isAirfoil" :mesh="openCase.mesh" />
    <GuideBoundaries v-if="guide.current && kind" :kind="kind" :guide="guide.current" :layout="layout" />
    <CaseField label="Title" :path="['title']" kind="text" :fallback="openCase.name" />
    <template v-if="openCase.mesh">
      <LineEditor v-for="line in openCase.mesh.lines" :key="line.name" :mesh="openCase.mesh" :line="line" />
      <p v-for="warning in openCase.mesh.warnings" :key="warning" class="hint caution">{{ warning }}</p>
    </template>
  </section>
  <GeometrySection v-if="geometry && !isAirfoil" :geometry="geometry" />
</template>

<style scoped>
section.stack {
  padding: 0 12px 12px;
}

section.stack :deep(.row) {
  grid-template-columns: 112px;
}
</style>
