import { expect, test } from 'vitest'
import { contoursOf } from '../src/analysis/contours'
import { errorNorms } from '../src/analysis/errors'
import { FIELDS } from '../src/analysis/fields'
import { sampleField } from '../src/analysis/sampling'
import { example, gas, setUp, square } from './support'

const line = { interval: [0, 1], cells: 50 }
const open = { '*': { type: 'outflow' } }

function at({ flow }, x, time) {
  const here = {}
  flow(x, 0, time, here)
  return [here.density, here.velocityX, here.pressure]
}

const expectClose = (actual, expected, digits) =>
  actual.forEach((value, i) => expect(value).toBeCloseTo(expected[i], digits))

test.each([
  ['regions', [gas(1, 0, 1), { where: 'x >= 0.313', ...gas(0.125, 0, 0.1) }]],
  ['conditional formulas', [gas('x < 0.313 ? 1 : 0.125', 0, 'x > 0.313 ? 0.1 : 1')]],
])('a tube that is written with %s is recognised, with its jump off the grid', (_, initial) => {
  const { exact } = setUp({ mesh: line, initial, boundaries: open })
  expect(exact.until).toBe(Infinity)
  // Sod's shock runs at 1.75216.
  expectClose(at(exact, 0.313 + 0.17521, 0.1), [0.26557, 0.92745, 0.30313], 4)
  expectClose(at(exact, 0.313 + 0.17522, 0.1), [0.125, 0, 0.1], 12)
})

test('between walls it holds until the shock arrives', () => {
  expect(setUp({ ...example('sod'), boundaries: {} }).exact.until).toBeCloseTo(0.5 / 1.75216, 5)
})

test('a stream that meets a wall has Noh’s solution', () => {
  const { exact } = setUp({
    gas: { gamma: 5 / 3 },
    mesh: line,
    initial: [gas(1, -1, 1e-12)],
    boundaries: { left: { type: 'wall' }, ...open },
  })
  expectClose([...at(exact, 0.199, 0.6), ...at(exact, 0.201, 0.6)], [4, 0, 4 / 3, 1, -1, 0], 9)
})

test('a vacuum has finite error norms', () => {
  const { exact, problem, initial } = setUp({
    mesh: line,
    initial: [gas(1.4, 7, 1), { where: 'x < 0.5', ...gas(1.4, -7, 1) }],
    boundaries: open,
  })
  expect(at(exact, 0.51, 0.05)[0]).toBe(0)
  // By then 2 × 1.4 × 7 × 0.05 of mass has left.
  expect(errorNorms({ ...problem, state: initial }, exact.flow, 0.05).density.l1).toBeCloseTo(0.98, 6)
})

test.each(['shu-osher', 'radial-sod'])('%s is not taken for a tube', (name) => {
  expect(setUp({ ...example(name), mesh: { ...example(name).mesh, cells: 50 } }).exact).toBeUndefined()
})

test('the smooth flow’s solution satisfies the Euler equations until it breaks', () => {
  const { exact } = setUp(example('smooth'))
  expect(exact.until).toBeCloseTo(1 / (Math.sqrt(3) * 0.9 * 2 * Math.PI), 5)
  const [x, t, h] = [0.3, 0.05, 1e-5]
  const conserved = ([density, u]) => [density, density * u]
  const flux = ([density, u, pressure]) => [density * u, density * u * u + pressure]
  const rate = (of, dx, dt) =>
    of(at(exact, x + dx, t + dt)).map((value, k) => (value - of(at(exact, x - dx, t - dt))[k]) / (2 * h))
  expectClose(
    rate(conserved, 0, h),
    rate(flux, h, 0).map((value) => -value),
    4,
  )
  expect(at(exact, x, 0)[0]).toBeCloseTo(1 + 0.9 * Math.sin(2 * Math.PI * x), 12)
})

test('the contours of a cone are circles', () => {
  const { problem, initial } = setUp({ mesh: square(4000), initial: [gas('1 + hypot(x - 0.5, y - 0.5)', 0, 0, 1)] })
  const [{ segments }] = contoursOf(
    problem.mesh,
    sampleField({ ...problem, state: initial }, FIELDS.density).values,
    [1.3],
  )
  let length = 0
  for (let i = 0; i < segments.length; i += 4) {
    expect(Math.hypot(segments[i] - 0.5, segments[i + 1] - 0.5)).toBeCloseTo(0.3, 3)
    length += Math.hypot(segments[i + 2] - segments[i], segments[i + 3] - segments[i + 1])
  }
  expect(length).toBeCloseTo(0.6 * Math.PI, 2)
})
