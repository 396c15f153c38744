// Takes the built command line through a short run, and keeps the code that V8 compiles for it.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { launch, saveCompiledCode } from '../out/main/launch.cjs'
import { root } from './tools.js'

const [bundles, folder] = [join(root, 'out', 'main'), mkdtempSync(join(tmpdir(), 'staggerflow-build-'))]
const settings = ['adapt.levels=1', 'time.end=0.02', 'time.frames=1'].flatMap((setting) => ['--set', setting])
process.argv = [
  process.execPath,
  'staggerflow',
  'run',
  'double-mach',
  ...settings,
  '--out',
  join(folder, 'run'),
  '--json',
]
process.on('exit', (code) => {
  rmSync(folder, { recursive: true, force: true })
  if (code === 0) saveCompiledCode(bundles)
})
launch(bundles)
