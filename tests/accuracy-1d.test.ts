import { expect, test } from 'vitest'
import { densityError, solveExample } from '../verification/measures'
import { SMOOTH_CELLS, SMOOTH_ROWS, TUBE_ROWS, TUBES } from '../verification/reference-errors'
import { isThorough } from './support'

const tubes = TUBE_ROWS.flatMap(({ label, scheme, errors }) =>
  errors.map((target, i) => ({ label, scheme, target, tube: TUBES[i] })),
)

/** The targets are for 1000 cells. On fewer, the error may be larger by the order of its convergence. */
function sizeOf(tube, { name, stabilization, correction }) {
  if (isThorough || correction === false || (tube === 'sod' && !stabilization)) return { cells: 1000, growth: 1 }
  if (tube === 'shu-osher') return name === 'K1T0' ? { cells: 1000, growth: 1 } : { cells: 500, growth: 2 ** 2 }
  // Jumps make the error, which is then at most of first order.
  return { cells: 250, growth: 4 }
}

test.each(tubes.filter(({ target }) => target < Infinity))(
  '$label has an error of $target on $tube',
  ({ tube, scheme, target }) => {
    const { cells, growth } = sizeOf(tube, scheme)
    expect(densityError(solveExample(tube, { scheme, cells }))).toBeLessThan(1.15 * growth * target)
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
    [500, 1000].map((cells) => error(cells, correction)),
  )
  expect(uncorrected[1] / corrected[1]).toBeCloseTo(10, 0)
  expect(uncorrected[1] / uncorrected[0]).toBeGreaterThan(0.97)
  expect(corrected[1] / corrected[0]).toBeLessThan(0.7)
})
