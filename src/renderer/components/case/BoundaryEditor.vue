<script setup lang="ts">
import { Scissors } from '@lucide/vue'
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import { countOf } from '../../../base/wording'
import { THE_REST } from '../../../case/boundaries'
import { conditionOf, renameBoundary, withCondition } from '../../../case/conditions'
import { gasOf } from '../../../case/gases'
import { BOUNDARY_TYPES, type BoundarySpec, type BoundaryType, STATE_KEYS, type StateSpec } from '../../../case/schema'
import { isObject } from '../../../case/schema-parts'
import { backgroundState } from '../../../case/starter'
import { asStream, numericState } from '../../../case/state-forms'
import type { MeshReport } from '../../../session/protocol'
import { primitive, soundIn } from '../../../solver/gas'
import { CONDITIONS } from '../../../figures/boundary-marks'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import CheckRow from '../controls/CheckRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'
import GasChoice from './GasChoice.vue'
import StateFields from './StateFields.vue'

const props = defineProps<{ mesh: MeshReport; name: string; edges: number }>()
const [openCase, display] = [useCase(), useDisplay()]
const select = useTemplateRef('select')

const isStream = (kind: BoundaryType): kind is 'inflow' | 'farfield' => kind === 'inflow' || kind === 'farfield'
/** With its keys in a fixed order, so that two can be compared as text. */
const stateIn = (spec: object): StateSpec =>
  Object.fromEntries(STATE_KEYS.map((key) => [key, (spec as Record<string, unknown>)[key]])) as StateSpec

const condition = computed(() => conditionOf(openCase.document.boundaries, props.mesh, props.name))
const isAxis = computed(() => openCase.axes.includes(props.name))
/** On the axis, only an entry of the boundary's own can say anything else. */
const type = computed(() => {
  const { key, spec } = condition.value ?? {}
  const isImplied = isAxis.value && (key === undefined || key === THE_REST)
  return (isImplied ? 'axis' : (spec?.type.trim().toLowerCase() ?? 'wall')) as BoundaryType
})
const types = computed(() => BOUNDARY_TYPES.filter((each) => each === type.value || (each === 'axis') === isAxis.value))
const path = computed(() => ['boundaries', condition.value?.key ?? props.name])
const others = computed(() => props.mesh.boundaries.filter(({ name }) => name !== props.name))
const partner = computed(() =>
  condition.value && 'with' in condition.value.spec ? String(condition.value.spec.with) : '',
)
const state = computed<StateSpec | undefined>(() => {
  const spec = condition.value?.spec
  return spec && isStream(type.value) ? stateIn(spec) : undefined
})

/** Boundaries that "*" covers share its values, which are shown once. */
const leader = computed(() => {
  const sharing = (name: string): boolean =>
    !openCase.axes.includes(name) && conditionOf(openCase.document.boundaries, props.mesh, name)?.key === THE_REST
  return sharing(props.name) ? props.mesh.boundaries.find(({ name }) => sharing(name))?.name : props.name
})

const hasBackground = computed(() => {
  const [{ where, run }] = openCase.document.initial
  return where === undefined && run === undefined
})

/**
 * A stream that meets gas at rest may settle in another flow altogether, such as a standing normal shock. So while the
 * gas starts in this boundary's state, it follows changes to that state, unless the user says otherwise.
 */
const released = ref(false)
const leadsInitial = computed({
  get: () =>
    !released.value &&
    hasBackground.value &&
    JSON.stringify(state.value) === JSON.stringify(stateIn(backgroundState(openCase.document, props.mesh.dimension))),
  set(leads) {
    released.value = !leads
    const { initial } = openCase.document
    if (leads)
      openCase.edit(hasBackground.value ? [['initial', 0], state.value] : [['initial'], [state.value, ...initial]])
  },
})

/** An initial state takes no table, and no shock runs into itself. */
const canLead = computed(
  () =>
    !state.value?.shock &&
    !Object.values(state.value ?? {})
      .flat()
      .some((value) => isObject(value) && 'table' in value),
)

function set(spec: BoundarySpec): void {
  openCase.edit(...withCondition(openCase.document.boundaries, props.mesh, props.name, spec))
}

function setType(next: BoundaryType): void {
  if (isStream(next)) set({ type: next, ...(state.value ?? backgroundState(openCase.document, props.mesh.dimension)) })
  else if (next === 'periodic')
    set({ type: next, with: (others.value.find(({ edges }) => edges === props.edges) ?? others.value[0]).name })
  else if (next === 'reservoir' || next === 'massflow') set(inlet(next))
  else set({ type: next })
}

/** One that makes the gas inside flow: at twice its pressure, or at about Mach 0.3. */
function inlet(kind: 'reservoir' | 'massflow'): BoundarySpec {
  const gas = gasOf(openCase.inSI)
  const background = backgroundState(openCase.inSI, props.mesh.dimension)
  const inside = numericState(background, openCase.inSI) ?? primitive(1, 0, 0, 1)
  const totalTemperature = Number(asStream(inside, gas, 2).temperature)
  if (kind === 'reservoir')
    return { type: kind, totalPressure: 2 * inside.pressure, totalTemperature, gas: background.gas }
  const massFlow =
    0.3 * inside.density * soundIn(gas, inside) * (shape.value?.areas[openCase.revolution ?? 'planar'] ?? 1)
  return { type: kind, massFlow: Number(massFlow.toPrecision(2)), totalTemperature, gas: background.gas }
}

const isSteady = computed(() => openCase.document.time.steady === true)
const shape = computed(() => props.mesh.shapes.find(({ name }) => name === props.name))
const isCurved = computed({
  get: () => openCase.valueAt([...path.value, 'curved']) !== false,
  set: (curved) => set(curved ? { type: 'wall' } : { type: 'wall', curved }),
})
const hasVortex = computed({
  get: () => openCase.valueAt([...path.value, 'vortex']) === true,
  set: (vortex) => openCase.edit([[...path.value, 'vortex'], vortex || undefined]),
})
const hasSlightCorners = computed(() => shape.value?.isCurved === true || !isCurved.value)

function rename(input: HTMLInputElement): void {
  const name = input.value.trim()
  if (name === '' || name === THE_REST || name === props.name) input.value = props.name
  else openCase.edit(...renameBoundary(openCase.document, props.mesh, props.name, name))
}

/** A case splits before it renames, so only a boundary that still has its own name can be split. */
const canSplit = computed(() => {
  const { split = [], names = {} } = openCase.document.mesh
  return (
    props.mesh.dimension === 2 &&
    props.edges > 1 &&
    !props.mesh.lines.some(({ name }) => name === props.name) &&
    !Object.values(names).includes(props.name) &&
    !split.some((whole) => props.name.startsWith(`${whole}-`))
  )
})

function splitAtCorners(): void {
  openCase.edit([['mesh', 'split', openCase.document.mesh.split?.length ?? 0], props.name])
}

watch(
  () => display.picked,
  async (picked) => {
    if (picked?.name !== props.name) return
    await nextTick()
    select.value?.focus({ preventScroll: true })
    select.value?.scrollIntoView({ block: 'center' })
  },
  { immediate: true },
)
</script>

<template>
  <div
    class="group stack"
    :class="{ picked: display.picked?.name === name }"
    role="group"
    :aria-label="`Boundary ${name}`"
    @pointerenter="display.highlightedBoundary = name"
    @pointerleave="display.highlightedBoundary = undefined"
  >
    <header :class="{ long: name.length > 11 }">
      <i :style="{ background: CONDITIONS[type].colour }" />
      <input
        type="text"
        :value="name"
        :aria-label="`Name of ${name}`"
        :title="mesh.dimension === 2 ? `${name}: ${countOf(edges, 'edge')}` : name"
        @change="rename($event.target as HTMLInputElement)"
      />
      <button
        v-if="canSplit"
        class="icon-button"
        :aria-label="`Split ${name} at its corners`"
        title="Split at its corners"
        @click="splitAtCorners"
      >
        <Scissors />
      </button>
      <select
        ref="select"
        :value="type"
        :aria-label="`Condition on ${name}`"
        @change="setType(($event.target as HTMLSelectElement).value as BoundaryType)"
      >
        <option
          v-for="option in types"
          :key="option"
          :value="option"
          :disabled="option === 'periodic' && others.length === 0"
        >
          {{ CONDITIONS[option].label }}
        </option>
      </select>
    </header>
    <SelectRow
      v-if="type === 'periodic'"
      label="With"
      :model-value="partner"
      :options="others.map((other) => ({ value: other.name, label: other.name }))"
      @update:model-value="set({ type: 'periodic', with: $event })"
    />
    <p v-else-if="leader !== name && type !== 'wall' && type !== 'symmetry'" class="hint">
      Uses the same values as {{ leader }}.
    </p>
    <CheckRow
      v-else-if="type === 'wall' && hasSlightCorners"
      v-model="isCurved"
      label="Smooth corners under 40°"
      title="The wall’s edges stand for a smooth curve. Turn this off for a polygon whose slight corners are real."
    />
    <template v-else-if="type === 'outflow'">
      <CaseField
        label="Pressure"
        :path="[...path, 'pressure']"
        :fallback="isSteady ? 'as at the start' : 'from the interior'"
      />
      <CaseField
        v-if="
          isSteady ||
          openCase.valueAt([...path, 'pressure']) !== undefined ||
          openCase.valueAt([...path, 'temperature']) !== undefined
        "
        label="Backflow T"
        :path="[...path, 'temperature']"
        fallback="as at the start"
      />
      <GasChoice label="Backflow gas" :path="[...path, 'gas']" fallback="As at the start" />
    </template>
    <template v-else-if="type === 'reservoir'">
      <GasChoice :path="[...path, 'gas']" />
      <CaseField label="Total p" :path="[...path, 'totalPressure']" />
      <CaseField label="Total T" :path="[...path, 'totalTemperature']" />
      <CaseField v-if="mesh.dimension === 2" label="Angle, °" :path="[...path, 'angle']" fallback="normal to it" />
    </template>
    <template v-else-if="type === 'massflow'">
      <GasChoice :path="[...path, 'gas']" />
      <CaseField label="Mass flow" :path="[...path, 'massFlow']" />
      <CaseField label="Total T" :path="[...path, 'totalTemperature']" />
    </template>
    <template v-else-if="state">
      <StateFields :path="path" :twin="leadsInitial ? ['initial', 0] : undefined" />
      <CheckRow v-if="canLead" v-model="leadsInitial" label="Use as the initial state" />
      <CheckRow
        v-if="type === 'farfield' && (hasVortex || (isSteady && mesh.dimension === 2 && !openCase.revolution))"
        v-model="hasVortex"
        label="Add the body’s point vortex"
        title="Corrects a subsonic far field for the body’s lift, so that it need not be so far away."
      />
    </template>
  </div>
</template>

<style scoped>
.picked {
  border-color: var(--accent);
}

header {
  display: flex;
  gap: 2px;
  align-items: center;
}

header i {
  flex: none;
  width: 10px;
  height: 10px;
  border-radius: 50%;
}

/* The name looks like a heading until it is pointed at. */
header input {
  padding: 0 4px;
  font-weight: 500;
}

header input:not(:hover, :focus) {
  border-color: transparent;
  background: none;
}

/* A long name gets the line to itself. */
.long {
  flex-wrap: wrap;
}

.long input {
  flex: 1;
  width: 0;
}

.long select {
  width: 100%;
}

select {
  flex: none;
  width: 96px;
}
</style>
