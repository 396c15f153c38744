import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { primitive } from '../src/solver/gas'
import { RIEMANN_SOLVERS } from '../src/solver/riemann'
import { RiemannProblem } from '../src/solver/riemann/exact'
import { createFlux } from '../src/solver/riemann/flux'

const air = { gamma: 1.4, gasConstant: 1 }
const tube = (left, right) =>
  new RiemannProblem(air, ...[left, right].map(([density, u, pressure]) => primitive(density, u, 0, pressure)))

// Toro, "Riemann Solvers and Numerical Methods for Fluid Dynamics", table 4.3: p*, u*, and ρ* on either side.
test.each([
  [
    [1, 0, 1],
    [0.125, 0, 0.1],
    [0.30313, 0.92745, 0.42632, 0.26557],
  ],
  [
    [1, -2, 0.4],
    [1, 2, 0.4],
    [0.00189, 0, 0.02185, 0.02185],
  ],
  [
    [1, 0, 1000],
    [1, 0, 0.01],
    [460.894, 19.5975, 0.57506, 5.99924],
  ],
  [
    [1, 0, 0.01],
    [1, 0, 100],
    [46.095, -6.19633, 5.99242, 0.57511],
  ],
  [
    [5.99924, 19.5975, 460.894],
    [5.99242, -6.19633, 46.095],
    [1691.64, 8.68975, 14.2823, 31.0426],
  ],
])('the exact solver finds the middle states of %j against %j', (left, right, expected) => {
  const riemann = tube(left, right)
  const [before, after] = [-1e-3, 1e-3].map((offset) => riemann.sample(expected[1] + offset))
  ;[riemann.pressure, before.velocityX, before.density, after.density].forEach((value, i) => {
    expect(Math.abs(value - expected[i])).toBeLessThan(1e-5 * Math.max(1, Math.abs(expected[i])))
  })
})

test('streams that part fast enough leave a vacuum between two fans', () => {
  const riemann = tube([1.4, -7, 1], [1.4, 7, 1])
  // Each front runs at u ∓ 2c / (γ − 1), which is ∓2.
  expect([-1.99, 0, 1.99].map((speed) => riemann.sample(speed).density)).toEqual([0, 0, 0])
  expect(riemann.sample(-2.01).density).toBeGreaterThan(0)
  expect(riemann.sample(5).density).toBeCloseTo(1.4 * 0.5 ** 5, 14)
})

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6)
const magnitude = between(-3, 3).map((exponent) => 10 ** exponent)
const states = fc.tuple(magnitude, between(-3, 3), between(-3, 3), magnitude).map(([density, u, v, pressure]) => {
  const sound = Math.sqrt((1.4 * pressure) / density)
  return primitive(density, u * sound, v * sound, pressure)
})
const angles = between(0, 2 * Math.PI)
const seeded = { seed: 1, numRuns: 500 }

describe.each(Object.keys(RIEMANN_SOLVERS))('the %s flux', (name) => {
  function flux(left, right, angle) {
    const out = createFlux()
    RIEMANN_SOLVERS[name](air, left, right, Math.cos(angle), Math.sin(angle), out)
    return [out.mass, out.momentumX, out.momentumY, out.energy]
  }

  function expectSame(actual, expected, ...sides) {
    const density = Math.max(...sides.map((side) => side.density))
    const speed = Math.max(...sides.map((side) => 6 * Math.sqrt(side.pressure / side.density)))
    ;[1, 2, 2, 3].forEach((power, k) =>
      expect(Math.abs(actual[k] - expected[k])).toBeLessThan(1e-12 * density * speed ** power),
    )
  }

  test('is the Euler flux between equal states', () => {
    fc.assert(
      fc.property(states, angles, (state, angle) => {
        const { density, velocityX: u, velocityY: v, pressure } = state
        const across = u * Math.cos(angle) + v * Math.sin(angle)
        const enthalpy = 3.5 * pressure + (density * (u * u + v * v)) / 2
        const euler = [
          density * across,
          density * u * across + pressure * Math.cos(angle),
          density * v * across + pressure * Math.sin(angle),
          enthalpy * across,
        ]
        expectSame(flux(state, state, angle), euler, state)
      }),
      seeded,
    )
  })

  test('is the opposite when seen from the other side', () => {
    fc.assert(
      fc.property(states, states, angles, (left, right, angle) => {
        expectSame(
          flux(left, right, angle),
          flux(right, left, angle + Math.PI).map((value) => -value),
          left,
          right,
        )
      }),
      seeded,
    )
  })

  test('turns with the axes', () => {
    const turn = (x, y, by) => [x * Math.cos(by) - y * Math.sin(by), x * Math.sin(by) + y * Math.cos(by)]
    const turned = (state, by) =>
      primitive(state.density, ...turn(state.velocityX, state.velocityY, by), state.pressure)
    fc.assert(
      fc.property(states, states, angles, angles, (left, right, angle, by) => {
        const [mass, x, y, energy] = flux(left, right, angle)
        expectSame(
          flux(turned(left, by), turned(right, by), angle + by),
          [mass, ...turn(x, y, by), energy],
          left,
          right,
        )
      }),
      seeded,
    )
  })
})
