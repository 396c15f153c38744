import { afterEach, describe, expect, test, vi } from 'vitest'
import { nacaSection } from '../src/mesh/mesher/shapes'
import { Run } from '../src/run'
import { March } from '../src/run/march'
import { prepare } from '../src/run/prepare'
import { solveToEnd } from '../src/run/solve'
import { summarize } from '../src/run/summary'
import { machNumber, primitive, totalPressure, totalTemperature } from '../src/solver/gas'
import { FlowError, Simulation } from '../src/solver/simulation'
import { Gmres } from '../src/solver/steady/gmres'
import { withSwirl } from '../src/solver/steady/point-vortex'
import { RunFolder } from '../src/storage/run-folder'
import { startOf } from '../src/storage/run-folder/start-file'
import { backwardStep, bump, cylinder, duct, nacaInCircle } from '../verification/flows'
import { peakPressure, setUpExample } from '../verification/measures'
import { pitotPressure, sonicJet } from '../verification/round-flows'
import { airfoil, STEADY_FLOWS } from '../verification/steady-flows'
import { prepareTrial, runTrial } from '../verification/trials'
import { example, expectWithin, hasShared, idsOf, isThorough, setUp, stateGap, temporaryFolder } from './support'

afterEach(() => void vi.restoreAllMocks())

const changed = (trial, changes) => ({ ...trial, spec: { ...trial.spec, ...changes } })
const timed = (trial, time) => changed(trial, { time: { steady: true, ...time } })
const RESERVOIR = { type: 'reservoir', totalPressure: 1.1e5, totalTemperature: 300 }
const smallDuct = () => duct(RESERVOIR, { type: 'outflow', pressure: 1e5 }, 100)
const ISENTROPIC_FLOW = 30.373

/** So many explicit steps from an answer, with the lift at every sample. */
function continued({ prepared, solution }, steps) {
  const time = { steady: true, accelerate: false, maxSteps: steps, forceTolerance: 1e-30, tolerance: 1e-30 }
  const spec = { ...prepared.spec, initial: [{ run: 'answer' }], time }
  return solveToEnd(prepare(spec, prepared.source, [startOf(solution, 'the answer')]))
}

describe('an accelerated answer', () => {
  test.each([
    ['on a coarse mesh', () => nacaInCircle({ mach: 0.8, angle: 1.25, radius: 8, size: 0.08 })],
    ...(hasShared && isThorough ? [['on SU2’s mesh', () => airfoil('su2', 0.8, 1.25)]] : []),
  ])(
    '%s is the explicit scheme’s: 1,000 of its steps move lift by under half a per cent',
    { timeout: 120_000 },
    (_, trial) => {
      const tried = runTrial(trial())
      expect([tried.isSettled, tried.steps < 500]).toEqual([true, true])
      const { history, steps } = continued(tried, 1000)
      expect([steps, history.length]).toEqual([1000, 40])
      for (const { lift } of history) expectWithin(lift, tried.body.lift, 0.005)
    },
  )

  test('has a sample for every cycle, and is the mean of the last sixth of them', () => {
    const { history, steps, body } = runTrial(cylinder(16))
    expect(history.map((sample) => sample.steps)).toEqual(Array.from({ length: steps / 3 }, (_, i) => 3 * (i + 1)))
    const block = history.slice(-history.length / 6)
    expect(body.drag).toBeCloseTo(block.reduce((sum, { drag }) => sum + drag, 0) / block.length, 13)
  })

  test('comes on the reference engine too, and for any Riemann solver', () => {
    const { massFlow, steps, isSettled } = runTrial(
      changed(duct(RESERVOIR, { type: 'outflow', pressure: 1e5 }, 30), { scheme: { flux: 'exact' } }),
    )
    expect([isSettled, steps <= 200]).toEqual([true, true])
    expectWithin(massFlow.right, ISENTROPIC_FLOW, 1e-3)
  })

  test('comes with short steps too, in longer cycles', () => {
    const [usual, slow] = [0.24, 0.06].map((cfl) => runTrial(changed(bump(0.2), { scheme: { cfl } })))
    expect([slow.isSettled, slow.history[0].steps]).toEqual([true, 12])
    expectWithin(slow.body.drag, usual.body.drag, 0.01)
  })

  test('does not depend on units that single precision cannot hold', () => {
    const { spec } = bump(0.2)
    const stream = { mach: 0.5, pressure: 1e-30, density: 1e-45 }
    const boundaries = { ...spec.boundaries, left: { type: 'inflow', ...stream } }
    const extreme = {
      ...spec,
      mesh: { ...spec.mesh, scale: 1e25 },
      initial: [stream],
      boundaries,
      reference: { length: 1e25 },
    }
    expectWithin(runTrial({ spec: extreme }).body.drag, runTrial({ spec }).body.drag, 1e-3)
  })

  test('turns the flow through a periodic cascade by as much as the blade pushes it', () => {
    const { results, steps, isSettled } = solveToEnd(setUpExample('cascade'))
    const { inlet, outlet } = results.averages
    const across = ({ mach, angle }) =>
      mach * Math.sqrt((1.4 * 287 * 400) / (1 + 0.2 * mach ** 2)) * Math.sin((angle * Math.PI) / 180)
    expect([isSettled, steps <= 300, results.checks]).toEqual([true, true, []])
    expectWithin(results.forces.blade.y, results.massFlow.outlet * (across(inlet) - across(outlet)), 0.003)
    expectWithin(outlet.totalPressure, 1.4e5, 5e-4)
  })

  test.skipIf(!isThorough)('keeps as much total pressure through a nozzle’s shock as theory does', () => {
    const { averages, massFlow } = solveToEnd(setUpExample('nozzle-shock')).results
    expectWithin(averages.outlet.totalPressure, 0.8593 * 2e5, 0.003)
    expectWithin(massFlow.outlet, 4.667, 0.005)
  })
})

test.skipIf(!hasShared || !isThorough).each(STEADY_FLOWS)(
  '$name settles by itself, with the forces and about the steps of another implementation',
  { timeout: 180_000 },
  ({ trial, steps, lift, drag, massFlow }) => {
    const tried = runTrial(trial())
    expect([tried.isSettled, tried.steps <= 2 * steps]).toEqual([true, true])
    const scale = Math.max(0.1, lift ?? 0, drag ?? 0)
    if (lift !== undefined) expect(Math.abs(tried.body.lift - lift)).toBeLessThan(0.005 * scale)
    if (drag !== undefined) expect(Math.abs(tried.body.drag - drag)).toBeLessThan(Math.max(0.01 * drag, 5e-4 * scale))
    if (massFlow !== undefined) expectWithin(tried.massFlow.outlet, massFlow, 0.001)
  },
)

describe('stopping', () => {
  test.skipIf(!isThorough)('a stalled airfoil is not called settled, and is told to run in time', () => {
    const stalled = nacaInCircle({ mach: 0.3, angle: 16, radius: 6, size: 0.06 })
    const { isSettled, steps, checks } = runTrial(isThorough ? stalled : timed(stalled, { maxSteps: 600 }))
    expect([isSettled, steps]).toEqual([false, isThorough ? 1800 : 600])
    expect(checks[0]).toMatchObject({
      id: 'unsettled',
      text: expect.stringMatching(
        /lift was between \S+ and \S+, and drag was between .* no steady state.*run it in time/,
      ),
    })
  })

  test('nor is one whose forces stop changing, in a state that explicit steps would leave', () => {
    const tried = runTrial(nacaInCircle({ mach: 0.3, angle: 22, radius: 6, size: 0.1 }))
    expect([tried.isSettled, tried.steps < 1800]).toEqual([false, true])
    expect(tried.checks[0].text).toMatch(/separated from the body.*run it in time/)
    if (isThorough)
      expect(Math.max(...continued(tried, 6000).history.map(({ lift }) => lift))).toBeGreaterThan(1.5 * tried.body.lift)
  })

  test('a blunt trailing edge, and a high angle that the flow follows, are no stall', () => {
    const { spec } = nacaInCircle({ mach: 0.2, angle: 10, radius: 10 })
    const cutOff = nacaSection('0015').filter(([x]) => x < 0.95)
    spec.mesh.geometry.holes = [{ airfoil: cutOff, size: 0.04 }]
    expect(runTrial({ spec })).toMatchObject({ isSettled: true, checks: [] })
  })

  test.skipIf(!isThorough)(
    'a bubble that swings about a steady mean is not called settled',
    { timeout: 120_000 },
    () => {
      const trial = backwardStep()
      trial.spec.initial[0].mach = trial.spec.boundaries.inlet.mach = 2
      expect(idsOf(runTrial(trial))).toContain('unsettled')
    },
  )

  test('a case’s own limits are kept', () => {
    const stepsWith = (time) => runTrial(timed(bump(0.25), time))
    const usual = stepsWith({})
    expect(stepsWith({ maxSteps: 50 })).toMatchObject({ steps: 50, isSettled: false })
    expect(stepsWith({ forceTolerance: 1e-6 }).steps).toBeGreaterThan(usual.steps)
    const { steps, history } = stepsWith({ tolerance: 0.01 })
    expect(steps).toBeLessThan(usual.steps)
    expect(history.at(-1).residual).toBeLessThanOrEqual(0.01 * Math.max(...history.map(({ residual }) => residual)))
  })

  test('a uniform stream is settled after one cycle', () => {
    const stream = { mach: 0.4, pressure: 1e5, temperature: 300 }
    const trial = changed(duct({ type: 'inflow', ...stream }, { type: 'outflow' }, 100), { initial: [stream] })
    expect(runTrial(trial)).toMatchObject({ steps: 3, isSettled: true })
  })

  test('`accelerate: false` takes plain steps, with a sample every 25', () => {
    const { prepared, solution, history } = runTrial(timed(smallDuct(), { accelerate: false, maxSteps: 50 }))
    const { simulation } = new March(prepared, prepared.initial, 1)
    while (simulation.steps < 50) simulation.iterate()
    expect([history.map(({ steps }) => steps), stateGap(simulation.engine.state(), solution.state)]).toEqual([
      [25, 50],
      0,
    ])
  })
})

test('a slower scheme that is compared with goes on to its own end, a slice at a time', () => {
  const run = Run.start(prepareTrial(changed(smallDuct(), { compare: [{ name: 'K1T0' }] })), temporaryFolder())
  const [slower] = run.comparisons
  for (let before = 0; !run.isOver; before = slower.simulation.steps) {
    run.advance(0)
    expect(slower.simulation.steps - before).toBeLessThanOrEqual(1)
  }
  const { steps, comparisons } = summarize(run)
  expect([comparisons[0].steps > 2 * steps, comparisons[0].steady.settled !== false]).toEqual([true, true])
})

describe('a correction that fails', () => {
  test('is given up after 200 cycles, and the run says so and settles explicitly, the same if it is resumed', () => {
    vi.spyOn(Gmres.prototype, 'solve').mockReturnValue(NaN)
    const [whole, cut] = [0, 1].map(() => Run.start(prepareTrial(smallDuct()), temporaryFolder()))
    whole.advance(Infinity)
    const { steady, note, massFlow, steps } = summarize(whole)
    expect([steady.settled !== false, steady.accelerated, steps > 1800]).toEqual([true, false, true])
    expect(note).toContain('after step 600')
    expectWithin(massFlow.right, ISENTROPIC_FLOW, 0.005)

    while (cut.simulation.steps < 610) cut.advance(0)
    cut.checkpoint()
    cut.dispose()
    Run.resume(cut.folder.path).advance(Infinity)
    const checksums = ({ folder }) => RunFolder.open(folder.path).frames.map(({ sha256 }) => sha256)
    expect(checksums(cut)).toEqual(checksums(whole))
  })

  test.each([
    [1, 'is taken back'],
    [2, 'ends the run'],
  ])('%d times in one step %s', (failures) => {
    const prepared = prepareTrial(smallDuct())
    const march = new March(prepared, prepared.initial, 1)
    const { simulation } = march
    while (march.clock < 30) march.step()
    const uncorrected = simulation.engine.state()
    march.step()
    const [{ iterate }, seen] = [Simulation.prototype, []]
    vi.spyOn(simulation, 'iterate').mockImplementation(() => {
      if (seen.push(simulation.engine.state()) <= failures) throw new FlowError('It failed.')
      iterate.call(simulation)
    })
    if (failures === 2) expect(() => march.step()).toThrow(FlowError)
    else march.step()
    expect([stateGap(seen[0], uncorrected) > 0, stateGap(seen[1], uncorrected)]).toEqual([true, 0])
    expect(march.memory().accelerated.correction.cfl).toBe(4)
  })
})

describe.skipIf(!isThorough)('a correction that shakes a bow shock', () => {
  function sphere(mach, size, refine, adapt) {
    const stream = { density: 1.4, pressure: 1, velocity: [mach, 0] }
    // prettier-ignore
    const domain = { rectangle: [[-2, 0], [0, 3]], names: ['axis', 'out', 'far', 'far'] }
    const mesh = { geometry: { domain, holes: [{ disc: [0, 0], radius: 1, name: 'ball' }], size }, refine }
    const boundaries = { far: { type: 'farfield', ...stream }, out: { type: 'outflow' }, ball: { type: 'wall' } }
    return { spec: { coordinates: 'axisymmetric', mesh, adapt, initial: [stream], boundaries, time: { steady: true } } }
  }
  const adaptive = () => sphere(6, 0.22, 0, { levels: 3 })
  const bothWays = (trial) => [trial, timed(trial, { accelerate: false })].map((each) => runTrial(each, 2))

  test('is given up before the flow guides a mesh, so the answer is the explicit one', { timeout: 120_000 }, () => {
    const [own, explicit] = bothWays(adaptive())
    expect([own.isSettled, own.checks, own.steps < explicit.steps]).toEqual([true, [], true])
    expectWithin(own.body.drag, explicit.body.drag, 0.002)
    expectWithin(peakPressure(own), pitotPressure(6), 0.03)
  })

  test('is given up though the forces have settled, until the flow itself is still', { timeout: 120_000 }, () => {
    const [tried, explicit] = bothWays(sphere(4, 0.15, 2))
    expect([tried.isSettled, tried.history.at(-1).cfl]).toEqual([true, undefined])
    expect(tried.history.at(-1).residual).toBeLessThan(1e-4)
    expectWithin(tried.body.drag, explicit.body.drag, 2e-4)
  })

  test('is given up at the same step if the run is resumed just before that, or after', { timeout: 120_000 }, () => {
    const start = () => Run.start(prepareTrial(timed(adaptive(), { maxSteps: 1500, frames: 1 })), temporaryFolder())
    const whole = start()
    whole.advance(Infinity)
    const lastCycle = whole.folder.history.findLast(({ cfl }) => cfl !== undefined).steps
    expect(summarize(whole).note).toContain(`after step ${lastCycle} `)
    let cut = start()
    for (const step of [lastCycle - 4, lastCycle + 10]) {
      while (cut.simulation.steps < step) cut.advance(0)
      cut.checkpoint()
      cut.dispose()
      cut = Run.resume(cut.folder.path)
    }
    cut.advance(Infinity)
    expect(cut.folder.frames.at(-1).sha256).toBe(whole.folder.frames.at(-1).sha256)
  })

  test('is not mistaken for a supersonic jet that flaps', { timeout: 120_000 }, () => {
    const trial = sonicJet({ steady: true, maxSteps: 660 })
    Object.assign(trial.spec.boundaries.jet, { mach: 2, pressure: 3e5 })
    const { history, checks } = runTrial(trial, 2)
    expect([history.length, checks[0].id]).toEqual([220, 'unsettled'])
  })
})

describe('the same bits', () => {
  const trial = timed(nacaInCircle({ radius: 3, vortex: true, size: 0.1 }), { maxSteps: 40, frames: 1 })
  const lastFrame = ({ folder }) => RunFolder.open(folder.path).frames.at(-1).sha256
  function ran(threads, until = Infinity) {
    const run = Run.start(prepareTrial(trial), temporaryFolder(), { threads })
    while (!run.isOver && run.simulation.steps < until) run.advance(0)
    run.checkpoint()
    run.dispose()
    return run
  }

  test('come on any number of threads, and from any step of a cycle', () => {
    const whole = lastFrame(ran(1))
    expect(lastFrame(ran(3))).toBe(whole)
    for (const step of isThorough ? [2, 30, 31, 32] : [30, 31]) {
      const resumed = Run.resume(ran(1, step).folder.path)
      expect(resumed.simulation.steps).toBe(step)
      resumed.advance(Infinity)
      expect(lastFrame(resumed)).toBe(whole)
    }
  })
})

describe('the point vortex', () => {
  test('has the circulation that is asked for, and keeps the stream’s totals', () => {
    const air = { gamma: 1.4, gasConstant: 1 }
    const stream = primitive(1.4, 0.6, 0.3, 1)
    let circulation = 0
    for (let i = 0; i < 200; i++) {
      const [x, y] = [Math.cos, Math.sin].map((f) => 3 * f((Math.PI * i) / 100))
      const here = withSwirl(air, stream, 0.4, [x, y])
      circulation += (Math.PI / 100) * (here.velocityX * y - here.velocityY * x)
      for (const total of [totalPressure, totalTemperature])
        expect(total(air, here)).toBeCloseTo(total(air, stream), 13)
    }
    expect(circulation).toBeCloseTo(0.4, 10)
    expect(machNumber(air, withSwirl(air, primitive(1.4, 2, 0, 1), 0.4, [0, 3]))).toBeCloseTo(2, 14)
  })

  test.skipIf(!isThorough)('lets a far field at 3 chords give the lift of one at 100', () => {
    const [far, near, corrected] = [{ radius: 100, vortex: true }, { radius: 3 }, { radius: 3, vortex: true }].map(
      (options) => runTrial(nacaInCircle({ ...options, size: 0.06 })),
    )
    expect(near.body.lift).toBeLessThan(0.9 * far.body.lift)
    expectWithin(corrected.body.lift, far.body.lift, 0.015)
    expect([idsOf(near), idsOf(corrected)]).toEqual([['far-field-near'], []])
  })

  test('is refused where it would do nothing, or harm', () => {
    const flap = example('flap')
    expect(() => setUp({ ...flap, time: { end: 1 } })).toThrow(/farfield\.vortex needs a steady case/)
    const { spec } = bump(0.3)
    const left = { ...spec.boundaries.left, type: 'farfield', vortex: true }
    expect(() => setUp({ ...spec, boundaries: { ...spec.boundaries, left } })).toThrow(/needs a whole body/)
    expect(() => setUp({ ...spec, boundaries: { left: { ...left, type: 'inflow' } } })).toThrow(/not a known key/)
  })
})

test('the lift that a mesh gives a body with no trailing edge is not passed off as an answer', () => {
  const trial = cylinder(16)
  // A gas that starts by circling the body keeps some of that.
  const swirl = { pressure: 1, density: 1.4, velocity: ['0.38 + 0.1*y/(x^2 + y^2)', '-0.1*x/(x^2 + y^2)'] }
  expect(idsOf(runTrial(changed(timed(trial, { maxSteps: 30 }), { initial: [swirl] })))).toContain('no-trailing-edge')
  expect(idsOf(runTrial(trial))).toEqual([])
})
