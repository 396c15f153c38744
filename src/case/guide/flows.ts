// The flows that the guided set-up offers: what each asks, and the case that it makes of the answers.
import { attempt, type KeyPath } from '../../base/errors'
import { readQuantity } from '../../base/read-quantity'
import { formatIn, type Quantity, toSI, type Unit, Units } from '../../base/units'
import { type Layout, sizeOf } from '../../mesh/layout'
import { type Gas, primitive, soundSpeed } from '../../solver/gas'
import { RiemannProblem } from '../../solver/riemann/exact'
import { SEA_LEVEL } from '../atmosphere'
import { type BoundarySpec, type Case, DEFAULT_FRAMES, type StateSpec, type Value } from '../schema'
import { type FlowKind, type Role, says, typeByName } from './roles'

export type FlowName = 'body' | 'duct' | 'shock' | 'diaphragm' | 'charge'
export type Answers = Record<string, Value>

/** What a flow is set up on. */
export interface Setting {
  title: string
  layout: Layout
  gas: Gas
  isRound: boolean
  /** What lengths are proposed in. */
  unit: Unit
  /** The boundary that has each role first. */
  first: Partial<Record<Role, string>>
}

export interface Question {
  label: string
  quantity?: Quantity
  /** Where the case holds the answer. A place is a part of the formula that is there. */
  path(setting: Setting): KeyPath
  usual(setting: Setting): Value
  appliesTo?(setting: Setting): boolean
}

interface GuidedFlow {
  kind: FlowKind
  questions: Record<string, Question>
  /** Of the region's formula, with a group for each answer in it. */
  region?: RegExp
  initial(answers: Answers, setting: Setting): Case['initial']
  /** For a boundary that is `in` or `out`. */
  condition(role: Role, name: string, answers: Answers): BoundarySpec
  /** There is none for a steady flow. */
  duration?(answers: Answers, setting: Setting): number
}

const STILL_AIR: StateSpec = { mach: 0, pressure: '1 atm', temperature: '15 °C' }
const REGION: KeyPath = ['initial', 1, 'where']

/** Not a number while the answer is at fault, or is a formula. */
function numberOf(answer: Value, quantity?: Quantity): number {
  return typeof answer === 'number' ? answer : (attempt(() => readQuantity(answer, quantity)).value ?? NaN)
}

/** A round place, this far across the mesh. */
function across({ layout: { box }, unit }: Setting, axis: number, share: number): string {
  const size = sizeOf(box)[axis]
  const step = toSI(10 ** Math.floor(Math.log10(size / unit.factor / 20)), unit)
  return formatIn(step * Math.round((box.min[axis] + share * size) / step), unit, 10)
}

function positionQuestion(label: string, share: number): Question {
  return { label, quantity: 'length', path: () => REGION, usual: (setting) => across(setting, 0, share) }
}

function pressureQuestion(label: string, usual: string): Question {
  return { label, quantity: 'pressure', path: () => ['initial', 1, 'pressure'], usual: () => usual }
}

const stillSound = ({ gas }: Setting): number => soundSpeed(gas, 1, gas.gasConstant * SEA_LEVEL.temperature)

/** Of the shock that gas at this pressure drives into still air. */
function shockSpeed(pressure: Value, { gas }: Setting): number {
  const [driver, driven] = [numberOf(pressure, 'pressure'), SEA_LEVEL.pressure].map((each) =>
    primitive(each / (gas.gasConstant * SEA_LEVEL.temperature), 0, 0, each),
  )
  return driver.pressure > 0 ? new RiemannProblem(gas, driver, driven).frontSpeeds()[1] : NaN
}

/** Time for a shock to reach the right end, and for a little of what it does there. */
function crossing(position: Value, speed: number, { layout }: Setting): number {
  return (1.25 * (layout.box.max[0] - numberOf(position, 'length'))) / speed
}

const open = (): BoundarySpec => ({ type: 'outflow' })
const stream = ({ mach, angle, altitude }: Answers): StateSpec => ({ mach, angle, altitude })

export const FLOWS: Record<FlowName, GuidedFlow> = {
  body: {
    kind: 'body',
    questions: {
      mach: {
        label: 'Mach',
        path: () => ['initial', 0, 'mach'],
        // Only in a supersonic stream are these of much interest.
        usual: ({ layout, title }) =>
          [title, ...layout.boundaries.map(({ name }) => name)].some((name) =>
            says(name, /^(wedge|ramp|cone|cylinder|sphere|capsule|step)$/),
          )
            ? 2
            : 0.5,
      },
      angle: {
        label: 'Angle of attack',
        quantity: 'angle',
        path: () => ['initial', 0, 'angle'],
        usual: ({ layout, isRound }) => (layout.hasHole && !isRound ? 2 : 0),
      },
      altitude: { label: 'Altitude', quantity: 'length', path: () => ['initial', 0, 'altitude'], usual: () => 0 },
    },
    initial: (answers) => [stream(answers)],
    // A subsonic outlet needs to know the stream, as the rest of the far field does.
    condition: (_role, name, answers) =>
      typeByName(name) === 'outflow' && numberOf(answers.mach) > 1 ? open() : { type: 'farfield', ...stream(answers) },
  },

  duct: {
    kind: 'duct',
    questions: {
      totalPressure: {
        label: 'Total pressure',
        quantity: 'pressure',
        path: ({ first }) =>
          first.in === undefined ? ['initial', 0, 'pressure'] : ['boundaries', first.in, 'totalPressure'],
        usual: () => '1.5 bar',
      },
      totalTemperature: {
        label: 'Total temperature',
        quantity: 'temperature',
        path: () => ['initial', 0, 'temperature'],
        usual: () => '15 °C',
      },
      backPressure: {
        label: 'Back pressure',
        quantity: 'pressure',
        path: ({ first }) => ['boundaries', first.out ?? '', 'pressure'],
        usual: () => '1 atm',
        appliesTo: ({ first }) => first.out !== undefined,
      },
    },
    // A nozzle starts full, as a tank that is opened. Open air around it does not.
    initial: ({ totalPressure, totalTemperature: temperature, backPressure = totalPressure }, { layout }) => [
      {
        mach: 0,
        pressure: layout.boundaries.some(({ name }) => typeByName(name) === 'farfield') ? backPressure : totalPressure,
        temperature,
      },
    ],
    condition: (role, _name, { totalPressure, totalTemperature, backPressure }) =>
      role === 'in'
        ? { type: 'reservoir', totalPressure, totalTemperature }
        : { type: 'outflow', pressure: backPressure },
  },

  shock: {
    kind: 'blast',
    questions: {
      mach: { label: 'Shock Mach', path: () => ['initial', 1, 'shock', 'mach'], usual: () => 1.5 },
      position: positionQuestion('Starts at x', 0.1),
    },
    region: /^x < (?<position>.*)$/,
    initial: ({ mach, position }) => [STILL_AIR, { where: `x < ${position}`, shock: { mach } }],
    condition: (role, _name, { mach }) => (role === 'in' ? { type: 'inflow', shock: { mach } } : open()),
    duration: ({ mach, position }, setting) => crossing(position, numberOf(mach) * stillSound(setting), setting),
  },

  diaphragm: {
    kind: 'blast',
    questions: {
      pressure: pressureQuestion('Driver pressure', '10 bar'),
      position: positionQuestion('Diaphragm at x', 0.3),
    },
    region: /^x < (?<position>.*)$/,
    initial: ({ pressure, position }) => [STILL_AIR, { where: `x < ${position}`, ...STILL_AIR, pressure }],
    condition: open,
    duration: ({ pressure, position }, setting) => crossing(position, shockSpeed(pressure, setting), setting),
  },

  charge: {
    kind: 'blast',
    questions: {
      pressure: pressureQuestion('Charge pressure', '50 bar'),
      radius: {
        label: 'Radius',
        quantity: 'length',
        path: () => REGION,
        usual: ({ layout, unit }) => formatIn(Math.min(...sizeOf(layout.box)) / 10, unit, 1),
      },
      x: positionQuestion('Centre x', 0.5),
      y: {
        label: 'Centre y',
        quantity: 'length',
        path: () => REGION,
        usual: (setting) => (setting.isRound ? 0 : across(setting, 1, 0.5)),
      },
    },
    region: /^hypot\(x - \((?<x>.*)\), y - \((?<y>.*)\)\) < (?<radius>.*)$/,
    initial: ({ pressure, x, y, radius }) => [
      STILL_AIR,
      { where: `hypot(x - (${x}), y - (${y})) < ${radius}`, ...STILL_AIR, pressure },
    ],
    condition: open,
    // A blast slows from its first speed towards that of sound.
    duration({ pressure, x, y }, setting) {
      const { min, max } = setting.layout.box
      const reaches = [x, y]
        .map((answer) => numberOf(answer, 'length'))
        .flatMap((centre, axis) => [centre - min[axis], max[axis] - centre])
      return Math.max(...reaches) / Math.sqrt(shockSpeed(pressure, setting) * stillSound(setting))
    },
  },
}

/** Nothing while an answer that it depends on is at fault. */
export function timeOf(
  name: FlowName,
  answers: Answers,
  setting: Setting,
  { frames = DEFAULT_FRAMES }: Case['time'],
): unknown {
  const duration = FLOWS[name].duration?.(answers, setting)
  if (duration === undefined) return { steady: true }
  return duration > 0 && duration < Infinity ? { end: new Units(true).format('time', duration, 2), frames } : undefined
}
