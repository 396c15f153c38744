import { expect, test } from 'vitest'
import { densityError, solveExample } from '../verification/measures'
import { SMOOTH_CELLS, SMOOTH_ROWS } from '../verification/reference-errors'
import { isThorough } from './support'

test.each(['strong-shock', '123', 'severe'])('procedure 1 fails on %s, and says what to change', (tube) => {
  expect(solveExample(tube, { scheme: { stabilization: 'procedure1' } }).failure).toMatch(
    /t = .* at x = .*use the stabilization "adaptive"/,
  )
})

test.each(SMOOTH_ROWS)('$label has its order on the smooth flow', ({ scheme }) => {
  const errors = SMOOTH_CELLS.map((cells) => densityError(solveExample('smooth', { scheme, cells })))
  for (const i of [2, 3])
    expect(Math.log2(errors[i - 1] / errors[i])).toBeGreaterThan(scheme.name === 'K1T0' ? 0.9 : 1.9)
})

test.skipIf(!isThorough)('without the correction the error on Sod’s tube is ten times larger, and levels off', () => {
  const error = (cells, correction) =>
    densityError(solveExample('sod', { cells, scheme: { name: 'K1T0', correction } }))
  const [corrected, uncorrected] = [true, false].map((correction) =>
    [500, 1000].map((cells) => error(cells, correction)),
  )
  expect(uncorrected[1] / corrected[1]).toBeCloseTo(10, 0)
  expect(uncorrected[1] / uncorrected[0]).toBeGreaterThan(0.97)
  expect(corrected[1] / corrected[0]).toBeLessThan(0.7)
})
