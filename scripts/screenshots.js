import { runWithDisplay, setUp } from './tools.js'

setUp()
await runWithDisplay(['--import', 'tsx', 'scripts/take-screenshots.ts', ...process.argv.slice(2)])
