import { formatKeyPath, InputError, type KeyPath } from '../base/errors'
import { countOf, formatNumber, formatPlace, printable } from '../base/wording'
import { type Gas, isPositive, type Primitive, soundSpeed } from '../solver/gas'
import type { Flow } from '../solver/problem'
import { compileFormula, type Formula, RESERVED_NAMES } from './formula'
import { faultAt } from './parse'
import type { Case, StateSpec, Value } from './schema'

const [X, Y, TIME, FIRST_DEFINITION] = [0, 1, 2, 3]

/** A case's formula, bound to its scope. It gives its value at the point that the scope was last moved to. */
export interface Quantity {
  (): number
  varies: boolean
  readsPlace: boolean
}

interface Reading {
  read: (out: Primitive) => void
  varies: boolean
}

/** The variables that a case's formulas can read: the place, the time, and the case's own definitions. */
export class Scope {
  private readonly names: (string | undefined)[]
  private readonly values: Float64Array
  private readonly definitions: Formula[] = []
  private readonly timeDependent = new Set([TIME])
  private readonly placeDependent = new Set([X, Y])

  constructor(
    definitions: Case['definitions'] = {},
    readonly dimension: number,
    private readonly gas: Gas,
  ) {
    this.names = ['x', dimension === 2 ? 'y' : undefined, 't']
    for (const [name, source] of Object.entries(definitions)) {
      const path = ['definitions', name]
      if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name) || RESERVED_NAMES.includes(name)) {
        throw faultAt(path, 'cannot be defined; choose a name of letters and digits that formulas do not use already.')
      }
      const formula = compileAt(path, source, this.names)
      for (const dependent of [this.timeDependent, this.placeDependent])
        if (readsAny(formula, dependent)) dependent.add(this.names.length)
      this.definitions.push(formula)
      this.names.push(name)
    }
    this.values = new Float64Array(this.names.length)
  }

  moveTo(x: number, y: number, time: number): void {
    const { values, definitions } = this
    values[X] = x
    values[Y] = y
    values[TIME] = time
    for (let i = 0; i < definitions.length; i++) values[FIRST_DEFINITION + i] = definitions[i].evaluate(values)
  }

  /** Refuses a constant at once if it is not what `must` asks for, and a formula at the first place where it is not. */
  quantity(path: KeyPath, source: Value, must: 'positive' | 'finite'): Quantity {
    const names = this.names.map((name, i) => (i === TIME && path[0] === 'initial' ? undefined : name))
    const formula = compileAt(path, source, names)
    const { evaluate } = formula
    const isValid = must === 'positive' ? isPositive : Number.isFinite
    const [varies, readsPlace] = [readsAny(formula, this.timeDependent), readsAny(formula, this.placeDependent)]
    const checked = (): number => {
      const value = evaluate(this.values)
      if (isValid(value)) return value
      const found = Number.isFinite(value) ? `is ${formatNumber(value)}` : 'has no finite value'
      const place = formula.reads.size > 0 ? ` at ${formatPlace(this.values.subarray(0, this.dimension))}` : ''
      const time = varies ? `, t = ${formatNumber(this.values[TIME])}` : ''
      throw faultAt(path, `${found}${place}${time}; make it ${must === 'positive' ? 'positive' : 'a finite number'}.`)
    }
    if (formula.reads.size > 0) return Object.assign(checked, { varies, readsPlace })
    const constant = checked()
    return Object.assign(() => constant, { varies, readsPlace })
  }

  /** A state's values at the point that the scope was last moved to. */
  state(path: KeyPath, spec: StateSpec): Reading {
    const { gas } = this
    const pressure = this.quantity([...path, 'pressure'], spec.pressure, 'positive')
    const key = spec.temperature === undefined ? 'density' : 'temperature'
    const thermal = this.quantity([...path, key], spec[key] ?? NaN, 'positive')
    const motion = spec.velocity ? this.velocity(path, spec.velocity) : this.stream(path, spec)
    return {
      varies: pressure.varies || thermal.varies || motion.varies,
      read(out) {
        out.pressure = pressure()
        out.density = key === 'density' ? thermal() : out.pressure / (gas.gasConstant * thermal())
        motion.read(out)
      },
    }
  }

  private velocity(path: KeyPath, components: Value[]): Reading {
    if (components.length !== this.dimension) {
      const [found, needed] = [components.length, this.dimension].map((count) => countOf(count, 'entry', 'entries'))
      throw faultAt([...path, 'velocity'], `has ${found}, but a ${this.dimension}D mesh needs ${needed}.`)
    }
    const [x, y] = [0, 1].map((axis) => this.quantity([...path, 'velocity', axis], components[axis] ?? 0, 'finite'))
    return {
      varies: x.varies || y.varies,
      read(out) {
        out.velocityX = x()
        out.velocityY = y()
      },
    }
  }

  /** A Mach number and an angle in degrees. It needs the density and the pressure to have been read. */
  private stream(path: KeyPath, spec: StateSpec): Reading {
    if (spec.angle !== undefined && this.dimension === 1)
      throw faultAt([...path, 'angle'], 'does not apply in 1D; give the Mach number a sign.')
    const [mach, angle] = (['mach', 'angle'] as const).map((key) =>
      this.quantity([...path, key], spec[key] ?? 0, 'finite'),
    )
    return {
      varies: mach.varies || angle.varies,
      read: (out) => {
        const [speed, radians] = [mach() * soundSpeed(this.gas, out.density, out.pressure), (angle() * Math.PI) / 180]
        out.velocityX = speed * Math.cos(radians)
        out.velocityY = speed * Math.sin(radians)
      },
    }
  }

  flow(path: KeyPath, spec: StateSpec): { flow: Flow; varies: boolean } {
    const { read, varies } = this.state(path, spec)
    return {
      varies,
      flow: (x, y, time, out) => {
        this.moveTo(x, y, time)
        read(out)
      },
    }
  }
}

function readsAny({ reads }: Formula, positions: Set<number>): boolean {
  return [...reads].some((position) => positions.has(position))
}

function compileAt(path: KeyPath, source: Value, names: (string | undefined)[]): Formula {
  try {
    return compileFormula(source, names)
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${printable(formatKeyPath(path))}: ${error.message}`, path)
      : error
  }
}
