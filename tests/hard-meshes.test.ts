// Curved walls, thin cells, and the wakes behind corners. The bounds on errors are 15 % above what the method must reach.
import { describe, expect, test } from 'vitest'
import { createEngine } from '../src/run/engines'
import { copyState } from '../src/solver/elements/space'
import { Simulation } from '../src/solver/simulation'
import { arcs, backwardStep, cylinder, hypersonicBase, jetIntoVacuum } from '../verification/flows'
import { gridMesh } from '../verification/grids'
import { entropyError, pointwiseError, runTrial, thinTubeError, totalTemperatureRange } from '../verification/trials'
import { expectWithin, gas, idsOf, isThorough, random, setUp, solve, stateGap } from './support'

describe('curved walls', () => {
  const curvaturesOf = (document, mesh) => [
    ...setUp({ initial: [gas(1, 0, 0, 1)], ...document }, mesh).problem.curvatures.values(),
  ]
  const around = (hole) =>
    curvaturesOf({
      mesh: {
        geometry: {
          domain: {
            rectangle: [
              [-2, -2],
              [2, 2],
            ],
          },
          holes: [hole],
          size: 1,
        },
      },
    })
  const between = (n, document) =>
    curvaturesOf(
      document,
      gridMesh(n, 1, (s, t) => [Math.cos, Math.sin].map((f) => (1 + t) * f(-2 * Math.PI * s)), true),
    )

  test('are found on a disc and on a regular 10-gon, but not on a nonagon, a diamond or straight sides', () => {
    const disc = around({ disc: [0, 0], radius: 0.5, size: 0.1 })
    expect(disc.length).toBeGreaterThan(20)
    for (const curvature of disc) expectWithin(curvature, -2, 0.01)
    expect([between(10).length, between(9).length]).toEqual([20, 0])
    expect(
      around({
        polygon: [
          [-1, 0],
          [0, -0.1],
          [1, 0],
          [0, 0.1],
        ],
        size: 0.2,
      }),
    ).toEqual([])
  })

  test('stay polygons if the case says so, and for the paper’s schemes', () => {
    expect(
      between(12, { boundaries: { top: { type: 'wall', curved: false }, bottom: { type: 'wall' } } }),
    ).toHaveLength(12)
    expect(between(12, { scheme: { name: 'K1T0' } })).toEqual([])
  })

  test('keep the second order of a supersonic vortex, which a polygon loses', () => {
    const ceilings = { 16: 2.7e-3, 32: 6.2e-4, 64: 1.5e-4, ...(isThorough && { 128: 3.6e-5 }) }
    const errors = Object.keys(ceilings).map((n) => pointwiseError(runTrial(arcs(Number(n)))))
    Object.values(ceilings).forEach((ceiling, i) => expect(errors[i]).toBeLessThan(1.15 * ceiling))
    expect(Math.log2(errors.at(-2) / errors.at(-1))).toBeGreaterThan(1.95)
    expect(pointwiseError(runTrial(arcs(32, false)))).toBeGreaterThan(10 * errors[1])
  })

  test.skipIf(!isThorough)('give a subsonic cylinder little drag and little entropy', () => {
    const tried = runTrial(cylinder(32))
    expect(tried.body.drag).toBeLessThan(1.15 * 0.07)
    expect(entropyError(tried)).toBeLessThan(1.15 * 1e-2)
  })

  test('let no mass or energy through, and leave a gas at rest alone', () => {
    const mesh = {
      geometry: { domain: { disc: [0, 0], radius: 1 }, holes: [{ disc: [0.3, 0], radius: 0.2 }], size: 0.15 },
    }
    const swirl = solve({ mesh, initial: [gas(1, '-y', 'x', '1 + x/2')] }, { steps: 200 })
    const { mass, energy } = swirl.drift([0, 0, 0, 0])
    expect(Math.max(mass, energy, swirl.drift().momentum)).toBeLessThan(1e-13)
    const still = solve({ mesh, initial: [gas(1, 0, 0, 1)] }, { steps: 200 })
    expect(stateGap(still.state, still.initial)).toBeLessThan(1e-12)
  })
})

describe('thin cells', () => {
  test.each([
    ['sod', 200, 4, 1000, 3.5e-3],
    ['strong-shock', 200, 4, 50, 4.7e-2],
    ['sod', 50, 2, 1 / 50, 6.5e-3],
    ...(isThorough
      ? [
          ['sod', 200, 4, 1, 1.8e-3],
          ['sod', 200, 4, 50, 3.4e-3],
          ['strong-shock', 200, 4, 1, 4.5e-2],
          ['strong-shock', 200, 4, 1000, 4.6e-2],
          ['sod', 50, 2, 1, 5.8e-3],
          ['sod', 50, 2, 1 / 1000, 1e-2],
        ]
      : []),
  ])('solve the tube %s on %d × %d rectangles, %d times as wide as long', (name, columns, rows, width, ceiling) => {
    const { error, peak } = thinTubeError(name, columns, rows, width)
    expect(error).toBeLessThan(1.15 * ceiling)
    expect(peak).toBeLessThan(name === 'sod' ? 1.01 : 6.6)
  })

  const periodic = { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } }
  describe.each(isThorough ? [1, 50, 1000] : [50])('%d times as long as wide', (length) => {
    test.each([
      ['at rest between walls', gas(1.4, 0, 0, 1), undefined],
      ['in a periodic stream', gas(1.4, 0.6, 0.2, 1), periodic],
    ])('do not let noise grow %s', (_, state, boundaries) => {
      const { problem, initial } = setUp(
        { initial: [state], boundaries },
        gridMesh(12, 12, (s, t) => [s, t / length]),
      )
      const [next, noisy] = [random(5), copyState(initial)]
      for (const field of Object.values(noisy)) field.forEach((value, i) => (field[i] = value + 1e-9 * (next() - 0.5)))
      const simulation = new Simulation(problem, createEngine(problem, noisy, 1))
      while (simulation.steps < 5000) simulation.step(Infinity)
      expect(stateGap(simulation.engine.state(), initial)).toBeLessThan(1e-9)
    })
  })
})

describe('the total temperature stays near that which enters', () => {
  test.each([
    ['behind a square at Mach 15', hypersonicBase(), 11500, [0.85, 1.15]],
    ...(isThorough
      ? [
          ['behind a step at Mach 3', backwardStep(), 308, [0.8, 1.15]],
          ['in a jet into a near vacuum', jetIntoVacuum(), 301.875, [0.65, 1.1]],
        ]
      : []),
  ])('%s', (_, trial, entering, [least, greatest]) => {
    const tried = runTrial(trial)
    const [low, high] = totalTemperatureRange(tried, entering)
    expect(low).toBeGreaterThan(least)
    expect(high).toBeLessThan(greatest)
    expect(idsOf(tried)).toEqual([])
  })
})
