import { run, setUp } from './tools.js'

setUp()
run(process.execPath, ['--import', 'tsx', 'verification/pin.ts'])
