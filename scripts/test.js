import { run, runWithDisplay, setUp } from './tools.js'

setUp()
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'])
await runWithDisplay(['node_modules/@playwright/test/cli.js', 'test', '--project=electron'])
