import { join } from 'node:path'
import { root, run, setUp } from './tools.js'

setUp()
const { hasDisplay } = await import('../out/main/prepare-electron.cjs')
const staggerflow = (...args) => run(process.execPath, ['bin/staggerflow.js', ...args])

if (hasDisplay()) staggerflow('open', ...process.argv.slice(2))
else {
  const folder = join(root, 'runs', 'radial-sod')
  const table = join(root, 'runs', 'radial-sod.csv')
  console.log('There is no display for the app, so the example radial-sod runs on the command line instead.')
  staggerflow('run', 'radial-sod', '--out', folder, '--force')
  staggerflow('export', folder, '--format', 'csv', '--out', table)
  console.log(`The results are in ${folder}, and the last frame is a table in ${table}.`)
}
