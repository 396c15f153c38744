// Each check is raised by a case that has its fault, and not by the nearest case that has none.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { forecastOf } from '../src/analysis/results'
import { duct, hypersonicBase } from '../verification/flows'
import { runTrial } from '../verification/trials'
import { commandLine, gas, idsOf, setUp, square, temporaryFolder } from './support'

function forecast(document) {
  const { spec, problem, initial } = setUp(document)
  return forecastOf(spec, problem, initial)
}

const [wall, outflow] = [{ type: 'wall' }, { type: 'outflow' }]
const still = { mesh: square(20), initial: [gas(1, 0, 0, 1)] }
const withLeft = (left, right = outflow) => ({ ...still, boundaries: { left, right, '*': wall } })
const reservoir = (totalPressure) => ({ type: 'reservoir', totalPressure, totalTemperature: 1 })

function airfoil({ radius = 12, angle = 4, mach = 0.5, scale = 1, ...more } = {}) {
  const stream = { mach, angle, pressure: 1, temperature: 1 }
  const holes = [{ naca: '0012', size: 0.08 }]
  return {
    mesh: { geometry: { domain: { disc: [0.5, 0], radius }, holes, size: radius / 2, grading: 0.6 }, scale },
    initial: [stream],
    boundaries: { farfield: { type: 'farfield', ...stream }, airfoil: wall },
    time: { steady: true, maxSteps: 500 },
    ...more,
  }
}

describe('before the run', () => {
  test.each([
    ['a closed box', still, ['initial', 0, 'pressure']],
    ['a contact at rest', { ...still, initial: [gas('1 + x', 0, 0, 1)] }, ['initial', 0, 'pressure']],
    ['an inflow at rest', withLeft({ type: 'inflow', ...gas(1, 0, 0, 1) }), ['boundaries', 'left', 'velocity']],
    [
      'a reservoir at the gas’s own pressure',
      withLeft(reservoir(1), { ...outflow, pressure: 1 }),
      ['boundaries', 'left', 'totalPressure'],
    ],
    [
      'only a plain outflow',
      { ...still, boundaries: { '*': outflow }, time: { steady: true } },
      ['boundaries', '*', 'pressure'],
    ],
  ])('no-flow is raised for %s, and leads to a key', (_, document, path) => {
    expect(forecast(document).checks).toMatchObject([{ id: 'no-flow', path }])
  })

  test.each([
    ['a whisper of pressure', { ...still, initial: [gas(1, 0, 0, '1 + 1e-9*x')] }],
    ['a stream', { ...still, initial: [gas(1, 0, 1e-6, 1)] }],
    ['a reservoir at another pressure', withLeft(reservoir(0.9))],
    ['an outflow at another pressure', withLeft(wall, { ...outflow, pressure: 0.9 })],
    ['an inflow that starts later', withLeft({ type: 'inflow', ...gas(1, 't', 0, 1) })],
    ['a mass-flow inlet', withLeft({ type: 'massflow', massFlow: 0.1, totalTemperature: 1 })],
  ])('no-flow is not raised for %s', (_, document) => {
    expect(forecast(document).checks).toEqual([])
  })

  test('gas-constant is raised for kelvins, unless the gas constant is stated', () => {
    const at = (temperature, more = {}) =>
      idsOf(forecast({ mesh: square(20), initial: [{ mach: 0.3, pressure: 1e5, temperature }], ...more }))
    expect([at(288), at('273.15 + 20*x'), at(288, { gas: { gamma: 1.3 } })]).toEqual([
      ['gas-constant'],
      ['gas-constant'],
      ['gas-constant'],
    ])
    expect([at(1), at(288, { gas: { gasConstant: 287 } }), at(288, { gas: { gasConstant: 1 } })]).toEqual([[], [], []])
    const blast = [
      { mach: 0, pressure: 1, temperature: 1 },
      { where: 'x < 0.3', mach: 0, pressure: 1000, temperature: 1000 },
    ]
    expect(at(1, { initial: blast })).toEqual([])
  })

  test('reference-length is raised for a body of another size, unless the length is stated', () => {
    expect(forecast(airfoil({ scale: 200 })).checks).toMatchObject([
      { id: 'reference-length', text: expect.stringMatching(/reference.length to (199|200)/) },
    ])
    expect(idsOf(forecast(airfoil({ scale: 1.4 })))).toEqual([])
    expect(idsOf(forecast(airfoil({ scale: 200, reference: { length: 1 } })))).toEqual([])
  })

  test('first-order is raised where K1T0 gives lift and drag', () => {
    const scheme = { name: 'K1T0' }
    expect(idsOf(forecast(airfoil({ scheme })))).toEqual(['first-order'])
    expect(idsOf(forecast({ ...withLeft(reservoir(2)), scheme, time: { steady: true } }))).toEqual([])
  })
})

describe('after a steady run', () => {
  const inflow = (mach) => ({ type: 'inflow', mach, pressure: 1e5, temperature: 300 })
  const checksOf = (spec) => Object.fromEntries(runTrial({ spec }).checks.map((check) => [check.id, check]))

  test('unsettled gives the range of the forces, and mass-imbalance both flows', () => {
    expect(checksOf(airfoil({ time: { steady: true, maxSteps: 60 } })).unsettled.text).toMatch(
      /after 60 steps.* lift was between [\d.]+ and [\d.]+, and drag was/,
    )
    const { spec } = duct(inflow(0.3), { ...outflow, pressure: 1e5 }, 40)
    const checks = checksOf({ ...spec, time: { steady: true, accelerate: false, maxSteps: 50 } })
    expect(checks['mass-imbalance'].text).toMatch(/The mass that enters per time, [\d.]+, and the mass that leaves/)
  })

  test('a tank that has filled and come to rest raises nothing', () => {
    const { spec } = duct({ type: 'reservoir', totalPressure: 1.2e5, totalTemperature: 300 }, wall, 20)
    // With K2T1 it would ring like an organ pipe.
    const tried = runTrial({ spec: { ...spec, scheme: { name: 'K1T0' } } })
    expect([tried.isSettled, idsOf(tried)]).toEqual([true, []])
  })

  test('inflow-not-reached is raised if the outlet’s pressure does not suit a subsonic inflow', () => {
    const against = (pressure) => runTrial(duct(inflow(0.3), { ...outflow, pressure }, 40))
    expect(idsOf(against(1e5))).toEqual([])
    const [check] = against(1.05e5).checks
    expect(check).toMatchObject({ id: 'inflow-not-reached', place: { min: [0, 0], max: [0, 0.2] } })
    expect(check.text).toMatch(
      /"left" asks for Mach 0.3 at a pressure of 100000, but has Mach 0.2\d+ at a pressure of 105000/,
    )
  })

  test('inflow-not-reached is raised if a shock has unstarted a supersonic inflow', () => {
    const against = (pressure) => runTrial(duct(inflow(2), { ...outflow, pressure }, 40))
    expect(against(6e5).checks).toMatchObject([{ id: 'inflow-not-reached', text: expect.stringContaining('a shock') }])
  })

  test('outlet-pressure-assumed is not raised for a supersonic outlet', () => {
    const { spec } = duct(inflow(2), outflow, 40)
    expect(checksOf({ ...spec, initial: [{ mach: 1.5, pressure: 2e4, temperature: 300 }] })).toEqual({})
  })

  test('total-temperature finds K1T0’s hot wake behind a hypersonic base', () => {
    const { spec } = hypersonicBase()
    const { place, text } = checksOf({ ...spec, scheme: { name: 'K1T0' }, time: { steady: true, maxSteps: 400 } })[
      'total-temperature'
    ]
    expect(text).toMatch(/enters at 11500.* use K2T1/)
    expect(Math.abs((place.min[0] + place.max[0]) / 2 - 1)).toBeLessThan(0.2)
  })

  test('far-field-near needs lift, a subsonic stream and a near far field', () => {
    const isRaised = (options) => 'far-field-near' in checksOf(airfoil(options))
    expect([{ radius: 5 }, { radius: 10 }, { radius: 5, mach: 2 }].map(isRaised)).toEqual([true, false, false])
  })
})

test('the command line warns before it runs, and the checks are in its summary, its JSON and the report', () => {
  const folder = temporaryFolder()
  const { spec } = duct({ type: 'inflow', mach: 0.3, pressure: 1e5, temperature: 300 }, outflow, 40)
  writeFileSync(join(folder, 'duct.json'), JSON.stringify({ ...spec, gas: undefined }))
  const { stdout, stderr, status } = commandLine(folder, ['run', 'duct.json', '--out', 'run', '--json'])
  const summary = JSON.parse(stdout)
  const texts = summary.checks.map(({ text }) => text)
  expect([status, idsOf(summary), summary.warnings]).toEqual([0, ['gas-constant', 'outlet-pressure-assumed'], texts])
  expect(summary.checks.map(Object.keys)).toEqual([
    ['id', 'text'],
    ['id', 'text'],
  ])
  expect(stderr.split('\n').filter((line) => line.startsWith('Warning'))).toEqual(
    texts.map((text) => `Warning: ${text}`),
  )
  expect(summary.reference).toEqual({ length: 1, point: [0.25, 0.1] })
  expect(commandLine(folder, ['resume', 'run']).stdout).toMatch(
    /Reference +length 1, moments about \(0.25, 0.1\)[^]*Average +at right[^]*Check +gas-constant/,
  )

  commandLine(folder, ['report', 'run', '--out', 'report.html'])
  const report = readFileSync(join(folder, 'report.html'), 'utf8')
  for (const words of [
    'looks like kelvins',
    'was assumed',
    'Found right</th><td>The flow has settled.',
    'Moment coefficient',
    'Total T',
  ])
    expect(report).toContain(words)
  commandLine(folder, ['export', 'run', '--format', 'csv', '--table', 'history', '--out', 'history.csv'])
  expect(readFileSync(join(folder, 'history.csv'), 'utf8')).toMatch(
    /^steps,time,residual,lift,drag,moment,"massFlow:left","massFlow:right"\n/,
  )
})

test('the command line runs a gas that stays still, says so, and refuses its pressure coefficient', () => {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'still.json'), JSON.stringify({ ...still, time: { end: 1 } }))
  const { stdout, status } = commandLine(folder, ['run', 'still.json', '--out', 'run', '--json'])
  expect([status, idsOf(JSON.parse(stdout))]).toEqual([0, ['no-flow']])
  for (const command of [
    ['export', 'run', '--format', 'csv', '--out', 'cp.csv'],
    ['probe', 'run', '--from', '0,0', '--to', '1,1'],
  ])
    expect(commandLine(folder, [...command, '--field', 'cp']).stderr).toMatch(/needs a moving far field or inflow/)
})
