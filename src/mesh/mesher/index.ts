import { InputError } from '../../base/errors'
import { compactIds } from '../../base/groups'
import { formatCount } from '../../base/wording'
import type { Mesh } from '../mesh'
import { gradedTracks } from './boundary'
import { lengthOf } from './curves'
import { Refinement } from './refinement'
import { subtract } from './region'
import type { Outline } from './shapes'
import { tangled } from './triangulation'

export interface Blueprint {
  domain: Outline
  holes: Outline[]
  /** The edge length away from all shapes, and how fast it may grow towards that with distance. */
  size: number
  grading: number
}

const MOST_TRIANGLES = 1_000_000
const MOST_ROUNDS = 200
const SMOOTHINGS = 6

/** Fills the domain, less its holes, with a graded constrained Delaunay mesh. */
export function meshRegion({ domain, holes, size, grading }: Blueprint): Mesh {
  const { area, loops } = subtract(domain, holes)
  const alongCurves = loops.flat().reduce((sum, curve) => sum + lengthOf(curve.points) / curve.size, 0)
  refuseTooMany((2.3 * area) / size ** 2 + alongCurves * (1 + 1 / grading))

  const refinement = new Refinement(gradedTracks(loops, grading), size, grading)
  function refineFully(): void {
    for (let round = 0; refinement.refine(); round++) {
      refuseTooMany(refinement.points.length)
      if (round === MOST_ROUNDS) throw tangled()
    }
  }
  refineFully()
  for (let pass = 0; pass < SMOOTHINGS; pass++) refinement.smooth()
  refinement.ignoreSizes()
  refineFully()

  const { cells, opposite, segmentOn } = refinement.triangulation
  const { ids, newId } = compactIds(cells, refinement.points.length / 2)
  const names = new Set([domain, ...holes].flat().map(({ name }) => name))
  const sides = [...segmentOn]
  const boundaries = [...names].map((name) => ({
    name,
    sides: Int32Array.from(
      sides.filter(([, { track }]) => track.name === name),
      ([side]) => side,
    ),
  }))
  const points = Float64Array.from(refinement.points).filter((_, i) => newId[i >> 1] >= 0)
  return { dimension: 2, points, cells: ids, opposite, boundaries: boundaries.filter(({ sides }) => sides.length > 0) }
}

function refuseTooMany(triangles: number): void {
  if (triangles <= MOST_TRIANGLES) return
  throw new InputError(
    `these sizes would make more than ${formatCount(MOST_TRIANGLES)} triangles; make them larger, and use "refine" for more.`,
  )
}
