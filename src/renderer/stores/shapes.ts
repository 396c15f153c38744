import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { KeyPath } from '../../base/errors'
import { THE_REST } from '../../case/boundaries'
import { sizeFor } from '../../case/drawing'
import { usualHoleName } from '../../case/geometry'
import type { GeometrySpec, ShapeSpec } from '../../case/mesh-schema'
import { checkCase, valueAt } from '../../case/parse'
import { changesBetween } from '../../case/shape-edits'
import type { Point } from '../../mesh/mesher/shapes'
import { useCase } from './case'
import { useDisplay } from './display'
import { useRun } from './run'

export const GEOMETRY: KeyPath = ['mesh', 'geometry']

/** The geometry as the view and the panel change it, a whole shape at a time. */
export const useShapes = defineStore('shapes', () => {
  const [openCase, display, run] = [useCase(), useDisplay(), useRun()]
  /** With plain numbers. Nothing while the case has a mistake, since the last valid one may have other shapes. */
  const spec = computed(() => checkCase(openCase.document).case)
  const geometry = computed(() => spec.value?.mesh.geometry)
  /** A plain rectangle becomes a geometry when it gets a hole. */
  const ground = computed<GeometrySpec | undefined>(() => {
    const { rectangle, cells } = spec.value?.mesh ?? {}
    if (!rectangle || !cells) return geometry.value
    const [[left, bottom], [right, top]] = rectangle
    return { domain: { rectangle }, size: sizeFor((right - left) * (top - bottom), cells) }
  })

  const isEditing = ref(true)
  /** The corners so far of the hole that is being drawn. */
  const sketch = shallowRef<Point[]>()
  watch(
    [() => run.exists, () => run.running, () => openCase.name],
    () => {
      isEditing.value = !run.exists
      sketch.value = undefined
    },
    { immediate: true },
  )
  watch(
    () => display.drawing,
    (region) => region && (sketch.value = undefined),
  )

  function startDrawing(): void {
    display.drawing = undefined
    isEditing.value = true
    sketch.value = []
  }

  /** As one undo step. */
  function change(path: KeyPath, edit: (shape: ShapeSpec) => ShapeSpec | undefined): void {
    const shape = valueAt(spec.value, path) as ShapeSpec | undefined
    if (shape) openCase.edit(...changesBetween(path, shape, edit(shape) ?? shape))
  }

  /** They are walls, even where all other boundaries are open. */
  function addHoles(holes: ShapeSpec[]): void {
    const { mesh, boundaries = {} } = openCase.document
    const count = mesh.geometry?.holes?.length ?? 0
    const isOpen = (boundaries[THE_REST]?.type ?? 'wall') !== 'wall'
    const names = holes.flatMap((hole, i) => hole.names ?? hole.name ?? usualHoleName(hole, count + i))
    const edits = (...list: [KeyPath, unknown][]): [KeyPath, unknown][] => list
    openCase.edit(
      ...(mesh.geometry
        ? []
        : edits([GEOMETRY, ground.value], [['mesh', 'rectangle'], undefined], [['mesh', 'cells'], undefined])),
      ...holes.flatMap((hole, i) => edits([[...GEOMETRY, 'holes', count + i], hole])),
      ...names.flatMap((name) => (isOpen && !boundaries[name] ? edits([['boundaries', name], { type: 'wall' }]) : [])),
    )
  }

  return {
    geometry,
    ground,
    scale: computed(() => openCase.spec?.mesh.scale ?? 1),
    isEditing,
    sketch,
    shapeAt: (path: KeyPath) => valueAt(spec.value, path) as ShapeSpec | undefined,
    startDrawing,
    change,
    addHoles,
  }
})
