import { type Convergence, nextRow } from '../analysis/convergence'
import { asFlow, errorNorms } from '../analysis/errors'
import type { Solution } from '../analysis/solution'
import { InputError } from '../base/errors'
import { validateCase } from '../case/parse'
import { endOf } from '../case/problem'
import type { Case } from '../case/schema'
import { cellCount, totalSize } from '../mesh/mesh'
import type { Flow } from '../solver/problem'
import { describeScheme, resolveScheme } from '../solver/scheme'
import { Simulation } from '../solver/simulation'
import { meshOf, readMeshFile } from '../storage/case-file'
import { createEngine } from './engines'
import { exactAt, prepare } from './prepare'

/** One case on ever finer meshes. No frames are kept, so each run takes its own steps all the way to the end. */
export class ConvergenceStudy {
  readonly result: Convergence
  /** From 0 to 1. */
  progress = 0
  isOver = false
  private readonly work: Generator<void>

  constructor(
    private readonly spec: Case,
    counts: number[],
    private readonly threads?: number,
  ) {
    if (spec.mesh.file !== undefined) {
      throw new InputError(
        'A convergence study makes its own meshes, so it needs an interval, a rectangle or a geometry, and not a mesh file.',
      )
    }
    if (spec.time.steady)
      throw new InputError('A convergence study compares flows at an end time, so the case cannot be steady.')
    const cases = [...new Set(counts)]
      .sort((a, b) => a - b)
      .map((cells) => validateCase({ ...spec, mesh: { ...spec.mesh, cells } }))
    if (cases.length < 2)
      throw new InputError('A convergence study needs at least two different numbers of cells, such as 100,200,400.')
    this.result = {
      scheme: describeScheme(resolveScheme(spec.scheme)),
      time: endOf(spec),
      reference: 'exact',
      rows: [],
    }
    this.work = this.solveAll(cases)
  }

  advance(milliseconds: number): void {
    const deadline = performance.now() + milliseconds
    do this.isOver = this.work.next().done === true
    while (!this.isOver && performance.now() < deadline)
  }

  dispose(): void {
    this.work.return(undefined)
  }

  /** Pauses after every time step. */
  private *solveAll(cases: Case[]): Generator<void> {
    const end = endOf(this.spec)
    const costs = cases.map(({ mesh }) => (mesh.cells ?? 1) ** (mesh.interval ? 2 : 1.5))
    const sumOfCosts = (count: number): number => costs.slice(0, count).reduce((sum, cost) => sum + cost, 0)
    let coarser: Solution | undefined

    for (const [i, spec] of cases.entries()) {
      const prepared = prepare(spec, meshOf(spec, readMeshFile))
      const { problem } = prepared
      const exact = exactAt(prepared.exact, end)
      if (!exact && cases.length < 3) {
        throw new InputError(
          'No exact solution is known at this case’s end, so orders need at least three numbers of cells.',
        )
      }
      if (!exact) this.result.reference = 'finer mesh'

      const simulation = new Simulation(problem, createEngine(problem, prepared.initial, this.threads))
      try {
        while (simulation.time < end) {
          simulation.step(end)
          this.progress = (sumOfCosts(i) + (costs[i] * simulation.time) / end) / sumOfCosts(costs.length)
          yield
        }
      } finally {
        simulation.engine.dispose()
      }

      const solution = { space: problem.space, gas: problem.gas, state: simulation.engine.state() }
      if (exact) this.addRow(solution, exact)
      else if (coarser) this.addRow(coarser, asFlow(solution))
      coarser = solution
    }
  }

  private addRow(solution: Solution, truth: Flow): void {
    const { mesh } = solution.space
    const { rows, time } = this.result
    const h = (totalSize(mesh) / cellCount(mesh)) ** (1 / mesh.dimension)
    rows.push(nextRow(rows.at(-1), cellCount(mesh), h, errorNorms(solution, truth, time)))
  }
}
