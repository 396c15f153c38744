import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { cellMeans } from '../src/analysis/solution'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { RunFolder } from '../src/storage/run-folder'
import { commandLine, fixture, gas, isThorough, squareMesh, temporaryFolder } from './support'

let folder
beforeEach(() => void (folder = temporaryFolder()))
const at = (...names) => join(folder, ...names)

const staggerflow = (...args) => commandLine(folder, args)

function json(...args) {
  const { status, stdout, stderr } = staggerflow(...args, '--json')
  expect(status, stderr).toBe(0)
  return JSON.parse(stdout)
}

function table(run, ...options) {
  expect(staggerflow('export', run, '--format', 'csv', '--out', 'cells.csv', ...options).status).toBe(0)
  const [header, ...rows] = readFileSync(at('cells.csv'), 'utf8').trimEnd().split('\n')
  return { header, rows: rows.map((row) => row.split(',').map(Number)) }
}

const SMALL = ['--cells', '40', '--set', 'time.frames=2']

test('examples lists the built-in cases', () => {
  expect(json('examples').examples.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['sod', 'radial-sod', 'vortex', 'wedge']),
  )
  expect(staggerflow('examples').stdout).toMatch(/^radial-sod +Radial Sod/m)
})

test('mesh info describes a mesh', () => {
  expect(json('mesh', 'info', fixture('awkward/one-clockwise.msh'))).toEqual({
    format: 'gmsh-2.2-ascii',
    triangles: 2,
    vertices: 4,
    area: 1,
    boundaryEdges: 4,
    boundaries: { untagged: 4 },
    smallestAngle: expect.closeTo(45),
    warnings: ['Turned 1 clockwise cell counter-clockwise.'],
  })
})

test('a 2D run uses the kernel, and its table reads back exactly', () => {
  const summary = json('run', 'radial-sod', '--mesh', squareMesh('0.04'), '--threads', '2', '--out', 'run')
  expect(summary).toMatchObject({ cells: 1474, time: 0.16, engine: 'kernel', threads: 2 })
  expect(Object.keys(summary)).toEqual(expect.arrayContaining(['steps', 'seconds', 'minDensity', 'minPressure']))
  expect(Math.max(...Object.values(summary.conservation))).toBeLessThan(1e-11)
  expect(Object.keys(summary.forces)).toEqual(['wall'])

  const { header, rows } = table('run')
  expect(header).toBe('x,y,size,density,velocity_x,velocity_y,pressure')
  const stored = [...cellMeans(RunFolder.open(at('run')).readFrame())]
  expect(rows).toEqual(
    stored.map((cell) => [
      ...cell.centroid,
      cell.size,
      cell.density,
      cell.velocityX + 0,
      cell.velocityY + 0,
      cell.pressure,
    ]),
  )
  const mass = rows.reduce((sum, row) => sum + row[2] * row[3], 0)
  expect(mass).toBeCloseTo(0.125 + (0.875 * Math.PI) / 64, 4)
})

test('a 1D run uses the reference, and any frame can be exported', () => {
  expect(json('run', 'sod', ...SMALL, '--scheme', 'k1t0', '--out', 'run')).toMatchObject({
    cells: 40,
    engine: 'reference',
    threads: 1,
  })
  const { header, rows } = table('run', '--frame', '0')
  expect(header).toBe('x,size,density,velocity_x,pressure')
  expect(rows[0]).toEqual([0.0125, 0.025, 1, 0, 1])
  expect(RunFolder.open(at('run')).frames.map(({ time }) => time)).toEqual([0, 0.08, 0.16])
  expect(staggerflow('export', 'run', '--format', 'csv', '--out', 'x.csv', '--frame', '3').stderr).toMatch(
    /no frame 3.*0 to 2/,
  )
})

test('a run folder stands alone, and its case repeats it', () => {
  mkdirSync(at('my cases é'))
  copyFileSync(fixture('gmsh/41-binary.msh'), at('my cases é', 'PLATE.MSH'))
  const spec = { mesh: { file: '.\\PLATE.MSH' }, initial: [gas('1 + x', 0, 0, '2 - y')], time: { end: 0.1 } }
  writeFileSync(at('my cases é', 'a.json'), Buffer.from(`\uFEFF// Comment\r\n${JSON.stringify(spec)}`, 'utf16le'))
  json('run', 'my cases é/a.json', '--out', 'first')
  rmSync(at('my cases é'), { recursive: true })
  renameSync(at('first'), at('moved'))
  json('run', 'moved/case.json', '--out', 'second')
  expect(table('second')).toEqual(table('moved'))
})

test('a run never replaces another without --force, and never anything else', () => {
  json('run', 'sod', ...SMALL, '--out', 'run')
  writeFileSync(at('run', 'notes.txt'), 'mine')
  expect(staggerflow('run', 'sod', '--out', 'run')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  })
  expect(staggerflow('run', 'sod', '--set', 'initial.0.density=-1', '--out', 'run', '--force').status).toBe(2)
  expect(table('run').rows).toHaveLength(40)
  json('run', 'sod', '--cells', '10', '--set', 'time.frames=1', '--out', 'run', '--force')
  expect(table('run').rows).toHaveLength(10)
  expect([existsSync(at('run', 'notes.txt')), existsSync(at('run', 'frames', '00002.npz'))]).toEqual([true, false])

  writeFileSync(at('case.json'), 'mine')
  expect(staggerflow('run', 'sod', '--out', '.', '--force').status).toBe(2)
  expect(readFileSync(at('case.json'), 'utf8')).toBe('mine')
})

test('a run that was cut off keeps its finished frames, and damage is named', () => {
  json('run', 'sod', ...SMALL, '--out', 'run')
  appendFileSync(at('run', 'frames.jsonl'), '{"time":0.2')
  expect(table('run').rows).toHaveLength(40)
  writeFileSync(at('run', 'frames', '00002.npz'), 'PK')
  expect(staggerflow('export', 'run', '--format', 'csv', '--out', 'x.csv').stderr).toMatch(
    /00002\.npz: frame 2 is damaged/,
  )
  writeFileSync(at('run', 'run.json'), '{ "format": "staggerflow-run", "version": 3 }')
  expect(staggerflow('export', 'run', '--format', 'csv', '--out', 'x.csv').stderr).toMatch(/newer Staggerflow/)
})

test.each([
  [['run', 'bad.json', '--out', 'run'], /^bad\.json: line 3: initial\[0\]\.density is -1; make it positive\.$/],
  [
    ['run', 'sod', '--set', 'boundaries.inlet.type=wall', '--out', 'run'],
    /no boundary "inlet", only "left" and "right"/,
  ],
  [['run', 'sod', '--scheme', 'K9', '--out', 'run'], /with --scheme: scheme\.name cannot be "K9"/],
  [['run', 'wedge', '--cells', '9', '--out', 'run'], /only to a built-in mesh/],
  [
    ['run', 'vortex', '--mesh', fixture('awkward/cut-short.msh'), '--out', 'run'],
    /cut-short\.msh: line 14: the file ends/,
  ],
  [['run', 'vortex', '--mesh', 'nowhere.msh', '--out', 'run'], /nowhere\.msh: there is no such file/],
  [['run', squareMesh('0.04'), '--out', 'run'], /not a case file/],
  [['run', 'sodd', '--out', 'run'], /did you mean the example "sod"/],
  [['run', 'sod', '--out', 'bad.json/run'], /is a file and not a folder/],
  [['run', 'sod', '--threads', 'many', '--out', 'run'], /whole number/],
  [['run', 'sod'], /--out/],
  [['rnu', 'sod', '--out', 'run'], /did you mean "run"/],
  [['export', '.', '--format', 'csv', '--out', 'x.csv'], /not a run/],
  [['mesh', 'info', '.'], /this is a folder/],
  ...(process.platform === 'linux' ? [[['open', 'sod'], /no display/]] : []),
])('%j is one sentence and status 2', (args, cause) => {
  writeFileSync(
    at('bad.json'),
    '{ "mesh": { "interval": [0, 1], "cells": 9 },\n"time": { "end": 1 },\n"initial": [{ "density": -1, "velocity": [0], "pressure": 1 }] }',
  )
  const { status, stdout, stderr } = staggerflow(...args)
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' })
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(cause)])
  expect(existsSync(at('run'))).toBe(false)
})

test('a run that cannot go on says when, where and what to change, and keeps its last good state', () => {
  const { status, stdout, stderr } = staggerflow(
    'run',
    'strong-shock',
    '--cells',
    '200',
    '--set',
    'scheme.stabilization=jump',
    '--out',
    'run',
    '--json',
  )
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
  const [, time] = /The run stopped at t = ([\d.e-]+): .* at x = 0\.\d+; use the stabilization "adaptive"\.\n$/.exec(
    stderr,
  )
  const { manifest, frames } = RunFolder.open(at('run'))
  expect(manifest.status).toBe('failed')
  expect(frames.at(-1).time / Number(time)).toBeCloseTo(1, 2)
  expect(table('run').rows.every((row) => row.every(Number.isFinite) && row[2] > 0 && row[4] > 0)).toBe(true)
})

test('a CFL number above the limit gets a warning', () => {
  const warnings = (cfl) =>
    json('run', 'sod', ...SMALL, '--set', `scheme.cfl=${cfl}`, '--out', 'run', '--force').warnings
  expect(warnings(0.33)).toEqual([])
  expect(warnings(0.4)).toEqual([expect.stringMatching(/0\.4 is above K2T1’s limit of 0\.33 in 1D/)])
})

test('comparisons are run beside the case, each with its errors and its folder, and may fail alone', () => {
  const { errors, comparisons } = json(
    'run',
    'paper-strong-shock',
    '--cells',
    '200',
    '--set',
    'compare.1.stabilization=procedure1',
    '--out',
    'run',
  )
  expect(comparisons[0].errors.density.l1).toBeGreaterThan(2 * errors.density.l1)
  expect(comparisons.map(({ time, failure }) => [time === 0.012, typeof failure])).toEqual([
    [true, 'undefined'],
    [false, 'string'],
  ])
  expect(table('run/compare/1').rows).toHaveLength(200)
})

test('converge gives errors, orders and a chart', () => {
  const { reference, rows } = json(
    'converge',
    'smooth',
    '--cells',
    '400,100,200',
    '--scheme',
    'K1T0',
    '--chart',
    'orders.svg',
  )
  expect([reference, ...rows.map(({ cells }) => cells)]).toEqual(['exact', 100, 200, 400])
  expect(rows[0].errors.density.l1).toBeCloseTo(7.7e-3, 4)
  expect(rows[2].orders.density).toBeCloseTo(1, 1)
  expect(readFileSync(at('orders.svg'), 'utf8')).toContain('data-curve="Density"')
  expect(staggerflow('converge', 'vortex', '--cells', '1000,4000').stdout).toMatch(/^\d{4} +\d\.\d\de-4 +2\.\d\d /m)
})

test('converge finds the order without an exact solution too', () => {
  const { reference, rows } = json('converge', 'smooth', '--cells', '200,400,800', '--set', 'gas.gamma=1.4')
  expect([reference, rows.length]).toEqual(['finer mesh', 2])
  expect(rows[1].orders.density).toBeGreaterThan(1.8)
})

test.skipIf(!isThorough)(
  'a case names an airfoil’s file, and its run gives forces, a wall table and a mesh for other programs',
  () => {
    writeFileSync(
      at('wing é.DAT'),
      `Wing\n${nacaSection('2412')
        .filter((_, i) => i % 10 === 0)
        .map((point) => point.join(' '))
        .join('\n')}`,
    )
    const stream = { mach: 0.5, pressure: 1, temperature: 1 }
    const geometry = {
      domain: { disc: [0.5, 0], radius: 5 },
      holes: [{ airfoil: 'wing é.DAT', size: 0.1 }],
      size: 2,
      grading: 0.5,
    }
    const boundaries = { farfield: { type: 'farfield', ...stream }, airfoil: { type: 'wall' } }
    writeFileSync(
      at('wing.json'),
      JSON.stringify({ mesh: { geometry }, initial: [stream], boundaries, time: { steady: true, maxSteps: 100 } }),
    )
    const summary = json('run', 'wing.json', '--scheme', 'K1T0', '--out', 'run')
    expect(Object.keys(summary.forces.airfoil)).toEqual(['x', 'y', 'lift', 'drag', 'moment'])
    expect(summary).not.toHaveProperty('conservation')
    expect(summary.warnings.slice(0, 2)).toEqual([
      expect.stringContaining('too diffusive for forces'),
      expect.stringContaining('not settled'),
    ])
    expect(summary.warnings.toSorted()).toEqual(summary.checks.map(({ text }) => text).sort())

    rmSync(at('wing é.DAT'))
    expect(staggerflow('mesh', 'save', 'run/case.json', '--out', 'wing.su2').status).toBe(0)
    const { triangles, boundaries: edges } = json('mesh', 'info', 'wing.su2')
    expect(triangles).toBe(summary.cells)
    const { header, rows } = table('run', '--wall', 'airfoil')
    expect([header, rows.length]).toEqual(['distance,x,y,pressure,cp,piece', edges.airfoil])
  },
)
