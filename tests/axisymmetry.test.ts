// Flows about an axis or a centre, against theory.
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { contentsOf } from '../src/analysis/conservation'
import { meshCase } from '../src/case/starter'
import { writeMeshFile } from '../src/storage/mesh-file'
import { gridMesh } from '../verification/grids'
import { peakPressure, tabulated } from '../verification/measures'
import {
  bowShock,
  capsule,
  cone,
  conePressure,
  conicalNozzle,
  dischargeCoefficient,
  finePulse,
  machDisc,
  meanDensityError,
  pitotPressure,
  pulse,
  roundSod,
  sedov,
  shockRadii,
  sonicJet,
  sphereStandOff,
  subsonicSphere,
  withScheme,
} from '../verification/round-flows'
import { coneFlow } from '../verification/taylor-maccoll'
import { runTrial, totalTemperatureRange } from '../verification/trials'
import { expectWithin, gas, idsOf, isThorough, setUp, solve, square, stateGap, temporaryFolder } from './support'

const ROUND = { coordinates: 'axisymmetric' }
const STILL = gas(1, 0, 0, 1)
const WALL = { type: 'wall' }
const NOISE = '1e-9*sin(1234*x + 5678*y*y)'
const vessel = () => gridMesh(14, 8, (s, t) => [2 * s + 0.2 * t * t, t ** 1.5 * (1 + 0.3 * Math.sin(4 * s))])
const shell = () => gridMesh(16, 5, (s, t) => [-(1 + t) * Math.cos(Math.PI * s), (1 + t) * Math.sin(Math.PI * s)])

function expectSettledIn({ isSettled, steps }, usual) {
  expect(isSettled).toBe(true)
  expect(steps).toBeLessThanOrEqual(1.15 * usual)
}

describe.each(['K1T0', 'K2T1'])('%s', (name) => {
  const scheme = { name }

  test.each([
    ['a vessel', vessel, false],
    ['two spheres', shell, false],
    ['two spheres, on the reference', shell, true],
  ])('gas stays at rest between curved walls: %s', (_, mesh, reference) => {
    const { state, initial } = solve(
      { ...ROUND, initial: [STILL], scheme },
      { mesh: mesh(), reference, steps: reference ? 30 : 500 },
    )
    expect(stateGap(state, initial)).toBeLessThan(1e-12)
  })

  test.each(['cylindrical', 'spherical'])('gas stays at rest in %s coordinates', (coordinates) => {
    const mesh = { interval: [0, 1], cells: 30 }
    const { state, initial } = solve({ coordinates, mesh, initial: [gas(1, 0, 1)], scheme }, { steps: 300 })
    expect(stateGap(state, initial)).toBeLessThan(1e-12)
  })

  test.each([0.5, 3])('a stream at %f stays uniform along a pipe', (speed) => {
    const stream = gas(1.4, speed, 0, 1)
    const mesh = gridMesh(12, 8, (s, t) => [2 * s + 0.3 * t * t, t ** (1 + s)])
    const boundaries = { top: WALL, bottom: { type: 'axis' }, '*': { type: 'farfield', ...stream } }
    const { state, initial } = solve({ ...ROUND, initial: [stream], boundaries, scheme }, { mesh, steps: 500 })
    expect(stateGap(state, initial)).toBeLessThan(1e-12)
  })

  test('noise does not grow between two spheres', () => {
    const document = { ...ROUND, initial: [gas(1, 0, 0, `1 + ${NOISE}`)], scheme }
    const { cells } = solve(document, { mesh: shell(), steps: isThorough ? 20_000 : 2000 })
    expect(Math.max(...cells.map(({ pressure }) => Math.abs(pressure - 1)))).toBeLessThan(3e-9)
  })

  test('a blast in a periodic pipe keeps its mass, axial momentum and energy', () => {
    const { solution, initial, state } = solve({
      ...ROUND,
      mesh: square(800),
      initial: [gas(1, 0.7, 0, 1), { where: 'hypot(x - 0.3, y - 0.1) < 0.2', ...gas(3, -0.4, 'y', 30) }],
      boundaries: { left: { type: 'periodic', with: 'right' }, '*': WALL },
      scheme,
      time: { end: 0.3 },
    })
    const [before, after] = [initial, state].map((each) => contentsOf({ ...solution, state: each }).totals)
    expect(stateGap(state, initial)).toBeGreaterThan(1)
    for (const k of [0, 1, 3]) expectWithin(after[k], before[k], 1e-12)
  })

  test('what a vessel loses is what passes its boundary', () => {
    const boundaries = { right: { type: 'outflow', pressure: 0.2 }, '*': WALL }
    const { drift, simulation } = solve({ ...ROUND, initial: [STILL], boundaries, scheme }, { mesh: vessel() })
    expect(simulation.outflow[0]).toBeGreaterThan(0.5)
    expect(Math.max(...Object.values(drift()))).toBeLessThan(1e-12)
  })
})

test.each([
  ['axisymmetric', square(50), gas('1 + y', 2, 0, 1), Math.PI * (1 + 2 / 3)],
  ['cylindrical', { interval: [1, 2], cells: 7 }, gas(1, 2, 1), 3 * Math.PI],
  ['spherical', { interval: [0, 2], cells: 7 }, gas(1, 0, 1), (32 / 3) * Math.PI],
])('in %s coordinates, the mass is that of the whole body', (coordinates, mesh, state, mass) => {
  const { problem, initial } = setUp({ coordinates, mesh, initial: [state] })
  expectWithin(contentsOf({ space: problem.space, gas: problem.gas, state: initial }).totals[0], mass, 1e-12)
})

describe('waves from a centre', () => {
  const sphere = (cells) => ({ cells, coordinates: 'spherical' })

  test.each([
    ['K1T0', { square: '0.04' }, 'spherical-sod', 1.2e-2],
    ['K2T1', { square: '0.04' }, 'spherical-sod', 3e-3],
    ['K1T0', sphere(400), 'spherical-sod', 1.2e-2],
    ['K1T0', { cells: 400, coordinates: 'cylindrical' }, 'radial-sod', 8.8e-3],
    ...(isThorough
      ? [
          ['K2T1', { square: '0.02' }, 'spherical-sod', 1.8e-3],
          ['K2T1', sphere(400), 'spherical-sod', 1.01e-3],
          ['K2T1', { cells: 400, coordinates: 'cylindrical' }, 'radial-sod', 9e-4],
        ]
      : []),
  ])('Sod’s ball with %s on %j has the error of an independent implementation', (name, ball, table, error) => {
    expect(meanDensityError(runTrial(withScheme(roundSod(ball), name)), tabulated(table))).toBeLessThan(1.15 * error)
  })

  test.skipIf(!isThorough)('a spherical pulse converges at second order', () => {
    const truth = finePulse('spherical', isThorough ? 1600 : 500)
    const errors = ['0.04', '0.02'].map((square) => meanDensityError(runTrial(pulse({ square }), 2), truth))
    expect(errors[0]).toBeLessThan(1.15 * 9.5e-6)
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9)
  })

  test('a small pulse is the sound wave of theory', () => {
    const bump = (r) => `(${r})*exp(-((${r})/0.15)^2)`
    const wave = `1e-5*(${bump('x - t')} + ${bump('x + t')})/(2*x)`
    const { cells } = solve({
      coordinates: 'spherical',
      mesh: { interval: [0, 1], cells: 100 },
      initial: [gas(`1.4*(1 + ${wave.replaceAll(/\bt\b/g, '0')})`, 0, `1 + 1.4*${wave.replaceAll(/\bt\b/g, '0')}`)],
      time: { end: 0.4 },
    })
    const exact = (r) => [r - 0.4, r + 0.4].reduce((sum, s) => sum + s * Math.exp(-((s / 0.15) ** 2)), 0) / (2 * r)
    const gaps = cells.map(({ density, centroid: [r] }) => Math.abs((density / 1.4 - 1) / 1e-5 - exact(r)))
    expect(Math.max(...gaps)).toBeLessThan(0.02 * exact(0.5))
  })

  test.skipIf(!isThorough)('Sedov’s blast is round, and at the radius of theory', () => {
    const radii = shockRadii(runTrial(sedov({ square: '0.02' }), 2), 2)
    for (const radius of radii) expectWithin(radius, 0.5 ** 0.4, 0.02)
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.005)
  })
})

describe('steady flows', () => {
  test('a cone has Taylor and Maccoll’s pressure, and the drag that follows from it', () => {
    const [tried, { pressureRatio }] = [runTrial(cone(), 2), coneFlow(3, 15)]
    expectSettledIn(tried, 144)
    expectWithin(conePressure(tried), pressureRatio, 0.005)
    expectWithin(tried.body.drag, (pressureRatio - 1) / (0.7 * 3 ** 2), 0.01)
    expect([tried.body.lift, idsOf(tried)]).toEqual([0, []])
  })

  test.each([[3, 144], ...(isThorough ? [[6, 216]] : [])])(
    'a sphere at Mach %d has Billig’s stand-off and the pitot pressure',
    (mach, steps) => {
      const tried = runTrial(bowShock(mach, 0.03), 2)
      expectSettledIn(tried, steps)
      expectWithin(sphereStandOff(tried, mach), 0.143 * Math.exp(3.24 / mach ** 2), 0.08)
      expectWithin(peakPressure(tried), pitotPressure(mach), 0.02)
    },
  )

  test.skipIf(!isThorough)('on halved quadrangles its nose is not much too hot', () => {
    const tried = runTrial(bowShock(6), 2)
    expectSettledIn(tried, 252)
    expectWithin(peakPressure(tried), pitotPressure(6), 0.07)
  })

  test('a subsonic sphere has almost no drag', () => {
    const tried = runTrial(subsonicSphere(32), 2)
    expectSettledIn(tried, 162)
    expect(Math.abs(tried.body.drag)).toBeLessThan(1.15 * 0.0036)
  })

  test.each([
    [0.02, 144],
    [0.7, 234],
  ])('a nozzle against %f of its reservoir’s pressure has Kliegel and Levine’s mass flow', (pressure, steps) => {
    const tried = runTrial(conicalNozzle(pressure))
    expectSettledIn(tried, steps)
    expectWithin(dischargeCoefficient(tried), 0.996, 0.001)
  })

  test.each([
    ['axis', (part) => Math.sinh(7 * part) / Math.sinh(7)],
    ['wall', (part) => 1 - Math.sinh(7 * (1 - part)) / Math.sinh(7)],
  ])('so has one whose cells crowd at the %s', (_, spacing) => {
    const tried = runTrial(conicalNozzle(0.02, 24, spacing))
    expectSettledIn(tried, 144)
    expectWithin(dischargeCoefficient(tried), 0.996, 0.001)
  })

  test.skipIf(!isThorough)('the wake of a capsule keeps about its total temperature', () => {
    const tried = runTrial(capsule(), 2)
    const [least, most] = totalTemperatureRange(tried, (1 + 0.2 * 3 ** 2) / 1.4)
    expect([tried.isSettled, least > 0.7, most < 1.15]).toEqual([true, true, true])
  })

  test.skipIf(!isThorough)('a sonic jet has its Mach disc where Ashkenas and Sherman found it', () => {
    const totalPressure = 10 * 1.2 ** 3.5
    expectWithin(
      machDisc(runTrial(sonicJet({ steady: true, maxSteps: 600 }), 2)),
      0.67 * Math.sqrt(totalPressure),
      0.07,
    )
  })
})

describe('thrust', () => {
  test('a conical nozzle has that of theory, less its loss by divergence', () => {
    const tried = runTrial(conicalNozzle(0.02))
    const { averages, massFlow, thrust } = tried
    const area =
      Math.PI * Math.max(...tried.prepared.problem.mesh.points.filter((_, i, all) => i % 2 && all[i - 1] > 2.999)) ** 2
    // Mach number for this ratio of areas, by iteration on the supersonic branch.
    let mach = 3
    for (let i = 0; i < 100; i++) mach = Math.sqrt(5 * (1.2 * Math.cbrt((area / Math.PI) * mach) - 1))
    const temperature = 1 / (1 + 0.2 * mach ** 2)
    const momentum = massFlow.right * mach * Math.sqrt(1.4 * temperature)
    expectWithin(averages.right.mach, mach, 0.03)
    expectWithin(thrust, (momentum * (1 + Math.cos(Math.PI / 12))) / 2 + (temperature ** 3.5 - 0.02) * area, 0.01)
  })

  test.each([
    ['planar', 1],
    ['axisymmetric', Math.PI],
  ])('a duct has the momentum of its jet: %s', (coordinates, area) => {
    const temperature = 0.8 ** (1 / 3.5)
    const speed = Math.sqrt(7 * (1 - temperature))
    const boundaries = {
      left: { type: 'reservoir', totalPressure: 1, totalTemperature: 1 },
      right: { type: 'outflow', pressure: 0.8 },
      '*': WALL,
    }
    const initial = [gas(0.8 / temperature, speed, 0, 0.8)]
    const { thrust } = runTrial({ spec: { coordinates, mesh: square(60), initial, boundaries, time: { end: 0.2 } } })
    expectWithin(thrust, (0.8 / temperature) * speed ** 2 * area, 1e-9)
  })
})

describe('the axis', () => {
  const lifted = (height) => gridMesh(4, 4, (s, t) => [s, t + height(s) * (1 - t)])
  const named = (mesh, name) => ({
    ...mesh,
    boundaries: mesh.boundaries.map((each) => (each.name === 'bottom' ? { ...each, name } : each)),
  })
  const AXIS = { bottom: { type: 'axis' }, '*': WALL }

  test('a mesh that misses it by rounding gives the results of one that does not', () => {
    const document = { ...ROUND, initial: [gas(1, 0, 0, '1 + x')], boundaries: AXIS }
    const missed = gridMesh(4, 4, (s, t) => [s, t || 3e-8 * Math.cos(9 * s)])
    const [mended, clean] = [missed, lifted(() => 0)].map((mesh) => {
      const file = join(temporaryFolder(), 'pipe.su2')
      writeMeshFile(file, mesh)
      return solve({ ...document, mesh: { file } }, { steps: 20 })
    })
    expect(stateGap(mended.state, clean.state)).toBe(0)
  })

  test.each([
    [
      'a mesh that crosses it',
      ROUND,
      lifted((s) => (s === 0.5 ? -0.1 : 0)),
      /crosses the axis.*\(0\.5, -0\.1\).*y ≥ 0/,
    ],
    ['an axis that is elsewhere', { ...ROUND, boundaries: AXIS }, lifted(() => 0.1), /0\.1 away from the axis/],
    ['an axis in a planar case', { boundaries: AXIS }, lifted(() => 0), /the flow is planar; set coordinates/],
    [
      'an opening on it',
      { ...ROUND, boundaries: { bottom: { type: 'outflow' }, '*': WALL } },
      lifted(() => 0),
      /no gas can pass/,
    ],
    [
      'a stream across it',
      { ...ROUND, boundaries: { ...AXIS, left: { type: 'inflow', ...gas(1, 2, 0.1, 1) } } },
      lifted(() => 0),
      /not axisymmetric/,
    ],
    [
      'a seam between two radii',
      { ...ROUND, boundaries: { top: { type: 'periodic', with: 'bottom' }, '*': WALL } },
      lifted(() => 0.5),
      /different radii/,
    ],
    ['a sphere’s coordinates in 2D', { coordinates: 'spherical' }, lifted(() => 0), /use "axisymmetric"/],
    [
      'a scheme that is not built for it',
      { ...ROUND, scheme: { name: 'K1T1' } },
      lifted(() => 0),
      /scheme\.name.*axisymmetric/,
    ],
  ])('%s is refused', (_, document, mesh, message) => {
    expect(() => setUp({ initial: [STILL], ...document }, mesh)).toThrow(message)
  })

  test.each(['axis', 'AXIS', 'Symmetry_Axis', 'centerline'])(
    'a boundary named %s proposes it, and is queried in a planar case',
    (name) => {
      const mesh = named(
        lifted(() => 0),
        name,
      )
      expect(meshCase('A', 'a.msh', { mesh, format: 'test', warnings: [] })).toMatchObject({
        ...ROUND,
        boundaries: { [name]: { type: 'axis' } },
      })
      const checksOf = (choice) =>
        idsOf(runTrial({ mesh, spec: { ...choice, initial: [gas(1, 0, 0, '1 + x')], time: { end: 0.01 } } }))
      expect([{}, ROUND, { coordinates: 'planar' }].map(checksOf)).toEqual([['planar-axis'], [], []])
    },
  )

  test('no other name proposes it', () => {
    const loaded = {
      mesh: named(
        lifted(() => 0),
        'taxis',
      ),
      format: 'test',
      warnings: [],
    }
    expect(meshCase('A', 'a.msh', loaded).coordinates).toBeUndefined()
  })
})
