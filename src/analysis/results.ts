// The figures that a run is judged by, and the product's own judgement of them.
import type { Case } from '../case/schema'
import type { Discretization } from '../solver/discretization'
import type { State } from '../solver/elements/space'
import type { Revolution } from '../solver/revolution'
import { applyRules, type Check, type Verdicts } from './checks/check'
import { hottestAir, type HotSpot } from './checks/hot-gas'
import { OPEN_BOUNDARY_RULES } from './checks/open-boundaries'
import { type CellLimit, maxCells } from './checks/refinement'
import { isStill, SET_UP_RULES } from './checks/set-up'
import { STEADY_FLOW_RULES, type SteadyFlow } from './checks/steady-flow'
import { Balance, type Force, type Reference } from './forces'
import { unitsOfCase } from './frame'
import { fallbackNote, type Sample } from './history'
import { type Averages, averagesOver, massFlows, openingsOf, throughFlow } from './openings'
import type { Solution } from './solution'
import { ambientPressure, hasThrust, thrustOf } from './thrust'

/** More than the rounding errors of a long run add up to. */
const GATHERED_ROUNDING = 1e-6

export interface Results extends Verdicts {
  /** With one, forces and flows are those all around the axis or the centre. */
  revolution?: Revolution
  forces: Record<string, Force>
  /** The walls that the charts and the stopping test follow, and the force on them together. */
  body?: Force & { walls: string[] }
  reference: Reference
  /** Where gas comes from a reservoir or a mass-flow inlet. */
  thrust?: number
  massFlow: Record<string, number>
  averages: Record<string, Averages>
  /** On how the run went, if that was not as usual. */
  note?: string
}

/** What can be said of a case before it has run. */
export interface Forecast {
  checks: Check[]
  reference: Reference
}

export function forecastOf(spec: Case, problem: Discretization, initial: State): Forecast {
  const balance = new Balance(problem, spec.reference)
  const hottest = hottestAir(spec, { ...problem, state: initial })
  const { checks } = applyRules(SET_UP_RULES, {
    spec,
    problem,
    balance,
    units: unitsOfCase(spec, problem),
    startsStill: isStill(problem, initial),
    hottest,
  })
  return { checks, reference: referenceAt(spec, problem, balance, 0) }
}

function referenceAt(spec: Case, problem: Discretization, { reference }: Balance, time: number): Reference {
  return hasThrust(problem)
    ? { ...reference, pressure: spec.reference?.pressure ?? ambientPressure(problem, time) }
    : reference
}

/** What a run has cost: the sum over its steps of each one's cells, and its largest mesh. */
export interface Work {
  cellSteps: number
  mostCells: number
  limit?: CellLimit
}

/** Where a run has got to. */
export interface Ending {
  solution: Solution
  /** Of the last step. There are none before the first, or after one that failed. */
  fluxes: Float64Array
  time: number
  steps: number
  history: Sample[]
  limit?: CellLimit
  status: 'unfinished' | 'finished' | 'failed'
  isSettled: boolean
  /** Of an unsteady run's frames. */
  hottest?: HotSpot
  initial(): State
}

export function resultsOf(spec: Case, problem: Discretization, ending: Ending): Results {
  const { solution, fluxes, time, steps, status } = ending
  const balance = new Balance(problem, spec.reference)
  // A gas that moves at the end was not doomed to rest, and then the start need not be read.
  const startsStill = isStill(problem, solution.state, GATHERED_ROUNDING) && isStill(problem, ending.initial())
  const hottest = problem.steady && status !== 'failed' ? hottestAir(spec, solution) : ending.hottest
  const setUp = { spec, problem, balance, units: unitsOfCase(spec, problem), startsStill, hottest }
  const reference = referenceAt(spec, problem, balance, time)
  if (status === 'failed' || steps === 0)
    return { forces: {}, reference, massFlow: {}, averages: {}, ...applyRules(SET_UP_RULES, setUp) }

  const openings = openingsOf(problem, solution, fluxes)
  const bodyForce = balance.onBody(fluxes, time)
  const rules = [
    ...SET_UP_RULES,
    maxCells,
    ...(problem.steady && status === 'finished' ? [...STEADY_FLOW_RULES, ...OPEN_BOUNDARY_RULES] : []),
  ]
  return {
    revolution: problem.revolution,
    forces: balance.onWalls(fluxes, time),
    body: bodyForce && { walls: balance.bodyNames, ...bodyForce },
    reference,
    thrust: reference.pressure === undefined ? undefined : thrustOf(problem, fluxes, reference.pressure),
    massFlow: massFlows(problem, fluxes),
    averages: Object.fromEntries(openings.map((opening) => [opening.name, averagesOver(opening, problem)])),
    note: fallbackNote(ending.history),
    ...applyRules<SteadyFlow & Ending>(rules, {
      ...ending,
      ...setUp,
      openings,
      through: throughFlow(problem, fluxes),
      bodyForce,
    }),
  }
}
