// What a sweep varies, and the points that this gives.
import { beginsWith, InputError, type KeyPath } from '../base/errors'
import { MOST_SWEEP_POINTS } from '../base/limits'
import { formatCount, quote } from '../base/wording'
import { type Override, parseKeyPath, valueOfText } from './overrides'

/** One axis of a sweep. It is plain data, and can be sent between processes. */
export interface Variation {
  /** As it was typed. It heads the table's column. */
  key: string
  /** All of these take each value together. */
  paths: KeyPath[]
  /** As a case file would have them, so "2 bar" is still text. */
  values: unknown[]
}

const NUMBER = String.raw`[+\-−]?(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?`
const MEASURE = String.raw`(${NUMBER})\s*([\p{L}°º][^\s:()+]*|[\p{L}°º][^\s:]*\))?`

interface Measure {
  number: number
  unit?: string
}

function measureOf(typed: string): Measure | undefined {
  const [, digits, unit] = new RegExp(`^${MEASURE}$`, 'u').exec(typed.trim()) ?? []
  return digits === undefined ? undefined : { number: Number(digits.replaceAll('−', '-')), unit }
}

/** At each separator that is not in brackets or quotes. */
function splitOutside(typed: string, separator: string): string[] {
  const parts = ['']
  let depth = 0
  for (const [token] of typed.matchAll(/"(?:[^"\\]|\\.)*"|./gsu)) {
    depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0
    if (token === separator && depth === 0) parts.push('')
    else parts[parts.length - 1] += token
  }
  return parts.map((part) => part.trim())
}

function tooMany(count: number): InputError {
  const amount = Number.isSafeInteger(count) ? formatCount(count) : 'too many'
  return new InputError(
    `This gives ${amount} points, and a sweep may have ${formatCount(MOST_SWEEP_POINTS)}; take fewer values, or split the sweep.`,
  )
}

function rangeOf(typed: string): unknown[] {
  const parts = typed.split(':').flatMap((part) => measureOf(part) ?? { number: NaN })
  if (parts.length !== 3 || !parts.every(({ number }) => Number.isFinite(number)))
    throw new InputError(
      `${quote(typed)} is not a range; write FROM:TO:STEP, such as 0:8:0.5, with a point for decimals.`,
    )
  const [unit, other] = new Set(parts.flatMap((part) => part.unit ?? []))
  if (other) throw new InputError(`${quote(typed)} mixes units; write all three numbers in ${unit} or in ${other}.`)
  const [from, to, step] = parts.map(({ number }) => number)
  if (step === 0) throw new InputError(`${quote(typed)} has a step of 0; give the distance between two values.`)
  if (step < 0 && to > from) throw new InputError(`${quote(typed)} rises, but its step is negative; remove the sign.`)
  const stride = Math.sign(to - from) * Math.abs(step)
  const count = Math.floor(Math.abs((to - from) / step) + 1e-9) + 1
  if (count > MOST_SWEEP_POINTS) throw tooMany(count)
  // No value has more decimals than the start and the step, so what lies beyond those is rounding.
  const decimals = Math.max(decimalsOf(from), decimalsOf(step))
  return Array.from({ length: count }, (_, i) => {
    const value = Number((from + i * stride).toFixed(decimals)) + 0
    return unit ? `${value} ${unit}` : value
  })
}

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e')
  return Math.min(100, Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent)))
}

/** Reads `A,B,C` or `FROM:TO:STEP`. A range has its end if a step lands on it, and falls if that is below its start. */
export function parseValues(typed: string, path: KeyPath = []): unknown[] {
  const parts = splitOutside(typed, ',')
  if (parts.some((part) => new RegExp(`^${MEASURE}\\s*:`, 'u').test(part))) return rangeOf(typed.trim())
  if (parts.includes(''))
    throw new InputError(`${quote(typed)} lacks a value; write a list such as 0,2,4, or a range such as 0:8:2.`)
  const measures = parts.map(measureOf)
  const unit = measures.at(-1)?.unit
  if (unit && parts.length > 1 && measures.slice(0, -1).every((each) => each && !each.unit && each.number !== 0))
    throw new InputError(
      `${quote(typed)} has a unit only on its last value; give each its own, as in 1 ${unit},2 ${unit}.`,
    )
  return parts.map((part, i) => {
    const [value, measure] = [valueOfText(path, part), measures[i]]
    // JSON has no +5 and no .5.
    return measure && !measure.unit && !/^\d+$/.test(part) ? measure.number : value
  })
}

/** `keys` is `key.path`, or several with a + between them. */
export function variationOf(keys: string, values: string): Variation {
  const paths = splitOutside(keys, '+').map((key) => {
    const path = parseKeyPath(key)
    if (path) return path
    throw new InputError(`${quote(keys)} is not a key of a case; write it like boundaries.farfield.angle.`)
  })
  return { key: keys.trim(), paths, values: parseValues(values, paths[0]) }
}

/** Reads `key.path=A,B,C` or `key.path=FROM:TO:STEP`. */
export function parseVariation(typed: string): Variation {
  const [, keys, values] = /^((?:"[^"]*"|[^="])+)=(.*)$/s.exec(typed) ?? []
  if (keys !== undefined) return variationOf(keys, values)
  throw new InputError(`${quote(typed)} is not of the form key.path=A,B,C or key.path=FROM:TO:STEP.`)
}

/** For each point, which value each variation takes. The last one changes fastest. */
export function combinationsOf(variations: Variation[]): number[][] {
  if (variations.length === 0) throw new InputError('A sweep needs a value to vary; name one.')
  const paths = variations.flatMap(({ paths }) => paths)
  const twice = paths.find((path, i) => paths.some((other, k) => k !== i && beginsWith(other, path)))
  if (twice) throw new InputError(`${quote(twice.join('.'))} is varied twice; give all of its values in one list.`)
  const count = variations.reduce((product, { values }) => product * values.length, 1)
  if (count > MOST_SWEEP_POINTS) throw tooMany(count)
  return variations.reduce<number[][]>(
    (points, { values }) => points.flatMap((point) => values.map((_, i) => [...point, i])),
    [[]],
  )
}

export function textOfValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value)
}

export function overridesAt(variations: Variation[], combination: number[]): Override[] {
  return variations.flatMap(({ paths, values }, k) => {
    const value = values[combination[k]]
    return paths.map((path) => ({ path, value, source: `${path.join('.')} = ${quote(textOfValue(value))}` }))
  })
}
