// The checks that need no run.
import { attempt, formatKeyPath, type KeyPath } from '../../base/errors'
import type { Units } from '../../base/units'
import { formatNumber, printable, quote } from '../../base/wording'
import { pathOfBoundary } from '../../case/boundaries'
import { isNamedAxis } from '../../case/coordinates'
import type { BoundaryValue, Case } from '../../case/schema'
import { Scope } from '../../case/scope'
import { boxAround } from '../../mesh/layout'
import { cellCentroid } from '../../mesh/mesh'
import { boundaryValuesOf, valuesAt } from '../../solver/boundary'
import { GIVEN, MASS_FLOW, OUTFLOW, WALL } from '../../solver/boundary-kinds'
import type { Discretization } from '../../solver/discretization'
import { pressureCoefficients, type State } from '../../solver/elements/space'
import { pressureOf, primitive, soundSpeed } from '../../solver/gas'
import { forcesWarning } from '../../solver/scheme-advice'
import type { Balance } from '../forces'
import type { Rule } from './check'
import { hotGas, type HotSpot } from './hot-gas'
import { tableRange } from './table-range'

export interface SetUp {
  spec: Case
  problem: Discretization
  balance: Balance
  units: Units
  /** Whether the gas starts at rest, at one pressure. */
  startsStill: boolean
  hottest?: HotSpot
}

/** Relative differences below this are rounding, and move nothing. */
const ROUNDING = 1e-12
/** If every stated temperature is above this, they are not multiples of a reference temperature. */
const LEAST_KELVINS = 20

export function isStill({ gas }: Discretization, state: State, within = ROUNDING): boolean {
  // In one gas, the energy tells as much as the pressure.
  const pressures = state.composition ? pressureCoefficients(gas, state) : state.energy
  const sound = soundSpeed(gas, state.density[0], pressureOf(gas, state.energy[0]))
  return (
    state.velocity.every((component) => Math.abs(component) <= within * sound) &&
    pressures.every((value) => Math.abs(value / pressures[0] - 1) <= within)
  )
}

/** Whether any boundary would disturb a gas at rest that has the initial pressure. */
function isDriven(problem: Discretization): boolean {
  const { patches, boundary, element, mesh, initial } = problem
  if (patches.some(({ condition }) => 'varies' in condition && condition.varies)) return true
  const inside = primitive()
  const [x, y = 0] = cellCentroid(mesh, 0)
  initial(x, y, 0, inside)
  const values = boundaryValuesOf(problem)(0)
  return Array.from({ length: boundary.sides.length * element.pointsPerSide }).some((_, point) => {
    const kind = boundary.kinds[Math.floor(point / element.pointsPerSide)]
    const [, velocityX, velocityY, pressure] = valuesAt(values, point)
    if (kind === WALL || kind === OUTFLOW) return false
    if (kind === MASS_FLOW || (kind === GIVEN && Math.hypot(velocityX, velocityY) > 0)) return true
    return Math.abs(pressure / inside.pressure - 1) > ROUNDING
  })
}

const noFlow: Rule<SetUp> = {
  id: 'no-flow',
  assurance: 'The case sets the gas moving.',
  judge({ spec, problem, startsStill }) {
    if (!startsStill || isDriven(problem)) return 'passed'
    const cause =
      'Nothing in this case can set the gas moving: it starts at rest, and the pressure is the same everywhere'
    for (const type of ['inflow', 'farfield', 'reservoir', 'outflow'] as const) {
      const patch = problem.patches.find(({ condition }) => condition.type === type)
      if (!patch) continue
      const path = pathOfBoundary(spec, problem.mesh, patch.name)
      const speedKey = 'mach' in (spec.boundaries?.[path[1]] ?? {}) ? 'mach' : 'velocity'
      const [key, cure] = {
        inflow: [speedKey, `give the inflow ${quote(patch.name)} a speed, or make it a reservoir at a higher pressure`],
        farfield: [speedKey, `give the far field ${quote(patch.name)} a speed`],
        reservoir: ['totalPressure', `give the reservoir ${quote(patch.name)} a higher total pressure`],
        outflow: ['pressure', `give the outflow ${quote(patch.name)} a lower pressure, and add an inlet`],
      }[type]
      return { text: `${cause}; ${cure}.`, path: [...path, key], place: boxAround(problem.mesh, [...patch.sides]) }
    }
    const cure = 'make a boundary an inflow or a reservoir, or add an initial region with another pressure'
    return { text: `${cause}; ${cure}.`, path: ['initial', 0, 'pressure'] }
  },
}

/** Every temperature that the case states. A formula counts by its value in one cell. */
function statedTemperatures({ spec, problem: { mesh } }: SetUp): number[] {
  const scope = new Scope(spec, mesh.dimension)
  const [x, y = 0] = cellCentroid(mesh, 0)
  scope.moveTo(x, y, 0)
  const path: KeyPath = ['boundaries']
  const entries: Partial<Record<'temperature' | 'totalTemperature' | 'type', BoundaryValue>>[] = [
    ...spec.initial,
    ...Object.values(spec.boundaries ?? {}),
  ]
  return entries
    .flatMap(({ temperature, totalTemperature }) => temperature ?? totalTemperature ?? [])
    .flatMap((source) => attempt(() => scope.quantity(path, source, 'positive')()).value ?? [])
}

const gasConstant: Rule<SetUp> = {
  id: 'gas-constant',
  assurance: 'The temperatures suit the gas constant.',
  judge(setUp) {
    const { units, gas, gases } = setUp.spec
    if (units) return undefined
    const entries = gases
      ? Object.keys(gases).map((name) => ({ path: ['gases', name], given: gases[name] }))
      : [{ path: ['gas'], given: gas }]
    const lacking = entries.find(({ given }) => (given?.gasConstant ?? given?.name) === undefined)
    if (!lacking) return undefined
    const path = [...lacking.path, 'gasConstant']
    const least = Math.min(...statedTemperatures(setUp))
    if (least === Infinity) return undefined
    if (least < LEAST_KELVINS) return 'passed'
    return {
      text:
        `A temperature of ${formatNumber(least)} looks like kelvins, but the gas constant is the default of 1, so ` +
        `densities and the speed of sound are far from those of a real gas; set ${printable(formatKeyPath(path))}, to 287 for air in SI units.`,
      path,
    }
  },
}

function givesCoefficients({ problem, balance }: SetUp): boolean {
  return problem.steady && balance.outline !== undefined && balance.streamAt(0) !== undefined
}

const referenceLength: Rule<SetUp> = {
  id: 'reference-length',
  assurance: 'The coefficients are on a reference length that was given, or that is close to the body’s.',
  judge(setUp) {
    const { body, outline } = setUp.balance
    if (!outline || !givesCoefficients(setUp) || body.shape === 'open' || setUp.problem.revolution) return undefined
    if (setUp.spec.reference?.length !== undefined || Math.abs(outline.chord - 1) <= 0.5) return 'passed'
    const [chord, usual] = [outline.chord, 1].map((length) => setUp.units.format('length', length))
    return {
      text:
        `Lift, drag and moment are on the default reference length of ${usual}, but the body is ${chord} long; ` +
        `set reference.length to ${chord}, or to the length that your coefficients should use.`,
      path: ['reference', 'length'],
      place: boxAround(
        setUp.problem.mesh,
        body.edges.map(({ side }) => side),
      ),
    }
  },
}

const firstOrder: Rule<SetUp> = {
  id: 'first-order',
  assurance: 'The scheme is accurate enough for forces.',
  judge(setUp) {
    if (!givesCoefficients(setUp)) return undefined
    const text = forcesWarning(setUp.problem.scheme)
    return text ? { text } : 'passed'
  },
}

const planarAxis: Rule<SetUp> = {
  id: 'planar-axis',
  assurance: 'The case says whether its flow is planar or about an axis.',
  judge({ spec, problem: { mesh } }) {
    const axis = mesh.boundaries.find(({ name }) => isNamedAxis(name))
    if (!axis) return undefined
    if (spec.coordinates !== undefined) return 'passed'
    const round = mesh.dimension === 2 ? '"axisymmetric"' : '"cylindrical" or "spherical"'
    return {
      text:
        `The boundary ${quote(axis.name)} is named like an axis, but the flow is planar, so a cone is solved as a wedge and ` +
        `a sphere as a cylinder; set coordinates to ${round}, or to "planar" if that is meant.`,
      path: ['coordinates'],
      place: boxAround(mesh, [...axis.sides]),
    }
  },
}

export const SET_UP_RULES: Rule<SetUp>[] = [
  noFlow,
  gasConstant,
  planarAxis,
  referenceLength,
  firstOrder,
  tableRange,
  hotGas,
]
