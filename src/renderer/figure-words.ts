// The titles and captions that are typed in the export dialog. Each figure has its own.
import { defineStore } from 'pinia'
import { ref, watch } from 'vue'
import type { FigureName, ViewSpec } from '../case/view'
import { useCase } from './stores/case'
import { useDisplay } from './stores/display'

type Words = Pick<ViewSpec, 'title' | 'caption'>

/** The field's words are the view's, and are saved with it. A chart's last while the case is open. */
export const useFigureWords = defineStore('figure-words', () => {
  const [display, openCase] = [useDisplay(), useCase()]
  const ofCharts = ref<Partial<Record<FigureName, Words>>>({})
  watch(
    () => openCase.title,
    () => (ofCharts.value = {}),
  )

  const own = (figure: FigureName): Words => (figure === 'field' ? display.view : (ofCharts.value[figure] ?? {}))

  function of(figure: FigureName): Required<Words> {
    const { title = openCase.title, caption = '' } = own(figure)
    return { title, caption }
  }

  function set(figure: FigureName, changes: Words): void {
    const { title, caption } = { ...of(figure), ...changes }
    const words = { title: title === openCase.title ? undefined : title, caption: caption || undefined }
    if (figure === 'field') display.change(words)
    else ofCharts.value[figure] = words
  }

  /** They go with the figure into the report, and the next figure starts afresh. */
  function take(figure: FigureName): Words {
    const { title, caption } = own(figure)
    set(figure, { title: openCase.title, caption: '' })
    return { title, caption }
  }

  return { of, set, take }
})
