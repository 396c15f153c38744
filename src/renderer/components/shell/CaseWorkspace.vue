<script setup lang="ts">
import { useStorage, useWindowSize } from '@vueuse/core'
import { Pane, Splitpanes } from 'splitpanes'
import { computed, useTemplateRef, watch } from 'vue'
import CasePanel from '../case/CasePanel.vue'
import ChartTabs from '../charts/ChartTabs.vue'
import DisplayPanel from '../display/DisplayPanel.vue'
import FlowView from '../view/FlowView.vue'
import CheckList from './CheckList.vue'
import RunBanner from './RunBanner.vue'
import RunToolbar from './RunToolbar.vue'
import StatusBar from './StatusBar.vue'
import TimeSlider from './TimeSlider.vue'

// The panels keep their widths in pixels as the window changes, though the splitter thinks in per cent.
const widths = useStorage('panel-widths', { left: 288, right: 218 })
const { width } = useWindowSize()
const percent = (pixels: number): number => (100 * pixels) / width.value
const left = computed(() => percent(widths.value.left))
const right = computed(() => percent(widths.value.right))

// The library's splitters take the focus and the arrow keys, but do not say what or where they are.
const root = useTemplateRef('root')
function describeSplitters(): void {
  root.value?.querySelectorAll('.splitpanes__splitter').forEach((splitter, i) => {
    splitter.setAttribute('aria-label', `Width of the ${['case', 'display'][i]} panel`)
    splitter.setAttribute('aria-valuenow', String(Math.round([left, right][i].value)))
  })
}
watch([left, right], describeSplitters)

function remember({ event, panes }: { event?: Event; panes: { size: number }[] }): void {
  if (!event) return
  const [left, , right] = panes.map(({ size }) => (size * width.value) / 100)
  widths.value = { left, right }
}
</script>

<template>
  <div ref="root" class="workspace">
    <Splitpanes class="panes" :maximize-panes="false" @ready="describeSplitters" @resized="remember">
      <Pane :size="left" :min-size="percent(250)" :max-size="40"><CasePanel /></Pane>
      <Pane :size="100 - left - right" :min-size="percent(400)">
        <main>
          <RunToolbar />
          <RunBanner />
          <CheckList />
          <FlowView />
          <TimeSlider />
          <ChartTabs />
        </main>
      </Pane>
      <Pane :size="right" :min-size="percent(180)" :max-size="30"><DisplayPanel /></Pane>
    </Splitpanes>
    <StatusBar />
  </div>
</template>

<style scoped>
.workspace,
main {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.panes {
  flex: 1;
  min-height: 0;
}

.panes :deep(.splitpanes__pane) {
  transition: none;
}

.panes :deep(.splitpanes__splitter) {
  position: relative;
  z-index: 1;
  background: var(--line);
}

/* Easier to hit than the line that is drawn. */
.panes :deep(.splitpanes__splitter)::before {
  position: absolute;
  inset: 0 -3px;
  content: '';
}

.panes :deep(.splitpanes__splitter:is(:hover, :focus-visible)) {
  background: var(--accent);
}
</style>
