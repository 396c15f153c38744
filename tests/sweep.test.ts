import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { sweepNotes, sweepTable } from '../src/analysis/sweep-table'
import { Units } from '../src/base/units'
import { validateCase } from '../src/case/parse'
import { combinationsOf, parseValues, parseVariation } from '../src/case/sweep-plan'
import { sweepBlocks } from '../src/export/report/sweep'
import { LIGHT } from '../src/figures/svg'
import { sweepLines } from '../src/figures/sweep-charts'
import { Run } from '../src/run'
import { pointPath, readSweep, resumeSweep, runSweep, sourceOfCase, sweepCsv, sweepOf } from '../src/run/sweep'
import { packagePath } from '../src/storage/installation'
import { commandLine, expectWithin, fixture, squareMesh, temporaryFolder } from './support'
import { tableIn, tableText, tube } from './sweep-support'

let folder
const at = (...names) => join(folder, ...names)
const save = (document) => writeFileSync(at('case.json'), JSON.stringify(document))
const sweep = (line, env) => commandLine(folder, ['sweep', ...line.split(' ')], env)
const sweepCase = (document, typed, options, out = 'out') =>
  runSweep(sourceOfCase('Test', validateCase(document), { starts: [] }), typed.map(parseVariation), at(out), options)

beforeEach(() => void (folder = temporaryFolder()))

describe('values', () => {
  test.each([
    ['-2,+.5,−3,1e3', [-2, 0.5, -3, 1000]],
    ['K1T0, K2T1', ['K1T0', 'K2T1']],
    ['-0.3:0.3:0.1', [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ['0.9:0.6:0.1', [0.9, 0.8, 0.7, 0.6]],
    ['4:-1:-2', [4, 2, 0]],
    ['1e-9:3e-9:1e-9', [1e-9, 2e-9, 3e-9]],
    ['1 bar:2bar:0.5 bar', ['1 bar', '1.5 bar', '2 bar']],
    ['-5:5:10 °C', ['-5 °C', '5 °C']],
    ['1 bar,14.7 psi', ['1 bar', '14.7 psi']],
    ['[1,0],max(x, 1),"a,b",C:\\b.msh,true', [[1, 0], 'max(x, 1)', 'a,b', 'C:\\b.msh', true]],
  ])('%s', (typed, values) => expect(parseValues(typed)).toEqual(values))

  test.each([
    ['0:10:2,5', 'a point for decimals'],
    ['0:10', 'FROM:TO:STEP'],
    ['0:1:0', 'a step of 0'],
    ['0:1:-1', 'rises'],
    ['1,,2', 'lacks a value'],
    ['1,2,3 bar', 'give each its own'],
    ['500 mbar:2 bar:1 bar', 'mixes units'],
    ['0:1:1e-300', 'may have 1,000'],
  ])('%s is refused', (typed, words) => expect(() => parseValues(typed)).toThrow(words))

  test('keys may be joined, but not repeated, and their product has a limit', () => {
    expect(parseVariation('a["x+y"].naca+b[0]=0012,2412')).toMatchObject({
      paths: [
        ['a', 'x+y', 'naca'],
        ['b', '0'],
      ],
      values: ['0012', '2412'],
    })
    expect(() => combinationsOf(['a.b=1', 'a=2'].map(parseVariation))).toThrow('varied twice')
    expect(() => combinationsOf(['a=1:40:1', 'b=1:40:1'].map(parseVariation))).toThrow('1,600 points')
  })
})

test('every combination gets a run and a row, and a failed one its cause', () => {
  save(tube)
  const { status, stdout } = sweep(
    'case.json --vary definitions.u=2,2+sqrt(-t),3 --vary initial.0.density=1.4,-1 --cells 6 --out out --json',
  )
  const rows = tableIn(folder, 'out')
  expect([status, tableText(folder, 'out').split('\n')[0]]).toEqual([
    0,
    'definitions.u,initial.0.density,lift,drag,moment,massFlow:left,massFlow:right,settled,failure',
  ])
  expect(rows.map((row) => [row['definitions.u'], row['initial.0.density']]).join(' ')).toBe(
    '2,1.4 2,-1 2+sqrt(-t),1.4 2+sqrt(-t),-1 3,1.4 3,-1',
  )
  expect(rows[1].failure).toContain('make it positive')
  expect(rows[2]).toMatchObject({ failure: expect.stringContaining('velocity'), 'massFlow:left': null })
  for (const row of [rows[0], rows[4]]) expectWithin(row['massFlow:left'], -1.4 * row['definitions.u'], 1e-12)
  const { points } = JSON.parse(stdout)
  expect(points.map(({ run }) => run !== undefined)).toEqual([true, false, true, false, true, false])
  expect(sweepOf(at(points[4].run))).toMatchObject({ index: 4, sweep: readSweep(at('out')) })
})

test('values with units are plain SI in the table, and carry a unit where they are shown', async () => {
  const state = { density: 1, velocity: ['u'], pressure: 'p' }
  const document = {
    ...tube,
    units: 'SI',
    definitions: { u: 900, p: '1 bar' },
    mesh: { ...tube.mesh, scale: '1 mm' },
    initial: [state],
    boundaries: { left: { type: 'inflow', ...state }, right: { type: 'outflow' } },
    time: { end: 1, frames: 1 },
  }
  const typed = [
    'definitions.u=3600 km/h',
    'mesh.interval.1=20',
    'time.end=1 µs',
    'initial.0.pressure=1 bar:1.5 bar:0.5 bar',
  ]
  const made = await sweepCase(document, typed)
  expect(tableIn(folder, 'out').map((row) => Object.values(row).slice(0, 4))).toEqual([
    [1000, 0.02, 1e-6, 1e5],
    [1000, 0.02, 1e-6, 1.5e5],
  ])
  const { header, rows } = sweepTable(made, new Units(true))
  expect(header.slice(0, 5).map((label) => / \((.*)\)$/.exec(label)[1])).toEqual([
    'm/s',
    'mm',
    'µs',
    'kPa',
    'kg/(s·m²)',
  ])
  expect(rows[1].slice(0, 5)).toEqual(['1000', '20', '1', '150', '-1000'])
  await expect(sweepCase(document, ['initial.0.pressure=1 bar,2 K'])).rejects.toThrow('initial[0].pressure')
})

test('a slip is refused before anything is written', async () => {
  for (const [typed, words] of [
    ['time.ned=1,2', 'did you mean "end"'],
    ['scheme.name=K1T0,K2T2', 'K2T2'],
    ['definitions.v=1,2', 'No formula of the case uses "v"'],
    ['scheme.name=K1T0,k1t0', 'twice'],
    ['initial.0.pressure=-1,-2', 'positive'],
  ])
    await expect(sweepCase(tube, [typed])).rejects.toThrow(words)
  expect(readdirSync(folder)).toEqual([])
  mkdirSync(at('out', 'results'), { recursive: true })
  await expect(sweepCase(tube, ['definitions.u=2'], { replace: true })).rejects.toThrow("is not a sweep's")
})

test('the far field’s angle alone turns the axes of lift and drag', async () => {
  const stream = { density: 1.4, mach: 3, angle: 0, pressure: 1 }
  const plate = {
    mesh: {
      rectangle: [
        [0, 0],
        [1, 0.6],
      ],
      cells: 600,
    },
    initial: [stream],
    boundaries: { '*': { type: 'farfield', ...stream }, right: { type: 'outflow' }, bottom: { type: 'wall' } },
    time: { steady: true, frames: 1 },
  }
  const { points } = await sweepCase(plate, ['boundaries.*.angle=-1,-10'])
  // One side of a flat plate: by Busemann at 1°, and behind an oblique shock, with p₂ / p₁ = 2.0545, at 10°.
  const normals = [0.7071 * (Math.PI / 180) + 1.269 * (Math.PI / 180) ** 2, 1.0545 / (0.7 * 9)]
  points.forEach(({ values: [angle], results: { lift, drag, settled } }, i) => {
    expect(settled).toBe(true)
    expectWithin(drag / lift, Math.tan((angle * Math.PI) / 180), 1e-9)
    expectWithin(Math.hypot(lift, drag), normals[i], 0.03)
  })
})

test('a sweep may grow, but never mixes with one of another case or mesh', () => {
  writeFileSync(at('mesh.msh'), readFileSync(squareMesh(0.08)))
  const state = { density: 1.4, velocity: ['u', 0], pressure: 1 }
  const document = {
    ...tube,
    mesh: { file: 'mesh.msh' },
    initial: [state],
    boundaries: { '*': { type: 'farfield', ...state } },
    time: { end: 1e-3, frames: 1 },
  }
  save(document)
  expect(sweep('case.json --vary definitions.u=3 --out out').status).toBe(0)
  const written = () => statSync(at('out', 'point-0001', 'run.json')).mtimeMs
  const before = written()
  save({ ...document, title: 'Only words' })
  expect(sweep('case.json --vary definitions.u=2,3 --out out').status).toBe(0)
  expect([written(), readSweep(at('out')).points.map(({ run }) => run)]).toEqual([before, ['point-0002', 'point-0001']])

  expect(sweep('case.json --vary definitions.u=2 --out out').stderr).toContain('points that this one lacks')
  writeFileSync(at('mesh.msh'), readFileSync(squareMesh(0.04)))
  expect(sweep('case.json --vary definitions.u=2,3 --out out')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another case, mesh'),
  })
  expect(sweep('case.json --vary definitions.u=2 --out out --force').status).toBe(0)
  expect([tableIn(folder, 'out').length, existsSync(at('out', 'point-0002'))]).toEqual([1, false])
})

test('a point whose run has been extended in time does not pass for the old one', async () => {
  const { points } = await sweepCase(tube, ['definitions.u=2'])
  Run.resume(pointPath(at('out'), points[0]), { retime: () => ({ end: 0.3 }) }).advance(Infinity)
  expect(readSweep(at('out')).points[0].status).toBe('waiting')
  expect((await resumeSweep(at('out'))).points[0].failure).toContain('another case or end')
  rmSync(at('out', points[0].run), { recursive: true })
  expect((await resumeSweep(at('out'))).points).toEqual(points)
})

test('a point that crashes fails alone, and goes on the next time', () => {
  save(tube)
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(fixture('crash-point.cjs'))}` }
  expect(sweep('case.json --vary definitions.u=2:4:1 --out out', env).status).toBe(0)
  expect(tableIn(folder, 'out').map(({ failure }) => failure)).toEqual([null, expect.stringContaining('code 7'), null])
  expect(sweep('--out out').status).toBe(0)
  tableIn(folder, 'out').forEach((row) => expectWithin(row['massFlow:right'], 1.4 * row['definitions.u'], 1e-12))
})

const waves = { ...tube, initial: [{ ...tube.initial[0], density: '1.4 + x' }], time: { end: 0.2, frames: 40 } }

test('after a kill, finished points are kept and the table comes out the same', async () => {
  save(waves)
  const line = 'case.json --vary mesh.cells=5,120 --jobs 1 --out out'
  const child = spawn(process.execPath, [packagePath('bin', 'staggerflow.js'), 'sweep', ...line.split(' ')], {
    cwd: folder,
    stdio: 'ignore',
  })
  const exited = once(child, 'exit')
  try {
    await vi.waitUntil(() => existsSync(at('out', 'point-0002', 'frames', '00002.npz')), {
      timeout: 60_000,
      interval: 2,
    })
    await expect(resumeSweep(at('out'))).rejects.toThrow(`already running here (process ${child.pid})`)
  } finally {
    child.kill('SIGKILL')
    await exited
  }
  expect(tableIn(folder, 'out')).toHaveLength(1)
  const stamps = () =>
    ['point-0001/run.json', 'point-0002/frames/00001.npz'].map((name) => statSync(at('out', name)).mtimeMs)
  const before = stamps()
  expect([sweep(line).status, stamps()]).toEqual([0, before])
  expect(tableText(folder, 'out')).toBe(sweepCsv(await sweepCase(waves, ['mesh.cells=5,120'], {}, 'whole')))
})

test('a sweep stops when it is told to, and nothing else may write its runs until then', async () => {
  const controller = new AbortController()
  let refusals
  function onProgress({ points: [first] }) {
    if (!first.hasRun || refusals) return
    const resume = async () => Run.resume(pointPath(at('out'), first))
    refusals = Promise.allSettled([resumeSweep(at('out')), resume()])
    controller.abort()
  }
  const { points } = await sweepCase(tube, ['time.end=1e4,2e4'], { jobs: 1, signal: controller.signal, onProgress })
  expect((await refusals).map(({ reason }) => reason.message)).toEqual([
    expect.stringContaining('already running'),
    expect.stringContaining('a sweep that is running'),
  ])
  expect(points.map(({ status, hasRun }) => `${status} ${hasRun}`)).toEqual(['waiting true', 'waiting false'])
  Run.resume(pointPath(at('out'), points[0])).dispose()
})

test('failed and unsettled points stay off the curves, and text stays text', () => {
  const point = (name, pressure, lift, settled = true) => ({
    values: [name, pressure],
    status: lift ? 'finished' : 'failed',
    ...(lift
      ? { results: { lift, drag: lift / 10, massFlow: {}, settled, checks: [] } }
      : { failure: 'No "gas",\nsorry.' }),
  })
  const made = {
    variables: [
      { key: 'definitions.f', paths: [['definitions', 'f']] },
      { key: 'boundaries.exit.pressure', paths: [['boundaries', 'exit', 'pressure']], quantity: 'pressure' },
    ],
    points: [point('=a', 2e5, 2), point('=a', 1e5, 1), point('b', 2e5, 4, false), point('b', 1e5)],
  }
  const units = new Units(true, { pressure: 'bar' })
  expect(sweepLines(made, 'lift', units, LIGHT)).toMatchObject({
    x: { label: 'Exit pressure (bar)' },
    curves: [
      { label: 'f = =a', x: [1, 2], y: [1, 2] },
      { label: 'f = b', y: [NaN, NaN] },
      { label: 'Not settled', x: [2], y: [4] },
    ],
  })
  expect(sweepLines(made, 'polar', units, LIGHT).curves[0]).toMatchObject({ x: [0.1, 0.2], y: [1, 2] })
  expect(sweepTable(made, units).rows.map((row) => row.at(-1))).toEqual(['Settled', 'Settled', 'Not settled', 'Failed'])
  expect(sweepBlocks(made, units)).toContainEqual({ paragraph: sweepNotes(made, units)[0] })
  expect(sweepCsv(made).split('\n')).toEqual(
    expect.arrayContaining([`"'=a",200000,2,0.2,,true,`, 'b,100000,,,,,"No ""gas"", sorry."']),
  )
})
