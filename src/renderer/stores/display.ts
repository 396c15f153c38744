import { watchDebounced } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { unitsOf } from '../../analysis/frame'
import { mirrorOf } from '../../analysis/mirror'
import { chartedWall } from '../../analysis/wall'
import type { Unit } from '../../base/units'
import type { RegionShape } from '../../case/regions'
import type { ViewSpec } from '../../case/view'
import { windowOf } from '../../figures'
import type { Colours } from '../../figures/colour-maps'
import type { FigureData } from '../../figures/data'
import { boxOf, fieldScene } from '../../figures/field-scene'
import type { Size } from '../../figures/svg'
import { fitView, type View, viewBox } from '../../figures/view'
import type { Box } from '../../mesh/mesh'
import { useCase } from './case'
import { useRun } from './run'

const FIT_MARGIN = 12
const KEEP_MILLISECONDS = 400

export interface Reading {
  symbol: string
  value: number
  unit: Unit
}

/** How the solution is shown. The screen and the exports both draw from here. */
export const useDisplay = defineStore('display', () => {
  const run = useRun()
  const view = shallowRef<ViewSpec>({})
  /** Where the user has zoomed to. Until then the camera follows the view's window, or the mesh. */
  const chosenCamera = shallowRef<View>()
  const plotSize = shallowRef<Size>({ width: 1, height: 1 })
  /** Those of the figure on show, if it has a colour bar. */
  const colours = shallowRef<Colours>()
  const showBoundaries = ref(true)
  /** The boundary under the pointer, in the view or in the panel, and the one that was last clicked in the view. */
  const highlightedBoundary = ref<string>()
  const picked = shallowRef<{ name: string }>()
  /** The shape of initial region that the next drag draws. */
  const drawing = ref<RegionShape>()
  /** What is under the pointer, in SI. */
  const readout = shallowRef<Reading[]>([])

  const units = computed(() => unitsOf(run.shown ?? {}, view.value))
  /** Unless the user has chosen, boundaries carry their names until there is a run. */
  const namesBoundaries = computed(() => view.value.boundaries ?? !run.exists)
  const is2D = computed(() => run.mesh?.dimension === 2)
  const box = computed(() => (run.mesh ? boxOf(run.mesh) : { min: [0, 0], max: [1, 1] }))
  const mirror = computed(() => run.mesh && mirrorOf(useCase().spec ?? {}, run.mesh))
  const scene = computed(() => (run.shown && is2D.value ? fieldScene(run.shown, view.value, mirror.value) : undefined))
  const fittedCamera = computed(() =>
    fitView(windowOf(view.value) ?? scene.value?.box ?? box.value, plotSize.value, FIT_MARGIN),
  )
  const camera = computed(() => chosenCamera.value ?? fittedCamera.value)
  const wall = computed(() => run.mesh && chartedWall(run.mesh, useCase().spec ?? {}, view.value.wall))
  const figureData = computed<FigureData | undefined>(
    () =>
      run.shown && {
        title: useCase().title,
        frame: run.shown,
        timeline: run.status.timeline,
        trace: () => ({ clocks: [], rows: [] }),
        wall: wall.value,
      },
  )

  /** With the zoom in it: what an export is drawn from, and what the run folder remembers. */
  const wholeView = computed<ViewSpec>(() =>
    chosenCamera.value && is2D.value
      ? { ...view.value, window: cornersOf(viewBox(chosenCamera.value, plotSize.value)) }
      : view.value,
  )
  let kept = view.value
  async function keep(): Promise<void> {
    if (wholeView.value !== kept) await run.session().keepView((kept = wholeView.value))
  }
  watchDebounced(wholeView, keep, { debounce: KEEP_MILLISECONDS })

  function change(changes: ViewSpec): void {
    view.value = { ...view.value, ...changes }
    if ('mesh' in changes) showsNewMesh = false
  }

  /** A new mesh is drawn while it is being set up. It would hide the flow, unless the user has asked for it since. */
  let showsNewMesh = false
  watch(
    () => run.exists,
    (exists) => exists && showsNewMesh && change({ mesh: false }),
  )

  function lookAt(part?: Box): void {
    chosenCamera.value = undefined
    change({ window: part && cornersOf(part), span: undefined })
  }

  /** The camera lets go, so that the half that comes or goes is taken into account. */
  function showMirrored(isOn: boolean): void {
    change({ mirror: isOn })
    lookAt()
  }

  /** A view for the case as it has just been edited. It holds even if the mesh then changes its size. */
  function propose(proposed: ViewSpec): void {
    chosenCamera.value = undefined
    change({ ...proposed, span: undefined, ranges: undefined })
    awaited = proposed.window
  }

  let awaited: ViewSpec['window']
  /** A case's own view waits for its mesh. */
  let isFresh = false
  // A view of one mesh means nothing on another that is somewhere else, or of quite another size.
  watch(box, ({ min, max }, old) => {
    const width = max[0] - min[0]
    const hasMoved =
      min.length !== old.min.length ||
      min.some((low, axis) => Math.abs(low - old.min[axis]) + Math.abs(max[axis] - old.max[axis]) > width / 4)
    if (hasMoved && !isFresh && !(awaited && awaited === view.value.window)) lookAt()
    awaited = undefined
    isFresh = false
  })

  function startAfresh(opened: ViewSpec, extent: Box): void {
    isFresh = JSON.stringify(extent) !== JSON.stringify(box.value)
    chosenCamera.value = drawing.value = picked.value = undefined
    view.value = kept = opened
    showsNewMesh = useCase().isGuided && opened.mesh === true
  }

  return {
    view,
    wholeView,
    chosenCamera,
    camera,
    plotSize,
    colours,
    showBoundaries,
    highlightedBoundary,
    picked,
    drawing,
    readout,
    units,
    namesBoundaries,
    propose,
    is2D,
    box,
    scene,
    wall,
    mirror,
    figureData,
    change,
    keep,
    lookAt,
    showMirrored,
    startAfresh,
  }
})

function cornersOf({ min, max }: Box): ViewSpec['window'] {
  return [
    [min[0], min[1]],
    [max[0], max[1]],
  ]
}
