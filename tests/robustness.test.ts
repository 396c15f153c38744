import { describe, expect, test } from 'vitest'
import { errorNorms } from '../src/analysis/errors'
import { createEngine } from '../src/run/engines'
import { boundaryValuesOf } from '../src/solver/boundary'
import { copyState } from '../src/solver/elements/space'
import { Simulation } from '../src/solver/simulation'
import { gas, isThorough, largestGap, mean, random, setUp, solve, square, squareMesh, stateGap } from './support'

const [wall, outflow] = [{ type: 'wall' }, { type: 'outflow' }]
const periodic = (partner) => ({ type: 'periodic', with: partner })

/** A flow along x, on an interval or on a strip of triangles. */
function hardCases(dimension) {
  const state = (density, u, pressure) => (dimension === 1 ? gas(density, u, pressure) : gas(density, u, 0, pressure))
  const along = (length) =>
    dimension === 1
      ? { interval: [0, length], cells: 300 }
      : {
          rectangle: [
            [0, 0],
            [length, length / 10],
          ],
          cells: 2000,
        }
  const ends = (left, right) => ({ left, right, '*': wall })
  const monatomic = { gamma: 5 / 3 }
  return {
    LeBlanc: {
      gas: monatomic,
      mesh: along(9),
      initial: [state(1e-3, 0, 2e-10 / 3), { where: 'x < 3', ...state(1, 0, 0.2 / 3) }],
      boundaries: ends(outflow, outflow),
      time: { end: 6 },
    },
    Noh: {
      gas: monatomic,
      mesh: along(1),
      initial: [state(1, -1, 1e-6)],
      boundaries: ends(wall, { type: 'inflow', ...state(1, -1, 1e-6) }),
      time: { end: 0.6 },
    },
    'streams parting at ±7': {
      mesh: along(1),
      initial: [state(1.4, 7, 1), { where: 'x < 0.5', ...state(1.4, -7, 1) }],
      boundaries: ends(outflow, outflow),
      time: { end: 0.05 },
    },
    'gas leaving a wall at Mach 6': {
      mesh: along(1),
      initial: [state(1.4, 6, 1)],
      boundaries: ends(wall, outflow),
      time: { end: 0.1 },
    },
    Sedov: {
      mesh: dimension === 1 ? along(1) : square(1600),
      initial: [state(1, 0, 1e-6), { where: dimension === 1 ? 'x < 0.01' : 'hypot(x, y) < 0.05', ...state(1, 0, 50) }],
      time: { end: 0.4 },
    },
  }
}

function expectSound({ state, drift }) {
  expect([...state.density, ...state.energy].every((value) => value > 0 && value < Infinity)).toBe(true)
  expect(Math.max(...Object.values(drift()))).toBeLessThan(1e-11)
}

describe.each([
  ['K1T0', 1],
  ['K2T1', 1],
  ['K1T0', 2],
  ['K2T1', 2],
])('%s in %dD', (name, dimension) => {
  const scheme = { name }
  const state = (density, u, v, pressure) =>
    dimension === 1 ? gas(density, u, pressure) : gas(density, u, v, pressure)

  // In 1D, K2T1 runs on the slow reference.
  const isQuick = dimension === 2 || name === 'K1T0'
  test.each(isThorough || isQuick ? Object.keys(hardCases(1)) : ['LeBlanc'])(
    'stays positive and conservative: %s',
    (title) => {
      expectSound(solve({ ...hardCases(dimension)[title], scheme }))
    },
  )

  test.skipIf(!isThorough)('puts Noh’s shock where it belongs, with four times the density behind it', () => {
    const { cells } = solve({ ...hardCases(dimension).Noh, scheme })
    const densityIn = (from, to) =>
      mean(cells.filter(({ centroid: [x] }) => x > from && x < to).map(({ density }) => density))
    expect(densityIn(0.08, 0.16)).toBeCloseTo(4, 1)
    expect(densityIn(0.25, 1)).toBeCloseTo(1, 2)
  })

  test('survives random meetings of very cold, very fast gases', () => {
    const next = random(7)
    const any = () => state(10 ** (4 * next() - 3), 4 * next() - 2, 4 * next() - 2, 10 ** (7 * next() - 6))
    for (let trial = 0; trial < (isThorough ? 15 : 5); trial++) {
      const mesh = dimension === 1 ? { interval: [0, 1], cells: 60 } : square(500)
      const initial = [any(), { where: dimension === 1 ? 'x < 0.41' : 'hypot(x - 0.3, y - 0.4) < 0.33', ...any() }]
      expectSound(solve({ mesh, initial, scheme }, { steps: 100 }))
    }
  })

  test('keeps a contact at rest exact', () => {
    const mesh = dimension === 1 ? { interval: [0, 1], cells: 50 } : { file: squareMesh('0.04') }
    const { state: end, initial } = solve(
      { mesh, initial: [state(1, 0, 0, 1), { where: 'x < 0.43', ...state(10, 0, 0, 1) }], scheme },
      { steps: 500 },
    )
    // Rounding, on a density of 10.
    expect(stateGap(end, initial) / 10).toBeLessThan(1e-12)
  })

  test.each(isThorough ? [0, 0.5, 0.8, 2] : [0.8])('does not let noise grow at Mach %d', (mach) => {
    const mesh = dimension === 1 ? { interval: [0, 1], cells: 50 } : square(200)
    const boundaries =
      dimension === 1 ? { left: periodic('right') } : { left: periodic('right'), top: periodic('bottom') }
    const { problem, initial } = setUp({
      mesh,
      initial: [state(1.4, dimension === 1 ? mach : 0.8 * mach, 0.6 * mach, 1)],
      boundaries,
      scheme,
    })
    const [next, noisy] = [random(3), copyState(initial)]
    for (const field of Object.values(noisy)) field.forEach((value, i) => (field[i] = value + 1e-9 * (2 * next() - 1)))
    const simulation = new Simulation(problem, createEngine(problem, noisy, 1))
    while (simulation.time < 20) simulation.step(20)
    // Noise passes between the fields, so one of them may end with a little more than it had.
    expect(stateGap(simulation.engine.state(), initial)).toBeLessThan(2e-9)
  })

  test.each([
    [1e-3, 1.2, 101325],
    [1e7, 1e-24, 1e-13],
  ])('does not depend on units: length %d, density %d, pressure %d', (length, density, pressure) => {
    function tube(l, d, p) {
      const speed = Math.sqrt(p / d)
      const { state: end, simulation } = solve({
        mesh:
          dimension === 1
            ? { interval: [0, l], cells: 200 }
            : {
                rectangle: [
                  [0, 0],
                  [l, l / 2],
                ],
                cells: 1500,
              },
        initial: [
          state(0.125 * d, 0, 0, 0.1 * p),
          { where: `x < ${0.5 * l}`, ...state(d, 0.3 * speed, 0.1 * speed, p) },
        ],
        boundaries: { right: { type: 'outflow', pressure: 0.1 * p }, '*': wall },
        time: { end: (0.2 * l) / speed },
        scheme,
      })
      const scaled = (field, unit) => field.map((value) => value / unit)
      return {
        density: scaled(end.density, d),
        energy: scaled(end.energy, p),
        velocity: scaled(end.velocity, speed),
        steps: simulation.steps,
      }
    }
    const [plain, scaled] = [tube(1, 1, 1), tube(length, density, pressure)]
    expect(scaled.steps).toBe(plain.steps)
    expect(stateGap(scaled, plain)).toBeLessThan(1e-9)
  })
})

test('LeBlanc’s tube converges to its exact solution', () => {
  const errors = [125, 250].map((cells) => {
    const { solution, exact } = solve({ ...hardCases(1).LeBlanc, mesh: { interval: [0, 9], cells } })
    return errorNorms(solution, exact.flow, 6).density.l1
  })
  expect(errors[1] / errors[0]).toBeLessThan(0.65)
})

test('a step that fails leaves the last good state as it was', () => {
  const { problem, initial } = setUp({ ...hardCases(2).Sedov })
  const engine = createEngine(problem, initial, 1)
  const values = boundaryValuesOf(problem)(0)
  const crossing = engine.crossingTime(values)
  expect(engine.tryStep({ duration: 50 * crossing, boundaryValues: [values, values] })).not.toEqual([])
  expect([stateGap(engine.state(), initial), largestGap([engine.crossingTime(values)], [crossing])]).toEqual([0, 0])
})
