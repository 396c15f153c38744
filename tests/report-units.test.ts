// The report of a case in SI and of a sweep, and the options that choose units and contours.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { commandLine, square } from './support'

const folder = mkdtempSync(join(tmpdir(), 'staggerflow-test-'))
afterAll(() => rmSync(folder, { recursive: true }))

function staggerflow(...args) {
  const { status, stderr } = commandLine(folder, args)
  expect(status, stderr).toBe(0)
}

/** The words of the file that a command writes, with a bar between its elements. */
function wordsOf(...args) {
  const name = args[0] === 'report' ? 'out.html' : 'out'
  staggerflow(...args, '--out', name)
  return readFileSync(join(folder, name), 'utf8')
    .replace(/(<[^>]*>\s*)+/g, '|')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
}

beforeAll(() => {
  writeFileSync(join(folder, 'trace.csv'), 't (ms),p (bar)\n0,2\n1,3\n')
  const spec = {
    units: 'SI',
    mesh: { ...square(50), scale: 0.1 },
    initial: [{ pressure: '2 bar', temperature: 300, velocity: [0, 0] }],
    boundaries: {
      left: { type: 'reservoir', totalPressure: { table: 'trace.csv' }, totalTemperature: '300 + y' },
      '*': { type: 'wall' },
    },
    view: { points: [[0.05, 0.05]] },
    time: { end: '0.2 ms', frames: 1 },
  }
  writeFileSync(join(folder, 'case.json'), JSON.stringify(spec))
  staggerflow('sweep', 'case.json', '--vary', 'initial.0.temperature=300,400', '--out', 'sweep')
})

test('a report in SI gives its numbers in the chosen units, and says which point of a sweep it is', () => {
  const words = wordsOf('report', 'sweep/point-0001', '--units', 'BAR,cm,°C')
  for (const part of [
    'Air: γ = 1.4, gas constant 287.05',
    'temperature 26.85 °C, velocity (0, 0) m/s, pressure 2 bar',
    '2 rows for t = 0 to 1 ms, with values of 2 to 3 bar',
    'total temperature 300 + y (in K)',
    'From (0, 0) cm to (10, 10) cm, with area 100 cm²',
    'From 0 to 200 µs',
    '|left: reservoir|',
    'The run above is the point at',
  ])
    expect(words).toContain(part)
  // By the gas law, for 0.01 m³ in each metre of depth.
  expect(Number(/Mass \(g\/m\)\|([\d.]+)/.exec(words)[1])).toBeCloseTo((1000 * 0.01 * 2e5) / (287.053 * 300), 3)
})

test('the report of a sweep has no one value for what is varied, and a command that repeats it', () => {
  const words = wordsOf('report', 'sweep')
  expect(words).toContain('temperature as swept')
  expect(words).toMatch(/\|Sweep\|[^]*\|300\|[^]*\|400\|[^]*\|Checks\|/)
  expect(words).not.toContain('|Result|')
  expect(words).toContain(`staggerflow sweep case.json --vary 'initial.0.temperature=300,400'`)
})

test('the table of point probes has a row for every step', () => {
  const rows = wordsOf('export', 'sweep/point-0001', '--format', 'csv', '--table', 'points').trim().split('\n').slice(1)
  expect(rows.length).toBeGreaterThan(10)
  expect(rows.map((row) => Number(row.split(',')[1]))).toEqual([...rows.keys()])
})

test('a contour is drawn at a value with a unit, as at the same value in SI', () => {
  const options = ['export', 'sweep/point-0001', '--format', 'svg', '--field', 'pressure', '--contour-labels']
  const words = wordsOf(...options, '--contour-at', '2.113bar')
  expect(words).toContain('|211.3|')
  expect(wordsOf(...options, '--contour-at', '211300')).toBe(words)
})

test.each([
  [['--units', 'bar,psi'], /two units of pressure/],
  [['--units', 'furlong'], /"furlong" cannot be chosen/],
  [['--field', 'pressure', '--contour-at', '2 mm'], /a unit of length/],
  [['--contour-at', '1,,2'], /is not a plain number/],
])('%j is refused', (options, message) => {
  const { status, stderr } = commandLine(folder, [
    'export',
    'sweep/point-0001',
    '--format',
    'svg',
    '--out',
    'no',
    ...options,
  ])
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
})
