import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Run } from '../src/run'
import { packagePath } from '../src/storage/installation'
import { RunFolder } from '../src/storage/run-folder'
import { fixture, gas, setUp, square, temporaryFolder } from './support'

const FILLING = {
  mesh: square(3000),
  initial: [gas(1, 0, 0, 1)],
  boundaries: { '*': { type: 'reservoir', totalPressure: 1.2, totalTemperature: 1 } },
  scheme: { name: 'K1T0' },
  time: { end: 1000, frames: 1 },
}

test.each(['throwing', 'exiting', 'silently'])(
  'a helper thread that dies %s in a task stops the run, which resumes to the same bits',
  (way) => {
    const folder = temporaryFolder()
    writeFileSync(join(folder, 'case.json'), JSON.stringify(FILLING))
    const command = [packagePath('bin', 'staggerflow.js'), 'run', 'case.json', '--threads', '3', '--out', 'cut']
    const { status, stderr } = spawnSync(process.execPath, ['--require', fixture('kill-helper.cjs'), ...command], {
      cwd: folder,
      env: { ...process.env, KILL_HELPER: way },
      encoding: 'utf8',
      timeout: 60_000,
      killSignal: 'SIGKILL',
    })
    expect([status, stderr]).toEqual([1, expect.stringMatching(/solver thread stopped.*staggerflow resume cut/)])
    expect(/RuntimeError: memory access out of bounds\n +at /.test(stderr)).toBe(way === 'throwing')

    const resumed = Run.resume(join(folder, 'cut'))
    const unbroken = Run.start(setUp(FILLING), join(folder, 'whole'))
    const steps = resumed.simulation.steps + 20
    const [one, other] = [resumed, unbroken].map((run) => {
      while (run.simulation.steps < steps) run.advance(0)
      run.keepFrame()
      run.dispose()
      return RunFolder.open(run.folder.path).frames.at(-1).sha256
    })
    expect(one).toBe(other)
  },
)
