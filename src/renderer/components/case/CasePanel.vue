<script setup lang="ts">
import { computed } from 'vue'
import { countOf } from '../../../base/wording'
import { keyOf, useCase } from '../../stores/case'
import { useDisplay } from '../../stores/display'
import PanelSection from '../controls/PanelSection.vue'
import GuidePanel from '../guide/GuidePanel.vue'
import BoundaryEditor from './BoundaryEditor.vue'
import CaseField from './CaseField.vue'
import CoordinatesRow from './CoordinatesRow.vue'
import GasSection from './GasSection.vue'
import GeometrySection from './GeometrySection.vue'
import InitialSection from './InitialSection.vue'
import LineEditor from './LineEditor.vue'
import MeshSection from './MeshSection.vue'
import ReferenceSection from './ReferenceSection.vue'
import ResultsPanel from './ResultsPanel.vue'
import SchemeSection from './SchemeSection.vue'
import TimeSection from './TimeSection.vue'

const [openCase, display] = [useCase(), useDisplay()]
const layout = computed(() => (openCase.isGuided ? openCase.layout : undefined))
/** Those that belong to no one field, or to one that is folded away. */
const otherFaults = computed(() => {
  const others = openCase.faults.filter(({ path }) => !openCase.visibleKeys.has(keyOf(path)))
  // The guide writes an answer to several keys, and its fault is told once.
  return layout.value && others.length < openCase.faults.length ? [] : others
})
</script>

<template>
  <aside aria-label="Case">
    <header class="stack">
      <div class="top">
        <h2 class="eyebrow">Case</h2>
        <button v-if="openCase.units.isSI" class="button" @click="openCase.isGuided = !openCase.isGuided">
          {{ openCase.isGuided ? 'All settings' : 'Guided set-up' }}
        </button>
      </div>
      <CaseField v-if="!layout" label="Title" :path="['title']" kind="text" :fallback="openCase.name" />
      <CoordinatesRow v-if="openCase.mesh && !layout" :mesh="openCase.mesh" />
      <p v-for="fault in otherFaults" :key="fault.message" class="fault" role="alert">{{ fault.message }}</p>
    </header>
    <div v-if="layout" class="sections"><GuidePanel :layout="layout" /></div>
    <div v-else class="sections">
      <GeometrySection v-if="openCase.document.mesh.geometry" :geometry="openCase.document.mesh.geometry" />
      <MeshSection v-if="openCase.mesh" :mesh="openCase.mesh" />
      <GasSection />
      <InitialSection />
      <PanelSection
        v-if="openCase.mesh"
        title="Boundaries"
        :reveal="openCase.wantedIn('boundaries') ?? display.picked"
        :summary="countOf(openCase.mesh.boundaries.length, 'boundary', 'boundaries')"
      >
        <BoundaryEditor
          v-for="{ name, edges } in openCase.mesh.boundaries"
          :key="name"
          :mesh="openCase.mesh"
          :name="name"
          :edges="edges"
        />
        <LineEditor v-for="line in openCase.mesh.lines" :key="`line ${line.name}`" :mesh="openCase.mesh" :line="line" />
      </PanelSection>
      <ReferenceSection
        v-if="openCase.mesh?.dimension === 2 || openCase.mesh?.forecast?.reference.pressure !== undefined"
      />
      <SchemeSection />
      <TimeSection />
    </div>
    <ResultsPanel v-if="openCase.units.isSI" />
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex-direction: column;
  height: 100%;
  background: var(--panel);
}

header {
  padding: 14px 12px 12px;
}

.top {
  display: flex;
  align-items: center;
  justify-content: space-between;
}

.top button {
  height: 24px;
  margin-block: -4px;
}

.sections {
  overflow-y: auto;
}
</style>
