import { expect, test } from 'vitest'
import { densityError, solveExample } from '../verification/measures'
import { SMOOTH_CELLS, SMOOTH_ROWS, TUBE_ROWS, TUBES } from '../verification/targets'
import { isThorough } from './support'

const tubes = TUBE_ROWS.flatMap(({ label, scheme, errors }) =>
  errors.map((target, i) => ({ label, scheme, target, tube: TUBES[i] })),
)

test.each(tubes.filter(({ target }) => target < Infinity))(
  '$label has an error of $target on $tube',
  ({ tube, scheme, target }) => {
    // The targets are for 1000 cells. Where jumps make the error, it is at most of first order, so a quarter as many
    // cells may have four times it. Shu and Osher's smooth waves converge faster, and give no such bound.
    const coarsening = isThorough || ['sod', 'shu-osher'].includes(tube) || scheme.correction === false ? 1 : 4
    expect(densityError(solveExample(tube, { scheme, cells: 1000 / coarsening }))).toBeLessThan(
      1.15 * coarsening * target,
    )
  },
)

test.each(tubes.filter(({ target }) => target === Infinity))(
  '$label fails on $tube, and says what to change',
  ({ tube, scheme }) => {
    expect(solveExample(tube, { scheme }).failure).toMatch(/t = .* at x = .*use the stabilization "adaptive"/)
  },
)

test.each(SMOOTH_ROWS)('$label has its errors and its order on the smooth flow', ({ scheme, errors: targets }) => {
  const errors = SMOOTH_CELLS.map((cells) => densityError(solveExample('smooth', { scheme, cells })))
  errors.forEach((error, i) => expect(error).toBeLessThan(1.15 * targets[i]))
  for (const i of [2, 3])
    expect(Math.log2(errors[i - 1] / errors[i])).toBeGreaterThan(scheme.name === 'K1T0' ? 0.9 : 1.9)
})

test('without the correction the error on Sod’s tube is ten times larger, and levels off', () => {
  const error = (cells, correction) =>
    densityError(solveExample('sod', { cells, scheme: { name: 'K1T0', correction } }))
  const [corrected, uncorrected] = [true, false].map((correction) =>
    [1000, 2000].map((cells) => error(cells, correction)),
  )
  expect(uncorrected[0] / corrected[0]).toBeCloseTo(10, 0)
  expect(uncorrected[1] / uncorrected[0]).toBeGreaterThan(0.97)
  expect(corrected[1] / corrected[0]).toBeLessThan(0.7)
})
