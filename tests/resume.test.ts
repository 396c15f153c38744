import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test, vi } from 'vitest'
import { asFlow, errorNorms } from '../src/analysis/errors'
import { Run } from '../src/run'
import { StoredRun } from '../src/run/stored-run'
import { copyTree } from '../src/storage/files'
import { packagePath } from '../src/storage/installation'
import { commandLine, example, fixture, gas, isThorough, random, square, temporaryFolder } from './support'

let folder
beforeEach(() => void (folder = temporaryFolder()))
const at = (...names) => join(folder, ...names)

const STREAM = gas(1.4, 2, 0, 1)
const CASES = {
  // Much of it lies quiet at first, so that skipped blocks are part of the test.
  radial: { ...example('radial-sod'), mesh: square(1500), time: { end: 0.1, frames: 3 } },
  compared: {
    ...example('sod'),
    mesh: { interval: [0, 1], cells: 60 },
    compare: [{ name: 'K1T0' }],
    time: { end: 0.1, frames: 2 },
  },
  mixed: { ...example('helium-bubble'), adapt: undefined, coordinates: 'axisymmetric', time: { end: 0.4, frames: 2 } },
  adaptive: {
    mesh: {
      geometry: { domain: { rectangle: square().rectangle }, holes: [{ disc: [0.6, 0.5], radius: 0.15 }], size: 0.15 },
    },
    adapt: { levels: 2 },
    initial: [gas(1, 0, 0, 1), { where: 'x < 0.3', ...gas(2, 0, 0, 4) }],
    time: { end: 0.25, frames: 5 },
  },
  steady: {
    mesh: square(150),
    initial: [gas(1.4, 2, -0.3, 1)],
    boundaries: { bottom: { type: 'wall' }, '*': { type: 'farfield', ...STREAM } },
    time: { steady: true, maxSteps: 130, frames: 2 },
  },
}

CASES.mixed.mesh.geometry.size = 0.25
CASES.explicit = { ...CASES.steady, time: { ...CASES.steady.time, accelerate: false } }
CASES['steady adaptive'] = { ...CASES.steady, adapt: { levels: 2 }, time: { steady: true, maxSteps: 210, frames: 6 } }

function start(name, out, env = {}) {
  writeFileSync(at('case.json'), JSON.stringify(CASES[name]))
  return commandLine(folder, ['run', 'case.json', '--out', out], {
    NODE_OPTIONS: `--require ${JSON.stringify(fixture('kill-at.cjs'))}`,
    ...env,
  })
}

function json(...args) {
  const { status, stdout, stderr } = commandLine(folder, [...args, '--json'])
  expect(status, stderr).toBe(0)
  return JSON.parse(stdout)
}

/** All that a run holds but its timings. Each frame is read, which checks it against its checksum. */
function contentsOf(name) {
  const stored = StoredRun.open(at(name))
  return [stored, ...stored.companions].map(({ folder }) => ({
    status: folder.manifest.status,
    history: folder.history,
    frames: folder.frames.map((record, i) => ({
      ...record,
      seconds: 0,
      values: folder.readFrame(i).state.density.length,
    })),
  }))
}

test.each([
  ['radial', isThorough ? 10 : 4],
  ['compared', isThorough ? 6 : 3],
  ['mixed', isThorough ? 4 : 1],
  ...(isThorough ? [['adaptive', 8]] : []),
  ['steady adaptive', isThorough ? 6 : 1],
  ['steady', isThorough ? 6 : 2],
  ['explicit', isThorough ? 4 : 1],
])('the %s run, killed at %d seeded moments, opens and resumes to the same bits', (name, kills) => {
  const changes = Number(/changes: (\d+)/.exec(start(name, 'whole').stderr)[1])
  const whole = contentsOf('whole')
  const next = random(20_260_101)
  let [resumed, fromCheckpoints] = [0, 0]
  for (let trial = 0; resumed < kills || (fromCheckpoints === 0 && trial < 30); trial++) {
    const [out, moment] = [`cut-${trial}`, Math.ceil(changes * next())]
    // Windows has no signals to report. A process that is killed never prints its count.
    const { status, stderr } = start(name, out, { KILL_AT: moment })
    expect([status === 0, stderr.includes('changes:')]).toEqual([false, false])
    if (!existsSync(at(out))) continue
    const [{ frames }] = contentsOf(out)
    expect(frames, `killed at change ${moment}`).toEqual(whole[0].frames.slice(0, frames.length))
    fromCheckpoints += existsSync(at(out, 'checkpoint', 'record.json'))
    Run.resume(at(out)).advance(Infinity)
    expect(contentsOf(out), `killed at change ${moment}`).toEqual(whole)
    resumed++
  }
  expect(fromCheckpoints).toBeGreaterThan(0)
})

test('Ctrl-C leaves a checkpoint, and says how to go on', () => {
  const { seconds, ...whole } = (start('radial', 'whole'), json('resume', 'whole'))
  const { status, stderr } = start('radial', 'cut', { KILL_AT: 70, KILL_WITH: 'SIGINT' })
  expect([status, stderr]).toEqual([1, expect.stringContaining('staggerflow resume cut')])
  expect(json('resume', 'cut')).toMatchObject(whole)
  expect(contentsOf('cut')).toEqual(contentsOf('whole'))
})

test('a finished run is extended as if it had been asked for the later end', () => {
  const options = ['run', 'sod', '--cells', '50', '--set']
  json(...options, 'time={"end":0.125,"frames":4}', '--out', 'long')
  json(...options, 'time={"end":0.0625,"frames":2}', '--out', 'short')
  expect(json('resume', 'short', '--end', '0.125').time).toBe(0.125)
  expect(contentsOf('short')).toEqual(contentsOf('long'))
  expect(commandLine(folder, ['resume', 'short', '--end', '0.1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already reached t = 0.125'),
  })
})

test('a frame with one wrong bit is named, the rest open, and resuming makes it again', () => {
  start('radial', 'run')
  const whole = contentsOf('run')
  const bytes = readFileSync(at('run', 'frames', '00003.npz'))
  bytes[5000] ^= 1
  writeFileSync(at('run', 'frames', '00003.npz'), bytes)
  const stored = StoredRun.open(at('run'))
  expect(() => stored.frame(3)).toThrow(/00003\.npz: frame 3 is damaged/)
  expect(stored.frame(2).time).toBe(whole[0].frames[2].time)
  expect(json('resume', 'run').warnings).toEqual([expect.stringContaining('00003.npz')])
  expect(contentsOf('run')).toEqual(whole)
})

test('a run that another process is writing cannot be resumed or replaced, until that process is gone', async () => {
  const writer = spawn(
    process.execPath,
    [packagePath('bin', 'staggerflow.js'), 'run', 'sod', '--set', 'time.end=1000', '--out', at('run')],
    { stdio: 'ignore' },
  )
  const attempts = [
    ['resume', 'run'],
    ['run', 'sod', '--out', 'run', '--force'],
    ['run', 'sod', '--start', 'run', '--out', 'other'],
  ]
  try {
    await vi.waitUntil(() => existsSync(at('run')), { timeout: 60_000 })
    for (const args of attempts)
      expect(commandLine(folder, args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`another process is writing this run (process ${writer.pid})`),
      })
  } finally {
    writer.kill('SIGKILL')
    await once(writer, 'exit')
  }
  expect(commandLine(folder, [...attempts[1], '--cells', '10']).status).toBe(0)
})

// These files are as format version 1 wrote them. They are never to be made again.
test('a case and a run of format version 1 open whole', () => {
  copyTree(fixture('version-1'), folder)
  const csv = (run) => {
    expect(commandLine(folder, ['export', run, '--format', 'csv', '--out', 'now.csv']).status).toBe(0)
    return readFileSync(at('now.csv'), 'utf8')
  }
  const numbersOf = (text) => text.split(/[,\n]/).slice(7).map(Number)
  const stored = numbersOf(readFileSync(at('cells.csv'), 'utf8'))
  expect(numbersOf(csv('run'))).toEqual(stored)
  expect(contentsOf('run').map(({ frames }) => frames.length)).toEqual([3, 3])
  expect(StoredRun.open(at('run')).folder.readView()).toEqual({
    view: JSON.parse(readFileSync(at('run', 'view.json'), 'utf8')),
  })
  expect(json('resume', 'run', '--end', '0.2').time).toBe(0.2)
  expect(readdirSync(at('run', 'frames'))).toHaveLength(5)
  json('run', 'case.jsonc', '--out', 'again')
  // The scheme has been corrected since, so a new run agrees only to within its error, which a finer mesh shows.
  json('run', 'case.jsonc', '--out', 'finer', '--set', 'mesh.refine=2')
  const [before, again, finer] = ['run', 'again', 'finer'].map((run) => StoredRun.open(at(run)).frame(2).solution)
  const [change, error] = [again, finer].map((other) => errorNorms(before, asFlow(other), 0.1))
  for (const field of ['density', 'velocity', 'pressure']) expect(change[field].l1).toBeLessThan(error[field].l1)
})

test('a stored run of version 2 opens whole on its own meshes, and can be extended', () => {
  copyTree(fixture('version-2'), folder)
  for (const frame of ['1', '2']) {
    const args = ['export', 'run', '--format', 'csv', '--field', 'level', '--frame', frame, '--out', 'now.csv']
    expect(commandLine(folder, args).status).toBe(0)
    expect(readFileSync(at('now.csv'), 'utf8')).toBe(readFileSync(at(`cells-${frame}.csv`), 'utf8'))
  }
  const { time, conservation, cellSteps } = json('resume', 'run', '--end', '0.2')
  expect(time).toBe(0.2)
  expect(Math.max(conservation.mass, conservation.momentum, conservation.energy)).toBeLessThan(1e-12)
  const [{ frames }] = contentsOf('run')
  expect(frames.map(({ values }) => values / 3)).toEqual(frames.map(({ cells }) => cells))
  expect([frames.length, cellSteps > frames[2].cellSteps]).toEqual([5, true])
  expect(json('run', 'case.jsonc', '--out', 'again').time).toBe(0.1)
})
