import { describe, expect, test } from 'vitest'
import { wallPressure } from '../src/analysis/wall'
import { Run } from '../src/run'
import { summarize } from '../src/run/summary'
import { RunFolder } from '../src/storage/run-folder'
import { example, gas, mean, setUp, square, temporaryFolder } from './support'

function settle(document) {
  const run = Run.start(setUp(document), temporaryFolder(), { threads: 1 })
  run.advance(Infinity)
  return { run, ...summarize(run) }
}

const nozzle = example('nozzle')
const coarseNozzle = { ...nozzle, mesh: { ...nozzle.mesh, geometry: { ...nozzle.mesh.geometry, size: 2.5 } } }

test('a choked nozzle passes the isentropic mass flow, whatever the pressure behind it', () => {
  const theory = 0.01 * 5e5 * Math.sqrt(1.4 / (287 * 300)) * (2 / 2.4) ** 3
  for (const pressure of [5e4, 1e5]) {
    const { massFlow, steady, conservation } = settle({
      ...coarseNozzle,
      boundaries: { ...nozzle.boundaries, outlet: { type: 'outflow', pressure } },
    })
    expect([steady.settled !== false, conservation]).toEqual([true, undefined])
    expect(Math.abs(-massFlow.inlet / theory - 1)).toBeLessThan(0.005)
    expect(Math.abs(massFlow.outlet / theory - 1)).toBeLessThan(0.005)
  }
})

test('in 1D, a reservoir feeds the isentropic stream for the outlet’s pressure, and the residual stops the run', () => {
  const boundaries = {
    left: { type: 'reservoir', totalPressure: 1, totalTemperature: 1 },
    right: { type: 'outflow', pressure: 0.8 },
  }
  const time = { steady: true, forceTolerance: 1e-30 }
  const { massFlow, steady, run } = settle({
    mesh: { interval: [0, 1], cells: 20 },
    initial: [gas(1, 0, 1)],
    boundaries,
    scheme: { name: 'K1T0' },
    time,
  })
  expect(steady.settled).toBe('residual')
  expect(massFlow.right).toBeCloseTo(0.8 ** (1 / 1.4) * Math.sqrt(7 * (1 - 0.8 ** (2 / 7))), 4)
  expect(RunFolder.open(run.folder.path).history).toEqual(run.folder.history)
})

test('a flow that is steady from the start stops at once, and one that runs out of steps says so', () => {
  const still = { mesh: square(100), initial: [gas(1, 0, 0, 1)], time: { steady: true, maxSteps: 110 } }
  expect(settle(still)).toMatchObject({ steps: 25, steady: { settled: 'residual' } })
  expect(settle({ ...still, initial: [gas(1, 0, 0, '1 + x')] })).toMatchObject({
    steps: 110,
    steady: { settled: false },
  })
})

test('a stream may be given by Mach number, angle and temperature', () => {
  const { initial } = setUp({
    gas: { gasConstant: 287 },
    mesh: square(10),
    initial: [{ mach: 2, angle: 30, pressure: 101325, temperature: 288.15 }],
  })
  expect(initial.density[0]).toBeCloseTo(1.2252, 4)
  expect(initial.velocity[1]).toBeCloseTo(340.26, 2)
  expect(initial.velocity[0] / initial.velocity[1]).toBeCloseTo(Math.sqrt(3), 12)
})

describe('an airfoil', () => {
  test('at Mach 2 has the lift and drag of shock-expansion theory, on its own length', () => {
    // A diamond of 5° half angle at 5°: one face lies along the stream, one turns it by 10°, and each is followed by a fan.
    const stream = { mach: 2, angle: 5, pressure: 1, temperature: 1 }
    const rise = Math.tan(Math.PI / 36)
    const holes = [
      {
        polygon: [
          [0, 0],
          [1, -rise],
          [2, 0],
          [1, rise],
        ],
        size: 0.04,
      },
    ]
    const { forces, run } = settle({
      mesh: {
        geometry: {
          domain: {
            rectangle: [
              [-0.5, -1],
              [2.5, 1],
            ],
          },
          holes,
          size: 0.15,
        },
      },
      initial: [stream],
      boundaries: { body: { type: 'wall' }, '*': { type: 'farfield', ...stream } },
      reference: { length: 2 },
      time: { steady: true },
    })
    const [upperFront, upperBack, lowerFront, lowerBack] = [1, 0.548, 1.7066, 1.0027]
    const normal = (lowerFront + lowerBack - upperFront - upperBack) / 2 / 2.8
    const axial = (rise * (upperFront + lowerFront - upperBack - lowerBack)) / 2 / 2.8
    const [cos, sin] = [Math.cos(Math.PI / 36), Math.sin(Math.PI / 36)]
    expect(Math.abs(forces.body.lift / (normal * cos - axial * sin) - 1)).toBeLessThan(0.03)
    expect(Math.abs(forces.body.drag / (normal * sin + axial * cos) - 1)).toBeLessThan(0.03)

    const points = wallPressure(run.solution(), run.meshed.problem.mesh.boundaries.at(-1))
    expect(points.at(-1).distance).toBeCloseTo(4 / cos, 1)
    expect(mean(points.filter(({ x, y }) => y < 0 && x > 0.2 && x < 0.8).map(({ cp }) => cp))).toBeCloseTo(
      0.7066 / 2.8,
      2,
    )
  })
})
