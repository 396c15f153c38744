import { computed, type ComputedRef, shallowRef, watch } from 'vue'
import type { Trace } from '../analysis/frame'
import type { FigureData } from '../figures/data'
import type { Point } from '../mesh/mesher/shapes'
import { useDisplay } from './stores/display'
import { useRun } from './stores/run'
import { useShell } from './stores/shell'

const NO_TRACE: Trace = { clocks: [], rows: [] }

/** The figure's data, with the field's history at these points. That fills in as the session reads the frames. */
export function useTracedData(points: () => Point[]): ComputedRef<FigureData | undefined> {
  const [run, display] = [useRun(), useDisplay()]
  const trace = shallowRef(NO_TRACE)
  let [isStale, isAsking] = [false, false]

  async function ask(): Promise<void> {
    isStale = true
    if (isAsking) return
    isAsking = true
    while (isStale) {
      isStale = false
      const { field, formula } = display.view
      const answer =
        run.exists && points().length > 0 ? await run.session().trace({ field, formula }, points()) : undefined
      if (answer?.fault) useShell().complain(answer.fault)
      trace.value = answer?.value ?? NO_TRACE
      isStale ||= answer?.value !== undefined && answer.value.rows.length <= run.lastFrame
    }
    isAsking = false
  }
  watch(
    () => JSON.stringify([run.status.runId, run.lastFrame, display.view.field, display.view.formula, points()]),
    ask,
    { immediate: true },
  )
  watch(run.session, () => {
    isAsking = false
    void ask()
  })
  return computed(() => display.figureData && { ...display.figureData, trace: () => trace.value })
}
