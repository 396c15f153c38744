import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { FIELDS, fieldOf } from '../src/analysis/fields'
import { traceOf } from '../src/analysis/probe-record'
import { probe } from '../src/analysis/probes'
import { withEnd } from '../src/case/problem'
import { Run } from '../src/run'
import { StoredRun } from '../src/run/stored-run'
import { packagePath } from '../src/storage/installation'
import { commandLine, gas, setUp, square, stateGap, temporaryFolder } from './support'

function finish(run, afterStep = () => {}) {
  while (!run.isOver) {
    run.advance(0)
    afterStep(run)
  }
  return StoredRun.open(run.folder.path)
}
const start = (document) => Run.start(setUp(document), join(temporaryFolder(), 'run'))

const POINTS = [
  [0.43, 0.31],
  [0.71, 0.12],
]
const blast = {
  mesh: square(50),
  initial: [gas(1, 0, 0, 1), { where: 'x^2 + y^2 < 0.16', ...gas(2, 0, 0, 5) }],
  boundaries: { '*': { type: 'wall' } },
  time: { end: 0.2, frames: 2 },
  view: { points: POINTS },
}

test('a probe hears a sound wave that the frames, one period apart, cannot show', () => {
  const wave = '1e-4 * sin(2 * pi * x)'
  const stored = finish(
    start({
      mesh: { interval: [0, 1], cells: 40 },
      initial: [gas(`1.4 + ${wave}`, `${wave} / 1.4`, `1 + ${wave}`)],
      boundaries: { left: { type: 'periodic', with: 'right' } },
      time: { end: 2, frames: 2 },
      view: { points: [[0.31, 0]] },
    }),
  )
  const { clocks, rows } = stored.trace({ field: 'pressure' }, [[0.31, 0]])
  expect(rows).toHaveLength(stored.folder.frames[2].steps + 1)
  const errors = rows.map(([pressure], i) => (pressure - 1) / 1e-4 - Math.sin(2 * Math.PI * (0.31 - clocks[i])))
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.03)
})

test('--point times Sod’s shock, with no frame on the way', () => {
  const folder = temporaryFolder()
  const args = 'run sod --cells 100 --set time.frames=1 --point 0.7 --point 3 --out run'.split(' ')
  expect(commandLine(folder, args).stderr).toContain('The probe at x = 3 is outside the mesh')
  const { clocks, rows } = StoredRun.open(join(folder, 'run')).trace({ field: 'pressure' }, [
    [0.7, 0],
    [3, 0],
  ])
  const arrival = clocks[rows.findIndex(([pressure]) => pressure > (0.1 + 0.30313) / 2)]
  // Within the time in which it crosses half a cell.
  expect(Math.abs(1.75216 * arrival - 0.2)).toBeLessThan(0.005)
  expect(rows.every((row) => Number.isNaN(row[1]))).toBe(true)
})

test.each([
  ['a plain run', {}],
  [
    'K1T0 on a mesh with quiet blocks',
    { mesh: square(4000), scheme: { name: 'K1T0' }, time: { end: 0.06, frames: 2 } },
  ],
  ['an adaptive run', { adapt: { levels: 1 } }],
  ['an axisymmetric run', { coordinates: 'axisymmetric' }],
  [
    'two gases',
    {
      gases: { air: { gamma: 1.4, gasConstant: 1 }, helium: { gamma: 5 / 3, gasConstant: 7 } },
      initial: [blast.initial[0], { ...blast.initial[1], gas: 'helium' }],
    },
  ],
  [
    'an accelerated steady run',
    {
      initial: [gas(1.4, 2, -0.2, 1)],
      boundaries: { '*': { type: 'farfield', ...gas(1.4, 2, -0.2, 1) }, bottom: { type: 'wall' } },
      time: { steady: true, maxSteps: 30, frames: 2 },
    },
  ],
])('in %s, probes hold the state of every step, and change no bit of it', (_, changes) => {
  const document = { ...blast, ...changes }
  const choices = [
    { field: 'mach' },
    { field: 'formula', formula: 'temperature * gamma + x * t + v' },
    ...(document.gases ? [{ field: 'fraction:helium' }] : []),
  ]
  const seen = []
  const stored = finish(start(document), (run) =>
    seen.push(probe({ solution: run.solution(), time: run.simulation.time }, choices.map(fieldOf), POINTS)),
  )
  const readings = [...stored.readings(choices, POINTS)].slice(1)
  expect(seen.length).toBeGreaterThan(8)
  expect(readings.map(({ values }) => choices.map((_, k) => Float64Array.from(values, (each) => each[k])))).toEqual(
    seen,
  )
  const plain = finish(start({ ...document, view: undefined }))
  expect(stateGap(stored.frame().solution.state, plain.frame().solution.state)).toBe(0)
})

test('steps after the last checkpoint are lost and made again, and an extension adds its own', () => {
  const whole = finish(start(blast))
  const run = start(blast)
  for (let step = 1; step <= 5; step++) {
    run.advance(0)
    if (step === 3) run.checkpoint()
  }
  run.dispose()
  const resumed = finish(Run.resume(run.folder.path))
  const checksums = ({ folder }) => folder.frames.map(({ sha256 }) => sha256)
  expect(checksums(resumed)).toEqual(checksums(whole))
  const longer = finish(Run.resume(run.folder.path, { retime: (spec) => withEnd(spec, 0.3) }))
  const steps = [...longer.readings([{}], POINTS)].map(({ steps }) => steps)
  expect(steps).toEqual([...Array(longer.folder.frames[3].steps + 1).keys()])
})

test('a point that is added later, and a field that takes gradients, fall back on frames', () => {
  const run = start({ ...blast, view: { points: [POINTS[0]] } })
  while (run.folder.frames.length < 2) run.advance(0)
  run.folder.writeView({ points: POINTS })
  run.dispose()
  const stored = finish(Run.resume(run.folder.path))
  const [, middle, last] = stored.folder.frames
  const known = [...stored.readings([{}], POINTS)].filter(({ values }) => values[1]).map(({ steps }) => steps)
  expect(known).toEqual([0, ...Array.from({ length: last.steps - middle.steps + 1 }, (_, i) => middle.steps + i)])

  const { clocks, rows } = stored.trace({}, POINTS)
  const [before, after] = [0, 1].map((index) => probe(stored.frame(index), [FIELDS.density], POINTS)[0][1])
  expect(rows[2][1]).toBeCloseTo(before + ((after - before) * clocks[2]) / middle.time, 14)
  for (const view of [{ field: 'vorticity' }, { field: 'formula', formula: 'p * schlieren' }])
    expect(stored.trace(view, POINTS).clocks).toEqual([0, 0.1, 0.2])
  expect(stored.trace({}, [[0.9, 0.9]]).clocks).toEqual([0, 0.1, 0.2])
})

test('a very long trace is thinned, but keeps a peak of one step', () => {
  const readings = Array.from({ length: 60_000 }, (_, steps) => ({ steps, time: 0, values: [[+(steps === 31_234)]] }))
  const { clocks, rows } = traceOf(readings, true)
  expect(rows.length).toBeLessThan(6000)
  expect([clocks[0], clocks[rows.findIndex(([value]) => value === 1)], clocks.at(-1)]).toEqual([0, 31_234, 59_999])
})

test('a run that another process is writing can be exported, probed and reported on', async () => {
  const folder = temporaryFolder()
  const args = 'run sod --cells 50 --set time.end=500 --set time.frames=10000 --point 0.7 --out run'.split(' ')
  const writer = spawn(process.execPath, [packagePath('bin', 'staggerflow.js'), ...args], {
    cwd: folder,
    stdio: 'ignore',
  })
  const exited = once(writer, 'exit')
  try {
    await vi.waitUntil(() => existsSync(join(folder, 'run', 'frames', '00002.npz')), { timeout: 60_000 })
    for (let look = 0; look < 30; look++) {
      const stored = StoredRun.open(join(folder, 'run'))
      expect(stored.frame().time).toBeCloseTo(0.05 * stored.folder.lastFrame, 10)
    }
    for (const command of [
      'export run --format csv --out a.csv',
      'probe run --from 0 --to 1',
      'report run --out a.html',
    ]) {
      const { status, stderr } = commandLine(folder, command.split(' '))
      expect(status, stderr).toBe(0)
    }
    expect(readFileSync(join(folder, 'a.csv'), 'utf8').trim().split('\n')).toHaveLength(51)
    expect(StoredRun.open(join(folder, 'run')).folder.manifest.status).toBe('unfinished')
  } finally {
    writer.kill('SIGKILL')
    await exited
  }
})
