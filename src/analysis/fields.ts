import { Memo } from '../base/memo'
import type { Quantity } from '../base/units'
import { FIELD_QUANTITIES } from '../case/quantities'
import { quote, suggest } from '../base/wording'
import { compileFormula } from '../case/formula'
import { gasIndex } from '../case/gases'
import {
  DEFAULT_FORMULA,
  type FIELD_NAMES,
  type FieldName,
  FORMULA_VARIABLES,
  FRACTION,
  isFraction,
  type MapName,
  type ViewSpec,
} from '../case/view'
import { coordinateAt } from '../mesh/mesh'
import { pressureCoefficients, type State } from '../solver/elements/space'
import {
  energyOf,
  type Gas,
  gasIn,
  machNumber,
  pressureOf,
  type Primitive,
  primitive,
  soundIn,
  speedOf,
  temperatureOf,
  totalPressure,
  totalTemperature,
} from '../solver/gas'
import { type Reader, schlieren, sensorField, vorticity } from './derived'
import type { Solution } from './solution'
import { pressureCoefficient } from './stream'

export type Range = [number, number]

export interface Field {
  label: string
  symbol: string
  quantity?: Quantity
  /** Has a meaningful zero with values on both sides of it. */
  signed?: boolean
  /** For a field that has a customary look. */
  map?: MapName
  range?: Range
  reader(solution: Solution, time: number): Reader
  /** For a field that is one of the scheme's own polynomials: its coefficients, and what they are multiplied by. */
  coefficients?(solution: Solution): [Float64Array, number]
  /** What counts as large, for a field that may be all rounding noise. By default, the value itself. */
  scale?(here: Primitive, gas: Gas, cellWidth: number): number
}

/** `value` is given the gas that is at the point. */
function pointwise(value: (here: Primitive, gas: Gas) => number): Field['reader'] {
  return ({ gas }) => {
    const here = primitive()
    return (cell, point) => value(cell.at(point, here), gasIn(gas, here))
  }
}

const sound = (here: Primitive, gas: Gas): number => soundIn(gas, here)
const heatCapacity = ({ gamma, gasConstant }: Gas): number => gasConstant / (gamma - 1)

export const FIELDS: Record<Exclude<(typeof FIELD_NAMES)[number], 'formula'>, Field> = {
  density: {
    label: 'Density',
    symbol: 'ρ',
    reader: pointwise(({ density }) => density),
    coefficients: ({ state }) => [state.density, 1],
  },
  pressure: {
    label: 'Pressure',
    symbol: 'p',
    reader: pointwise(({ pressure }) => pressure),
    coefficients: ({ state, gas }) =>
      state.composition ? [pressureCoefficients(gas, state), 1] : [state.energy, pressureOf(gas, 1)],
  },
  speed: { label: 'Speed', symbol: '|u|', reader: pointwise(speedOf), scale: sound },
  velocity_x: {
    label: 'Velocity x',
    symbol: 'u',
    signed: true,
    reader: pointwise((here) => here.velocityX),
    scale: sound,
  },
  velocity_y: {
    label: 'Velocity y',
    symbol: 'v',
    signed: true,
    reader: pointwise((here) => here.velocityY),
    scale: sound,
  },
  mach: {
    label: 'Mach number',
    symbol: 'M',
    reader: pointwise((here, gas) => machNumber(gas, here)),
    scale: () => 1,
  },
  temperature: {
    label: 'Temperature',
    symbol: 'T',
    reader: pointwise((here, gas) => temperatureOf(gas, here)),
  },
  total_pressure: { label: 'Total pressure', symbol: 'p₀', reader: pointwise((here, gas) => totalPressure(gas, here)) },
  total_temperature: {
    label: 'Total temperature',
    symbol: 'T₀',
    reader: pointwise((here, gas) => totalTemperature(gas, here)),
  },
  cp: {
    label: 'Pressure coefficient',
    symbol: 'Cp',
    signed: true,
    reader: (solution, time) =>
      pointwise(({ pressure }) => (solution.stream ? pressureCoefficient(pressure, solution.stream) : NaN))(
        solution,
        time,
      ),
    scale: () => 1,
  },
  internal_energy: {
    label: 'Internal energy',
    symbol: 'e',
    reader: pointwise(({ density, pressure }, gas) => energyOf(gas, pressure) / density),
  },
  entropy: {
    label: 'Entropy',
    symbol: 's',
    reader: pointwise(({ density, pressure }, gas) => heatCapacity(gas) * Math.log(pressure / density ** gas.gamma)),
    scale: (_, gas) => heatCapacity(gas),
  },
  vorticity: {
    label: 'Vorticity',
    symbol: 'ω',
    signed: true,
    reader: vorticity,
    scale: (here, gas, width) => sound(here, gas) / width,
  },
  schlieren: { label: 'Schlieren', symbol: 'S', map: 'grey', range: [0, 1], reader: schlieren },
  shock_sensor: { label: 'Shock sensor', symbol: 'λ', map: 'inferno', reader: sensorField, scale: () => 1 },
  level: {
    label: 'Refinement level',
    symbol: 'l',
    reader:
      ({ space }) =>
      ({ cell }) =>
        space.mesh.refinement?.levels[cell] ?? 0,
    scale: () => 1,
  },
}

for (const [name, field] of Object.entries(FIELDS)) field.quantity = FIELD_QUANTITIES[name as FieldName]

/** These take a cell's neighbours or its level, which another solver's result need not have. */
const OWN_ONLY = [FIELDS.vorticity, FIELDS.schlieren, FIELDS.shock_sensor, FIELDS.level]

/** Another solver's result is read as it is given, where it can be. */
function readerIn(solution: Solution, field: Field, time: number): Reader {
  const { given } = solution
  if (!given) return field.reader(solution, time)
  if (OWN_ONLY.includes(field)) return () => NaN
  const name = Object.entries(FIELDS).find(([, each]) => each === field)?.[0]
  const values = given[name as FieldName]
  if (!values) return field.reader(solution, time)
  return ({ cell }, { barycentric: [a, b, c] }) =>
    a * values[3 * cell] + b * values[3 * cell + 1] + c * values[3 * cell + 2]
}

const SHORT_NAMES = { rho: 'density', p: 'pressure', u: 'velocity_x', v: 'velocity_y' } as const

function variable(name: (typeof FORMULA_VARIABLES)[number], solution: Solution, time: number): Reader {
  const { space } = solution
  switch (name) {
    case 'x':
    case 'y':
      return ({ cell }, { barycentric }) => coordinateAt(space.mesh, cell, barycentric, name === 'x' ? 0 : 1)
    case 't':
      return () => time
    case 'gamma':
      return pointwise((_, { gamma }) => gamma)(solution, time)
    case 'rho':
    case 'p':
    case 'u':
    case 'v':
      return variable(SHORT_NAMES[name], solution, time)
    default:
      return readerIn(solution, FIELDS[name], time)
  }
}

function formulaField(formula: string): Field {
  const { evaluate, reads } = compileFormula(formula, [...FORMULA_VARIABLES])
  return {
    label: formula,
    symbol: 'f',
    reader(solution, time) {
      const values = new Float64Array(FORMULA_VARIABLES.length)
      const inputs = [...reads].map((at) => ({ at, read: variable(FORMULA_VARIABLES[at], solution, time) }))
      return (cell, point) => {
        for (const { at, read } of inputs) values[at] = read(cell, point)
        const value = evaluate(values)
        return Number.isFinite(value) ? value : NaN
      }
    },
  }
}

const fractionFields = new Map<string, Field>()

/** Rounding may take a fraction just past 0 or 1, which is not shown. */
export function fractionOf({ mixture }: Primitive, index: number): number {
  return Math.max(0, Math.min(1, mixture?.fractions[index] ?? NaN))
}

function fractionField(name: string): Field {
  const field: Field = fractionFields.get(name) ?? {
    label: `Fraction of ${name}`,
    symbol: `Y(${name})`,
    range: [0, 1],
    reader(solution, time) {
      const index = gasIndex(solution.gas.components ?? [], name)
      return pointwise((here) => fractionOf(here, index))(solution, time)
    },
    scale: () => 1,
  }
  fractionFields.set(name, field)
  return field
}

/** There are none with only one gas. */
export function fractionNames({ components = [] }: Gas): FieldName[] {
  return components.map(({ name }) => `${FRACTION}${name}` as const)
}

let lastFormula: Field | undefined

/** The same object for the same choice, so that what was worked out for it can be used again. */
export function fieldOf({ field = 'density', formula = DEFAULT_FORMULA }: ViewSpec): Field {
  if (isFraction(field)) return fractionField(field.slice(FRACTION.length))
  if (field !== 'formula') return FIELDS[field]
  return lastFormula?.label === formula ? lastFormula : (lastFormula = formulaField(formula))
}

/** Why the view's field has no values in this solution, if it has none. */
export function faultInField(
  { field, formula = DEFAULT_FORMULA }: ViewSpec,
  { stream, gas }: Pick<Solution, 'stream' | 'gas'>,
): string | undefined {
  if (field && isFraction(field)) {
    const [name, gases] = [field.slice(FRACTION.length), gas.components]
    if (!gases) return 'A mass fraction needs several gases, and this case has one; choose another field.'
    const names = gases.map((each) => each.name)
    return gasIndex(gases, name) < 0 ? `This case has no gas ${quote(name)}; ${suggest(name, names)}` : undefined
  }
  const readsCp = (): boolean =>
    compileFormula(formula, [...FORMULA_VARIABLES]).reads.has(FORMULA_VARIABLES.indexOf('cp'))
  return !stream && (field === 'cp' || (field === 'formula' && readsCp()))
    ? 'The pressure coefficient needs a moving far field or inflow, and this case has none; choose the pressure instead.'
    : undefined
}

const readers = new Memo<State, Reader>()

export function readerOf(solution: Solution, field: Field, time: number): Reader {
  return readers.get(solution.state, [field], () => readerIn(solution, field, time))
}
