import { expect, test } from 'vitest'
import { asFlow } from '../src/analysis/errors'
import { densityError, peakPressure, solveExample, standOff } from '../verification/measures'
import { SQUARE_ROWS, SQUARES } from '../verification/reference-errors'

const squares = SQUARE_ROWS.flatMap((row) => row.errors.map((target, i) => ({ ...row, target, square: SQUARES[i] })))

test.each(squares)('$label has an error of $target on $example at $square', ({ example, scheme, square, target }) => {
  expect(densityError(solveExample(example, { scheme, square }))).toBeLessThan(1.15 * target)
})

test.each([
  ['K1T0', 0.48, 50.1],
  ['K2T1', 0.44, 48.7],
])('%s has a round, symmetric bow shock at Mach 6', (name, distance, pressure) => {
  const solved = solveExample('half-cylinder', { scheme: { name }, end: 5 })
  expect(Math.abs(standOff(solved, 0) / distance - 1)).toBeLessThan(0.06)
  expect(Math.abs(peakPressure(solved) / pressure - 1)).toBeLessThan(0.02)

  // The diagonals all lean one way, so the two halves can agree only to within a cell, which is 0.033 deep.
  for (const angle of [3, 10, 20, 40])
    expect(Math.abs(standOff(solved, angle) - standOff(solved, -angle))).toBeLessThan(0.034)
  // A carbuncle is a bulge on the axis, with gas flowing back behind it.
  expect(standOff(solved, 0)).toBeLessThan(
    Math.min(standOff(solved, 12), standOff(solved, -12)) + (name === 'K1T0' ? 0.034 : 0),
  )
  const flow = asFlow(solved.solution)
  const speeds = [-1.35, -1.25, -1.15, -1.05].map((x) => {
    const here = {}
    flow(x, 0, 0, here)
    return here.velocityX
  })
  expect(speeds).toEqual([...speeds].sort().reverse())
  expect(speeds.at(-1)).toBeGreaterThan(0)
})
