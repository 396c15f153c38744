import { runWithDisplay, setUp } from './tools.js'

setUp()
await runWithDisplay(['--import', 'tsx', 'bench/index.ts', ...process.argv.slice(2)])
