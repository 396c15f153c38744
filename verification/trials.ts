// Runs the cases of `flows.ts`, and measures what theory says of them.
import { errorNorms } from '../src/analysis/errors'
import type { Results } from '../src/analysis/results'
import { extentOf } from '../src/analysis/sampling'
import { type CellMean, cellMeans } from '../src/analysis/solution'
import { validateCase } from '../src/case/parse'
import { coordinateAt } from '../src/mesh/mesh'
import { prepare, type PreparedCase } from '../src/run/prepare'
import { type Solved, solveToEnd } from '../src/run/solve'
import { CellSampler } from '../src/solver/elements/sampler'
import { type Primitive, primitive, totalTemperature } from '../src/solver/gas'
import type { Flow } from '../src/solver/problem'
import { meshOf } from '../src/storage/case-file'
import { readMeshFile } from '../src/storage/mesh-file'
import { THIN_TUBES, thinTube, type Trial } from './flows'

export interface Tried extends Results, Omit<Solved, 'results'> {
  prepared: PreparedCase
  cells: CellMean[]
}

export function prepareTrial({ spec: given, mesh }: Trial): PreparedCase {
  const spec = validateCase({ mesh: { file: 'given' }, ...given })
  return prepare(spec, meshOf(spec, mesh ? () => ({ mesh, format: 'grid', warnings: [] }) : readMeshFile))
}

export function runTrial(trial: Trial, threads = 1): Tried {
  const prepared = prepareTrial(trial)
  const { results, ...solved } = solveToEnd(prepared, threads)
  return { ...results, ...solved, prepared, cells: [...cellMeans(solved.solution)] }
}

/** ∫ f over the domain, by the scheme's own quadrature. */
function integrate({ prepared, solution }: Tried, f: (here: Primitive, x: number, y: number) => number): number {
  const { mesh, geometry, cellCount } = prepared.problem
  const sampler = new CellSampler(solution.space, solution.gas)
  let sum = 0
  for (let cell = 0; cell < cellCount; cell++) {
    sampler.load(solution.state, cell)
    for (const point of sampler.element.points) {
      const [x, y] = [0, 1].map((axis) => coordinateAt(mesh, cell, point.barycentric, axis))
      sum += point.weight * geometry.size[cell] * f(sampler.at(point, primitive()), x, y)
    }
  }
  return sum
}

function exactOf({ exact }: PreparedCase): Flow {
  if (!exact) throw new Error('The case has no exact solution.')
  return exact.flow
}

/** The mean error of density at the quadrature points. */
export function pointwiseError(tried: Tried): number {
  const [exact, truth] = [exactOf(tried.prepared), primitive()]
  const error = integrate(tried, ({ density }, x, y) => (exact(x, y, 0, truth), Math.abs(density - truth.density)))
  return error / integrate(tried, () => 1)
}

/** √∫Z², where Z is how far p / ρ^γ is from the initial stream's, as a part of that. */
export function entropyError(tried: Tried): number {
  const { gas, initial } = tried.prepared.problem
  const entropy = ({ pressure, density }: Primitive): number => pressure / density ** gas.gamma
  const stream = primitive()
  initial(0, 0, 0, stream)
  return Math.sqrt(integrate(tried, (here) => (entropy(here) / entropy(stream) - 1) ** 2))
}

/** The error of the cells' mean densities in a tube of triangles, and the greatest of them. */
export function thinTubeError(
  name: keyof typeof THIN_TUBES,
  columns: number,
  rows: number,
  width: number,
): { error: number; peak: number } {
  const { solution, cells } = runTrial(thinTube(name, columns, rows, width))
  const exact = exactOf(prepareTrial(thinTube(name, columns)))
  const error = errorNorms(solution, exact, THIN_TUBES[name].end).density.l1
  return { error, peak: extentOf(cells.map(({ density }) => density))[1] }
}

/** The least and the greatest of the cells' total temperatures, over this one. */
export function totalTemperatureRange({ cells, solution }: Tried, entering: number): number[] {
  return extentOf(cells.map((cell) => totalTemperature(solution.gas, cell) / entering))
}
