import { execFileSync } from 'node:child_process'
import { build } from 'electron-vite'
import { buildAssets } from './build-assets.js'
import { buildKernel } from './build-kernel.js'
import { buildManual } from './build-manual.js'
import { built, installed, root } from './tools.js'

console.error('Building Staggerflow…')
process.chdir(root)
await buildKernel(root)
buildAssets(root)
buildManual(root)
await build({ logLevel: 'warn' })
execFileSync(process.execPath, ['scripts/build-code-cache.js'], { stdio: 'pipe' })
built.write()
// npm runs this script when it has just installed the dependencies.
if (process.env.npm_lifecycle_event === 'prepare') installed.write()
