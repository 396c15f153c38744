// When an accelerated run has settled. Its residual does not tell: it hangs at shocks, and at low Mach numbers it is small too early.
import type { Balance } from '../analysis/forces'
import { massFlows, throughFlow } from '../analysis/openings'
import { extentOf } from '../analysis/sampling'
import { STEADY_DEFAULTS } from '../case/schema'
import { WALL } from '../solver/boundary-kinds'
import type { Discretization } from '../solver/discretization'
import { measureSide, type SideShape } from '../solver/elements/geometry'
import { sideArea } from '../solver/revolution'
import type { CorrectionMemory } from '../solver/steady'
import type { Units } from '../solver/steady/units'
import type { CycleMemory, Reading } from '../storage/run-folder'

/** The last half of the cycles is judged, in three equal blocks. */
const [FIRST_JUDGED, JUDGED_EVERY] = [48, 6]
/** Below this CFL number, slow change may be only the short step in pseudo-time. */
const WORKING_CFL = 1000
const PATIENT_CYCLES = 200
/** The correction's changes are averaged over so many cycles. */
const RECENT_CYCLES = 8
/** The most cycles whose fluxes the answer is the mean of. */
const MOST_AVERAGED = 100

// At the default `forceTolerance`, the blocks' means must agree to these parts: lift of the larger coefficient, S; drag
// of itself, or else of S; and each mass flow of all that leaves. That is also within this part of all that enters.
const [LIFT_SPAN, DRAG_SPAN, LEAST_DRAG_SPAN, FLOW_SPAN, IMBALANCE] = [0.001, 0.002, 0.0002, 0.001, 0.0025]
/**
 * Means can agree while the flow swings about them, so within the last block no value may span over this many bounds.
 * It is first smoothed over so many cycles, since a quicker jitter is the correction's own.
 */
const [MOST_SWING, SMOOTHING] = [25, 4]
/** The least S, on the body's own length. With no lift there is almost no drag either. */
const LEAST_COEFFICIENT = 0.1
/** Mass flows are measured by that at this Mach number at least, so that a gas that comes to rest settles too. */
const LEAST_MACH = 1e-3

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length

/** Follows the forces and mass flows from cycle to cycle. */
export class CycleMonitor {
  private readonly faces: (SideShape & { area: number })[]
  /** That of x and y which the openings face most, and their area. */
  private readonly axis: 0 | 1
  private readonly openArea: number
  private readonly isDuct: boolean

  constructor(
    private readonly problem: Discretization,
    private readonly balance: Balance,
    private readonly units: Units,
    private readonly forceTolerance: number,
    readonly memory: CycleMemory = { readings: [], recentFluxes: [] },
  ) {
    const { mesh, boundary, patches } = problem
    this.faces = Array.from(boundary.sides, (side) => ({ ...measureSide(mesh, side), area: sideArea(problem, side) }))
    const open = this.faces.filter((_, face) => boundary.kinds[face] !== WALL)
    const facing = (key: 'normalX' | 'normalY'): number => mean(open.map((face) => face.length * Math.abs(face[key])))
    this.axis = problem.revolution || facing('normalX') >= facing('normalY') ? 0 : 1
    this.openArea = open.length * mean(open.map(({ area }) => area))
    this.isDuct =
      balance.body.shape === 'open' ||
      patches.some(({ condition }) => ['reservoir', 'massflow', 'outflow'].includes(condition.type))
  }

  /** Whether the correction has had its chance. */
  get isOverdue(): boolean {
    return this.memory.readings.length >= PATIENT_CYCLES
  }

  /** Whether it has never got under way. */
  get isStuck(): boolean {
    return this.isOverdue && this.memory.readings.every(({ cfl }) => cfl < WORKING_CFL)
  }

  /** Of late: the correction's largest change, as a part of the flow. */
  get largestChange(): number {
    return mean(this.memory.readings.slice(-RECENT_CYCLES).map(({ largestChange = 0 }) => largestChange))
  }

  /** Takes note of a cycle's last step. */
  record(fluxes: Float64Array, { cfl, largestChange }: CorrectionMemory): void {
    const { problem, memory } = this
    memory.readings.push({
      cfl,
      largestChange,
      body: this.bodyForces(fluxes),
      axialForce: this.axialForce(fluxes),
      flows: Object.values(massFlows(problem, fluxes)),
      ...throughFlow(problem, fluxes),
    })
    const block = Math.min(MOST_AVERAGED, Math.ceil(memory.readings.length / JUDGED_EVERY))
    memory.recentFluxes = [...memory.recentFluxes, fluxes.slice()].slice(-block)
  }

  /** Over the last block. Forces jitter a little from cycle to cycle, so these give the answer. */
  meanFluxes(): Float64Array {
    const { recentFluxes } = this.memory
    return recentFluxes[0].map((_, i) => mean(recentFluxes.map((fluxes) => fluxes[i])))
  }

  hasSettled(): boolean {
    const { readings } = this.memory
    if (readings.length < FIRST_JUDGED || readings.length % JUDGED_EVERY !== 0) return false
    const size = readings.length / JUDGED_EVERY
    const blocks = [3, 4, 5].map((k) => readings.slice(k * size, (k + 1) * size))
    if (blocks.flat().some(({ cfl }) => cfl < WORKING_CFL)) return false

    type Value = (reading: Reading) => number
    const slack = this.forceTolerance / STEADY_DEFAULTS.forceTolerance
    const last = (value: Value): number => Math.abs(mean(blocks[2].map(value)))
    function spansUnder(value: Value, bound: number): boolean {
      const [low, high] = extentOf(blocks.map((block) => mean(block.map(value))))
      const values = blocks[2].map(value)
      const [least, greatest] = extentOf(
        values.slice(SMOOTHING - 1).map((_, i) => mean(values.slice(i, i + SMOOTHING))),
      )
      return high - low <= slack * bound && greatest - least <= Math.max(1, slack) * MOST_SWING * bound
    }
    const dragHolds = (drag: Value, scale: number): boolean =>
      spansUnder(drag, Math.max(DRAG_SPAN * last(drag), LEAST_DRAG_SPAN * scale))

    const [lift, drag, leastScale] = [0, 1, 2].map(
      (k): Value =>
        ({ body }) =>
          body?.[k] ?? 0,
    )
    const scale = Math.max(last(lift), last(drag), last(leastScale))
    if (!spansUnder(lift, LIFT_SPAN * scale) || !dragHolds(drag, scale)) return false

    const { density, speed } = this.units
    const flow = Math.max(
      last(({ leaving }) => leaving),
      LEAST_MACH * density * speed * this.openArea,
    )
    if (last(({ entering, leaving }) => entering - leaving) > Math.max(1, slack) * IMBALANCE * flow) return false
    const axialForce: Value = (reading) => reading.axialForce
    return (
      !this.isDuct ||
      (dragHolds(axialForce, Math.max(flow * speed, last(axialForce))) &&
        readings[0].flows.every((_, k) => spansUnder(({ flows }) => flows[k], FLOW_SPAN * flow)))
    )
  }

  /** Lift, drag and their least scale. With no stream they are plain forces, on the scale of the flow through the openings. */
  private bodyForces(fluxes: Float64Array): Reading['body'] {
    const { balance, axis } = this
    const force = balance.onBody(fluxes, 0)
    if (!force || balance.size === undefined) return undefined
    const least = LEAST_COEFFICIENT * balance.size
    if (force.lift !== undefined && force.drag !== undefined)
      return [force.lift, force.drag, least / balance.referenceSize]
    if (balance.body.shape === 'open') return undefined
    const components = [force.x, force.y]
    // The force across half a body is mostly the ambient pressure's.
    const across = balance.body.shape === 'closed' ? components[1 - axis] : 0
    return [across, components[axis], least * this.dynamicPressure(fluxes)]
  }

  private dynamicPressure(fluxes: Float64Array): number {
    let [flow, weighted] = [0, 0]
    this.faces.forEach(({ area }, face) => {
      if (area === 0) return
      flow += Math.abs(fluxes[4 * face])
      weighted += fluxes[4 * face] ** 2 / area
    })
    return flow > 0 ? (weighted / flow) ** 2 / (2 * this.units.density) : 0
  }

  private axialForce(fluxes: Float64Array): number {
    const { kinds } = this.problem.boundary
    return kinds.reduce((sum, kind, face) => (kind === WALL ? sum + fluxes[4 * face + 1 + this.axis] : sum), 0)
  }
}
