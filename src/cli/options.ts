import { resolve } from 'node:path'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { MOST_SPLITS } from '../base/limits'
import { type Override, parseAssignment } from '../case/overrides'
import { readBytes, statOf } from '../storage/files'

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (typed: string) => number {
  return (typed) => {
    const value = typed.trim() === '' ? NaN : Number(typed)
    if (Number.isInteger(value) && value >= least && value <= most) return value
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`
    throw new InvalidArgumentError(`Give a whole number ${range}.`)
  }
}

/** Numbers with commas between them, each with a decimal point. */
export function numbers(counts: number[], example: string): (typed: string) => number[] {
  return (typed) => {
    const parts = typed.split(',').map((part) => part.trim().replace('−', '-'))
    const values = parts.map((part) => (/^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(part) ? Number(part) : NaN))
    if (counts.includes(values.length) && values.every(Number.isFinite)) return values
    throw new InvalidArgumentError(`Write it like ${example}, with a point for decimals.`)
  }
}

export function positiveNumber(typed: string): number {
  const [value] = numbers([1], '0.5')(typed)
  if (value > 0) return value
  throw new InvalidArgumentError('Give a number above 0.')
}

export function repeated(next: string, all: string[] = []): string[] {
  return [...all, next]
}

export function addThreadsOption(command: Command): Command {
  return command.option(
    '--threads <count>',
    'threads for a 2D run (default: chosen from the mesh size)',
    wholeNumber(1, 256),
  )
}

export function zoneOption(): Option {
  return new Option('--zone <number>', 'which zone of a mesh file that has several, from 1').argParser(wholeNumber(1))
}

export interface CaseOptions {
  mesh?: string
  zone?: number
  scheme?: string
  cells?: number
  adapt?: number
  start?: string
  set?: string[]
  threads?: number
}

/** The options of every command that runs a case. */
export function addCaseOptions(command: Command): Command {
  return addThreadsOption(command)
    .addOption(zoneOption())
    .option('--scheme <name>', 'K2T1, K1T0, K1T1 or FV')
    .option(
      '--adapt <levels>',
      'refine the mesh up to so many times where the flow needs it',
      wholeNumber(0, MOST_SPLITS),
    )
    .option('--start <run>', 'start from the last frame of this run, wherever it has gas')
    .option('--set <key.path=value>', 'change a value of the case; may be repeated', repeated)
}

export function overridesOf({ mesh, zone, scheme, cells, adapt, start, set = [] }: CaseOptions): Override[] {
  // Reading a missing file fails with the usual words.
  if (mesh !== undefined && !statOf(mesh)) readBytes(mesh)
  const starting =
    start === undefined ? [] : [{ source: '--start', path: ['initial'], value: { run: resolve(start) }, appends: true }]
  const options: Override[] = [
    { source: '--mesh', path: ['mesh'], value: mesh === undefined ? undefined : { file: resolve(mesh) } },
    { source: '--zone', path: ['mesh', 'zone'], value: zone },
    { source: '--scheme', path: ['scheme', 'name'], value: scheme },
    { source: '--cells', path: ['mesh', 'cells'], value: cells },
    { source: '--adapt', path: ['adapt', 'levels'], value: adapt },
  ]
  return [...options.filter(({ value }) => value !== undefined), ...set.map(parseAssignment), ...starting]
}
