import { expect, test } from 'vitest'
import { asFlow } from '../src/analysis/errors'
import { peakPressure, solveExample, standOff } from '../verification/measures'
import { isThorough } from './support'

/** Rayleigh's pitot formula, and Billig's correlation for a cylinder. */
const PITOT_PRESSURE = ((2.4 ** 2 * 36) / (4 * 1.4 * 36 - 0.8)) ** 3.5 * ((2.8 * 36 - 0.4) / 2.4)
const STAND_OFF = 0.386 * Math.exp(4.67 / 36)

// The bounds are around theory, so that a more accurate scheme passes too.
test.each([['K1T0', 0.1, 0.01], ...(isThorough ? [['K2T1', 0.03, 0.01]] : [])])(
  '%s has a round, symmetric bow shock at Mach 6',
  (name, distanceBound, pressureBound) => {
    const solved = solveExample('half-cylinder', { scheme: { name }, end: 5 })
    expect(Math.abs(standOff(solved, 0) / STAND_OFF - 1)).toBeLessThan(distanceBound)
    expect(Math.abs(peakPressure(solved) / PITOT_PRESSURE - 1)).toBeLessThan(pressureBound)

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
  },
)
