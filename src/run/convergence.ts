import { type Convergence, type MeshSequence, nextRow } from '../analysis/convergence'
import { asFlow, errorNorms } from '../analysis/errors'
import { driftsOf, type Level, valuesOf } from '../analysis/levels'
import type { Solution } from '../analysis/solution'
import { InputError } from '../base/errors'
import { MOST_CELLS } from '../base/limits'
import { formatCount } from '../base/wording'
import { validateCase } from '../case/parse'
import type { Case } from '../case/schema'
import { notesOnLines } from '../mesh/lines'
import { boundingBox, cellCount, type Mesh, totalSize } from '../mesh/mesh'
import type { LoadedMesh } from '../mesh/repair'
import type { Flow } from '../solver/problem'
import { weightAt } from '../solver/revolution'
import { describeScheme, resolveScheme } from '../solver/scheme'
import { unitsOf } from '../solver/steady/units'
import { meshOf } from '../storage/case-file'
import type { Starts } from '../storage/run-folder'
import { exactAt, prepare, type PreparedCase } from './prepare'
import { type Solved, solving } from './solve'

/** What a case's files hold. */
export interface CaseInputs {
  /** Its mesh file, if it names one. */
  file?: LoadedMesh
  starts: Starts
}

interface OnMesh {
  mesh: Mesh
  solution: Solution
}

/** From coarse to fine. */
function casesOf(spec: Case, sequence: MeshSequence): Case[] {
  if ('cells' in sequence && spec.mesh.file !== undefined)
    throw new InputError(
      'A mesh file has its own number of cells, so study it by refining it, such as with --refine 0,1,2.',
    )
  const [[key, values]] = Object.entries(sequence)
  const cases = [...new Set(values)]
    .sort((a, b) => a - b)
    .map((value) => validateCase({ ...spec, mesh: { ...spec.mesh, [key]: value } }))
  if (cases.length >= 2) return cases
  const example = key === 'cells' ? 'numbers of cells, such as 100,200,400' : 'levels, such as 0,1,2'
  throw new InputError(`A convergence study needs at least two different ${example}.`)
}

function cellSizeOf(mesh: Mesh): number {
  return (totalSize(mesh) / cellCount(mesh)) ** (1 / mesh.dimension)
}

/** One case on ever finer meshes. No frames are kept, so each run takes its own steps all the way to the end. */
export class ConvergenceStudy {
  readonly result: Convergence
  /** From 0 to 1. */
  progress = 0
  isOver = false
  private readonly cases: Case[]
  private readonly work: Generator<void>

  constructor(
    spec: Case,
    private readonly sequence: MeshSequence,
    private readonly inputs: CaseInputs,
    private readonly threads?: number,
  ) {
    this.cases = casesOf(spec, sequence)
    const scheme = describeScheme(resolveScheme(spec.scheme))
    this.result = { scheme, time: spec.time.end, reference: 'exact', rows: [], levels: [] }
    this.work = this.solveAll()
  }

  /** Unlike `isOver`, not if it was stopped. */
  get isComplete(): boolean {
    return this.result.levels.length === this.cases.length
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
  private *solveAll(): Generator<void> {
    const { cases, result, inputs } = this
    const end = result.time ?? 0
    let coarser: OnMesh | undefined
    let costs: number[] | undefined

    for (const [i, spec] of cases.entries()) {
      const prepared = prepare(
        spec,
        meshOf(spec, () => this.meshFile()),
        inputs.starts,
      )
      const shares = (costs ??= this.sharesOfWork(prepared.problem.mesh))
      const exact = exactAt(prepared.exact, end)
      if (!exact && cases.length < 3 && 'cells' in this.sequence && !spec.time.steady) {
        throw new InputError(
          'No exact solution is known at this case’s end, so orders need at least three numbers of cells.',
        )
      }
      if (!exact) result.reference = 'finer mesh'

      const done = shares.slice(0, i).reduce((sum, share) => sum + share, 0)
      const solved = yield* solving(prepared, this.threads, (progress) => (this.progress = done + shares[i] * progress))
      const finer = { mesh: prepared.problem.mesh, solution: solved.solution }
      if (exact) this.addRow(finer, exact)
      else if (coarser) this.addRow(coarser, asFlow(solved.solution, coarser.solution.space.mesh))
      result.levels.push(this.levelOf(prepared, solved))
      coarser = finer
    }
  }

  private meshFile(): LoadedMesh {
    if (!this.inputs.file) throw new Error('The study’s mesh file has not been read.')
    return this.inputs.file
  }

  /** From the first mesh, so that a last one that is too large is refused before any work is done. */
  private sharesOfWork(first: Mesh): number[] {
    const { dimension } = first
    const sizes = this.cases.map(({ mesh }) => (mesh.cells ?? 1) * 2 ** (dimension * (mesh.refine ?? 0)))
    const most = Math.round((cellCount(first) * sizes[sizes.length - 1]) / sizes[0])
    if ('refine' in this.sequence && most > MOST_CELLS) {
      throw new InputError(
        `The finest level would have ${formatCount(most)} cells, and the maximum is ${formatCount(MOST_CELLS)}; ` +
          'leave it out, or start from a coarser mesh.',
      )
    }
    const costs = sizes.map((size) => size ** (1 + 1 / dimension))
    const total = costs.reduce((sum, cost) => sum + cost, 0)
    return costs.map((cost) => cost / total)
  }

  private levelOf(
    { spec, problem, source, initial }: PreparedCase,
    { results, history, steps, isSettled }: Solved,
  ): Level {
    const { density, speed } = unitsOf(problem, initial)
    const width =
      totalSize(problem.mesh) ** ((problem.dimension - 1) / 2) *
      weightAt(problem.revolution, boundingBox(problem.mesh).max[problem.dimension - 1])
    // Notes on the mesh's file hold for every level, and say nothing of convergence.
    const known = [...(this.inputs.file?.warnings ?? []), ...notesOnLines(source.mesh)]
    return {
      refine: 'refine' in this.sequence ? spec.mesh.refine : undefined,
      cells: problem.cellCount,
      h: cellSizeOf(problem.mesh),
      steps,
      settled: problem.steady ? isSettled : undefined,
      values: valuesOf(results, problem.steady, density * speed * width),
      drifts: problem.steady ? driftsOf(history) : {},
      warnings: [
        ...source.warnings.filter((warning) => !known.includes(warning)),
        ...results.checks.map(({ text }) => text),
      ],
    }
  }

  /** A mesh that adapts counts by the one that it starts from. */
  private addRow({ mesh, solution }: OnMesh, truth: Flow): void {
    const { rows, time = 0 } = this.result
    rows.push(nextRow(rows.at(-1), cellCount(mesh), cellSizeOf(mesh), errorNorms(solution, truth, time)))
  }
}
