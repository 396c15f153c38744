// The runs whose errors are pinned in `pinned-errors.json`. The tests measure them again, and `npm run pin` rewrites them.
import { asFlow, errorNorms } from '../src/analysis/errors'
import { describeScheme, resolveScheme } from '../src/solver/scheme'
import { CaseFile } from '../src/storage/case-file'
import { EXAMPLE_NAMES } from '../src/storage/examples'
import { type Changes, knownTruth, solveExample } from './measures'
import { SMOOTH_CELLS, SMOOTH_ROWS, SQUARE_ROWS, SQUARES, TUBE_ROWS, TUBES } from './reference-errors'

export const PINS_FILE = new URL('pinned-errors.json', import.meta.url)

export interface Pin {
  example: string
  changes: Changes
  /** The error of density that the method must reach at this size, if one is known. */
  reference?: number
  /** It is left to the thorough suite. */
  isSlow?: boolean
}

/** The L¹ errors of density, velocity and pressure. */
export type PinnedErrors = number[] | 'fails'

/** Every example with each of its schemes, at a size that takes a moment: a coarse mesh, or else a short time. */
function examplePins(example: string): Pin[] {
  const { mesh, time, scheme, compare = [] } = CaseFile.example(example).parse()
  const size: Changes = mesh.cells
    ? { cells: mesh.interval ? 100 : 600 }
    : time.end
      ? { end: time.end / 40 }
      : { maxSteps: 25 }
  return [scheme, ...compare].map((each) => ({ example, changes: { ...size, scheme: each }, isSlow: !mesh.cells }))
}

const tubes = TUBE_ROWS.flatMap(({ scheme, errors }) =>
  errors.flatMap((reference, i): Pin[] => [
    { example: TUBES[i], changes: { scheme, cells: 200 } },
    {
      example: TUBES[i],
      changes: { scheme, cells: 1000 },
      reference,
      isSlow: TUBES[i] !== 'sod' || scheme.name !== 'K1T0',
    },
  ]),
)

const smooth = SMOOTH_ROWS.flatMap(({ scheme, errors }) =>
  errors.map((reference, i): Pin => ({
    example: 'smooth',
    changes: { scheme, cells: SMOOTH_CELLS[i] },
    reference,
    isSlow: i > 1,
  })),
)

const squares = SQUARE_ROWS.flatMap(({ example, scheme, errors }) =>
  errors.map((reference, i): Pin => ({ example, changes: { scheme, square: SQUARES[i] }, reference, isSlow: i > 1 })),
)

function nameOf({ example, changes: { scheme, ...size } }: Pin): string {
  const resolved = resolveScheme(scheme)
  const sizes = Object.entries(size).map((entry) => entry.join(' '))
  return [example, describeScheme(resolved), ...sizes].join('; ')
}

export const PINS = new Map(
  [...EXAMPLE_NAMES.flatMap(examplePins), ...tubes, ...smooth, ...squares].map((pin) => [nameOf(pin), pin]),
)

/** Against the true solution where one is known, and otherwise against the same run on a mesh twice as fine. */
export function measurePin({ example, changes }: Pin): PinnedErrors {
  const solved = solveExample(example, changes)
  if (solved.failure) return 'fails'
  // Its local time steps are half as long.
  const finer = { ...changes, refine: 1, maxSteps: changes.maxSteps && 2 * changes.maxSteps }
  const truth = knownTruth(solved) ?? asFlow(solveExample(example, finer).solution, solved.solution.space.mesh)
  const { density, velocity, pressure } = errorNorms(solved.solution, truth, solved.simulation.time)
  return [density.l1, velocity.l1, pressure.l1]
}
