// The values of a case in words, each with its unit.
import { attempt, type KeyPath } from '../../base/errors'
import { formatIn, fromSI, type Quantity, shownValue, type Unit, Units, unitsFor } from '../../base/units'
import { countOf, formatNumber, inWords } from '../../base/wording'
import { atmosphereAt } from '../../case/atmosphere'
import { quantityAt } from '../../case/quantities'
import type { TableValue } from '../../case/schema'
import { isObject } from '../../case/schema-parts'
import { valueTable } from '../../case/value-table'

/** More than anyone types, and fewer than show the noise of a change of unit. */
const DIGITS = 7

const WORDS = new Map([
  ['mach', 'Mach'],
  ['shock', 'the gas behind a shock'],
])

export class ValueWriter {
  constructor(
    readonly units: Units,
    /** Those that a sweep varies, which have no one value. */
    private readonly varied: KeyPath[] = [],
  ) {}

  /** "density 1.4, velocity (2, 0), pressure 1". */
  listed(values: object, path: KeyPath): string {
    const words = (key: string): string => WORDS.get(key) ?? inWords(key)
    return Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${path.at(-1) === 'gas' ? key : words(key)} ${this.shown(value, [...path, key])}`)
      .join(', ')
  }

  shown(value: unknown, path: KeyPath): string {
    if (this.isVaried(path)) return 'as swept'
    const quantity = quantityAt(path)
    if (Array.isArray(value)) return this.vector(value, path, quantity)
    if (isObject(value))
      return typeof value.table === 'object' ? this.table(value as TableValue, path) : `(${this.listed(value, path)})`
    if (!this.units.isSI || !quantity) return String(value)
    // A formula gives its value in SI.
    if (typeof value !== 'number') return `${String(value)} (in ${this.plainUnit(quantity).symbol})`
    if (path.at(-1) !== 'altitude') return this.units.format(quantity, value, DIGITS)
    const air = Object.entries(atmosphereAt(value)).map(([key, each]) => this.units.format(key as Quantity, each))
    // The unit that suits a nozzle does not suit its altitude.
    return `${new Units(true).format(quantity, value, DIGITS)} (${air.join(', ')})`
  }

  private isVaried(path: KeyPath): boolean {
    return this.varied.some((each) => each.join('\n') === path.join('\n'))
  }

  private plainUnit(quantity: Quantity): Unit {
    return quantity === 'massFlow' ? this.units.of(quantity, 1) : unitsFor(quantity)[0]
  }

  private vector(values: unknown[], path: KeyPath, quantity?: Quantity): string {
    if (values.length === 1) return this.shown(values[0], [...path, 0])
    const numbers = values.filter(
      (value, i): value is number => typeof value === 'number' && !this.isVaried([...path, i]),
    )
    if (!this.units.isSI || numbers.length < values.length)
      return `(${values.map((value, i) => this.shown(value, [...path, i])).join(', ')})`
    const unit = this.units.across(quantity, numbers)
    return `(${numbers.map((value) => formatNumber(fromSI(value, unit), DIGITS)).join(', ')}) ${unit.symbol}`.trimEnd()
  }

  /** "from a table (40 rows for t = 0 to 2 ms, with values of 1 to 3 bar)". */
  private table(given: TableValue, path: KeyPath): string {
    const { value: table } = attempt(() => valueTable(path, given, this.units.isSI))
    if (!table) return 'from a table'
    const span = (values: number[], quantity?: Quantity): string => {
      const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)))
      const unit = this.units.across(quantity, [low, high])
      return `${formatNumber(shownValue(low, unit))} to ${formatIn(high, unit)}`
    }
    const { along, places, values } = table
    const where = `${along} = ${span(places, along === 't' ? 'time' : 'length')}`
    return `from a table (${countOf(places.length, 'row')} for ${where}, with values of ${span(values, quantityAt(path))})`
  }
}
