<script setup lang="ts">
// What a sweep varies, and the button that runs it.
import { Plus, X } from '@lucide/vue'
import { computed } from 'vue'
import { progressOf } from '../../../analysis/sweep-table'
import { MOST_SWEEP_POINTS } from '../../../base/limits'
import { countOf, formatCount } from '../../../base/wording'
import { guarded } from '../../commands'
import { useRun } from '../../stores/run'
import { MOST_VARIED, OTHER_KEY, useSweep } from '../../stores/sweep'
import { startSweep } from '../../sweeping'

const [store, run] = [useSweep(), useRun()]
const groups = computed(() => [...new Set(store.choices.map(({ group }) => group))])
const fault = computed(() => store.plan?.fault?.message ?? store.refusal)
const ordinal = (index: number, noun: string): string =>
  index === 0 ? noun : `${['Second', 'Third'][index - 1] ?? 'Further'} ${noun.toLowerCase()}`
const textOf = ({ target }: Event): string => (target as HTMLInputElement).value

function submit(): void {
  if (!run.sweep?.running && store.plan?.value) void guarded(startSweep)
}
</script>

<template>
  <form @submit.prevent="submit">
    <div v-for="(row, i) in store.rows" :key="i" class="varied">
      <select
        :value="row.key"
        :aria-label="ordinal(i, 'Value to vary')"
        :title="row.key"
        @change="store.change(i, { key: textOf($event) })"
      >
        <optgroup v-for="group in groups" :key="group" :label="group">
          <option
            v-for="{ key, label } in store.choices.filter((each) => each.group === group)"
            :key="key"
            :value="key"
          >
            {{ label }}
          </option>
        </optgroup>
        <option :value="OTHER_KEY">Another key…</option>
      </select>
      <div class="fields">
        <input
          v-if="row.key === OTHER_KEY"
          type="text"
          :value="row.otherKey"
          :aria-label="ordinal(i, 'Key')"
          placeholder="key.path"
          @input="store.change(i, { otherKey: textOf($event) })"
        />
        <input
          type="text"
          class="figures"
          :value="row.typed"
          :aria-label="ordinal(i, 'List of values')"
          :aria-invalid="row.fault !== undefined"
          :aria-describedby="row.fault && `sweep-fault-${i}`"
          @input="store.change(i, { typed: textOf($event) })"
        />
      </div>
      <button
        v-if="i > 0"
        type="button"
        class="icon-button"
        :aria-label="`Remove the ${ordinal(i, 'Value').toLowerCase()}`"
        @click="store.remove(i)"
      >
        <X />
      </button>
      <template v-else>
        <button
          type="button"
          class="icon-button"
          aria-label="Vary another value"
          title="Vary another value"
          :disabled="store.rows.length >= MOST_VARIED"
          @click="store.add"
        >
          <Plus />
        </button>
        <button
          :type="run.sweep?.running ? 'button' : 'submit'"
          class="button figures"
          :class="{ primary: !run.sweep?.running }"
          :disabled="!run.sweep?.running && !store.plan?.value"
          @click="run.sweep?.running && run.session().stopSweep()"
        >
          {{ run.sweep?.running ? `Stop at ${Math.floor(100 * progressOf(run.sweep.sweep))} %` : 'Run the sweep' }}
        </button>
      </template>
      <p v-if="row.fault" :id="`sweep-fault-${i}`" class="fault" role="alert">{{ row.fault }}</p>
    </div>
    <p v-if="fault" class="fault" role="alert">{{ fault }}</p>
    <p v-else-if="store.plan?.value" class="hint">
      {{ countOf(store.plan.value.count, 'point') }}, of at most {{ formatCount(MOST_SWEEP_POINTS) }}. Give a list, or
      from:to:step.
      <template v-if="store.rows.some(({ variation }) => variation?.paths.slice(1).some(([key]) => key === 'initial'))">
        The initial state follows the stream.
      </template>
    </p>
  </form>
</template>

<style scoped>
form {
  display: grid;
  gap: 4px;
  max-width: 860px;
}

.varied {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) 24px 116px;
  gap: 2px 6px;
  align-items: center;
}

.fields {
  display: flex;
  gap: 6px;
}

.varied .fault {
  grid-column: 2 / -1;
}
</style>
