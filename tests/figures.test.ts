import { expect, test } from 'vitest'
import { FIELDS } from '../src/analysis/fields'
import { sampleField } from '../src/analysis/sampling'
import { ticksOf } from '../src/figures/axes'
import { colourTable } from '../src/figures/colour-maps'
import { rasterize } from '../src/figures/raster'
import { serialize, text } from '../src/figures/svg'
import { gas, setUp, square } from './support'

function solutionOf(state) {
  const { problem, initial } = setUp({ mesh: square(100), gas: { gasConstant: 2 }, initial: [state] })
  return { ...problem, state: initial }
}

test.each([
  [
    [0, 1],
    ['0.0', '0.2', '0.4', '0.6', '0.8', '1.0'],
  ],
  [
    [-3, 2],
    ['−3', '−2', '−1', '0', '1', '2'],
  ],
  [
    [101325, 101325.05],
    ['101325.00', '101325.01', '101325.02', '101325.03', '101325.04', '101325.05'],
  ],
  [
    [0, 2.5e-7],
    ['0', '0.5e−7', '1.0e−7', '1.5e−7', '2.0e−7', '2.5e−7'],
  ],
])('ticks on %j', (range, labels) => {
  expect(ticksOf({ range }, 0, 500, 100).map(({ label }) => label)).toEqual(labels)
})

test('a user’s text stays text in SVG', () => {
  expect(serialize(text('<b>&"\0', 0, 0))).toMatch(/>&#60;b&#62;&#38;&#34; <\/text>$/)
})

test.each([
  ['speed', 5],
  ['mach', 2.5],
  ['temperature', 10 / 7],
  ['velocity_y', -4],
])('a uniform %s is %d, in the middle of its range', (name, value) => {
  const { values, range } = sampleField(solutionOf(gas(0.7, 3, -4, 2)), FIELDS[name])
  expect(new Set(values).size).toBe(1)
  expect(values[0]).toBeCloseTo(value, 12)
  expect((range[0] + range[1]) / 2).toBeCloseTo(value, 12)
  expect(range[1] - range[0]).toBeGreaterThan(0.1)
})

test('a quadratic velocity is drawn exactly, pixel by pixel', () => {
  const solution = solutionOf(gas(1, 'x*y', 0, 1))
  const { values } = sampleField(solution, FIELDS.velocity_x)
  const pixels = rasterize(
    solution.space.mesh,
    values,
    { map: 'grey', range: [0, 1] },
    { x: 0.5, y: 0.5, pixel: 0.02 },
    { width: 60, height: 50 },
  )
  const colours = colourTable('grey')
  for (let row = 0; row < 50; row++) {
    for (let column = 0; column < 60; column++) {
      const [x, y] = [(column - 4.5) / 50, (49.5 - row) / 50]
      const [red, , , alpha] = pixels.subarray(4 * (60 * row + column))
      expect(alpha).toBe(x < 0 || x > 1 ? 0 : 255)
      if (alpha) expect(red).toBe(colours[4 * Math.round(255 * x * y)])
    }
  }
})
