<script setup lang="ts">
import { ArrowLeft, FileText, FolderOpen, History, Shapes, Triangle } from '@lucide/vue'
import { computedAsync } from '@vueuse/core'
import { computed } from 'vue'
import icon from '../../../../resources/icon.png'
import { openExample, perform } from '../../commands'
import { useCase } from '../../stores/case'
import { useRun } from '../../stores/run'
import { useShell } from '../../stores/shell'

const PICTURES = import.meta.glob<string>('../../../../resources/gallery/*.png', { eager: true, import: 'default' })
const pictureOf = (name: string): string => PICTURES[`../../../../resources/gallery/${name}.png`]

const [shell, openCase, run] = [useShell(), useCase(), useRun()]
const examples = computedAsync(() => run.session().examples(), [])
const groups = computed(() => [...new Set(examples.value.map(({ group }) => group))])
</script>

<template>
  <div class="gallery">
    <nav aria-label="Open">
      <header>
        <img :src="icon" alt="" width="40" height="40" />
        <div>
          <h1>Staggerflow</h1>
          <p class="hint">Compressible flow on your mesh</p>
        </div>
      </header>
      <div class="stack">
        <button class="button primary" @click="perform('open-mesh')"><Triangle />Open mesh…</button>
        <button class="button" @click="perform('new-geometry')"><Shapes />New geometry</button>
        <button class="button" @click="perform('open-case')"><FileText />Open case…</button>
        <button class="button" @click="perform('open-run')"><FolderOpen />Open run…</button>
        <button v-if="openCase.name !== undefined" class="button" @click="shell.screen = 'workspace'">
          <ArrowLeft /><span class="ellipsis">Back to {{ openCase.title }}</span>
        </button>
        <p class="hint">Or drop a mesh, an airfoil, a case or a run anywhere on this window.</p>
      </div>
      <section v-if="shell.preferences.recent.length > 0" aria-label="Recent files">
        <h2 class="eyebrow">Recent</h2>
        <button
          v-for="({ name, folder }, i) in shell.preferences.recent"
          :key="i"
          class="recent"
          :title="folder"
          @click="perform(`open-recent:${i}`)"
        >
          <History /><span class="ellipsis">{{ name }}</span>
        </button>
      </section>
    </nav>
    <main>
      <section v-for="group in groups" :key="group" :aria-label="group">
        <h2>{{ group }}</h2>
        <div class="cards">
          <button
            v-for="example in examples.filter((each) => each.group === group)"
            :key="example.name"
            class="card"
            @click="openExample(example.name)"
          >
            <img :src="pictureOf(example.name)" alt="" />
            <strong>{{ example.title }}</strong>
            <span class="hint">{{ example.description }}</span>
          </button>
        </div>
      </section>
    </main>
  </div>
</template>

<style scoped>
.gallery {
  display: grid;
  grid-template-columns: 288px minmax(0, 1fr);
  height: 100%;
}

nav,
main {
  display: flex;
  flex-direction: column;
  gap: 28px;
  overflow-y: auto;
}

nav {
  padding: 28px 20px;
  border-right: 1px solid var(--line);
  background: var(--panel);
}

nav header {
  display: flex;
  gap: 12px;
  align-items: center;
}

h1 {
  font-size: 18px;
  line-height: 1.2;
}

nav .button {
  justify-content: start;
  height: 34px;
  padding: 0 12px;
  gap: 8px;
}

.eyebrow {
  margin-bottom: 4px;
}

.recent {
  display: flex;
  gap: 8px;
  align-items: center;
  width: calc(100% + 16px);
  height: var(--control);
  margin: 0 -8px;
  padding: 0 8px;
  border-radius: var(--radius);
}

.recent:hover {
  background: var(--hover);
}

.recent svg {
  color: var(--muted);
}

main {
  padding: 32px;
}

main h2 {
  margin-bottom: 12px;
  font-size: 15px;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(220px, 1fr));
  gap: 16px;
}

.card {
  display: flex;
  flex-direction: column;
  padding-bottom: 12px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 8px;
  text-align: left;
}

.card:hover {
  border-color: var(--accent);
}

.card img {
  width: 100%;
  margin-bottom: 10px;
  aspect-ratio: 8 / 5;
  background: var(--panel);
}

.card strong,
.card span {
  padding: 1px 12px;
}

.card strong {
  font-weight: 600;
}
</style>
