<script setup lang="ts">
// A sweep's points. A click on a row shows that point's run.
import { computed } from 'vue'
import { isSound, measuresOf, pointLabel, type Sweep, type SweepPoint, sweepTable } from '../../../analysis/sweep-table'
import type { Units } from '../../../base/units'
import { guarded } from '../../commands'
import { useRun } from '../../stores/run'
import { showPoint } from '../../sweeping'

const props = defineProps<{ sweep: Sweep; units: Units }>()
const run = useRun()

const table = computed(() => {
  const all = measuresOf(props.sweep)
  // Through a lone far field, nothing flows on balance.
  const flows = all.filter(({ quantity }) => quantity === 'massFlow')
  const measures = flows.length === 1 && !all[0].quantity ? all.filter((each) => each !== flows[0]) : all
  return sweepTable(props.sweep, props.units, measures)
})

const reasonOf = ({ failure, results }: SweepPoint): string | undefined =>
  failure ?? results?.checks.map(({ text }) => text).join('\n')
const toneOf = (point: SweepPoint): string =>
  point.status === 'failed' ? 'fault' : point.results && !isSound(point) ? 'caution' : ''

function open(index: number): void {
  if (props.sweep.points[index].hasRun) void guarded(() => showPoint(index))
}
</script>

<template>
  <table class="figures" aria-label="Points">
    <thead>
      <tr>
        <th v-for="(title, column) in table.header" :key="column" scope="col">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="(point, i) in sweep.points"
        :key="point.run"
        :class="{ opens: point.hasRun }"
        :aria-current="i === run.status.point?.index || undefined"
        @click="open(i)"
      >
        <td>
          <button :disabled="!point.hasRun" :aria-label="`Show the run at ${pointLabel(sweep, point, units)}`">
            {{ table.rows[i][0] }}
          </button>
        </td>
        <td v-for="(entry, column) in table.rows[i].slice(1, -1)" :key="column">{{ entry }}</td>
        <td :class="toneOf(point)" :title="reasonOf(point)">{{ table.rows[i].at(-1) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 12px;
  user-select: text;
}

th,
td {
  padding: 2px 4px;
  text-align: right;
}

td {
  white-space: nowrap;
}

:is(th, td):is(:first-child, :last-child) {
  text-align: left;
}

th {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--paper);
  box-shadow: inset 0 -1px var(--line);
  color: var(--muted);
  font-weight: 500;
  line-height: 1.25;
  vertical-align: bottom;
}

/* The status stays in sight when the table is wider than its box. */
:is(th, td):last-child {
  position: sticky;
  right: 0;
  padding-left: 7px;
}

td:last-child {
  background: inherit;
  box-shadow: inset 1px 0 var(--line);
}

tr {
  background: var(--paper);
}

button:enabled {
  color: var(--accent);
  text-decoration: underline;
}

button:disabled {
  opacity: 1;
}

.opens {
  cursor: pointer;
}

.opens:not([aria-current]):hover {
  background: var(--hover);
}

tr[aria-current] {
  background: var(--accent-wash);
}
</style>
