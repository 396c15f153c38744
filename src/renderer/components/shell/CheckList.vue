<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { currentChecks, showSetting, zoomTo } from '../../checks'

const checks = computed(currentChecks)
</script>

<template>
  <section v-if="checks.length > 0" aria-label="Checks" aria-live="polite" tabindex="0">
    <div v-for="check in checks" :key="check.id" class="check" :data-check="check.id">
      <TriangleAlert aria-hidden="true" />
      <p>{{ check.text }}</p>
      <button v-if="check.place" class="button" title="Zoom to the place" @click="zoomTo(check.place)">Zoom</button>
      <button v-if="check.path" class="button" title="Go to the value in the case panel" @click="showSetting(check)">
        Change…
      </button>
    </div>
  </section>
</template>

<style scoped>
section {
  flex: none;
  max-height: 20vh;
  overflow-y: auto;
  outline-offset: -2px;
  background: var(--caution-wash);
}

.check {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 6px 12px;
}

.check + .check {
  border-top: 1px solid var(--line);
}

svg,
button {
  flex: none;
}

svg,
p {
  color: var(--caution);
}

p {
  flex: 1;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
