import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

// The targets are those of the oldest runtime that the app supports, Electron 25. Libraries are bundled, so that an
// installed copy has no dependencies.
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'chunks/[name]-[hash].cjs' } as const
const license = { fileName: 'LICENSES.md' }

export default defineConfig({
  main: {
    resolve: {
      mainFields: ['module', 'main'],
      // PDFKit's Unicode tables, in the form that can be bundled and is not read from beside the code.
      alias: { '#binary-trie': resolve('node_modules/unicode-properties/binaryTrie.browser.js') },
    },
    build: {
      target: 'node18',
      externalizeDeps: false,
      license,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          'solver-process': 'src/main/solver-process.ts',
          'kernel-helper': 'src/run/kernel-helper.ts',
          'session-helper': 'src/session/threads/session-helper.ts',
          'hdf5-helper': 'src/storage/hdf5-helper.ts',
          launch: 'src/cli/launch.ts',
          cli: 'src/cli/index.ts',
          'prepare-electron': 'src/runtime/index.ts',
        },
        output,
      },
    },
  },
  preload: { build: { target: 'node18', externalizeDeps: false, rolldownOptions: { output } } },
  renderer: { plugins: [vue()], build: { target: 'chrome114', minify: true, license, chunkSizeWarningLimit: 2000 } },
})
