import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { FIELDS, type Range, sampleField } from '../../analysis/fields'
import { conditionOf } from '../../case/conditions'
import type { RegionShape } from '../../case/regions'
import type { Case } from '../../case/schema'
import type { ChartName, FieldName } from '../../case/view-names'
import { type ColourMapName, defaultColouring } from '../../figures/colour-maps'
import type { Size } from '../../figures/svg'
import { fitView, type View } from '../../figures/view'
import { boundingBox, type Box } from '../../mesh/mesh'
import { useCase } from './case'
import { useRun } from './run'

const FIT_MARGIN = 12

/** How the solution is shown. The screen and the exports both draw from here. */
export const useDisplay = defineStore('display', () => {
  const run = useRun()
  const fieldName = ref<FieldName>('density')
  const chosenMap = ref<ColourMapName>()
  /** By field, so that a lock outlasts a look at another. */
  const lockedRanges = ref<Partial<Record<FieldName, Range>>>({})
  const showMesh = ref(false)
  const showContours = ref(false)
  const showColours = ref(true)
  /** The open tab under the figure, if one is. */
  const chart = ref<ChartName>()
  const showBoundaries = ref(true)
  /** The boundary under the pointer, in the view or in the panel, and the one that was last clicked in the view. */
  const highlightedBoundary = ref<string>()
  const picked = shallowRef<{ name: string }>()
  const wallName = ref<string>()
  /** The shape of initial region that the next drag draws. */
  const drawing = ref<RegionShape>()
  /** What to fit in place of the whole mesh, until the user zooms or fits. */
  const focus = shallowRef<Box>()
  /** Where the user has zoomed to, in 2D and in 1D. Until then the view follows the mesh and the window. */
  const chosenView = shallowRef<View>()
  const chosenSpan = shallowRef<Range>()
  const plotSize = shallowRef<Size>({ width: 1, height: 1 })
  /** What is under the pointer, as symbols and values. */
  const readout = shallowRef<[string, number][]>([])

  const box = computed(() => (run.mesh ? boundingBox(run.mesh) : { min: [0, 0], max: [1, 1] }))
  const view = computed(() => chosenView.value ?? fitView(focus.value ?? box.value, plotSize.value, FIT_MARGIN))
  const span = computed<Range>(() => chosenSpan.value ?? [box.value.min[0], box.value.max[0]])
  const field = computed(() => FIELDS[fieldName.value])

  let buffer: Float64Array | undefined
  const sampled = computed(() => {
    const result = run.shown && sampleField(run.shown.solution, field.value, buffer)
    buffer = result?.values
    return result
  })
  const colours = computed(() => {
    const locked = lockedRanges.value[fieldName.value]
    const { map, range } = defaultColouring(field.value, locked ?? sampled.value?.range ?? [0, 1])
    return { label: field.value.label, map: chosenMap.value ?? map, range: locked ?? range }
  })

  function fit(): void {
    chosenView.value = chosenSpan.value = focus.value = undefined
  }

  function lookAt(part: Box): void {
    fit()
    focus.value = part
  }
  // A view of one mesh means nothing on another that is somewhere else, or of quite another size.
  watch(box, ({ min, max }, old) => {
    const width = max[0] - min[0]
    const hasMoved =
      min.length !== old.min.length ||
      min.some((low, axis) => Math.abs(low - old.min[axis]) + Math.abs(max[axis] - old.max[axis]) > width / 4)
    if (hasMoved) chosenView.value = chosenSpan.value = undefined
  })

  /** The boundary whose pressure is charted: the chosen one, or else the likeliest body. */
  const wall = computed(() => {
    const { mesh } = run
    if (mesh?.dimension !== 2) return undefined
    const walls = mesh.boundaries.filter(
      ({ name }) => conditionOf(useCase().spec?.boundaries, mesh, name)?.spec.type === 'wall',
    )
    const likeliest =
      walls.find(({ name }) => /foil|body|wing|wedge|cylinder/i.test(name)) ?? walls[0] ?? mesh.boundaries[0]
    return mesh.boundaries.find(({ name }) => name === wallName.value) ?? likeliest
  })

  function startAfresh(withMesh: boolean, { view, compare }: Case): void {
    fit()
    if (view?.window) lookAt({ min: view.window[0], max: view.window[1] })
    drawing.value = picked.value = undefined
    lockedRanges.value = {}
    showMesh.value = withMesh
    fieldName.value = view?.field ?? 'density'
    showContours.value = view?.contours ?? Boolean(compare?.length)
    showColours.value = view?.colours ?? true
    chart.value = view?.chart
  }

  return {
    fieldName,
    chosenMap,
    lockedRanges,
    showMesh,
    showContours,
    showColours,
    chart,
    showBoundaries,
    highlightedBoundary,
    picked,
    wallName,
    wall,
    drawing,
    lookAt,
    chosenView,
    chosenSpan,
    plotSize,
    readout,
    box,
    view,
    span,
    field,
    sampled,
    colours,
    fit,
    startAfresh,
  }
})
