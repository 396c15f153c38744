// The checks of a steady run's result, as a whole.
import { countOf, formatNumber, quote } from '../../base/wording'
import { nextBoundarySide } from '../../mesh/chains'
import { boxAround } from '../../mesh/layout'
import { sideMiddle } from '../../mesh/mesh'
import { isCorner, turnBetween } from '../../solver/curved-walls'
import { gasIn, machNumber, soundIn, totalTemperature } from '../../solver/gas'
import { hasVortex } from '../../solver/steady/point-vortex'
import type { Force } from '../forces'
import { isStillAccelerated, type Sample } from '../history'
import type { OpenFace, Opening } from '../openings'
import { extentOf } from '../sampling'
import { cellMeans, type Solution } from '../solution'
import { stalledRegion } from '../stall'
import type { Rule } from './check'
import type { SetUp } from './set-up'

export interface SteadyFlow extends SetUp {
  solution: Solution
  history: Sample[]
  steps: number
  isSettled: boolean
  openings: Opening[]
  /** All the mass that enters per time, and all that leaves. */
  through: { entering: number; leaving: number }
  bodyForce?: Force
}

/** A flow through the boundary that is slower than this everywhere is the last trembling of a gas that has come to rest. */
const LEAST_MACH = 1e-3
/** Fewer cycles than this may show only the swings of the start. */
const LEAST_SAMPLES = 100
const MOST_IMBALANCE = 0.005
const MOST_OVERHEATING = 0.2
/** In body lengths. A lifting body's vortex fades so slowly that a nearer far field takes over a per cent of its lift. */
const LEAST_DISTANCE = 10
/** The same, if the far field has that vortex. */
const LEAST_DISTANCE_WITH_VORTEX = 2
/** On the body's own length. */
const LEAST_LIFT = 0.02

export const percent = (part: number): string => `${formatNumber(100 * part, 2)} %`

function isCrossed({ problem }: SteadyFlow, { mass, area, trace }: OpenFace): boolean {
  return Math.abs(mass) > LEAST_MACH * area * trace.density * soundIn(problem.gas, trace)
}

export function flowsThrough(flow: SteadyFlow): boolean {
  return flow.openings.some(({ faces }) => faces.some((face) => isCrossed(flow, face)))
}

/** "lift was between 0.1 and 0.2, and drag …", of whatever the run has followed. */
function ranges(samples: Sample[], hasLift: boolean): string {
  function between(name: string, value: (sample: Sample) => number | undefined): string[] {
    const [low, high] = extentOf(samples.flatMap((sample) => value(sample) ?? []))
    return low <= high ? [`${name} was between ${formatNumber(low)} and ${formatNumber(high)}`] : []
  }
  const forces = [
    ...between('lift', ({ lift }) => (hasLift ? lift : undefined)),
    ...between('drag', ({ drag }) => drag),
  ]
  const flows = Object.keys(samples[0]?.massFlow ?? {}).flatMap((name) =>
    between(`the mass flow out of ${quote(name)}`, ({ massFlow }) => massFlow?.[name]),
  )
  const followed = [forces, flows, between('the residual', ({ residual }) => residual)].find((each) => each.length > 0)
  return followed ? `: over the last quarter of them, ${followed.slice(0, 3).join(', and ')}` : ''
}

/** Whether what the run has followed goes to and fro through the last half of it, and hardly less widely at the end. */
function keepsSwinging(history: Sample[], force: 'lift' | 'drag'): boolean {
  const values = history
    .slice(Math.floor(history.length / 2))
    .flatMap((sample) => sample[force] ?? Object.values(sample.massFlow ?? {}).at(-1) ?? [])
  if (values.length < LEAST_SAMPLES) return false
  const middle = Math.floor(values.length / 2)
  const [[low, high], [lateLow, lateHigh]] = [values.slice(0, middle), values.slice(middle)].map(extentOf)
  const overlap = Math.min(high, lateHigh) - Math.max(low, lateLow)
  return overlap > (high - low) / 2
}

const unsettled: Rule<SteadyFlow> = {
  id: 'unsettled',
  assurance: 'The flow has settled.',
  judge({ isSettled, history, steps, problem, balance, solution, openings }) {
    if (isSettled) return 'passed'
    const recent = history.slice(-Math.max(2, Math.ceil(history.length / 4)))
    const finding = `The flow had not settled after ${countOf(steps, 'step')}${ranges(recent, !problem.revolution)}.`
    if (isStillAccelerated(history) && keepsSwinging(history, problem.revolution ? 'drag' : 'lift')) {
      return {
        text:
          `${finding} It keeps swinging, so it most likely has no steady state, and these swings are not its true motion; ` +
          'run it in time. If you are sure that it has one, set time.accelerate to false.',
        path: ['time', 'steady'],
      }
    }
    const place = isStillAccelerated(history) && stalledRegion(problem, balance, solution, openings)
    if (place) {
      return {
        text:
          `${finding} It has separated from the body. Such a flow sheds vortices and has no steady state that lasts, ` +
          'even where its forces stop changing; run it in time. If you are sure that it has one, set time.accelerate to false.',
        place,
        path: ['time', 'steady'],
      }
    }
    return {
      text:
        `${finding} If its chart still drifts or calms down, raise time.maxSteps; if it keeps swinging as widely, the ` +
        'flow may have no steady state, so run it in time.',
      path: ['time', 'maxSteps'],
    }
  },
}

const massImbalance: Rule<SteadyFlow> = {
  id: 'mass-imbalance',
  assurance: `As much mass leaves as enters, within ${percent(MOST_IMBALANCE)}.`,
  judge(flow) {
    if (!flowsThrough(flow)) return undefined
    const { entering, leaving } = flow.through
    const imbalance = Math.abs(entering - leaving) / Math.max(entering, leaving)
    if (imbalance <= MOST_IMBALANCE) return 'passed'
    const { units } = flow
    return {
      text:
        `The mass that enters per time, ${units.format('massFlow', entering)}, and the mass that leaves, ${units.format('massFlow', leaving)}, ` +
        `differ by ${percent(imbalance)}, which no steady flow allows; run it for more steps, and check that the gas has a way in and a way out.`,
    }
  },
}

/** From the fluxes, so that it is right for every kind of inlet. */
function enteringTemperatures(flow: SteadyFlow): number[] {
  return flow.openings
    .flatMap(({ faces }) => faces)
    .filter((face) => face.mass < 0 && isCrossed(flow, face))
    .map(({ mass, energy, trace }) => {
      const { gamma, gasConstant } = gasIn(flow.problem.gas, trace)
      return ((gamma - 1) * energy) / (gamma * gasConstant * mass)
    })
}

const totalTemperatures: Rule<SteadyFlow> = {
  id: 'total-temperature',
  assurance: `The total temperature is everywhere within ${percent(MOST_OVERHEATING)} of what enters.`,
  judge(flow) {
    const { gas, scheme, geometry } = flow.problem
    const [low, high] = extentOf(enteringTemperatures(flow))
    if (low > high) return undefined
    let worst = { excess: MOST_OVERHEATING, cell: -1, temperature: NaN, centroid: [NaN] }
    let cell = 0
    for (const mean of cellMeans(flow.solution)) {
      const temperature = totalTemperature(gas, mean)
      const excess = Math.max(temperature / high - 1, 1 - temperature / low)
      if (excess > worst.excess) worst = { excess, cell, temperature, centroid: mean.centroid }
      cell++
    }
    if (worst.cell < 0) return 'passed'
    const { units } = flow
    const entering = [...new Set([low, high].map((each) => units.format('temperature', each, 3)))].join(' to ')
    const cure = scheme.stabilization === 'adaptive' ? 'try another cell size there' : 'use K2T1 with its defaults'
    const reach = 4 * geometry.longestEdge[worst.cell]
    return {
      text:
        `The total temperature is ${units.format('temperature', worst.temperature, 3)} at ${units.place(worst.centroid)}, but the gas ` +
        `enters at ${entering}, and a steady flow keeps it; do not trust temperature and density near that place, and ${cure}.`,
      place: { min: worst.centroid.map((x) => x - reach), max: worst.centroid.map((x) => x + reach) },
    }
  },
}

/** Whether a closed body has lift in a subsonic stream. */
function liftsSubsonically({ problem, balance, bodyForce }: SteadyFlow): boolean {
  const [{ body, outline, reference }, stream] = [balance, balance.streamAt(0)]
  if (!outline || !stream || body.shape !== 'closed' || machNumber(problem.gas, stream) >= 1) return false
  return Math.abs(bodyForce?.lift ?? 0) * reference.length >= LEAST_LIFT * outline.chord
}

const farFieldNear: Rule<SteadyFlow> = {
  id: 'far-field-near',
  assurance: `The far field is at least ${LEAST_DISTANCE} body lengths away, or ${LEAST_DISTANCE_WITH_VORTEX} with a point vortex.`,
  judge(flow) {
    const [{ mesh }, { outline }] = [flow.problem, flow.balance]
    const farFields = flow.openings.filter(({ condition }) => condition.type === 'farfield')
    const sides = farFields.flatMap(({ faces }) => faces.map(({ side }) => side))
    if (!outline || sides.length === 0 || !liftsSubsonically(flow)) return undefined
    const centre = outline.nose.map((nose, axis) => (nose + outline.tail[axis]) / 2)
    const [distance] = extentOf(
      sides.map((side) => sideMiddle(mesh, side)).map(([x, y]) => Math.hypot(x - centre[0], y - centre[1])),
    )
    const isCorrected = farFields.every(({ condition }) => hasVortex(condition))
    // The edges of a circle of just this radius lie a little inside it.
    if (distance > 0.97 * (isCorrected ? LEAST_DISTANCE_WITH_VORTEX : LEAST_DISTANCE) * outline.chord) return 'passed'
    const rest = isCorrected
      ? 'which is too near even with a point vortex; move it out to 5 body lengths or more'
      : 'which in subsonic flow makes the lift too low and the drag too high; move it out to 20 body lengths or more, or add its point vortex'
    return {
      text: `The far field is only ${formatNumber(distance / outline.chord, 2)} body lengths from the middle of a lifting body, ${rest}.`,
      place: boxAround(mesh, sides),
    }
  },
}

const noTrailingEdge: Rule<SteadyFlow> = {
  id: 'no-trailing-edge',
  assurance: 'The body has a sharp edge, which fixes its lift.',
  judge(flow) {
    if (!liftsSubsonically(flow)) return undefined
    const { mesh, connectivity } = flow.problem
    const sides = flow.balance.body.edges.map(({ side }) => side)
    if (sides.some((side) => isCorner(turnBetween(mesh, side, nextBoundarySide(connectivity, side))))) return 'passed'
    return {
      text:
        `The lift is ${formatNumber(flow.bodyForce?.lift ?? NaN, 3)}, but the body has no sharp trailing edge, and without one the ` +
        'Euler equations allow any lift, so the mesh has chosen this one; sharpen the trailing edge, or mesh half of a symmetric body.',
      place: boxAround(mesh, sides),
    }
  },
}

export const STEADY_FLOW_RULES = [unsettled, massImbalance, totalTemperatures, farFieldNear, noTrailingEdge]
