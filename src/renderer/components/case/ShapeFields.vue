<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { KeyPath } from '../../../base/errors'
import { countOf } from '../../../base/wording'
import type { ShapeSpec } from '../../../case/mesh-schema'
import { withNewCorner, withoutCorner } from '../../../case/shape-edits'
import { cornersOf } from '../../../case/sides'
import { useCase } from '../../stores/case'
import { useShapes } from '../../stores/shapes'
import CaseField from './CaseField.vue'
import SideFields from './SideFields.vue'

const XY = ['x', 'y']
const RECTANGLE_SIDES = ['Bottom side', 'Right side', 'Top side', 'Left side']
/** A polygon with more, as from a drawing, is listed only when the user asks. */
const MOST_LISTED = 8

const props = defineProps<{ path: KeyPath }>()
const [openCase, shapes] = [useCase(), useShapes()]
const shape = computed(() => openCase.valueAt(props.path) as ShapeSpec)
const count = computed(() => cornersOf(shape.value).length)
const isDomain = computed(() => props.path.at(-1) === 'domain')
const isListed = ref(false)
/** The mesh's own rectangle has no sides to choose. */
const hasSides = computed(() => props.path.length > 1)

/** A new corner goes halfway along the side that closes the polygon. */
function changeCorners(edit: typeof withNewCorner): void {
  isListed.value = true
  shapes.change(props.path, (old) => edit(old, count.value - 1, isDomain.value))
}
</script>

<template>
  <template v-if="shape.rectangle">
    <CaseField label="Lower left" :path="[...path, 'rectangle', 0]" :parts="XY" />
    <CaseField label="Upper right" :path="[...path, 'rectangle', 1]" :parts="XY" />
    <template v-if="hasSides && (isListed || shape.sides)">
      <SideFields v-for="(label, i) in RECTANGLE_SIDES" :key="i" :path="path" :index="i" :label="label" />
    </template>
    <button v-else-if="hasSides" class="button" @click="isListed = true">Curve a side</button>
  </template>
  <template v-else-if="shape.disc">
    <CaseField label="Centre" :path="[...path, 'disc']" :parts="XY" />
    <CaseField label="Radius" :path="[...path, 'radius']" />
  </template>
  <p v-else-if="shape.drawing" class="hint ellipsis">
    {{ typeof shape.drawing === 'string' ? shape.drawing : 'From a drawing' }}
  </p>
  <button v-else-if="shape.polygon && count > MOST_LISTED && !isListed" class="button" @click="isListed = true">
    Show the {{ countOf(count, 'corner') }}
  </button>
  <template v-else-if="shape.polygon">
    <template v-for="n in shape.polygon.length" :key="n">
      <CaseField :label="`Corner ${n}`" :path="[...path, 'polygon', n - 1]" :parts="XY" />
      <SideFields v-if="n <= count" :path="path" :index="n - 1" :label="`Side ${n}`" />
    </template>
    <div class="row">
      <span>Corners</span>
      <button class="button" aria-label="Add a corner" @click="changeCorners(withNewCorner)"><Plus /></button>
      <button
        class="button"
        aria-label="Remove the last corner"
        :disabled="count <= 3"
        @click="changeCorners(withoutCorner)"
      >
        <Minus />
      </button>
    </div>
  </template>
  <template v-else>
    <CaseField v-if="shape.naca !== undefined" label="Digits" :path="[...path, 'naca']" kind="text" />
    <CaseField v-if="shape.at" label="Nose at" :path="[...path, 'at']" :parts="XY" />
    <CaseField label="Chord" :path="[...path, 'chord']" :fallback="1" />
    <CaseField label="Nose up, °" :path="[...path, 'angle']" :fallback="0" />
  </template>
</template>
