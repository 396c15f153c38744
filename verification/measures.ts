// How the verification figures are measured. The tests and `npm run reproduce` share this.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { asFlow, errorNorms } from '../src/analysis/errors'
import { cellMeans, type Solution } from '../src/analysis/solution'
import { RunError } from '../src/base/errors'
import { endOf } from '../src/case/problem'
import { createEngine } from '../src/run/engines'
import { March } from '../src/run/march'
import { exactAt, prepare, type PreparedCase } from '../src/run/prepare'
import { primitive } from '../src/solver/gas'
import type { Flow } from '../src/solver/problem'
import type { SchemeChoice } from '../src/solver/scheme'
import { Simulation } from '../src/solver/simulation'
import { CaseFile } from '../src/storage/case-file'

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url))

export interface Solved {
  name: string
  prepared: PreparedCase
  solution: Solution
  simulation: Simulation
  failure?: string
}

export interface Changes {
  scheme?: SchemeChoice
  cells?: number
  /** The edge length of one of the unit-square meshes. */
  square?: string
  end?: number
  maxSteps?: number
  refine?: number
}

export function setUpExample(
  name: string,
  { scheme, cells, square, end, maxSteps, refine }: Changes = {},
): PreparedCase {
  const overrides = [
    { path: ['scheme'], value: scheme },
    { path: ['mesh', 'cells'], value: cells },
    { path: ['mesh'], value: square && { file: pathOf(`meshes/square-${square}.msh`) } },
    { path: ['mesh', 'refine'], value: refine },
    { path: ['time', 'end'], value: end },
    { path: ['time', 'maxSteps'], value: maxSteps },
  ]
  const file = CaseFile.example(
    name,
    overrides.filter(({ value }) => value !== undefined).map((change) => ({ ...change, source: name })),
  )
  const spec = file.parse()
  return prepare(spec, file.loadMesh(spec))
}

/** Runs an example to its end, or as far as it gets, with no frames to shorten its steps. */
export function solveExample(name: string, changes: Changes = {}): Solved {
  const prepared = setUpExample(name, changes)
  const { problem, initial, spec } = prepared
  const march = problem.steady ? undefined : new March(prepared, initial, 1)
  const simulation = march?.simulation ?? new Simulation(problem, createEngine(problem, initial, 1))
  let failure: string | undefined
  try {
    if (march) while (!march.hasArrived) march.step()
    else while (simulation.steps < endOf(spec)) simulation.iterate()
  } catch (error) {
    if (!(error instanceof RunError)) throw error
    failure = error.message
  }
  return {
    name,
    prepared,
    simulation,
    failure,
    solution: { space: simulation.problem.space, gas: problem.gas, state: simulation.engine.state() },
  }
}

/** The examples that have a fine-grid solution, and its file. */
const TABLES: Record<string, string | undefined> = {
  'blast-waves': 'blast-waves',
  'shu-osher': 'shu-osher',
  'radial-sod': 'radial-sod',
  'paper-2d': 'radial-sod',
}

/** A fine-grid solution from `reference/`: even cells along x, or along the radius. */
export function tabulated(name: string): Flow {
  const rows = readFileSync(pathOf(`reference/${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
  const width = rows[1][0] - rows[0][0]
  return (x, y, _time, out) => {
    const place = name.endsWith('-sod') ? Math.hypot(x, y) : x
    const [, density, velocity, pressure] =
      rows[Math.min(rows.length - 1, Math.floor((place - rows[0][0]) / width + 0.5))]
    Object.assign(out, { density, velocityX: (velocity * x) / place, velocityY: (velocity * y) / place, pressure })
  }
}

/** The exact solution at the example's end, or a fine-grid one, if either is known. */
export function knownTruth({ name, prepared }: Solved): Flow | undefined {
  const table = TABLES[name]
  return exactAt(prepared.exact, endOf(prepared.spec)) ?? (table ? tabulated(table) : undefined)
}

export function truthOf(solved: Solved): Flow {
  const truth = knownTruth(solved)
  if (!truth) throw new Error(`No true solution of ${solved.name} is known.`)
  return truth
}

/** The L¹ error of the cells' mean densities, over the domain's size. Infinite for a run that failed. */
export function densityError(solved: Solved): number {
  return solved.failure ? Infinity : errorNorms(solved.solution, truthOf(solved), solved.simulation.time).density.l1
}

/** Behind the wedge example's shock, over the free stream's. */
export function wedgePressureRatio({ solution }: Solved): number {
  const behind = [...cellMeans(solution)].filter(({ centroid: [x, y] }) => x > 0.9 && y < 0.6 * (x - 0.4))
  return behind.reduce((sum, { pressure }) => sum + pressure, 0) / behind.length
}

/** How far the bow shock is from the unit cylinder, along the ray at this angle from the stagnation line. */
export function standOff({ solution }: Solved, degrees: number): number {
  const [flow, here] = [asFlow(solution), primitive()]
  const angle = (degrees * Math.PI) / 180
  // A normal shock at Mach 6 raises the pressure to 41.8; its middle is taken where half of that rise is reached.
  for (let radius = 1.9; ; radius -= 0.001) {
    flow(-radius * Math.cos(angle), radius * Math.sin(angle), 0, here)
    if (here.pressure > 21.4) return radius - 1
  }
}

export function peakPressure({ solution }: Pick<Solved, 'solution'>): number {
  return Math.max(...[...cellMeans(solution)].map(({ pressure }) => pressure))
}
