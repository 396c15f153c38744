<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed } from 'vue'
import { lineName } from '../../../analysis/probes'
import { perform } from '../../commands'
import { movePlace } from '../../probes'
import { useDisplay } from '../../stores/display'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import PlaceRow from '../controls/PlaceRow.vue'

const display = useDisplay()
const lines = computed(() => display.view.lines ?? [])
const points = computed(() => display.view.points ?? [])
</script>

<template>
  <PanelSection title="Probes">
    <EntryGroup
      v-for="({ from, to }, i) in lines"
      :key="`line ${i}`"
      :label="`Line ${lineName(i)}`"
      :heading="`Line ${lineName(i)}`"
      removable
      @remove="display.change({ lines: lines.toSpliced(i, 1) })"
    >
      <PlaceRow label="From" :place="from" :dimension="2" @change="movePlace(2 * i, $event)" />
      <PlaceRow label="To" :place="to" :dimension="2" @change="movePlace(2 * i + 1, $event)" />
    </EntryGroup>
    <EntryGroup
      v-for="(point, i) in points"
      :key="`point ${i}`"
      :label="`Point ${i + 1}`"
      :heading="`Point ${i + 1}`"
      removable
      @remove="display.change({ points: points.toSpliced(i, 1) })"
    >
      <PlaceRow
        label="At"
        :place="point"
        :dimension="display.is2D ? 2 : 1"
        @change="movePlace(2 * lines.length + i, $event)"
      />
    </EntryGroup>
    <div class="buttons">
      <button v-if="display.is2D" class="button" aria-label="Add a line probe" @click="perform('add-line')">
        <Plus />Line
      </button>
      <button class="button" aria-label="Add a point probe" @click="perform('add-point')"><Plus />Point</button>
    </div>
    <p v-if="lines.length + points.length === 0" class="hint">
      Or hold Shift, and {{ display.is2D ? 'drag or click' : 'click' }} on the figure.
    </p>
  </PanelSection>
</template>
