<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { computedAsync, useObjectUrl, watchDebounced } from '@vueuse/core'
import { computed, onMounted, reactive, ref, shallowRef, useTemplateRef } from 'vue'
import { attempt } from '../../../base/errors'
import { type FigureName, MOST_REPORT_FIGURES, viewSchema, type ViewSpec } from '../../../case/view'
import type { FigureRequest } from '../../../export/request'
import { figureName, figuresOf } from '../../../figures'
import { MILLIMETRES_PER_INCH, pixelsOn, PRINT_RANGES } from '../../../figures/paper'
import type { Size } from '../../../figures/svg'
import { codecFor, encodeVideo, type VideoFormat } from '../../all-frames'
import { copyFigure, exportFile, guarded } from '../../commands'
import { desktop } from '../../desktop'
import { SizeChoice } from '../../export-size'
import { useFigureWords } from '../../figure-words'
import { announce } from '../../saving'
import { useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'
import SelectRow from '../controls/SelectRow.vue'
import TextRow from '../controls/TextRow.vue'
import ValueInput from '../controls/ValueInput.vue'
import ExportSize from './ExportSize.vue'

const PREVIEW_PIXELS = 1400
/** The figures that change from frame to frame. */
const MOVING: FigureName[] = ['field', 'lines', 'scatter', 'wall']
const FORMATS = (['png', 'svg', 'pdf'] as const).map((value) => ({ value, label: value.toUpperCase() }))
const VIDEO_FORMATS: { value: VideoFormat; label: string }[] = [
  { value: 'mp4', label: 'MP4' },
  { value: 'webm', label: 'WebM' },
]

const props = defineProps<{ figure: FigureName; isVideo?: boolean }>()
const emit = defineEmits<{ close: [] }>()
const [display, run, shell] = [useDisplay(), useRun(), useShell()]
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())

const chosen = ref(props.figure)
const format = ref<FigureRequest['format']>('png')
const videoFormat = ref<VideoFormat>('mp4')
const choice = reactive(new SizeChoice(props.isVideo))
const words = useFigureWords()
const figures = computed(() =>
  (display.figureData ? figuresOf(display.figureData, display.view) : [])
    .filter((name) => !props.isVideo || MOVING.includes(name))
    .map((value) => ({ value, label: figureName(value, display.view, display.is2D) })),
)

const request = computed<FigureRequest>(() => ({
  kind: 'figure',
  format: format.value,
  figure: chosen.value,
  ...choice.asked(),
  ...words.of(chosen.value),
}))
const sizeFault = computed(() => {
  const { width = 0, height = 0, dpi = 0 } = choice.asked().print ?? {}
  return choice.fault ?? attempt(() => pixelsOn({ width, height, dpi })).fault?.message
})

const codec = computedAsync(async () => {
  const { size } = choice.asked()
  return props.isVideo && size && !choice.fault ? codecFor(videoFormat.value, size) : undefined
})
const codecWarning = computed(() =>
  videoFormat.value === 'mp4' && codec.value && codec.value !== 'avc'
    ? `This machine cannot encode H.264 at this size, so the MP4 holds ${codec.value.toUpperCase()}. Browsers and VLC play that, but PowerPoint may not.`
    : undefined,
)

const preview = shallowRef<{ asked?: FigureRequest; png?: Blob; fault?: string }>({})
const previewUrl = useObjectUrl(() => preview.value.png)
const isDrawing = computed(() => !sizeFault.value && preview.value.asked !== request.value)
const isValid = computed(() => !sizeFault.value && (isDrawing.value || !preview.value.fault))

/** A smaller picture of the same shape has the same layout. */
function smaller({ size, print, ...rest }: FigureRequest): FigureRequest {
  const shrink = (side: number, { width, height }: Size): number =>
    Math.ceil(side * Math.min(1, PREVIEW_PIXELS / Math.max(width, height)))
  const dpi = print && (PREVIEW_PIXELS * MILLIMETRES_PER_INCH) / Math.max(print.width, print.height ?? 0)
  return {
    ...rest,
    size: size && { width: shrink(size.width, size), height: shrink(size.height, size) },
    print: print && { ...print, dpi: Math.max(PRINT_RANGES.dpi[0], dpi ?? 0) },
  }
}

/** One at a time, so that typing does not leave a queue of pictures to be drawn. */
let isAsking = false
async function drawPreview(): Promise<void> {
  if (isAsking) return
  isAsking = true
  try {
    while (isDrawing.value && dialog.value?.open) {
      const asked = request.value
      await useCase().settled()
      const { value, fault } = await run.session().picture(smaller(asked), display.wholeView)
      preview.value = { asked, png: value && new Blob([value.slice()], { type: 'image/png' }), fault: fault?.message }
    }
  } finally {
    isAsking = false
  }
}
onMounted(drawPreview)
watchDebounced(request, drawPreview, { debounce: 120 })

function showNaturalSize({ target }: Event): void {
  const { naturalWidth, naturalHeight } = target as HTMLImageElement
  if (choice.mode === 'automatic') choice.pixels = { width: naturalWidth, height: naturalHeight }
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
  const [{ size }, warning] = [request.value, codecWarning.value]
  const video = size && (await encodeVideo(videoFormat.value, { ...request.value, size }, display.wholeView))
  if (video)
    await announce(warning ? 'Exported without H.264:' : 'Exported', desktop.saveVideo(video, videoFormat.value))
}

function addToReport(): void {
  const { report = [] } = display.view
  if (report.length >= MOST_REPORT_FIGURES)
    return shell.complain(`A report holds ${MOST_REPORT_FIGURES} figures; remove one first.`)
  const { title, caption } = words.take(chosen.value)
  const entry = {
    ...appearanceOf(display.wholeView),
    title,
    caption,
    figure: chosen.value,
    frame: run.status.shownFrame,
  }
  display.change({ report: [...report, entry] })
  shell.confirm(`Added to the report as figure ${report.length + 1}`)
}

/** What a figure of the report may hold of a view. */
function appearanceOf(view: ViewSpec): ViewSpec {
  const keys = viewSchema.shape.report.unwrap().element.shape
  return Object.fromEntries(Object.entries(view).filter(([key]) => key in keys))
}
</script>

<template>
  <dialog ref="dialog" aria-labelledby="export-title" @cancel.prevent="close">
    <div class="preview" :aria-busy="isDrawing">
      <p v-if="preview.fault && !isDrawing" class="fault" role="alert">{{ preview.fault }}</p>
      <img
        v-else-if="previewUrl"
        :src="previewUrl"
        :class="{ stale: isDrawing }"
        alt="Preview"
        @load="showNaturalSize"
      />
      <p v-if="isDrawing" class="drawing" role="status"><LoaderCircle /> Drawing the preview…</p>
    </div>
    <form class="stack" @submit.prevent="isValid && finish(save)">
      <h2 id="export-title">{{ isVideo ? 'Export a video' : 'Export a figure' }}</h2>
      <SelectRow v-model="chosen" label="Figure" :options="figures" />
      <label class="row">
        <span>Title</span>
        <ValueInput
          kind="text"
          :value="words.of(chosen).title"
          @change="words.set(chosen, { title: String($event) })"
        />
      </label>
      <TextRow
        label="Caption"
        :rows="2"
        :model-value="words.of(chosen).caption"
        @update:model-value="words.set(chosen, { caption: $event })"
      />
      <SelectRow v-if="isVideo" v-model="videoFormat" label="Format" :options="VIDEO_FORMATS" />
      <SelectRow v-else v-model="format" label="Format" :options="FORMATS" />
      <ExportSize :choice="choice" />
      <p v-if="sizeFault" class="fault" role="alert">{{ sizeFault }}</p>
      <p v-else-if="codecWarning" class="hint caution" role="alert">{{ codecWarning }}</p>
      <p v-else-if="isVideo" class="hint">All the frames, with one range of colours throughout.</p>
      <p v-else-if="!choice.isPrint" class="hint">Text and lines keep their proportion at any size.</p>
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
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 300px;
  width: min(1120px, 92vw);
  height: min(640px, 88vh);
  padding: 0;
}

.preview {
  position: relative;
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

.stale {
  opacity: 0.5;
}

.drawing {
  position: absolute;
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 8px 14px;
  border-radius: var(--radius);
  background: var(--paper);
  box-shadow: var(--shadow);
}

@media (prefers-reduced-motion: no-preference) {
  .drawing svg {
    animation: turn 1s linear infinite;
  }
}

@keyframes turn {
  to {
    rotate: 360deg;
  }
}

form.stack {
  overflow-y: auto;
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
