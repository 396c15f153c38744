// Puts beside the bundles the files that they read as they run.
import { copyFileSync, mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

const ASSETS = {
  'regular.ttf': '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
  'bold.ttf': '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf',
  'Inter-LICENSE.txt': '@expo-google-fonts/inter/LICENSE_FONT',
  'mono.ttf': '@expo-google-fonts/jetbrains-mono/400Regular/JetBrainsMono_400Regular.ttf',
  'JetBrainsMono-LICENSE.txt': '@expo-google-fonts/jetbrains-mono/LICENSE_FONT',
  'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
}

export function buildAssets(root) {
  const folder = join(root, 'out', 'assets')
  mkdirSync(folder, { recursive: true })
  for (const [name, source] of Object.entries(ASSETS))
    copyFileSync(createRequire(import.meta.url).resolve(source), join(folder, name))
}
