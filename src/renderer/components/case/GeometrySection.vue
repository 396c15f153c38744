<script setup lang="ts">
import { computed, ref } from 'vue'
import { countOf } from '../../../base/wording'
import { DRAWING_UNITS, geometryOf, holesOf } from '../../../case/drawing'
import { DEFAULT_GRADING, type GeometrySpec, type ShapeSpec } from '../../../case/mesh-schema'
import { enlarged } from '../../../case/shape-edits'
import type { Point } from '../../../mesh/mesher/shapes'
import { guarded } from '../../commands'
import { chooseData } from '../../data-files'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { GEOMETRY, useShapes } from '../../stores/shapes'
import EntryGroup from '../controls/EntryGroup.vue'
import PanelSection from '../controls/PanelSection.vue'
import SelectRow from '../controls/SelectRow.vue'
import CaseField from './CaseField.vue'
import ShapeFields from './ShapeFields.vue'

const KINDS = {
  rectangle: 'Rectangle',
  disc: 'Disc',
  polygon: 'Polygon',
  naca: 'NACA section',
  airfoil: 'Airfoil',
  drawing: 'Drawing',
}
type Kind = keyof typeof KINDS
const FROM_FILES: Partial<Record<Kind, string>> = { airfoil: 'Airfoil from a file…', drawing: 'From a DXF file…' }

const props = defineProps<{ geometry: GeometrySpec }>()
const [openCase, display, shapes] = [useCase(), useDisplay(), useShapes()]
/** What the reader had to say of the last drawing. */
const notes = ref<string[]>([])
/** A list starts afresh after each file, for what it showed was an action. */
const choices = ref(0)
const holes = computed(() => props.geometry.holes ?? [])
const kindOf = (shape: ShapeSpec): Kind =>
  (Object.keys(KINDS) as Kind[]).find((kind) => shape[kind] !== undefined) ?? 'disc'
const optionsOf = (kinds: Kind[]): { value: Kind; label: string }[] =>
  kinds.map((value) => ({ value, label: FROM_FILES[value] ?? KINDS[value] }))

/** A shape about a place in the view, in the units from before any scaling. */
function shapeAt(kind: Kind, [x, y]: number[], reach: number): ShapeSpec {
  const { scale } = shapes
  const length = (part: number): number => Number(((part * reach) / scale).toPrecision(2))
  const at = (right: number, up: number): Point => [
    Number((x / scale + length(right)).toPrecision(3)),
    Number((y / scale + length(up)).toPrecision(3)),
  ]
  if (kind === 'rectangle') return { rectangle: [at(-1, -1), at(1, 1)] }
  if (kind === 'polygon') return { polygon: [at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)] }
  return kind === 'disc' ? { disc: at(0, 0), radius: length(1) } : { at: at(-2, 0), chord: length(4) }
}

/** The drawing's holes, cell size and unit come with it. Its outlines go into the case, where they can be edited. */
async function takeDomain(): Promise<void> {
  const drawing = (await chooseData('drawing'))?.contents
  choices.value++
  if (!drawing) return
  const scale = drawing.unit ? DRAWING_UNITS[drawing.unit] : shapes.scale
  openCase.edit([GEOMETRY, geometryOf(drawing)], [['mesh', 'scale'], scale === 1 ? undefined : scale])
  notes.value = drawing.notes
}

async function takeHoles(): Promise<void> {
  const drawing = (await chooseData('drawing'))?.contents
  choices.value++
  if (!drawing) return
  // A case with neither units nor a scale is in no particular unit.
  const { units, mesh } = openCase.document
  const factor = drawing.unit && (units || mesh.scale) ? DRAWING_UNITS[drawing.unit] / shapes.scale : 1
  shapes.addHoles(holesOf(drawing).map((outline) => enlarged(outline, factor)))
  notes.value = drawing.notes
}

function setDomain(kind: Kind): void {
  if (kind === 'drawing') return void guarded(takeDomain)
  const { min, max } = display.box
  openCase.edit([
    [...GEOMETRY, 'domain'],
    shapeAt(kind, [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2], Math.max(max[0] - min[0], max[1] - min[1]) / 2),
  ])
}

async function addHole(kind: Kind | ''): Promise<void> {
  if (kind === '') return
  if (kind === 'drawing') return guarded(takeHoles)
  const { camera, plotSize, box } = display
  const place = shapeAt(
    kind,
    [camera.x, camera.y],
    Math.min(camera.pixel * plotSize.height, box.max[1] - box.min[1]) / 12,
  )
  const airfoil = kind === 'airfoil' ? (await chooseData('airfoil'))?.contents : undefined
  if (kind === 'airfoil' && !airfoil) choices.value++
  else shapes.addHoles([{ naca: kind === 'naca' ? '0012' : undefined, ...place, airfoil }])
}
</script>

<template>
  <PanelSection title="Geometry" :summary="countOf(holes.length, 'hole')">
    <CaseField label="Cell size" :path="[...GEOMETRY, 'size']" />
    <CaseField label="Grading" :path="[...GEOMETRY, 'grading']" :fallback="DEFAULT_GRADING" />
    <EntryGroup label="Domain">
      <SelectRow
        :key="choices"
        label="Domain"
        :model-value="kindOf(geometry.domain)"
        :options="optionsOf(['rectangle', 'disc', 'polygon', 'drawing'])"
        @update:model-value="setDomain"
      />
      <ShapeFields :path="[...GEOMETRY, 'domain']" />
    </EntryGroup>
    <EntryGroup
      v-for="(hole, i) in holes"
      :key="i"
      :label="`Hole ${i + 1}`"
      :heading="`Hole ${i + 1}: ${KINDS[kindOf(hole)]}`"
      removable
      @remove="openCase.edit([[...GEOMETRY, 'holes', i], undefined])"
    >
      <ShapeFields :path="[...GEOMETRY, 'holes', i]" />
      <CaseField label="Cell size" :path="[...GEOMETRY, 'holes', i, 'size']" fallback="automatic" />
    </EntryGroup>
    <SelectRow
      :key="`${holes.length} ${choices}`"
      label="Add a hole"
      model-value=""
      :options="[
        { value: '', label: 'Choose a shape' },
        ...optionsOf(['disc', 'rectangle', 'polygon', 'naca', 'airfoil', 'drawing']),
      ]"
      @update:model-value="addHole"
    />
    <p v-for="note in notes" :key="note" class="hint caution">{{ note }}</p>
  </PanelSection>
</template>
