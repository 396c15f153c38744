// Turns the values of a case that carry a unit into plain SI, before anything else reads them.
import { attempt, InputError, type KeyPath } from '../base/errors'
import { readQuantity } from '../base/read-quantity'
import { splitUnit, unitNamed } from '../base/typed-number'
import { toSI } from '../base/units'
import { quote } from '../base/wording'
import { isInMeshUnits, quantityAt } from './quantities'
import { isObject } from './schema-parts'

export interface UnitFault {
  path: KeyPath
  /** Finishes the sentence that the key begins. */
  predicate: string
}

/** A number in a formula, and the words after it that may be its unit. */
const NUMBER_AND_WORDS = /(?<![\p{L}\d_.])((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?!e[+-]?\d) ?([\p{L}°][\p{L}\d°²³/]*)/giu

function refuse(predicate: string): never {
  throw new InputError(predicate)
}

/** A name that the formula can read is never taken for a unit. */
function withUnitsInFormula(formula: string, names: string[], isPlace: boolean): string {
  return formula.replace(NUMBER_AND_WORDS, (whole: string, number: string, words: string, at: number) => {
    const parts = words.split('/')
    const symbol = parts
      .map((_, i) => parts.slice(0, parts.length - i))
      .filter((each) => !each.some((name) => names.includes(name)))
      .map((each) => each.join('/'))
      .find((each) => unitNamed(each))
    const found = symbol === undefined ? undefined : unitNamed(symbol)
    if (symbol === undefined || !found) return whole
    const [before, rest] = [formula.slice(0, at), words.slice(symbol.length)]
    const shown = quote(`${number} ${symbol}`)
    if (isPlace && found.quantity !== 'length') refuse(`has ${shown}, where a length is needed; use m, mm or in.`)
    if (found.unit.offset !== 0 || found.quantity === 'angle')
      refuse(
        `has ${shown} in a formula, where it could be read in two ways; use K, an absolute pressure, or a plain angle.`,
      )
    if (/(\^|\*\*|\d *\/) *-?$/.test(before) || /^ *(\^|\*\*)/.test(rest + formula.slice(at + whole.length)))
      refuse(`has ${shown} in a power or a fraction; put it in brackets.`)
    return `${toSI(Number(number), found.unit)}${rest}`
  })
}

function takesFormula(path: KeyPath): boolean {
  const isState = ['initial', 'boundaries', 'exact'].includes(String(path[0]))
  const isUnnamed = ['where', 'mach'].includes(String(path.at(-1)))
  return path[0] === 'definitions' || (isState && (isUnnamed || quantityAt(path) !== undefined))
}

/** A value that is at fault stays as it was typed. */
export function readUnits(document: unknown): { document: unknown; faults: UnitFault[] } {
  if (!isObject(document)) return { document, faults: [] }
  const faults: UnitFault[] = []
  const hasUnits = document.units !== undefined
  const names = ['x', 'y', 't', ...Object.keys(isObject(document.definitions) ? document.definitions : {})]

  // Without them, a region's formula can compare nothing but lengths.
  const hasDefinitions = names.length > 3

  function read(text: string, path: KeyPath): unknown {
    const [quantity, { symbol } = { symbol: '' }] = [quantityAt(path), splitUnit(text)]
    const named = unitNamed(symbol, quantity)
    const isDefinition = path[0] === 'definitions'
    if (!quantity && !takesFormula(path)) return text
    if (!hasUnits)
      return named && !names.includes(symbol)
        ? refuse(`is in ${quote(symbol)}, but the case has no units; add "units": "SI", or give a plain number.`)
        : text
    if (named && !quantity && !isDefinition) refuse(`is in ${quote(symbol)}, but has no unit; give a plain number.`)
    if (named?.quantity === 'angle' && isDefinition && /\b(sin|cos|tan) *\(/.test(JSON.stringify(document)))
      refuse('is an angle, and sin and cos take radians while a case’s angles are in degrees; give a plain number.')
    if (!named && takesFormula(path)) {
      const formula = withUnitsInFormula(text, names, path.at(-1) === 'where' && !hasDefinitions)
      if (formula !== text || !/^[\p{L}°/²³\d]+$/u.test(symbol) || names.includes(symbol)) return formula
    }
    const value = readQuantity(text, quantity)
    return value !== undefined && isInMeshUnits(path) ? Number((value / scale).toPrecision(15)) : (value ?? text)
  }

  function visit(value: unknown, path: KeyPath): unknown {
    // A table's thousands of numbers need no look.
    if (typeof value === 'object' && path.at(-1) === 'table') return value
    if (Array.isArray(value))
      return value.map((entry, i) => (typeof entry === 'number' ? entry : visit(entry, [...path, i])))
    if (isObject(value))
      return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, visit(entry, [...path, key])]))
    if (typeof value !== 'string') return value
    const outcome = attempt(() => read(value, path))
    if (outcome.fault) faults.push({ path, predicate: outcome.fault.message })
    return outcome.fault ? value : outcome.value
  }

  const given = isObject(document.mesh) ? document.mesh.scale : undefined
  const factor = typeof given === 'string' ? attempt(() => readQuantity(given, 'length')).value : given
  const scale = typeof factor === 'number' && factor > 0 ? factor : 1
  return { document: visit(document, []), faults }
}
