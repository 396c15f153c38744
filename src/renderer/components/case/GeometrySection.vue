<script setup lang="ts">
import { computed } from 'vue'
import { countOf } from '../../../base/wording'
import { DEFAULT_GRADING, type GeometrySpec, type ShapeSpec } from '../../../case/mesh-schema'
import type { Point } from '../../../mesh/mesher/shapes'
import { chooseData } from '../../data-files'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'
import ShapeFields from './ShapeFields.vue'

const KINDS = { rectangle: 'Rectangle', disc: 'Disc', polygon: 'Polygon', naca: 'NACA section', airfoil: 'Airfoil' }
type Kind = keyof typeof KINDS
const PATH = ['mesh', 'geometry']

const props = defineProps<{ geometry: GeometrySpec }>()
const [openCase, display] = [useCase(), useDisplay()]
const holes = computed(() => props.geometry.holes ?? [])
const kindOf = (shape: ShapeSpec): Kind =>
  (Object.keys(KINDS) as Kind[]).find((kind) => shape[kind] !== undefined) ?? 'disc'
const optionsOf = (kinds: Kind[]): { value: Kind; label: string }[] =>
  kinds.map((value) => ({ value, label: value === 'airfoil' ? 'Airfoil from a file…' : KINDS[value] }))

/** A shape about a place in the view, in the units from before any scaling. */
function shapeAt(kind: Kind, [x, y]: number[], reach: number): ShapeSpec {
  const scale = openCase.spec?.mesh.scale ?? 1
  const length = (part: number): number => Number(((part * reach) / scale).toPrecision(2))
  const at = (right: number, up: number): Point => [
    Number((x / scale + length(right)).toPrecision(3)),
    Number((y / scale + length(up)).toPrecision(3)),
  ]
  if (kind === 'rectangle') return { rectangle: [at(-1, -1), at(1, 1)] }
  if (kind === 'polygon') return { polygon: [at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)] }
  return kind === 'disc' ? { disc: at(0, 0), radius: length(1) } : { at: at(-2, 0), chord: length(4) }
}

function setDomain(kind: Kind): void {
  const { min, max } = display.box
  openCase.edit([
    [...PATH, 'domain'],
    shapeAt(kind, [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2], Math.max(max[0] - min[0], max[1] - min[1]) / 2),
  ])
}

async function addHole(kind: Kind | ''): Promise<void> {
  if (kind === '') return
  const { camera, plotSize, box } = display
  const place = shapeAt(
    kind,
    [camera.x, camera.y],
    Math.min(camera.pixel * plotSize.height, box.max[1] - box.min[1]) / 12,
  )
  const airfoil = kind === 'airfoil' ? (await chooseData('airfoil'))?.contents : undefined
  if (kind === 'airfoil' && !airfoil) return
  openCase.edit([
    [...PATH, 'holes', holes.value.length],
    { naca: kind === 'naca' ? '0012' : undefined, ...place, airfoil },
  ])
}
</script>

<template>
  <PanelSection title="Geometry" :summary="countOf(holes.length, 'hole')">
    <CaseField label="Cell size" :path="[...PATH, 'size']" />
    <CaseField label="Grading" :path="[...PATH, 'grading']" :fallback="DEFAULT_GRADING" />
    <EntryGroup label="Domain">
      <SelectRow
        label="Domain"
        :model-value="kindOf(geometry.domain)"
        :options="optionsOf(['rectangle', 'disc', 'polygon'])"
        @update:model-value="setDomain"
      />
      <ShapeFields :path="[...PATH, 'domain']" />
    </EntryGroup>
    <EntryGroup
      v-for="(hole, i) in holes"
      :key="i"
      :label="`Hole ${i + 1}`"
      :heading="`Hole ${i + 1}: ${KINDS[kindOf(hole)]}`"
      removable
      @remove="openCase.edit([[...PATH, 'holes', i], undefined])"
    >
      <ShapeFields :path="[...PATH, 'holes', i]" />
      <CaseField label="Cell size" :path="[...PATH, 'holes', i, 'size']" fallback="automatic" />
    </EntryGroup>
    <SelectRow
      :key="holes.length"
      label="Add a hole"
      model-value=""
      :options="[
        { value: '', label: 'Choose a shape' },
        ...optionsOf(['disc', 'rectangle', 'polygon', 'naca', 'airfoil']),
      ]"
      @update:model-value="addHole"
    />
  </PanelSection>
</template>
