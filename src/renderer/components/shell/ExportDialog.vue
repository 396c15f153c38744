<script setup lang="ts">
import { useObjectUrl, watchDebounced } from '@vueuse/core'
import { computed, onMounted, reactive, ref, shallowRef, useTemplateRef } from 'vue'
import { MOST_PIXELS } from '../../../base/limits'
import { formatCount } from '../../../base/wording'
import type { Value } from '../../../case/schema'
import { type FigureName, MOST_REPORT_FIGURES } from '../../../case/view'
import type { FigureRequest } from '../../../export/request'
import { figureName, figuresOf } from '../../../figures'
import type { Size } from '../../../figures/svg'
import { encodeVideo } from '../../all-frames'
import { copyFigure, exportFile, guarded } from '../../commands'
import { desktop } from '../../desktop'
import { announce } from '../../saving'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import CheckRow from '../controls/CheckRow.vue'
import SelectRow from '../controls/SelectRow.vue'
import ValueInput from '../controls/ValueInput.vue'

const PREVIEW_PIXELS = 1400
const MOST_VIDEO_PIXELS = 4096
/** The figures that change from frame to frame. */
const MOVING: FigureName[] = ['field', 'lines', 'scatter', 'wall']
const FORMATS = (['png', 'svg', 'pdf'] as const).map((value) => ({ value, label: value.toUpperCase() }))

const props = defineProps<{ figure: FigureName; isVideo?: boolean }>()
const emit = defineEmits<{ close: [] }>()
const [display, run, shell] = [useDisplay(), useRun(), useShell()]
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())

const chosen = ref(props.figure)
const format = ref<FigureRequest['format']>('png')
const isAutomatic = ref(!props.isVideo)
const typed = reactive<Record<keyof Size, Value>>({ width: 1920, height: 1080 })
const figures = computed(() =>
  (display.figureData ? figuresOf(display.figureData, display.view) : [])
    .filter((name) => !props.isVideo || MOVING.includes(name))
    .map((value) => ({ value, label: figureName(value, display.view, display.is2D) })),
)

const most = props.isVideo ? MOST_VIDEO_PIXELS : MOST_PIXELS
const isSide = (value: Value): boolean =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most && !(props.isVideo && Number(value) % 2)
const isValid = computed(() => isAutomatic.value || (isSide(typed.width) && isSide(typed.height)))
const size = computed(() =>
  isAutomatic.value ? undefined : { width: Number(typed.width), height: Number(typed.height) },
)
const request = computed<FigureRequest>(() => ({
  kind: 'figure',
  format: format.value,
  figure: chosen.value,
  size: size.value,
}))

const preview = shallowRef<{ png?: Blob; fault?: string }>({})
const previewUrl = useObjectUrl(() => preview.value.png)

/** A smaller picture of the same shape has the same layout. */
async function drawPreview(asked: FigureRequest): Promise<void> {
  if (!isValid.value) return
  const shrink = (side: number, { width, height }: Size): number =>
    Math.ceil(side * Math.min(1, PREVIEW_PIXELS / Math.max(width, height)))
  const small = asked.size && {
    width: shrink(asked.size.width, asked.size),
    height: shrink(asked.size.height, asked.size),
  }
  await useCase().settled()
  const { value, fault } = await run.session().picture({ ...asked, size: small }, display.wholeView)
  if (asked === request.value)
    preview.value = { png: value && new Blob([value.slice()], { type: 'image/png' }), fault: fault?.message }
}
watchDebounced(request, drawPreview, { debounce: 120, immediate: true })

function showNaturalSize({ target }: Event): void {
  const { naturalWidth, naturalHeight } = target as HTMLImageElement
  if (isAutomatic.value) Object.assign(typed, { width: naturalWidth, height: naturalHeight })
}

/** The element's own event comes a frame late, and would shut a dialog that has been opened since. */
function close(): void {
  dialog.value?.close()
  emit('close')
}

/** The dialog makes way for the progress and the outcome. */
function finish(work: () => unknown): void {
  close()
  void guarded(work)
}

async function save(): Promise<void> {
  if (!props.isVideo) return void (await exportFile(request.value))
  const video = size.value && (await encodeVideo(chosen.value, size.value, display.wholeView))
  if (video) await announce('Exported', desktop.saveVideo(video, 'webm'))
}

function addToReport(): void {
  const { report = [], reference: _reference, chart: _chart, ...appearance } = display.wholeView
  if (report.length >= MOST_REPORT_FIGURES)
    return shell.complain(`A report holds ${MOST_REPORT_FIGURES} figures; remove one first.`)
  display.change({ report: [...report, { ...appearance, figure: chosen.value, frame: run.status.shownFrame }] })
  shell.confirm(`Added to the report as figure ${report.length + 1}`)
}
</script>

<template>
  <dialog ref="dialog" aria-labelledby="export-title" @cancel.prevent="close">
    <div class="preview">
      <p v-if="preview.fault" class="fault" role="alert">{{ preview.fault }}</p>
      <img v-else-if="previewUrl" :src="previewUrl" alt="Preview" @load="showNaturalSize" />
    </div>
    <form class="stack" @submit.prevent="isValid && finish(save)">
      <h2 id="export-title">{{ isVideo ? 'Export a video' : 'Export a figure' }}</h2>
      <SelectRow v-model="chosen" label="Figure" :options="figures" />
      <template v-if="!isVideo">
        <SelectRow v-model="format" label="Format" :options="FORMATS" />
        <CheckRow v-model="isAutomatic" label="Automatic size" />
      </template>
      <label v-for="(label, side) in { width: 'Width', height: 'Height' }" :key="side" class="row">
        <span>{{ label }}</span>
        <ValueInput
          class="figures"
          kind="whole"
          :value="typed[side]"
          :aria-invalid="!isAutomatic && !isSide(typed[side])"
          @change="((typed[side] = $event), (isAutomatic = false))"
        />
      </label>
      <p v-if="!isValid" class="fault" role="alert">
        Give {{ isVideo ? 'even' : 'whole' }} numbers of pixels, up to {{ formatCount(most) }}.
      </p>
      <p v-else class="hint">
        {{
          isVideo
            ? 'A WebM file of all the frames, with one range of colours throughout.'
            : 'In pixels. Text and lines keep their proportion at any size.'
        }}
      </p>
      <footer class="stack">
        <template v-if="!isVideo">
          <button type="button" class="button" :disabled="!isValid" @click="finish(() => copyFigure(request))">
            Copy to the clipboard
          </button>
          <button type="button" class="button" :disabled="!run.exists" @click="finish(addToReport)">
            Add to the report
          </button>
        </template>
        <div class="last">
          <button type="button" class="button" @click="close">Cancel</button>
          <button class="button primary" :disabled="!isValid">Export…</button>
        </div>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 260px;
  width: min(1120px, 92vw);
  height: min(640px, 88vh);
  padding: 0;
}

.preview {
  display: flex;
  align-items: center;
  justify-content: center;
  padding: 20px;
  background: var(--hover);
}

img {
  max-width: 100%;
  max-height: 100%;
  box-shadow: 0 1px 6px rgb(0 0 0 / 20%);
}

form.stack {
  display: flex;
  flex-direction: column;
  padding: 16px;
}

h2 {
  margin-bottom: 4px;
  font-size: 15px;
  font-weight: 600;
}

footer {
  margin-top: auto;
}

.last {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
</style>
