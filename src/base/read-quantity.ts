// From a value with a unit to SI. Each fault finishes the sentence that the value's name begins.
import { InputError } from './errors'
import { isAmbiguous, readTyped, splitUnit, unitNamed } from './typed-number'
import { type Quantity, toSI, type Unit, unitsFor } from './units'
import { listOf, quote } from './wording'

const NOUNS: Partial<Record<Quantity, string>> = {
  massFlow: 'mass flow',
  entropy: 'a gas constant',
  specificEnergy: 'energy per mass',
}

/** Without a `quantity`, any unit will do. */
export function readUnit(symbol: string, quantity?: Quantity): Unit {
  const found = unitNamed(symbol, quantity)
  if (found && (!quantity || found.quantity === quantity)) return found.unit
  const symbols = quantity && unitsFor(quantity).map((unit) => unit.symbol)
  const cause = found ? `a unit of ${NOUNS[found.quantity] ?? found.quantity}` : 'not a known unit'
  const cure = symbols ? `use ${listOf(symbols, 'or').replaceAll('"', '')}` : 'use one such as bar, K, mm or m/s'
  throw new InputError(`is in ${quote(symbol)}, which is ${cause}; ${cure}.`)
}

/** Nothing, unless the text is one number and then a unit. */
export function readQuantity(text: string, quantity?: Quantity): number | undefined {
  const parts = splitUnit(text)
  if (!parts) return undefined
  const [unit, number] = [readUnit(parts.symbol, quantity), readTyped(parts.number)]
  if (typeof number === 'number') return toSI(number, unit)
  const ways = ['', '.'].map((sign) => number.replace(',', sign))
  throw new InputError(
    isAmbiguous(number)
      ? `has ${number}, which can be read in two ways; write ${ways.join(' or ')}.`
      : `has ${quote(number)}, which is not a number; write it like 0.5 or 1e-3.`,
  )
}

/** A column's name and unit, from "p (bar)", "p [bar]", "p/bar", "p in bar" or "p_bar". */
export function headingOf(header: string, quantity?: Quantity): { name: string; symbol?: string } {
  const [, name, symbol] = /^(.+?)\s*[([](.+)[)\]]$/.exec(header.trim()) ?? []
  if (name !== undefined) return { name, symbol: symbol === '-' ? undefined : symbol }
  const [, first, last] = /^(.+?)(?:\s*[/,]\s*| in |[_ ])([^_ ]+)$/.exec(header.trim()) ?? []
  const isUnit = first !== undefined && quantity !== undefined && unitNamed(last, quantity)?.quantity === quantity
  // "T_c" and "T_r" are more likely to be a chamber's or a reservoir's.
  return isUnit && !/^[cfr]$/.test(last) ? { name: first, symbol: last } : { name: header.trim() }
}
