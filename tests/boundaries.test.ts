import { describe, expect, test } from 'vitest'
import { Balance } from '../src/analysis/forces'
import { examplePath } from '../src/storage/examples'
import { example, gas, hasShared, isThorough, largestGap, mean, shared, solve, square } from './support'

const within = (cells, test) => cells.filter(({ centroid }) => test(...centroid))
const meanOf = (cells, key) => mean(cells.map((cell) => cell[key]))
const line = { interval: [0, 1], cells: 200 }

describe.each(['K1T0', 'K2T1'])('%s', (name) => {
  const scheme = { name }

  test('a wall stops a stream with the shock that Rankine and Hugoniot predict', () => {
    // Gas that meets a wall at 1.25 sound speeds goes through a Mach 2 shock.
    const stream = gas(1.4, 1.25, 1)
    const boundaries = { left: { type: 'inflow', ...stream }, right: { type: 'wall' } }
    const behind = within(
      solve({ mesh: line, initial: [stream], boundaries, scheme, time: { end: 0.8 } }).cells,
      (x) => x > 0.55 && x < 0.85,
    )
    expect(meanOf(behind, 'pressure') / 4.5).toBeCloseTo(1, 2)
    expect(meanOf(behind, 'density') / ((1.4 * 8) / 3)).toBeCloseTo(1, 2)
  })

  test('an outflow draws gas down to its pressure through a simple wave', () => {
    const boundaries = { left: { type: 'wall' }, right: { type: 'outflow', pressure: 0.7 } }
    const behind = within(
      solve({ mesh: line, initial: [gas(1.4, 0, 1)], boundaries, scheme, time: { end: 0.8 } }).cells,
      (x) => x > 0.7,
    )
    expect(meanOf(behind, 'pressure')).toBeCloseTo(0.7, 2)
    expect(meanOf(behind, 'velocityX')).toBeCloseTo(5 * (1 - 0.7 ** (1 / 7)), 2)
  })

  const against = (mach, pressure, end, cells) => {
    const stream = gas(1.4, mach, 1)
    const boundaries = { left: { type: 'inflow', ...stream }, right: { type: 'outflow', pressure } }
    return solve({ mesh: { ...line, cells }, initial: [stream], boundaries, scheme, time: { end } })
  }

  test.each([
    [2, 4.49, 4.6],
    [5, 28.9, 30],
  ])('a stream at Mach %d feels an outflow’s pressure only above that behind a normal shock', (mach, below, above) => {
    const [unfelt, felt] = [below, above].map((pressure) => against(mach, pressure, 0.5 / mach, 40))
    expect(largestGap(unfelt.state.energy, unfelt.initial.energy)).toBeLessThan(1e-12)
    expect(felt.cells.at(-1).pressure).toBeGreaterThan(1.1)
  })

  test('nine times its pressure at the outlet sends a shock up a Mach 2 stream, at the speed of Rankine and Hugoniot', () => {
    const { cells } = against(2, 9, 0.6, 100)
    const front = cells.find(({ pressure }) => pressure > 5).centroid[0]
    expect(Math.abs(front - (1 + 0.6 * (2 - Math.sqrt(1 + (6 / 7) * 8))))).toBeLessThan(0.01)
    expect(
      meanOf(
        within(cells, (x) => x > 0.7),
        'pressure',
      ) / 9,
    ).toBeCloseTo(1, 2)
  })

  test('an inflow that varies in time is carried downstream', () => {
    const boundaries = { left: { type: 'inflow', ...gas('1 + t', 4, 1) }, right: { type: 'outflow' } }
    const { cells } = solve({ mesh: line, initial: [gas(1, 4, 1)], boundaries, scheme, time: { end: 0.5 } })
    expect(Math.max(...cells.map(({ centroid: [x], density }) => Math.abs(density - (1.5 - x / 4))))).toBeLessThan(2e-3)
  })

  test('a far field lets a pulse out', () => {
    const boundaries = { '*': { type: 'farfield', ...gas(1.4, 0.2, 0, 1) } }
    const initial = [gas(1.4, 0.2, 0, '1 + 0.1*exp(-50*((x - 0.5)^2 + (y - 0.5)^2))')]
    const { cells } = solve({ mesh: square(1000), initial, boundaries, scheme, time: { end: 3 } })
    expect(Math.max(...cells.map(({ pressure }) => Math.abs(pressure - 1)))).toBeLessThan(1e-3)
  })
})

test.skipIf(!isThorough)('the wedge has the oblique shock’s pressure, and the force that goes with it', () => {
  const mesh = { file: examplePath('wedge').replace('.jsonc', '.msh') }
  const { cells, problem, simulation } = solve({ ...example('wedge'), mesh })
  expect(
    Math.abs(
      meanOf(
        within(cells, (x, y) => x > 0.9 && y < 0.6 * (x - 0.4)),
        'pressure',
      ) /
        1.7066 -
        1,
    ),
  ).toBeLessThan(0.005)
  const { wedge } = new Balance(problem).onWalls(simulation.engine.boundaryFluxes(), simulation.time)
  expect(wedge.y / (-1.1 * 1.7066)).toBeCloseTo(1, 2)
  expect(wedge.x / -wedge.y).toBeCloseTo(Math.tan(Math.PI / 18), 10)
})

test.skipIf(!hasShared || !isThorough).each([
  ['K1T0', 0.015],
  ['K2T1', 0.005],
])('SU2’s wedge has it too with %s, within %d', (name, tolerance) => {
  const { cells } = solve({
    ...example('wedge'),
    mesh: { file: shared('meshes/public/su2_wedge_inv.su2') },
    scheme: { name },
  })
  expect(
    Math.abs(
      meanOf(
        within(cells, (x, y) => x > 1.1 && y < 0.45 * (x - 0.5)),
        'pressure',
      ) /
        1.7066 -
        1,
    ),
  ).toBeLessThan(tolerance)
})
