import { formatKeyPath, InputError, type KeyPath } from '../base/errors'
import { formatNumber, formatPlace, printable, quote, suggest } from '../base/wording'
import { type Component, type Gas, isPositive, type Mixture, mixtureOf, type Primitive } from '../solver/gas'
import { BatchScope } from './batch-state'
import { compileFormula, type Formula, RESERVED_NAMES } from './formula'
import { type GasChoice, gasIndex, gasOf, namedGases } from './gases'
import { faultAt } from './parse'
import type { BoundaryValue, Case, InitialEntry, TableValue, Value } from './schema'
import { interpolate, valueTable } from './value-table'

const [X, Y, TIME, FIRST_DEFINITION] = [0, 1, 2, 3]
/** Mass fractions may miss a sum of 1 by this much, as three of 0.333 do. They are then scaled. */
const FRACTIONS_SLACK = 2e-3

/** A case's formula, bound to its scope. It gives its value at the point that the scope was last moved to. */
export interface BoundValue {
  (): number
  varies: boolean
  readsPlace: boolean
}

/** The variables that a case's formulas can read: the place, the time, and the case's own definitions. */
export class Scope {
  /** Only with one gas. */
  readonly batch?: BatchScope
  private readonly names: (string | undefined)[]
  private readonly values: Float64Array
  private readonly definitions: Formula[] = []
  private readonly timeDependent = new Set([TIME])
  private readonly placeDependent = new Set([X, Y])
  readonly gas: Gas
  private readonly gases: Component[]
  readonly hasUnits: boolean
  /** The gas that a shock runs into. */
  readonly ahead?: InitialEntry

  constructor(
    { definitions = {}, ...spec }: Partial<Pick<Case, 'definitions' | 'units' | 'gas' | 'gases' | 'initial'>>,
    readonly dimension: number,
  ) {
    this.gas = gasOf(spec)
    this.gases = namedGases(spec)
    this.hasUnits = spec.units !== undefined
    this.ahead = spec.initial?.[0]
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
    if (this.gases.length < 2)
      this.batch = new BatchScope(this.gas, this.definitions, (source) => compileFormula(source, this.names))
  }

  moveTo(x: number, y: number, time: number): void {
    const { values, definitions } = this
    values[X] = x
    values[Y] = y
    values[TIME] = time
    for (let i = 0; i < definitions.length; i++) values[FIRST_DEFINITION + i] = definitions[i].evaluate(values)
  }

  /** Refuses a constant at once if it is not what `must` asks for, and a formula at the first place where it is not. */
  quantity(path: KeyPath, source: BoundaryValue, must: 'positive' | 'finite'): BoundValue {
    const names = this.names.map((name, i) => (i === TIME && path[0] === 'initial' ? undefined : name))
    const formula = typeof source === 'object' ? this.tabulated(path, source, must) : compileAt(path, source, names)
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

  private tabulated(
    path: KeyPath,
    source: TableValue,
    must: 'positive' | 'finite',
  ): Pick<Formula, 'reads' | 'evaluate'> {
    const table = valueTable(path, source, this.hasUnits)
    const variable = this.names.indexOf(table.along)
    if (variable < 0) throw faultAt(path, 'has a table along y, and a 1D case has no y; head its first column t.')
    // A run must not get halfway before this is found.
    const row = must === 'positive' ? table.values.findIndex((value) => value <= 0) : -1
    if (row >= 0)
      throw faultAt(
        path,
        `is ${formatNumber(table.values[row])} at ${table.along} = ${formatNumber(table.places[row])} in its table; make it positive.`,
      )
    return { reads: new Set([variable]), evaluate: (values) => interpolate(table, values[variable]) }
  }

  /** The gas that an entry names, or else the first. There is none to tell in a case of one gas. */
  supply(entry: KeyPath, choice?: GasChoice): { read: () => Mixture; varies: boolean } | undefined {
    const [{ gases }, path] = [this, [...entry, 'gas']]
    if (gases.length === 0 && choice !== undefined)
      throw faultAt(path, 'names a gas, but the case has no "gases"; list them there, or remove this.')
    const given = typeof choice === 'object' ? Object.entries(choice) : []
    const parts = given.map(([name, source]) => ({
      index: this.gasNamed([...path, name], name),
      fraction: this.quantity([...path, name], source, 'finite'),
    }))
    const pure = typeof choice === 'string' ? this.gasNamed(path, choice) : 0
    if (gases.length < 2) return undefined

    const [varies, readsPlace] = (['varies', 'readsPlace'] as const).map((key) =>
      parts.some(({ fraction }) => fraction[key]),
    )
    const read = (): Mixture => {
      const fractions = gases.map((_, k): number => Number(typeof choice !== 'object' && k === pure))
      for (const { index, fraction } of parts) fractions[index] += fraction()
      const [sum, least] = [fractions.reduce((total, each) => total + each), Math.min(...fractions)]
      if (Math.abs(sum - 1) <= FRACTIONS_SLACK && least >= 0)
        return mixtureOf(
          gases,
          fractions.map((each) => each / sum),
        )
      const place = readsPlace ? ` at ${formatPlace(this.values.subarray(0, this.dimension))}` : ''
      const fault = least < 0 ? `a fraction of ${formatNumber(least)}` : `fractions that add up to ${formatNumber(sum)}`
      throw faultAt(path, `has ${fault}${place}; give mass fractions from 0 to 1 that add up to 1.`)
    }
    if (varies || readsPlace || given.some(([, source]) => typeof source === 'string')) return { read, varies }
    const constant = read()
    return { read: () => constant, varies }
  }

  /** Puts this case's gases in place of a stored run's, by their names. A run of one gas is of the first. */
  adoption(path: KeyPath, { components: stored }: Gas): (state: Primitive) => void {
    const { gases } = this
    const places = stored?.map(({ name }) => {
      if (gases.length > 1 && gasIndex(gases, name) >= 0) return gasIndex(gases, name)
      throw faultAt(
        path,
        `has the gas ${quote(name)}, and this case does not; give it the same "gases", or choose another run.`,
      )
    })
    const keepsCapacity = stored?.every(({ gamma }, k) => gamma === gases[places?.[k] ?? 0].gamma)
    return (state) => {
      if (gases.length < 2) return
      const fractions = gases.map((_, k): number => Number(!places && k === 0))
      places?.forEach((place, k) => (fractions[place] = Math.max(0, state.mixture?.fractions[k] ?? 0)))
      const sum = fractions.reduce((total, each) => total + each)
      state.mixture = mixtureOf(
        gases,
        fractions.map((each) => each / sum),
        keepsCapacity ? state.mixture?.capacity : undefined,
      )
    }
  }

  private gasNamed(path: KeyPath, name: string): number {
    const index = gasIndex(this.gases, name)
    if (index >= 0) return index
    throw faultAt(
      path,
      `names ${quote(name)}, which is not among the gases; ${suggest(
        name,
        this.gases.map((gas) => gas.name),
      )}`,
    )
  }
}

function readsAny({ reads }: Pick<Formula, 'reads'>, positions: Set<number>): boolean {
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
