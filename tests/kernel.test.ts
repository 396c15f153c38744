import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import binaryen from 'assemblyscript/binaryen'
import { describe, expect, test, vi } from 'vitest'
import { readGmsh } from '../src/formats/gmsh'
import { repairedMesh } from '../src/mesh/repair'
import { createEngine } from '../src/run/engines'
import { Positivity } from '../src/solver/positivity'
import { ReferenceEngine } from '../src/solver/reference'
import { Simulation } from '../src/solver/simulation'
import { packagePath } from '../src/storage/installation'
import { RunFolder } from '../src/storage/run-folder'
import { gridMesh } from '../verification/grids'
import { gas, isThorough, largestGap, setUp, solve, square, stateGap, squareMesh, temporaryFolder } from './support'

const initial = [
  gas('1 + 0.2*sin(2*pi*x)', '0.4 + 0.3*sin(2*pi*y)', '0.3*cos(2*pi*x)', 1),
  { where: 'hypot(x - 0.15, y - 0.2) < 0.3', ...gas(2, -0.2, 0.5, 4) },
]
const all = (condition) => ({ '*': condition })

const BOUNDARIES = {
  wall: all({ type: 'wall' }),
  outflow: all({ type: 'outflow' }),
  'outflow with a pressure': all({ type: 'outflow', pressure: '0.8 + 0.1*y + t' }),
  inflow: {
    left: { type: 'inflow', ...gas('1 + y/2', '2.5 + sin(20*t)', 0.2, 1) },
    right: { type: 'outflow', pressure: 1 },
    '*': { type: 'wall' },
  },
  reservoir: {
    left: { type: 'reservoir', totalPressure: '6 + y', totalTemperature: 2 },
    top: { type: 'reservoir', totalPressure: 1.2, totalTemperature: 1 },
    '*': { type: 'outflow' },
  },
  'openings that gas enters by': {
    left: { type: 'reservoir', totalPressure: 3, totalTemperature: 2, angle: '20 + 30*y' },
    bottom: { type: 'massflow', massFlow: '0.5 + t', totalTemperature: '1 + x' },
    top: { type: 'massflow', massFlow: 6, totalTemperature: 1 },
    right: { type: 'outflow', pressure: '0.5 + 4*y', temperature: 1.5 },
  },
  farfield: all({ type: 'farfield', ...gas(1, 0.4, '0.3*x', 1) }),
  periodic: { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } },
}

const GASES = {
  air: { gamma: 1.4 },
  helium: { gamma: 5 / 3, gasConstant: 7 },
  heavy: { gamma: 1.1, gasConstant: 0.2 },
  argon: { gamma: 5 / 3, gasConstant: 0.7 },
}
const ROUND = { coordinates: 'axisymmetric' }

/**
 * Each gas has a region of its own, and the last comes in by the left side. In a uniform region, the limiter of fractions
 * would meet ties, which rounding decides.
 */
function withGases(count) {
  const names = Object.keys(GASES).slice(0, count)
  return {
    gases: Object.fromEntries(names.map((name) => [name, GASES[name]])),
    initial: [
      initial[0],
      ...names.slice(1).map((gas, k) => ({
        ...initial[1],
        density: `${2 + k} + x*y`,
        velocity: ['y - 0.4', '0.5 - x*y'],
        where: `hypot(x - ${0.15 + 0.3 * k}, y - 0.2) < 0.3`,
        gas,
      })),
    ],
    boundaries: {
      left: { type: 'reservoir', totalPressure: 5, totalTemperature: 1, gas: { air: 0.25, [names.at(-1)]: 0.75 } },
      right: { type: 'outflow', pressure: '0.5 + 4*y' },
      '*': { type: 'wall' },
    },
  }
}

/** Each of these has a kernel of its own. */
const VARIANTS = {
  'about an axis': {
    ...ROUND,
    initial,
    boundaries: { bottom: { type: 'axis' }, ...all({ type: 'outflow', pressure: 1 }) },
  },
  'two gases': withGases(2),
  'three gases about an axis': { ...ROUND, ...withGases(3) },
  'four gases': withGases(4),
}

function expectAgreement(document, options = {}) {
  const kernel = solve(document, { steps: 50, threads: 2, ...options })
  const reference = solve(document, { steps: 50, reference: true, ...options })
  expect([kernel.simulation.engine.name, reference.simulation.engine.name]).toEqual(['kernel', 'reference'])
  expect(stateGap(kernel.state, kernel.initial)).toBeGreaterThan(0.1)
  expect(stateGap(kernel.state, reference.state)).toBeLessThan(1e-10)
  expect(kernel.simulation.time).toBeCloseTo(reference.simulation.time, 12)
  expect(largestGap(kernel.simulation.outflow, reference.simulation.outflow)).toBeLessThan(1e-10)
  expect(largestGap(kernel.simulation.partialOutflow ?? [], reference.simulation.partialOutflow)).toBeLessThan(1e-10)
}

describe.each(['K1T0', 'K2T1'])('%s', (name) => {
  const scheme = { name }

  test.each(Object.keys(BOUNDARIES))('agrees with the reference after 50 steps: %s', (type) => {
    expectAgreement({ mesh: square(isThorough ? 1200 : 300), initial, boundaries: BOUNDARIES[type], scheme })
  })

  test.each(Object.keys(VARIANTS))('agrees with the reference, and on any number of threads: %s', (variant) => {
    const document = { mesh: square(isThorough ? 1200 : 300), ...VARIANTS[variant], scheme }
    expectAgreement(document, { steps: isThorough ? 50 : 30 })
    const [one, three] = [1, 3].map((threads) => solve({ ...document, mesh: square(3000) }, { steps: 20, threads }))
    expect(stateGap(one.state, three.state)).toBe(0)
  })

  test('agrees with local time steps, in thin cells of two gases along a curved wall about an axis', () => {
    const mesh = gridMesh(16, 12, (s, t) => [s, (1 - (1 - t) ** 3) * (0.8 + 0.2 * s * s)])
    expectAgreement({ ...ROUND, ...withGases(2), scheme, time: { steady: true } }, { mesh, steps: 30 })
  })

  test('agrees with local time steps', () => {
    const geometry = {
      domain: {
        rectangle: [
          [0, 0],
          [1, 1],
        ],
      },
      holes: [{ disc: [0.6, 0.6], radius: 0.1 }],
      size: 0.06,
    }
    expectAgreement({
      mesh: { geometry },
      initial,
      boundaries: { ...BOUNDARIES.farfield, body: { type: 'wall' } },
      scheme,
      time: { steady: true },
    })
  })

  test.skipIf(!isThorough).each([{ steady: true }, { end: 1 }])(
    'agrees behind a body in a hypersonic stream, with plain outflows: %j',
    (time) => {
      const stream = gas(1.4, 6, 0.5, 1)
      const domain = {
        rectangle: [
          [0, 0],
          [1, 1],
        ],
      }
      const holes = [
        {
          rectangle: [
            [0.2, 0.4],
            [0.4, 0.6],
          ],
        },
        { disc: [0.7, 0.25], radius: 0.1 },
      ]
      const boundaries = { left: { type: 'inflow', ...stream }, body: { type: 'wall' }, '*': { type: 'outflow' } }
      const mesh = { geometry: { domain, holes, size: 0.05 } }
      // Later, K1T0's wake is nearly a vacuum, and rounding errors in it triple with every step.
      expectAgreement({ mesh, initial: [stream], boundaries, scheme, time }, { steps: name === 'K1T0' ? 30 : 50 })
    },
  )

  test('agrees on thin cells along a curved wall', () => {
    const mesh = gridMesh(30, 21, (s, t) => [s, 0.2 * s * s + t ** 3])
    expectAgreement({ initial, scheme, time: { steady: true } }, { mesh })
  })

  test.skipIf(!isThorough)('agrees on an unstructured mesh, in another gas', () => {
    expectAgreement({ mesh: { file: squareMesh('0.04') }, gas: { gamma: 5 / 3 }, initial, scheme })
  })

  test.skipIf(!isThorough)('agrees on an odd number of cells', () => {
    const draft = readGmsh(readFileSync(squareMesh('0.04')))
    draft.cellLabels.length--
    draft.corners.length -= 4
    const { mesh } = repairedMesh(draft)
    expect((mesh.cells.length / 3) % 2).toBe(1)
    expectAgreement({ initial, scheme }, { mesh })
  })

  test('agrees where positivity has to be defended', () => {
    const attempts = vi.spyOn(ReferenceEngine.prototype, 'tryStep')
    const pooling = vi.spyOn(Positivity.prototype, 'poolEnergy')
    const cold = [
      gas(0.87, -0.73, 0.1, 1e-4),
      { where: 'hypot(x - 0.3, y - 0.4) < 0.33', ...gas(0.03, 0.31, -0.21, 1e-5) },
    ]
    expectAgreement({ mesh: { file: squareMesh('0.04') }, initial: cold, scheme }, { steps: 10 })
    expect(pooling).toHaveBeenCalled()
    expect(attempts.mock.calls.some(([{ cautious }]) => cautious)).toBe(name === 'K2T1')
    vi.restoreAllMocks()
  })

  test.each([{ end: 1 }, { steady: true }])(
    'gives the same bits on any number of threads, and the helpers do take part: %j',
    async (time) => {
      const document = { mesh: square(6000), initial, boundaries: BOUNDARIES.inflow, scheme, time }
      for (const threads of [2, 5]) {
        const { problem, initial } = setUp(document)
        const simulation = new Simulation(problem, createEngine(problem, initial, threads))
        while (simulation.engine.tasksShared < 500) {
          if (time.steady) simulation.iterate()
          else simulation.step(Infinity)
          await setTimeout(1)
        }
        simulation.engine.dispose()
        expect(stateGap(simulation.engine.state(), solve(document, { steps: simulation.steps }).state)).toBe(0)
      }
    },
  )

  // Only a fresh process runs the baseline compiler's code, and only threads that outnumber the cores have to sleep.
  test.skipIf(!isThorough)('gives the same bits in a fresh process whose threads fight over the cores', () => {
    const lastFrame = (threads, ...flags) => {
      const out = temporaryFolder()
      const options = ['--cells', '4000', '--scheme', name, '--set', 'time.frames=1', '--threads', threads]
      const command = [...flags, packagePath('bin', 'staggerflow.js'), 'run', 'vortex', ...options, '--out', out]
      execFileSync(process.execPath, command, { stdio: 'pipe', timeout: 100_000, killSignal: 'SIGKILL' })
      return RunFolder.open(out).readFrame().state
    }
    expect(stateGap(lastFrame('8', '--liftoff-only'), lastFrame('1'))).toBe(0)
  })

  describe('skipping quiet blocks', () => {
    const spot = (state, [x, y] = [0.3, 0.4]) => ({ where: `hypot(x - ${x}, y - ${y}) < 0.08`, ...state })
    const [still, stream] = [gas(1, 0, 0, 1), gas(1, 2, 0, 1)]
    const FLOWS = {
      'a blast': { initial: [still, spot(gas(3, 0, 0, 100))] },
      'a whisper': { initial: [still, spot(gas(1, 0, 0, 1 + 1e-9))] },
      'a contact in a stream': {
        initial: [stream, spot(gas(5, 2, 0, 1))],
        boundaries: { left: { type: 'inflow', ...stream }, right: { type: 'outflow' }, '*': { type: 'wall' } },
      },
      'a blast across periodic sides': {
        initial: [stream, spot(gas(3, 0, 0, 100), [0.91, 0.09])],
        boundaries: BOUNDARIES.periodic,
      },
      'a blast on an axis': { ...ROUND, initial: [still, spot(gas(3, 0, 0, 100), [0.3, 0])] },
      'an interface that nothing but the gas marks': {
        gases: { air: { gamma: 1.4 }, twin: { gamma: 1.4 } },
        // Along the mesh's rows, the limiter of fractions would meet ties, which rounding decides.
        initial: [gas(1, 2, 0.3, 1), { ...spot(gas(1, 2, 0.3, 1)), gas: 'twin' }],
        boundaries: BOUNDARIES.periodic,
      },
      'a stream that meets a wall': {
        initial: [stream],
        boundaries: { left: { type: 'outflow' }, '*': { type: 'wall' } },
      },
      'an inflow that starts late': {
        initial: [still],
        boundaries: { left: { type: 'inflow', ...gas(1, 0, 0, '1 + 9*(t > 0.001)') }, '*': { type: 'wall' } },
      },
    }

    test.each(Object.keys(FLOWS))('changes nothing but rounding: %s', (flow) => {
      const document = { mesh: square(16000), scheme, ...FLOWS[flow] }
      const skipping = solve(document, { steps: 30, threads: 2 })
      vi.stubEnv('STAGGERFLOW_SKIP_QUIET', '0')
      const plain = solve(document, { steps: 30, threads: 2 })
      vi.unstubAllEnvs()
      expect(skipping.simulation.engine.blocksSkipped).toBeGreaterThan(100)
      expect(plain.simulation.engine.blocksSkipped).toBe(0)
      expect(stateGap(plain.state, plain.initial)).toBeGreaterThan(1e-10)
      expect(stateGap(skipping.state, plain.state)).toBeLessThan(1e-11)
      expect(largestGap(skipping.simulation.outflow, plain.simulation.outflow)).toBeLessThan(1e-13)
    })

    test('follows from the state alone: a new engine on other threads goes on to the same bits', () => {
      const document = { mesh: square(16000), scheme, ...FLOWS['a blast'] }
      const { problem, state, simulation: before } = solve(document, { steps: 20, threads: 2 })
      const resumed = new Simulation(problem, createEngine(problem, state, 3))
      resumed.time = before.time
      for (let step = 0; step < 20; step++) resumed.step(Infinity)
      resumed.engine.dispose()
      expect(resumed.engine.blocksSkipped).toBeGreaterThan(100)
      expect(stateGap(resumed.engine.state(), solve(document, { steps: 40 }).state)).toBe(0)
    })
  })

  test('does its arithmetic two lanes at a time', () => {
    const text = binaryen.readBinary(readFileSync(packagePath('out', 'kernel', `${name}.wasm`))).emitText()
    const count = (type) => text.match(new RegExp(`\\(${type}\\.(add|sub|mul|div|sqrt)\\b`, 'g')).length
    expect(count('f64x2')).toBeGreaterThan(10 * count('f64'))
  })
})
